package table

import (
	"bytes"
	"math"

	"golang.org/x/text/unicode/norm"

	"github.com/specsparse/specsparse/graphio/internal/entry"
	"github.com/specsparse/specsparse/graphio/internal/fault"
	"github.com/specsparse/specsparse/graphio/internal/lex"
	"github.com/specsparse/specsparse/graphio/internal/naming"
)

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
	h := heading{body: body, above: sh.rows[0].number - 1}
	if g.header != nil {
		h.above = sh.rows[0].last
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

	err = sh.eachRecord(s, h, func(in row, isRow bool) error {
		fields := in.fields
		switch n := len(g.cells(fields)); {
		case !isRow || in.width() == 0:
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
		s.Limit.Row(len(fields), len(in.raw), false)
		return r.readRow(fields, in.number)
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
