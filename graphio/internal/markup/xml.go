package markup

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"regexp"
	"strings"

	"github.com/specsparse/specsparse/graphio/internal/fault"
	"github.com/specsparse/specsparse/graphio/internal/textio"
)

var (
	xmlStart    = regexp.MustCompile(`(?i)^\s*<(\?xml|!--|!DOCTYPE|(\w+:)?graphml[\s>/]|gexf[\s>]|html[\s>])`)
	xmlEncoding = regexp.MustCompile(`^\s*<\?xml\s[^>]*\bencoding\s*=\s*["']([^"'>]+)["']`)
)

// DeclaredEncoding returns the encoding that an XML declaration in head names. It returns "" for
// Unicode, which the bytes themselves tell more reliably.
func DeclaredEncoding(head []byte) string {
	m := xmlEncoding.FindSubmatch(head)
	if m == nil || strings.HasPrefix(strings.ToLower(string(m[1])), "utf") {
		return ""
	}
	return string(m[1])
}

// xmlWalker walks the elements of a document, within the limits. It expands no entities but the
// five of XML itself, and fetches nothing.
type xmlWalker struct {
	d     *xml.Decoder
	meter tokenMeter
	depth int
}

// tokenMeter stops a decoder whose current token has grown too large.
type tokenMeter struct {
	r             io.Reader
	bytes, equals int
	ahead         [][]byte // read from r, but not handed out
	end           error    // what comes after ahead
	failure       error
}

// readAhead reads up to the next place where a token could end, and reports whether that is within
// the limit. It finds out many times faster than the decoder would.
func (m *tokenMeter) readAhead() bool {
	const step = 16 << 10
	for size := m.bytes; size <= textio.MaxLine; size += step {
		var chunk []byte
		if chunk, m.end = textio.ReadInto(nil, m.r, step); len(chunk) > 0 {
			m.ahead = append(m.ahead, chunk)
		}
		if m.end != nil || bytes.IndexByte(chunk, '<') >= 0 || bytes.IndexByte(chunk, '>') >= 0 {
			return true
		}
	}
	return false
}

func (m *tokenMeter) Read(p []byte) (n int, err error) {
	const maxAttributes = 1 << 19 // the decoder takes ten times their size
	switch {
	case m.bytes > textio.MaxLine, len(m.ahead) == 0 && m.end == nil && !m.readAhead():
		err = tokenTooLong()
	case m.equals > maxAttributes:
		err = fault.New("check that this is a graph file", "a tag has more attributes than the limit of %d", maxAttributes)
	case len(m.ahead) == 0:
		err = m.end
	default:
		n = copy(p, m.ahead[0])
		if m.ahead[0] = m.ahead[0][n:]; len(m.ahead[0]) == 0 {
			m.ahead = m.ahead[1:]
		}
		m.bytes, m.equals = m.bytes+n, m.equals+bytes.Count(p[:n], []byte("="))
	}
	if err != io.EOF {
		m.failure = err
	}
	return n, err
}

// newXMLWalker walks r, which is UTF-8 whatever it declares.
func newXMLWalker(r io.Reader) *xmlWalker {
	w := &xmlWalker{meter: tokenMeter{r: r}}
	w.d = xml.NewDecoder(&w.meter)
	w.d.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	return w
}

func (w *xmlWalker) line() int {
	line, _ := w.d.InputPos()
	return line
}

// token returns nil at the end of the document.
func (w *xmlWalker) token() (xml.Token, error) {
	w.meter.bytes, w.meter.equals = 0, 0
	t, err := w.d.RawToken()
	switch {
	case err == nil || err == io.EOF:
		return t, nil
	case w.meter.failure != nil:
		return nil, w.meter.failure
	}
	cause, wayOut := err.Error(), "correct it, or export the file again"
	if e, ok := errors.AsType[*xml.SyntaxError](err); ok {
		cause = e.Msg
	}
	if strings.Contains(cause, "entity") {
		wayOut = "write & as &amp; and other characters as they are: entities that a file defines are not expanded"
	} else if strings.Contains(cause, "EOF") {
		wayOut = "the file may be cut short"
	}
	return nil, fault.New(wayOut, "the XML is malformed: %.100s", cause)
}

// An element is an open XML element.
type element struct {
	xml.StartElement
	closed bool
}

// attr returns the value of an attribute without a prefix, or "".
func (e *element) attr(name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name && a.Name.Space == "" {
			return a.Value
		}
	}
	return ""
}

// walk reads the content of parent, or of the document if that is nil. It passes each child to
// visit, if not nil, and skips what visit leaves unread. It appends text to *text, if not nil.
func (w *xmlWalker) walk(parent *element, text *[]byte, visit func(*element) error) error {
	if w.depth > maxDepth {
		return tooDeep()
	}
	w.depth++
	defer func() { w.depth-- }()
	for {
		t, err := w.token()
		switch t := t.(type) {
		case nil:
			if err == nil && parent != nil {
				err = fault.New("the file may be cut short", "the element %s is not closed", fault.Excerpt([]byte(parent.Name.Local)))
			}
			return err
		case xml.EndElement:
			if parent == nil || t.Name != parent.Name {
				return fault.New("correct it, or export the file again", "the end tag %s matches no start tag", fault.Excerpt([]byte(t.Name.Local)))
			}
			parent.closed = true
			return nil
		case xml.CharData:
			if text != nil {
				if *text = append(*text, t...); len(*text) > textio.MaxLine {
					return tokenTooLong()
				}
			}
		case xml.StartElement:
			child := &element{StartElement: t}
			if visit != nil {
				err = visit(child)
			}
			if err == nil && !child.closed {
				child.Attr = nil
				err = w.walk(child, nil, nil)
			}
			if err != nil {
				return err
			}
		}
	}
}

// text returns the trimmed text of e, in buf's array if that has room.
func (w *xmlWalker) text(e *element, buf []byte) ([]byte, error) {
	buf = buf[:0]
	err := w.walk(e, &buf, nil)
	return bytes.TrimSpace(buf), err
}
