package table

import (
	"bytes"
	"iter"
	"slices"

	"github.com/specsparse/specsparse/graphio/internal/fault"
	"github.com/specsparse/specsparse/graphio/internal/lex"
	"github.com/specsparse/specsparse/graphio/internal/textio"
)

// A row is a record of the window.
type row struct {
	number, last int // its first line and its last
	raw          []byte
	fields       [][]byte
	malformed    bool         // its only field is then raw
	tooWide      *fault.Error // it has more fields than these
}

// field returns nothing for a column that the row does not reach.
func (r row) field(column int) []byte {
	if column >= len(r.fields) {
		return nil
	}
	return r.fields[column]
}

func (r row) width() int { return len(lex.Filled(r.fields)) }

func (r row) startsQuoted() bool { return bytes.HasPrefix(textio.Trim(r.raw), []byte(`"`)) }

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

// rowsOf yields the rows of a window that starts after the given line.
func rowsOf(d lex.Dialect, window []byte, line int) iter.Seq[row] {
	return func(yield func(row) bool) {
		for rest, line := window, line; len(rest) > 0; {
			r, lines := row{number: line + 1}, 0
			r.raw, rest, lines = d.CutRecord(rest)
			if line += lines; !d.IsRow(textio.Trim(r.raw)) {
				continue
			}
			var err *fault.Error
			if r.fields, err = d.Split(nil, r.raw); len(r.fields) > 0 {
				r.tooWide = err
			} else if err != nil {
				r.fields, r.malformed = [][]byte{r.raw}, true
			}
			if r.last = line; r.width() > 0 && !yield(r) {
				return
			}
		}
	}
}

// firstRows returns up to SampleLines rows of a window.
func firstRows(d lex.Dialect, window []byte, line int) (rows []row) {
	for r := range rowsOf(d, window, line) {
		if rows = append(rows, r); len(rows) == textio.SampleLines {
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

// isNumeric reports whether a column holds a value in most of the rows that fill it.
func isNumeric(rows []row, column int) bool {
	excess := 0
	for _, r := range rows {
		if field := r.field(column); lex.IsValue(field) {
			excess++
		} else if len(field) > 0 {
			excess--
		}
	}
	return excess > 0
}
