package table

import (
	"bytes"
	"math"
	"slices"
	"strconv"

	"golang.org/x/text/unicode/norm"

	"github.com/specsparse/specsparse/graphio/internal/entry"
	"github.com/specsparse/specsparse/graphio/internal/fault"
	"github.com/specsparse/specsparse/graphio/internal/lex"
	"github.com/specsparse/specsparse/graphio/internal/naming"
	"github.com/specsparse/specsparse/graphio/internal/textio"
	"github.com/specsparse/specsparse/graphio/internal/triplet"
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
	first, rest := lex.Filled(sh.rows[0].fields), sh.rows[1:]
	width := len(first)
	lacksCorner := len(rest) > 0 && most(rest, func(r row) bool { return r.width() == width+1 })
	wordLabels := len(rest) > 0 && most(rest, func(r row) bool { return isWord(r.field(0)) })
	emptyCorner := len(first[0]) == 0 && mayBeNames(first[1:], rest) && most(rest, func(r row) bool { return len(r.field(0)) > 0 && (len(r.fields) >= width || wordLabels) })
	// pandas numbers the columns that have no titles, which leaves one row too many.
	numbered := isSequence(first) && (len(rest) == width || !square && width > 3 || !sh.all && width >= textio.SampleLines)
	switch {
	case opts.Header == "no", opts.Header == "" && !lacksCorner && !emptyCorner && !numbered && !slices.ContainsFunc(first[1:], isWord) &&
		!(isWord(first[0]) && len(rest) > 0 && bytes.Equal(rest[0].field(0), sh.rows[0].field(1))):
		if isWord(first[0]) || square && width > 3 && counts(sh.rows) && (len(sh.rows) == width-1 || !sh.all && width > len(sh.rows)) {
			return &grid{size: width - 1, labels: true}
		}
		return &grid{size: max(width, len(sh.rows[len(rest)].fields)-1, sh.rows[len(rest)].width())}
	case lacksCorner:
		return &grid{size: width, header: first, labels: true}
	case emptyCorner || wordLabels || !square && slices.Contains(indexTitles, lex.Title(first[0])) && counts(rest) || square && len(rest) == width-1 && sh.all || len(rest) > 0 && !numbered && bytes.Equal(rest[0].field(0), sh.rows[0].field(1)):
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
		whole = whole && lex.IsInteger(field)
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

// isDense tells a dense matrix from an edge list.
func isDense(s *entry.Scanner, sh *sheet, g *grid) (bool, error) {
	const (
		settle = `pass ReadOptions{Format: "dense"} if it is a matrix, or ReadOptions{Source: "1", Target: "2"} if it is an edge list`
		hint   = `read the table as an edge list; ReadOptions{Format: "dense"} reads it as a matrix`
	)
	body, first := g.body(sh), sh.rows[0]
	o := s.Opts
	if o.Format == denseText {
		return true, nil
	}
	if o.Source != "" || o.Target != "" || o.Weight != "" && o.Weight != entry.NoWeights || o.Format == edgeList ||
		sh.konect != "" || sh.dicts || g.size < 2 || len(body) == 0 {
		return false, nil
	}
	if _, _, titled := findTitledEnds(titles(sh.commentedHeader(o))); titled || g.sure {
		return !titled, nil
	}
	t, match := g.traits(body), g.labelsMatch(body)
	titled := func(name []byte) bool {
		return slices.ContainsFunc(first.fields, func(f []byte) bool { return bytes.Equal(f, name) })
	}
	square := len(body) == g.size || !sh.all && len(body) < g.size
	bare, wide := g.header == nil && !g.labels, g.size > widestEdgeList
	switch {
	case hasKnownEnds(first) && g.header != nil && (!match || g.size < 4):
		return false, nil
	case o.Bipartite:
		dense := t.numeric && (match && len(body) == g.size || g.isTwoSided(sh, t, true))
		if !dense && t.numeric && g.size > 2 && (bare && sh.all || g.labels) {
			s.Warn(hint)
		}
		return dense, nil
	case !match && len(body) > 1 && !slices.ContainsFunc(first.fields, lex.IsValue) && first.width() > 3 &&
		most(body, func(r row) bool { return titled(r.field(0)) && lex.IsValue(r.field(1)) }):
		return true, nil // with a total or a note, for the reader to refuse
	case !t.numeric && !(match && g.size > 3):
		return false, nil
	case match && (len(body) > 1 || wide) && (g.size > 3 || !slices.ContainsFunc(g.header, lex.IsValue)):
		return true, nil
	case !square && !match && g.isTwoSided(sh, t, false):
		return true, nil // for the reader to refuse
	case !square:
		// An edge list has neither fractions for ends, nor mostly the same two.
		sameEnds := most(body, func(r row) bool { return bytes.Equal(r.field(0), r.field(1)) })
		if bare && g.size > 3 && (t.fractions || t.binary || wide && sameEnds) || wide && (t.hollow || t.symmetric) && len(body) > 2 {
			return true, nil // for the reader to refuse
		}
		if bare && g.size == 3 && t.binary && t.odd && len(body) > 3 {
			s.Warn("read the table of 0 and 1 as an edge list; %s", entry.IfBipartite)
		}
		return false, nil
	case wide:
		return true, nil
	case g.size == 2 && g.labels:
		return g.header != nil && len(first.fields[0]) == 0 && t.symmetric && t.hollow, nil
	case g.size <= 3 && bare && sh.Sep != ',' && slices.ContainsFunc(body, func(r row) bool { return bytes.IndexByte(r.raw, '"') >= 0 }):
		return false, nil // quoted numbers are names
	case g.size == 2:
		if t.symmetric && t.hollow && !t.fractions && !t.binary {
			s.Warn(hint)
		}
		return t.symmetric && t.fractions, nil
	case g.labels && g.header == nil:
		return t.symmetric || t.hollow, nil
	case g.size == 3 && (t.symmetric && t.hollow || t.fractions && (t.symmetric || t.hollow) || t.binary && (t.hollow || t.symmetric)):
		return true, nil
	case g.size == 3:
		if t.fractions || t.odd && (t.hollow || t.symmetric) {
			s.Warn(hint)
		}
		return false, nil
	case t.symmetric && (t.odd || !bare) || t.hollow || t.fractions && (bare || t.symmetric):
		return true, nil
	case t.odd || t.symmetric:
		return false, fault.At(first.number, settle, "with %d rows of %[1]d numbers this could be a dense matrix or an edge list", g.size)
	}
	s.Warn(hint)
	return false, nil
}

type cell struct {
	row, column entry.Key
	weight      float64
	line        int
}

// denseReader turns the rows of a dense matrix into blocks.
type denseReader struct {
	*entry.Scanner
	*grid
	marks lex.Marks

	place map[string]int // the column of each name that no row has yet, if rows go by name
	names []string       // of the rows so far, if they do not
	rows  int
	held  []cell // of a bipartite graph, whose columns come after however many rows there are
	room  fault.Budget

	missing [2]*fault.Error // the first NA above the diagonal, and below it
	used    [2]bool         // that triangle has an edge
	out     entry.Collector
}

// readDense reads a matrix that has a row to a line. Its zeros and empty cells stand for no edge,
// even among lengths.
func readDense(s *entry.Scanner, sh *sheet, g *grid) error {
	const notSquare = entry.IfBipartite + `, or ReadOptions{Source: "1", Target: "2"} if it is an edge list`
	s.Format = denseText
	s.Opts.Expect(true)
	if g.size == 0 {
		return fault.At(sh.rows[0].number, notSquare, "the matrix has no columns")
	}
	if g.size > s.Opts.MaxVertices {
		return fault.TooManyVertices(s.Opts.MaxVertices)
	}
	body, firstColumn := g.body(sh), 0
	if g.labels {
		firstColumn = 1
	}
	r := &denseReader{Scanner: s, grid: g, marks: sh.findMarks(s.Opts, firstColumn, lex.MaxFields), out: entry.Collector{Scan: s}}
	var columns []string
	if g.header != nil {
		s.SkipTo(sh.rows[0].last)
		for _, name := range g.header {
			columns = append(columns, string(name))
		}
	}
	twoSided, short := s.Opts.Bipartite, 0
	if g.open {
		g.warnOfDiagonal(s, body)
		g.size, short = min(s.Opts.MaxVertices, lex.MaxFields), sh.rows[0].width()-firstColumn
	}
	if sh.counted && g.labels && g.header == nil {
		s.Taken.Weight = "distance" // as PHYLIP has it
	}
	if g.labelsMatch(body) && !twoSided {
		r.place = make(map[string]int, g.size)
		for c, name := range columns {
			r.place[name] = c
		}
	}
	useColumns, err := r.chooseNames(body)
	if err != nil {
		return err
	}

	var fields [][]byte
	err = sh.EachRow(s.Text, func(raw []byte, line int) error {
		var err *fault.Error
		if fields, err = sh.Split(fields, raw); err != nil {
			return err
		} else if bytes.IndexByte(raw, 0) >= 0 {
			return triplet.ZeroByte()
		}
		switch n := len(g.cells(fields)); {
		case len(lex.Filled(fields)) == 0:
			return nil
		case r.rows == s.Opts.MaxVertices:
			return fault.TooManyVertices(r.rows)
		case g.open:
			if fields, n = lex.Filled(fields), len(lex.Filled(fields))-firstColumn; n != r.rows+short {
				return fault.New("give each row of the triangle one number more than the last", "found %s, expected %d", fault.Count(n, "number", "numbers"), r.rows+short)
			}
		case r.rows == g.size && !twoSided:
			return fault.New(notSquare, "the matrix has more rows than its %d columns, so it is not square", g.size)
		case n != g.size && (twoSided || n > g.size || g.header == nil && !sh.all || n != r.rows && n != r.rows+1 || len(body[0].fields) > firstColumn+1): // a lower triangle may stop short
			return fault.New("give every row of the matrix the same length", "found %s, expected %d", fault.Count(n, "number", "numbers"), g.size)
		}
		s.Limit.Row(len(fields), len(raw), false)
		return r.readRow(fields, line)
	})
	if twoSided && err == nil {
		err = s.DeclareSides(entry.Side{Size: r.rows, Names: r.names}, entry.Side{Size: g.size, Names: columns}, 1)
		for _, c := range r.held {
			r.out.Add(c.row, entry.Key(r.rows)+c.column, c.weight, c.line)
		}
	}
	if err = r.out.Finish(err); err != nil || twoSided {
		return err
	}
	if g.open {
		g.size = r.rows
	}
	if r.rows != g.size {
		return fault.At(s.Line, notSquare, "the matrix is %d by %d, which is not square", r.rows, g.size)
	}
	if useColumns {
		r.names = columns
	}
	if s.Declared = naming.Consecutive(g.size, 1); r.names != nil {
		if s.Declared, err = naming.New(r.names); err != nil {
			return fault.At(sh.rows[0].number, "give each row and column a name of its own", "a name in the matrix is empty or repeated")
		}
	}
	return nil
}

// warnOfDiagonal points out a triangle without names that may lack its diagonal, and so its first row.
func (g *grid) warnOfDiagonal(s *entry.Scanner, body []row) {
	if !g.labels && !s.Opts.Laplacian && !every(body, func(r row) bool { return bytes.Equal(r.field(r.width()-1), body[0].field(0)) }) {
		s.Warn("read the last number of each row as the diagonal; if the triangle has none, add a 0 to each row, and a first row of one 0")
	}
}

// chooseNames reports whether the vertices take the names of the columns, and not those of the rows.
func (r *denseReader) chooseNames(body []row) (columns bool, _ error) {
	if r.header == nil || !r.labels || r.place != nil || r.Opts.Bipartite {
		return r.header != nil, nil
	}
	// R makes up V1 for a column without a name, and turns 1 into X1 and New York into New.York.
	madeUp := func(prefix string) bool {
		bare := make([][]byte, len(r.header))
		for c, name := range r.header {
			bare[c] = bytes.TrimPrefix(name, []byte(prefix))
		}
		return isSequence(bare)
	}
	if madeUp("V") || madeUp("X") {
		return false, nil
	}
	if counts(body) {
		return true, nil
	}
	for i, row := range body[:min(len(body), r.size)] {
		if label, name := lex.Title(norm.NFC.Bytes(row.field(0))), lex.Title(norm.NFC.Bytes(r.header[i])); label != name && "x"+label != name {
			return false, fault.At(row.number, "give rows and columns the same names, or "+entry.IfBipartite,
				"the row %s of the matrix does not match the column %s", fault.Excerpt(row.field(0)), fault.Excerpt(r.header[i]))
		}
	}
	return false, nil
}

func (r *denseReader) readRow(fields [][]byte, line int) error {
	u := r.rows
	if r.rows++; r.place != nil {
		var ok bool
		if u, ok = r.place[string(fields[0])]; !ok {
			return fault.New("give rows and columns the same names, each once", "the row %s is repeated or matches no column", fault.Excerpt(fields[0]))
		}
		delete(r.place, string(fields[0]))
	} else if r.labels {
		r.names = append(r.names, string(fields[0]))
	}
	for v, field := range r.cells(fields) {
		if isVacant(field) || len(field) == 1 && field[0] == '0' {
			continue
		}
		if err := r.readCell(u, v, field, line); err != nil {
			return err
		}
	}
	return r.out.Err
}

// readCell takes NA for no edge on the diagonal, and in a triangle that has no edge at all.
func (r *denseReader) readCell(u, v int, field []byte, line int) error {
	const wayOut = "write 0 or nothing where there is no edge, and name the decimal mark with ReadOptions.Decimal"
	side, twoSided := 0, r.Opts.Bipartite
	if u > v {
		side = 1
	}
	w, err := r.marks.Parse(field)
	switch {
	case u == v && !twoSided:
		if w != 0 {
			r.out.Add(entry.Key(u), entry.Key(v), w, line)
		}
		return nil
	case (err != nil || math.IsNaN(w)) && lex.IsMissing(field) && !twoSided:
		if r.missing[side] == nil {
			r.missing[side] = &fault.Error{Line: line, WayOut: wayOut, Cause: "the weight " + fault.Excerpt(field) + " is not a number, and its triangle is in use"}
		}
	case err != nil:
		err.WayOut = wayOut
		return err
	case w == 0 || r.Opts.Lengths && math.IsInf(w, 1):
	case twoSided:
		const cellBytes = 24
		r.held = append(r.held, cell{entry.Key(u), entry.Key(v), w, line})
		return r.room.Check(0, 2*cellBytes*int64(len(r.held)))
	default:
		r.used[side] = true
		r.out.Add(entry.Key(u), entry.Key(v), w, line)
	}
	if r.used[side] && r.missing[side] != nil {
		return r.missing[side]
	}
	return nil
}
