package graphio

import (
	"bytes"
	"math"
	"slices"
	"strconv"

	"golang.org/x/text/unicode/norm"
)

// widestEdgeList is the most columns of numbers that are taken for an edge list with extras when
// they could as well be a matrix.
const widestEdgeList = 8

// A grid says where a dense matrix has its names.
type grid struct {
	size   int
	header [][]byte // the names of the columns, or nil
	labels bool     // each row starts with its name
}

// cells returns a row's fields without its name, and without any empty ones beyond the matrix.
func (g *grid) cells(fields [][]byte) [][]byte {
	if g.labels && len(fields) > 0 {
		fields = fields[1:]
	}
	return fields[:min(len(fields), max(g.size, len(filled(fields))))]
}

func isVacant(cell []byte) bool { return len(cell) == 0 || len(cell) == 1 && cell[0] == '-' }

func (g *grid) body(sh *sheet) []row {
	if g.header != nil {
		return sh.rows[1:]
	}
	return sh.rows
}

// findGrid returns the shape that a sheet would have as a dense matrix.
func findGrid(sh *sheet, opts *ReadOptions) *grid {
	first, rest := filled(sh.rows[0].fields), sh.rows[1:]
	width := len(first)
	isWord := func(field []byte) bool { return !isVacant(field) && !isValue(field) }
	lacksCorner := len(rest) > 0 && most(rest, func(r row) bool { return r.width() == width+1 })
	wordLabels := len(rest) > 0 && most(rest, func(r row) bool { return isWord(r.field(0)) })
	emptyCorner := len(first[0]) == 0 && mayBeNames(first[1:], rest) && most(rest, func(r row) bool { return len(r.field(0)) > 0 && (len(r.fields) >= width || wordLabels) })
	// pandas numbers the columns that have no titles, which leaves one row too many.
	numbered := isSequence(first) && (len(rest) == width || !sh.all && width >= sampleLines)
	switch {
	case opts.Header == "no", opts.Header == "" && !lacksCorner && !emptyCorner && !numbered && !slices.ContainsFunc(first[1:], isWord) &&
		!(isWord(first[0]) && len(rest) > 0 && bytes.Equal(rest[0].field(0), sh.rows[0].field(1))):
		if isWord(first[0]) || width > 3 && counts(sh.rows) && (len(sh.rows) == width-1 || !sh.all && width > len(sh.rows)) {
			return &grid{size: width - 1, labels: true}
		}
		return &grid{size: max(width, len(sh.rows[len(rest)].fields)-1, sh.rows[len(rest)].width())}
	case lacksCorner:
		return &grid{size: width, header: first, labels: true}
	case emptyCorner || wordLabels || len(rest) == width-1 && sh.all || len(rest) > 0 && !numbered && bytes.Equal(rest[0].field(0), sh.rows[0].field(1)):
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
		if !isVacant(field) && !isNumber(field) {
			return true
		}
		numbers[i], _ = strconv.ParseFloat(string(field), 64)
		whole = whole && isInteger(field)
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
	fractions bool // the first two columns hold something other than vertex numbers
	odd       bool // read as an edge list, it would have a self-loop or a weight of zero
}

func (g *grid) traits(body []row) traits {
	t := traits{numeric: true, symmetric: true, hollow: true, binary: true}
	var values [][]float64
	for i, r := range body {
		cells := g.cells(r.fields)
		row := make([]float64, max(min(len(cells), sampleLines), 3))
		for j, cell := range cells[:min(len(cells), sampleLines)] {
			if isVacant(cell) || i == j && !isNumber(cell) {
				continue
			}
			var err *ParseError
			if row[j], err = pointDecimal.parse(cell); err != nil {
				row[j], _ = commaDecimal.parse(cell)
			}
			t.numeric = t.numeric && isValue(cell)
			t.binary = t.binary && (row[j] == 0 || row[j] == 1)
			t.fractions = t.fractions || j < 2 && (row[j] < 0 || row[j] != math.Trunc(row[j]) || !isNumber(cell))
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
func (s *scanner) isDense(sh *sheet, g *grid) (bool, error) {
	const (
		settle = "pass --from dense if it is a matrix, or --source 1 --target 2 if it is an edge list"
		hint   = "read the table as an edge list; --from dense reads it as a matrix"
	)
	body, first := g.body(sh), sh.rows[0]
	o := s.opts
	if o.Format == Dense {
		return true, nil
	}
	if o.Source != "" || o.Target != "" || o.Weight != "" && o.Weight != noWeights || o.Format == EdgeList ||
		sh.konect != "" || sh.dicts || g.size < 2 || len(body) == 0 || sh.commentedHeader(o) != nil {
		return false, nil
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
	case !match && len(body) > 1 && !slices.ContainsFunc(first.fields, isValue) && first.width() > 3 &&
		most(body, func(r row) bool { return titled(r.field(0)) && isValue(r.field(1)) }):
		return true, nil // with a total or a note, for the reader to refuse
	case !t.numeric && !(match && g.size > 3):
		return false, nil
	case match && (len(body) > 1 || wide) && (g.size > 3 || !slices.ContainsFunc(g.header, isValue)):
		return true, nil
	case !square:
		// An edge list has neither fractions for ends, nor mostly the same two.
		sameEnds := most(body, func(r row) bool { return bytes.Equal(r.field(0), r.field(1)) })
		if bare && g.size > 3 && (t.fractions || t.binary || wide && sameEnds) || wide && (t.hollow || t.symmetric) && len(body) > 2 {
			return true, nil // for the reader to refuse
		}
		return false, nil
	case wide:
		return true, nil
	case g.size == 2 && g.labels:
		return g.header != nil && len(first.fields[0]) == 0 && t.symmetric && t.hollow, nil
	case g.size <= 3 && bare && sh.sep != ',' && slices.ContainsFunc(body, func(r row) bool { return bytes.IndexByte(r.raw, '"') >= 0 }):
		return false, nil // quoted numbers are names
	case g.size == 2:
		if t.symmetric && t.hollow && !t.fractions && !t.binary {
			s.warn(hint)
		}
		return t.symmetric && t.fractions, nil
	case g.labels && g.header == nil:
		return t.symmetric || t.hollow, nil
	case g.size == 3 && (t.symmetric && t.hollow || t.fractions && (t.symmetric || t.hollow) || t.binary && (t.hollow || t.symmetric)):
		return true, nil
	case g.size == 3:
		if t.fractions || t.odd && (t.hollow || t.symmetric) {
			s.warn(hint)
		}
		return false, nil
	case t.symmetric && (t.odd || !bare) || t.hollow || t.fractions && (bare || t.symmetric):
		return true, nil
	case t.odd || t.symmetric:
		return false, s.errorAt(first.number, settle, "with %d rows of %[1]d numbers this could be a dense matrix or an edge list", g.size)
	}
	s.warn(hint)
	return false, nil
}

// denseReader turns the rows of a dense matrix into blocks.
type denseReader struct {
	*scanner
	*grid
	marks marks

	place map[string]int // the column of each name that no row has yet, if rows go by name
	names []string       // of the rows so far, if they do not
	rows  int
	out   collector
}

// readDense reads a matrix that has a row to a line. Its zeros and empty cells stand for no edge,
// even among lengths.
func (s *scanner) readDense(sh *sheet, g *grid) error {
	const notSquare = "a graph's matrix has a row and a column for each vertex; if this is an edge list, pass --source 1 --target 2"
	s.format = Dense
	s.opts.expect(Dense)
	if g.size == 0 {
		return s.errorAt(sh.rows[0].number, notSquare, "the matrix has no columns")
	}
	if g.size > s.opts.MaxVertices {
		return tooManyVertices(s.opts.MaxVertices)
	}
	body, firstColumn := g.body(sh), 0
	if g.labels {
		firstColumn = 1
	}
	r := &denseReader{scanner: s, grid: g, marks: sh.findMarks(s.opts, firstColumn, maxFields), out: collector{s: s}}
	var columns []string
	if g.header != nil {
		s.skipTo(sh.rows[0].last)
		for _, name := range g.header {
			columns = append(columns, string(name))
		}
	}
	if g.labelsMatch(body) {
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
	err = s.eachRow(sh.dialect, func(raw []byte, line int) error {
		var err *ParseError
		if fields, err = sh.split(fields, raw); err != nil {
			return err
		} else if bytes.IndexByte(raw, 0) >= 0 {
			return zeroByte()
		}
		switch n := len(g.cells(fields)); {
		case len(filled(fields)) == 0:
			return nil
		case r.rows == g.size:
			return fault(notSquare, "the matrix has more rows than its %d columns, so it is not square", g.size)
		case n != g.size && (n > g.size || g.header == nil && !sh.all || n != r.rows && n != r.rows+1 || len(body[0].fields) > firstColumn+1): // a lower triangle may stop short
			return fault("give every row of the matrix the same length", "found %s, expected %d", count(n, "number", "numbers"), g.size)
		}
		return r.readRow(fields, line)
	})
	if err = r.out.finish(err); err != nil {
		return err
	}
	if r.rows != g.size {
		return s.errorAt(s.line, notSquare, "the matrix is %d by %d, which is not square", r.rows, g.size)
	}
	if useColumns {
		r.names = columns
	}
	if s.declared = (&Names{n: g.size, first: 1}); r.names != nil {
		if s.declared, err = NewNames(r.names); err != nil {
			return s.errorAt(sh.rows[0].number, "give each row and column a name of its own", "a name in the matrix is empty or repeated")
		}
	}
	return nil
}

// chooseNames reports whether the vertices take the names of the columns, and not those of the rows.
func (r *denseReader) chooseNames(body []row) (columns bool, _ error) {
	if r.header == nil || !r.labels || r.place != nil {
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
		if label, name := title(norm.NFC.Bytes(row.field(0))), title(norm.NFC.Bytes(r.header[i])); label != name && "x"+label != name {
			return false, r.errorAt(row.number, "give rows and columns the same names; if they are different things, list the cells as source, target and weight",
				"the row %s of the matrix does not match the column %s", excerpt(row.field(0)), excerpt(r.header[i]))
		}
	}
	return false, nil
}

func (r *denseReader) readRow(fields [][]byte, line int) error {
	u := r.rows
	if r.rows++; r.place != nil {
		var ok bool
		if u, ok = r.place[string(fields[0])]; !ok {
			return fault("give rows and columns the same names, each once", "the row %s is repeated or matches no column", excerpt(fields[0]))
		}
		delete(r.place, string(fields[0]))
	} else if r.labels {
		r.names = append(r.names, string(fields[0]))
	}
	for v, cell := range r.cells(fields) {
		if isVacant(cell) || len(cell) == 1 && cell[0] == '0' {
			continue
		}
		w, err := r.marks.parse(cell)
		if err != nil && u != v {
			err.WayOut = "write 0 or nothing where there is no edge, and name the decimal mark with --decimal"
			return err
		} else if w != 0 {
			r.out.add(key(u), key(v), w, line)
		}
	}
	return r.out.err
}
