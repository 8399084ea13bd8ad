// Package textio turns bytes into text. It undoes compression and encodings, and hands out the
// result by lines, or by chunks of lines for all cores.
package textio

import (
	"bytes"
	"io"
	"slices"

	"github.com/specsparse/specsparse/graphio/internal/fault"
)

// WordSize is how many bytes the fast parsers load at once.
const WordSize = 8

const (
	MaxLine     = 64 << 20
	ChunkSize   = 128 << 10 // with its arcs, a chunk stays in a core's own cache
	SampleLines = 100
	SampleBytes = 1 << 20
	EndOfFile   = 0x1a // Ctrl-Z, with which DOS ends a file
)

// Text hands out an input by lines, or by chunks of whole lines.
type Text struct {
	R    io.Reader
	buf  []byte // read, but not handed out
	Line int    // the number of the last line handed out
	end  error  // what comes after buf: io.EOF, a failure, or nil if there is more to read
}

// NewText returns the text in the uncompressed r. If encoding is "", it is told from the content.
func NewText(r io.Reader, encoding string) (*Text, error) {
	d, err := newDecoder(r, encoding)
	return &Text{R: d}, err
}

// DecodingWarnings says what was assumed about the encoding of the text read so far.
func (t *Text) DecodingWarnings() []string {
	if t == nil {
		return nil
	} else if d, ok := t.R.(*decoder); !ok || !d.guessed {
		return nil
	}
	return []string{"the text is not UTF-8, and was read as Windows-1252; if names look wrong, pass ReadOptions.Encoding"}
}

// lineEnd returns the offset just past the line that starts at t.buf[from], reading as needed. It
// reports false if there is no such line.
func (t *Text) lineEnd(from int) (end int, ok bool) {
	for searched := from; ; {
		i := bytes.IndexByte(t.buf[searched:], '\n')
		length := len(t.buf) - from
		if i >= 0 {
			length = searched + i - from
		}
		searched = len(t.buf)
		switch {
		case length > MaxLine:
			t.buf, t.end = t.buf[:from], fault.New("check that this is a graph file", "the line is longer than the limit of 64 MiB")
			return 0, false
		case i >= 0:
			return from + length + 1, true
		case t.end == io.EOF && length > 0:
			t.buf = append(t.buf, '\n')
		case t.end != nil:
			return 0, false
		default:
			t.buf, t.end = ReadInto(t.buf, t.R, max(16<<10, min(length, MaxLine+1-length)))
		}
	}
}

// Next returns the next line as it stands, without its line feed. After the last, see Err.
func (t *Text) Next() (raw []byte, ok bool) {
	if raw, ok = t.PeekLine(); ok {
		t.buf = t.buf[len(raw)+1:]
		t.Line++
	}
	return raw, ok
}

// SkipTo hands out the lines up to the one with the given number, to nobody.
func (t *Text) SkipTo(number int) {
	for ok := true; ok && t.Line < number; {
		_, ok = t.Next()
	}
}

// chunk overwrites dst with the next lines, each with its line feed, and leaves room for a word to
// be loaded from any byte. The caller counts the lines. After the last chunk, see Err.
func (t *Text) chunk(dst []byte) (_ []byte, ok bool) {
	dst = append(slices.Grow(dst[:0], ChunkSize+WordSize), t.buf...)
	if t.end == nil && len(dst) < ChunkSize {
		dst, t.end = ReadInto(dst, t.R, ChunkSize-len(dst))
	}
	whole := bytes.LastIndexByte(dst, '\n') + 1
	t.buf = append(t.buf[:0], dst[whole:]...)
	if whole == 0 {
		if whole, ok = t.lineEnd(0); !ok {
			return dst[:0], false
		}
		dst, t.buf = append(dst[:0], t.buf[:whole]...), t.buf[whole:]
	}
	return slices.Grow(dst[:whole], WordSize), true
}

// Err returns what kept the line after t.Line from being read, or nil at the end of the input.
func (t *Text) Err() error {
	if e, ok := t.end.(*fault.Error); ok {
		e.Line = t.Line + 1
	}
	if t.end == io.EOF {
		return nil
	}
	return t.end
}

func IsBlank(c byte) bool { return c == ' ' || c == '\t' || c == '\r' }

func Trim(s []byte) []byte {
	for len(s) > 0 && IsBlank(s[0]) {
		s = s[1:]
	}
	for len(s) > 0 && IsBlank(s[len(s)-1]) {
		s = s[:len(s)-1]
	}
	return s
}

// PeekLine returns what Next would, and leaves it to be read.
func (t *Text) PeekLine() (raw []byte, ok bool) {
	end, ok := t.lineEnd(0)
	return t.buf[:max(end-1, 0)], ok
}

// Stop leaves the rest of the input unread.
func (t *Text) Stop() { t.buf, t.end = nil, io.EOF }

// Head returns the start of the text, which it leaves to be read, and whether that is all of it.
func (t *Text) Head() (head []byte, whole bool) {
	for t.end == nil && len(t.buf) < SampleBytes {
		t.buf, t.end = ReadInto(t.buf, t.R, min(max(SniffSize, 3*len(t.buf)), SampleBytes-len(t.buf)))
	}
	return t.buf, t.end == io.EOF
}

// Rest returns what has not been handed out, for a format that has no use for lines.
func (t *Text) Rest() io.Reader {
	if t.end != nil {
		return io.MultiReader(bytes.NewReader(t.buf), ErrorReader(t.end))
	}
	return io.MultiReader(bytes.NewReader(t.buf), t.R)
}

// Window returns about SampleBytes of the next lines, and leaves them to be read. It reports whether
// they are all that is left.
func (t *Text) Window() (lines []byte, all bool) {
	t.Head()
	end := bytes.LastIndexByte(t.buf[:min(len(t.buf), SampleBytes)], '\n') + 1
	if next, ok := t.lineEnd(end); ok {
		end = next
	}
	return t.buf[:end], t.end == io.EOF && end == len(t.buf)
}

// Records is chunk for text in which a record may be longer than a line. A quote that stays open
// for MaxLine bytes is handed out as it is, for the parser to refuse.
func (t *Text) Records(dst []byte, wholeRecords func([]byte) int) (_ []byte, ok bool) {
	if dst, ok = t.chunk(dst); !ok {
		return dst, false
	}
	var more []byte
	for {
		whole := wholeRecords(dst)
		if whole > 0 && whole < len(dst) {
			dst, t.buf = dst[:whole], slices.Concat(dst[whole:], t.buf)
		}
		if whole > 0 || !ok || len(dst) > MaxLine {
			return slices.Grow(dst, WordSize), true
		}
		// Doubling keeps the searches linear in all.
		goal := min(2*len(dst), MaxLine+1)
		for dst = slices.Grow(dst, goal+ChunkSize-len(dst)); ok && len(dst) < goal; {
			more, ok = t.chunk(more)
			dst = append(dst, more...)
		}
	}
}
