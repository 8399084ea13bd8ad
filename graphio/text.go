package graphio

import (
	"bytes"
	"context"
	"io"
	"slices"
)

const (
	maxLine     = 64 << 20
	chunkSize   = 128 << 10 // with its arcs, a chunk stays in a core's own cache
	sampleLines = 100
	sampleBytes = 1 << 20
	endOfFile   = 0x1a // Ctrl-Z, with which DOS ends a file
)

// text hands out an input by lines, or by chunks of whole lines.
type text struct {
	name string
	r    io.Reader
	buf  []byte // read, but not handed out
	line int    // the number of the last line handed out
	end  error  // what comes after buf: io.EOF, a failure, or nil if there is more to read
}

// openText returns the text in r, which may be compressed.
func openText(ctx context.Context, r io.Reader, name string, progress func(string, int64, int64)) (*text, error) {
	r, _, err := decompress(newSource(ctx, r, progress))
	if err != nil {
		return nil, err
	}
	return newText(r, name, "")
}

// newText returns the text in the uncompressed r. If encoding is "", it is told from the content.
func newText(r io.Reader, name, encoding string) (*text, error) {
	d, err := newDecoder(r, encoding)
	return &text{name: name, r: d}, err
}

// decodingWarnings says what was assumed about the encoding of the text read so far.
func (t *text) decodingWarnings() []string {
	if d, ok := t.r.(*decoder); !ok || !d.guessed {
		return nil
	}
	return []string{"the text is not UTF-8, and was read as Windows-1252; if names look wrong, pass --encoding"}
}

// readInto appends n bytes from r to buf, or fewer if there is an error.
func readInto(buf []byte, r io.Reader, n int) (_ []byte, err error) {
	buf = slices.Grow(buf, n)
	for full := len(buf) + n; len(buf) < full && err == nil; {
		n, err = r.Read(buf[len(buf):full])
		buf = buf[:len(buf)+n]
	}
	return buf, err
}

// lineEnd returns the offset just past the line that starts at t.buf[from], reading as needed. It
// reports false if there is no such line.
func (t *text) lineEnd(from int) (end int, ok bool) {
	for searched := from; ; {
		i := bytes.IndexByte(t.buf[searched:], '\n')
		length := len(t.buf) - from
		if i >= 0 {
			length = searched + i - from
		}
		searched = len(t.buf)
		switch {
		case length > maxLine:
			t.buf, t.end = t.buf[:from], fault("check that this is a graph file", "the line is longer than the limit of 64 MiB")
			return 0, false
		case i >= 0:
			return from + length + 1, true
		case t.end == io.EOF && length > 0:
			t.buf = append(t.buf, '\n')
		case t.end != nil:
			return 0, false
		default:
			t.buf, t.end = readInto(t.buf, t.r, max(16<<10, min(length, maxLine+1-length)))
		}
	}
}

// next returns the next line as it stands, without its line feed. After the last, see err.
func (t *text) next() (raw []byte, ok bool) {
	end, ok := t.lineEnd(0)
	if !ok {
		return nil, false
	}
	raw, t.buf = t.buf[:end-1], t.buf[end:]
	t.line++
	return raw, true
}

// skipTo hands out the lines up to the one with the given number, to nobody.
func (t *text) skipTo(number int) {
	for ok := true; ok && t.line < number; {
		_, ok = t.next()
	}
}

// chunk overwrites dst with the next lines, each with its line feed, and leaves room for a word to
// be loaded from any byte. The caller counts the lines. After the last chunk, see err.
func (t *text) chunk(dst []byte) (_ []byte, ok bool) {
	dst = append(slices.Grow(dst[:0], chunkSize+wordSize), t.buf...)
	if t.end == nil && len(dst) < chunkSize {
		dst, t.end = readInto(dst, t.r, chunkSize-len(dst))
	}
	whole := bytes.LastIndexByte(dst, '\n') + 1
	t.buf = append(t.buf[:0], dst[whole:]...)
	if whole == 0 {
		if whole, ok = t.lineEnd(0); !ok {
			return dst[:0], false
		}
		dst, t.buf = append(dst[:0], t.buf[:whole]...), t.buf[whole:]
	}
	return slices.Grow(dst[:whole], wordSize), true
}

// err returns what kept the line after t.line from being read, or nil at the end of the input.
func (t *text) err() error {
	if e, ok := t.end.(*ParseError); ok {
		e.Line = t.line + 1
	}
	if t.end == io.EOF {
		return nil
	}
	return t.end
}

func (t *text) errorAt(line int, wayOut, format string, args ...any) error {
	err := fault(wayOut, format, args...)
	err.Line = line
	return err
}

func isBlank(c byte) bool { return c == ' ' || c == '\t' || c == '\r' }

func trim(s []byte) []byte {
	for len(s) > 0 && isBlank(s[0]) {
		s = s[1:]
	}
	for len(s) > 0 && isBlank(s[len(s)-1]) {
		s = s[:len(s)-1]
	}
	return s
}

func isComment(trimmed []byte) bool {
	return len(trimmed) > 0 && (trimmed[0] == '#' || trimmed[0] == '%')
}

// isRow reports whether a trimmed line holds data: it is no comment, and more than separators.
func isRow(trimmed []byte) bool {
	for _, c := range trimmed {
		if c != ',' && c != ';' && c != endOfFile && !isBlank(c) {
			return !isComment(bytes.TrimPrefix(trimmed, []byte(byteOrderMark)))
		}
	}
	return false
}
