package matrix

import (
	"cmp"
	"fmt"
	"math"
	"regexp"

	"github.com/specsparse/specsparse/graphio/internal/archive"
	"github.com/specsparse/specsparse/graphio/internal/entry"
	"github.com/specsparse/specsparse/graphio/internal/fault"
	"github.com/specsparse/specsparse/graphio/internal/lex"
)

var rowsArray = regexp.MustCompile(`^(x|data|points|features|embeddings?|vectors|rows)$`)

// tables lists the arrays that could have a row for each vertex, other than the parts of sparse matrices.
func (r *npzReader) tables(grouped map[string]bool) (list []candidate) {
	for _, name := range r.names {
		a, rank := r.headers[name], archive.Possible
		switch {
		case grouped[name] || len(a.shape) == 0 || a.isText():
			continue
		case len(a.shape) == 1 && a.fields == nil:
			rank = archive.Ignored
		case rowsArray.MatchString(lex.Title([]byte(name))):
			rank = archive.Marked
		case r.Scan.RankOf(name) == archive.Unlikely:
			rank = archive.Unlikely
		}
		list = append(list, candidate{name, rank, func() { r.readArray(name, false) }})
	}
	return list
}

// set puts a value in the table of rows.
func (m *binaryMatrix) set(row, column int64, x float64) error {
	err := m.Scan.Frame.Set(int(row), int(column), x)
	if e := fault.Narrow(err); e != nil {
		e.Cause = fmt.Sprintf("at [%d, %d], %s", row, column, e.Cause)
	}
	return err
}

// readRows reads an array as a table of rows. One of a single dimension is a column.
func (m *binaryMatrix) readRows(a *npyArray) error {
	if len(a.shape) != 1 && len(a.shape) != 2 {
		return fault.New("save it with a row for each vertex, as a.reshape(len(a), -1) gives", "the array has %d dimensions, not 1 or 2", len(a.shape))
	}
	shape := append(a.shape, 1)
	m.size, m.values = int(shape[0]), a
	if err := cmp.Or(a.checkNumbers("fiub"), m.Scan.Frame.Start(shape[0], shape[1], true)); err != nil {
		return err
	}
	m.Scan.Limit.Array(a.length, a.itemSize, true)
	at, inner := [2]int64{}, 1
	if a.fortran {
		inner = 0
	}
	for range a.length {
		x := a.value()
		if a.err != nil {
			break
		} else if err := m.set(at[0], at[1], x); err != nil {
			return err
		}
		if at[inner]++; at[inner] == shape[inner] {
			at[inner], at[1-inner] = 0, at[1-inner]+1
		}
	}
	return a.end()
}

// readMatrixRows reads the entries of a Matrix Market file as a table of rows.
func readMatrixRows(s *entry.Scanner, h *mtxHeader) (found uint64, err error) {
	if err := s.Frame.Start(int64(h.size), int64(h.columns), h.array); err != nil {
		return 0, fault.AtLine(err, h.sizeLine)
	}
	var row, column uint32
	err = (&entry.Collector{Scan: s}).ReadLines(func(l []byte) (err *fault.Error) {
		for len(l) > 0 && !lex.IsComment(l) {
			x, word := 1.0, []byte(nil)
			if !h.array {
				var other *fault.Error
				word, l = lex.CutWord(l)
				row, err = lex.ParseIndex(word, h.size)
				word, l = lex.CutWord(l)
				column, other = lex.ParseIndex(word, h.columns)
				err = cmp.Or(err, other)
			}
			if !h.pattern && err == nil {
				if word, l = lex.CutWord(l); h.array && found < h.entries {
					s.Limit.Cell(word, true)
				}
				if x, err = lex.ParseValue(word); lex.IsMissing(word) {
					x, err = math.NaN(), nil
				} else if err != nil {
					err = fault.New("write a number with a decimal point", "the value %s is not a number", fault.Excerpt(word))
				}
			}
			if err == nil && !h.array && len(l) > 0 && !lex.IsComment(l) {
				err = fault.New("correct the line, or the banner", "the entry has more fields than the banner calls for")
			}
			if found++; err == nil && found <= h.entries {
				if err = fault.Narrow(s.Frame.Set(int(row), int(column), x)); err == nil && h.symmetric && row != column {
					err = fault.Narrow(s.Frame.Set(int(column), int(row), x))
				}
			}
			if err != nil {
				return err
			}
			if row++; int(row) == h.size {
				if row, column = 0, column+1; h.symmetric {
					row = column
				}
			}
		}
		return nil
	})
	return found, err
}
