package table

import (
	"bytes"
	"math"
	"slices"
	"strconv"

	"github.com/specsparse/specsparse/graphio/internal/entry"
	"github.com/specsparse/specsparse/graphio/internal/fault"
	"github.com/specsparse/specsparse/graphio/internal/lex"
	"github.com/specsparse/specsparse/graphio/internal/textio"
	"github.com/specsparse/specsparse/internal/sys/phrase"
)

// widestEdgeList is the most columns of numbers that are taken for an edge list with extras when
// they could as well be a matrix.
const widestEdgeList = 8

// A grid says where a dense matrix has its names.
type grid struct {
	size   int
	header [][]byte // the names of the columns, or nil
	labels bool     // each row starts with its name
	open   bool     // a lower triangle, whose size shows only at its end
	sure   bool     // it is no edge list
}

// cells returns a row's fields without its name, and without any empty ones beyond the matrix.
func (g *grid) cells(fields [][]byte) [][]byte {
	if g.labels && len(fields) > 0 {
		fields = fields[1:]
	}
	return fields[:min(len(fields), max(g.size, len(lex.Filled(fields))))]
}

func isVacant(cell []byte) bool { return len(cell) == 0 || len(cell) == 1 && cell[0] == '-' }

func (g *grid) body(sh *sheet) []row {
	if g.header != nil {
		return sh.rows[1:]
	}
	return sh.rows
}

// findGrid returns the shape that a sheet would have as a dense matrix.
func findGrid(s *entry.Scanner, sh *sheet) *grid {
	opts, square := s.Opts, !s.Opts.Bipartite
	if named := isWord(sh.rows[0].field(0)); square && opts.Header != "yes" && isStaircase(sh.rows) && (named || len(sh.rows) > 3) {
		return &grid{size: len(sh.rows), labels: named, open: true, sure: true}
	}
	if opts.Source+opts.Target == "" {
		if g := findBorders(s, sh); g != nil {
			g.sure = true
			return g
		}
	}
	first, rest, h := lex.Filled(sh.rows[0].fields), sh.rows[1:], sh.findHeading(matrixRows, opts, nil)
	width, t := len(first), top{sheet: sh, kind: matrixRows, opts: opts, first: sh.rows[0], body: rest}
	switch {
	case !h.inRow() && (isWord(first[0]) || square && width > 3 && counts(sh.rows) && (len(sh.rows) == width-1 || !sh.all && width > len(sh.rows))):
		return &grid{size: width - 1, labels: true}
	case !h.inRow():
		return &grid{size: max(width, len(sh.rows[len(rest)].fields)-1, sh.rows[len(rest)].width())}
	case len(h.header) > len(sh.rows[0].fields):
		return &grid{size: width, header: first, labels: true}
	case t.withAnEmptyCorner() == isHeader, len(rest) > 0 && most(rest, func(r row) bool { return isWord(r.field(0)) }),
		!square && slices.Contains(indexTitles, lex.Title(first[0])) && counts(rest), square && len(rest) == width-1 && sh.all,
		len(rest) > 0 && !t.isNumbered() && bytes.Equal(rest[0].field(0), sh.rows[0].field(1)):
		return &grid{size: width - 1, header: first[1:], labels: true}
	}
	return &grid{size: width, header: first}
}

// mayBeNames reports whether the fields after an empty corner can name the columns. A symmetric
// matrix with an empty diagonal and no names also has an empty corner, and the same numbers in its
// first row as in its first column.
func mayBeNames(fields [][]byte, rest []row) bool {
	numbers, whole := make([]float64, len(fields)), true
	for i, field := range fields {
		if !isVacant(field) && !lex.IsNumber(field) {
			return true
		}
		numbers[i], _ = strconv.ParseFloat(string(field), 64)
		whole = whole && phrase.IsInteger(field)
	}
	ascending := slices.IsSorted(numbers)
	slices.Sort(numbers)
	if len(slices.Compact(numbers)) < len(fields) {
		return false
	}
	return ascending || whole && len(rest) > 0 && !isVacant(rest[0].field(1))
}

// traits is what the first rows of a grid show of its numbers.
type traits struct {
	numeric   bool // no cell off the diagonal is a word
	symmetric bool
	hollow    bool // the diagonal is zero
	binary    bool
	sparse    bool // from the third column on, a fifth or more are zeros
	largest   float64
	fractions bool // the first two columns hold something other than vertex numbers
	odd       bool // read as an edge list, it would have a self-loop or a weight of zero
}

func (g *grid) traits(body []row) traits {
	t := traits{numeric: true, symmetric: true, hollow: true, binary: true}
	var values [][]float64
	zeros, count := 0, 0
	for i, r := range body {
		cells := g.cells(r.fields)
		row := make([]float64, max(min(len(cells), textio.SampleLines), 3))
		for j, cell := range cells[:min(len(cells), textio.SampleLines)] {
			if isVacant(cell) || i == j && !lex.IsNumber(cell) {
				continue
			}
			var err *fault.Error
			if row[j], err = lex.PointDecimal.Parse(cell); err != nil {
				row[j], _ = lex.CommaDecimal.Parse(cell)
			}
			t.numeric = t.numeric && lex.IsValue(cell)
			t.binary = t.binary && (row[j] == 0 || row[j] == 1)
			t.fractions = t.fractions || j < 2 && (row[j] < 0 || row[j] != math.Trunc(row[j]) || !lex.IsNumber(cell))
		}
		for j, x := range row[:min(len(cells), len(row))] {
			if x > t.largest {
				t.largest = x
			}
			if j >= 2 && j != i {
				if count++; x == 0 {
					zeros++
				}
			}
		}
		t.hollow = t.hollow && (i >= len(row) || row[i] == 0 || math.IsNaN(row[i]))
		t.odd = t.odd || row[0] == row[1] || row[2] == 0
		for j, above := range values {
			if j < len(row) && i < len(above) && math.Abs(row[j]-above[i]) > 1e-6*math.Abs(row[j]) {
				t.symmetric = false
			}
		}
		values = append(values, row)
	}
	t.sparse = zeros > 0 && 5*zeros >= count
	return t
}

// labelsMatch reports whether the rows have names of their own among those of the columns.
func (g *grid) labelsMatch(body []row) bool {
	unused := make(map[string]bool, len(g.header))
	for _, name := range g.header {
		unused[string(name)] = true
	}
	return g.labels && every(body, func(r row) bool {
		defer delete(unused, string(r.field(0)))
		return unused[string(r.field(0))]
	})
}
