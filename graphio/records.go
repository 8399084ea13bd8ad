package graphio

import (
	"bytes"
	"io"
	"slices"
)

// records is chunk for text in which a record may be longer than a line. A quote that stays open
// for maxLine bytes is handed out as it is, for the parser to refuse.
func (t *text) records(dst []byte, d dialect) (_ []byte, ok bool) {
	if dst, ok = t.chunk(dst); !ok {
		return dst, false
	}
	var more []byte
	for {
		whole := d.wholeRecords(dst)
		if whole > 0 && whole < len(dst) {
			dst, t.buf = dst[:whole], slices.Concat(dst[whole:], t.buf)
		}
		if whole > 0 || !ok || len(dst) > maxLine {
			return slices.Grow(dst, wordSize), true
		}
		// Doubling keeps the searches linear in all.
		goal := min(2*len(dst), maxLine+1)
		for dst = slices.Grow(dst, goal+chunkSize-len(dst)); ok && len(dst) < goal; {
			more, ok = t.chunk(more)
			dst = append(dst, more...)
		}
	}
}

// eachRow calls fn with each remaining record that holds data, and the number of its first line. A
// *ParseError without a line is given that one.
func (t *text) eachRow(d dialect, fn func(raw []byte, line int) error) error {
	for chunk, ok := t.records(nil, d); ok; chunk, ok = t.records(chunk, d) {
		for rest := chunk; len(rest) > 0; {
			var raw []byte
			var lines int
			if raw, rest, lines = d.cutRecord(rest); isRow(trim(raw)) {
				if err := fn(raw, t.line+1); err != nil {
					if e, ok := err.(*ParseError); ok && e.Line == 0 {
						e.Line = t.line + 1
					}
					return err
				}
			}
			t.line += lines
		}
	}
	return t.err()
}

// window returns about sampleBytes of the next lines, and leaves them to be read. It reports whether
// they are all that is left.
func (t *text) window() (lines []byte, all bool) {
	t.head()
	end := bytes.LastIndexByte(t.buf[:min(len(t.buf), sampleBytes)], '\n') + 1
	if next, ok := t.lineEnd(end); ok {
		end = next
	}
	return t.buf[:end], t.end == io.EOF && end == len(t.buf)
}

// A row is a record of the window.
type row struct {
	number, last int // its first line and its last
	raw          []byte
	fields       [][]byte
	malformed    bool // its only field is then raw
}

// field returns nothing for a column that the row does not reach.
func (r row) field(column int) []byte {
	if column >= len(r.fields) {
		return nil
	}
	return r.fields[column]
}

func (r row) width() int { return len(filled(r.fields)) }

func (r row) startsQuoted() bool { return bytes.HasPrefix(trim(r.raw), []byte(`"`)) }

// holdsUnquoted reports whether c is in the row other than within quotes.
func (r row) holdsUnquoted(c byte) bool {
	if bytes.IndexByte(r.raw, c) < 0 {
		return false
	}
	quoted, found := false, false
	for i := 0; i < len(r.raw) && !found; i++ {
		quoted = quoted != (r.raw[i] == '"')
		found = r.raw[i] == c && !quoted
	}
	return found || quoted || r.malformed
}

// rows yields the rows of a window that starts after the given line.
func (d dialect) rows(window []byte, line int) func(yield func(row) bool) {
	return func(yield func(row) bool) {
		for rest, line := window, line; len(rest) > 0; {
			r, lines := row{number: line + 1}, 0
			r.raw, rest, lines = d.cutRecord(rest)
			if line += lines; !isRow(trim(r.raw)) {
				continue
			}
			var err *ParseError
			if r.fields, err = d.split(nil, r.raw); err != nil {
				r.fields, r.malformed = [][]byte{r.raw}, true
			}
			if r.last = line; r.width() > 0 && !yield(r) {
				return
			}
		}
	}
}

// firstRows returns up to sampleLines rows of a window.
func (d dialect) firstRows(window []byte, line int) (rows []row) {
	for r := range d.rows(window, line) {
		if rows = append(rows, r); len(rows) == sampleLines {
			break
		}
	}
	return rows
}

func every[T any](list []T, is func(T) bool) bool {
	return !slices.ContainsFunc(list, func(x T) bool { return !is(x) })
}

// most reports whether more than half of the rows pass a test.
func most(rows []row, is func(row) bool) bool {
	n := 0
	for _, r := range rows {
		if is(r) {
			n++
		}
	}
	return 2*n > len(rows)
}

// usualWidth returns the commonest width of the rows; of several, the one that gets there last.
func usualWidth(rows []row) (width int) {
	seen := map[int]int{}
	for _, r := range rows {
		if seen[r.width()]++; seen[r.width()] >= seen[width] {
			width = r.width()
		}
	}
	return width
}
