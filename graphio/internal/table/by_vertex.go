package table

import (
	"cmp"
	"math"
	"slices"

	"github.com/specsparse/specsparse/graphio/internal/entry"
	"github.com/specsparse/specsparse/graphio/internal/fault"
	"github.com/specsparse/specsparse/graphio/internal/frame"
	"github.com/specsparse/specsparse/graphio/internal/lex"
	"github.com/specsparse/specsparse/graphio/internal/naming"
	"github.com/specsparse/specsparse/internal/sys/advice"
)

// A vertexReader reads values of vertices that are known beforehand. It guesses less than a rowReader,
// and leaves out no column of numbers but an index.
type vertexReader struct {
	*entry.Scanner
	header []string // nil if there is none
	width  int
	marks  lex.Marks

	leads  []string // the first field of each row
	lines  []int
	values []float64 // row by row, with room for the first field
}

// readByVertex reads the table that sh starts into s.Frame, with a row for each of s.Frame.Vertices.
func readByVertex(s *entry.Scanner, sh *sheet) error {
	s.Format = denseText
	r := &vertexReader{Scanner: s}
	sh.Guarded = sh.Guarded || sh.rows[0].startsWith("vertex,") // as we write it, so the quotes tell a guard from a name's own apostrophe
	if slices.ContainsFunc(sh.titles, func(title row) bool { _, ok := r.vertex(title.field(0)); return ok }) || len(sh.titles) == 1 && sh.rows[0].width() == sh.titles[0].width()+1 && counts(sh.rows) {
		sh.titles, sh.rows = nil, slices.Concat(sh.titles, sh.rows) // a row that lacks a value, or R's header
	} else if _, ok := r.vertex(sh.rows[0].field(0)); ok && len(sh.titles) > 0 && sh.titles[len(sh.titles)-1].width() == sh.rows[0].width() {
		n := len(sh.titles) - 1 // the header, above a row with a flaw
		sh.titles, sh.rows = sh.titles[:n], slices.Concat(sh.titles[n:], sh.rows)
	}
	skipTitles(s, sh)
	sh = sh.withoutMargin()
	h := sh.findHeading(valueRows, s.Opts, s.Frame.Vertices)
	if h.warn(s); len(h.body) == 0 {
		return frame.NoRows()
	}
	width := cmp.Or(len(lex.Filled(h.header)), sh.rows[0].width(), 1)
	columns := r.chooseColumns(h, width)
	r.width = len(columns)
	ofValues := columns[min(1, r.width-1):]
	r.marks = sh.findMarks(s.Opts, slices.Min(ofValues), slices.Max(ofValues))
	err := sh.eachRecord(s, h, func(in row, isRow bool) error {
		if !isRow || in.width() == 0 {
			return nil
		} else if in.width() > width || in.width() <= slices.Max(columns) {
			return fault.New("give every row the same columns, with 0 for no value, and quote a name that holds the separator",
				"found %s, expected %d", fault.Count(in.width(), "field", "fields"), width)
		}
		s.Limit.Row(len(in.fields), len(in.raw), true)
		return r.readRow(in, columns)
	})
	if err != nil {
		return err
	}
	if want := s.Frame.NameColumn; r.width > 1 && want != frame.NoNames && (want != "" || !slices.ContainsFunc(r.leads, r.cannotBeName)) {
		return r.placeByName()
	} else if want != "" && want != frame.NoNames {
		return fault.At(r.lines[0], "put the values beside the names", "the table has only one column")
	}
	return r.placeInOrder()
}

// chooseColumns returns the column that may hold the names, and then those of the values. Only a header can move the
// first, or tell an index or a column of remarks from a mistake.
func (r *vertexReader) chooseColumns(h heading, width int) (columns []int) {
	for c := range width {
		columns = append(columns, c)
	}
	if h.header == nil {
		return columns
	}
	if h.indexed && width > 2 && (isVertexTitle(h.header[1]) || holdsText(h.body, 1)) {
		columns = columns[1:]
	}
	namesRows := func(c int) bool {
		return isVertexTitle(h.header[c]) && every(h.body, func(in row) bool { _, ok := r.vertex(in.field(c)); return ok })
	}
	if i := slices.IndexFunc(columns, namesRows); i > 0 && r.Frame.NameColumn != frame.NoNames && !isVertexTitle(h.header[columns[0]]) {
		columns = slices.Concat(columns[i:i+1], columns[:i], columns[i+1:])
	}
	isRemark := func(c int) bool {
		return c != columns[0] && holdsText(h.body, c) && !slices.ContainsFunc(column(h.body, c), lex.IsNumber)
	}
	if kept := slices.DeleteFunc(slices.Clone(columns), isRemark); len(kept) > 1 && len(kept) < len(columns) {
		r.Warn("left out %s of text, such as %s", fault.Count(len(columns)-len(kept), "column", "columns"), fault.Excerpt(h.header[columns[slices.IndexFunc(columns, isRemark)]]))
		columns = kept
	}
	for _, c := range columns {
		r.header = append(r.header, string(h.header[c]))
	}
	return columns
}

// vertex finds a name, which a program may have written as a float or guarded against formulas.
func (r *vertexReader) vertex(name []byte) (v int, ok bool) {
	return findVertex(r.Frame.Vertices, name)
}

func findVertex(names *naming.List, name []byte) (v int, ok bool) {
	if v, ok = names.Index(string(name)); !ok && lex.IsGuarded(name) {
		return names.Index(string(name[len(lex.Guard):]))
	} else if !ok {
		return names.Index(string(lex.PlainInteger(name)))
	}
	return v, ok
}

// cannotBeName reports whether a field is a negative or fractional number that names no vertex. Currents
// that sum to zero have one, and ids have none, even with a slip among them.
func (r *vertexReader) cannotBeName(field string) bool {
	if _, ok := r.vertex([]byte(field)); ok {
		return false
	}
	x, err := r.marks.Parse([]byte(field))
	return err == nil && (x < 0 || x > math.Floor(x))
}

func (r *vertexReader) readRow(in row, columns []int) error {
	if n := r.Frame.Vertices.Len(); len(r.leads) == n {
		return fault.New("give a vertex only one row; a header needs a word among its titles", "the table has more rows than the graph's %s", fault.Count(n, "vertex", "vertices"))
	}
	r.leads, r.lines, r.values = append(r.leads, string(in.field(columns[0]))), append(r.lines, in.number), append(r.values, 0)
	for _, c := range columns[1:] {
		x, err := r.number(in.field(c), c)
		if r.values = append(r.values, x); err != nil {
			return err
		}
	}
	return nil
}

func (r *vertexReader) number(field []byte, c int) (float64, error) {
	x, err := r.marks.Parse(field)
	if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
		return 0, fault.New("write a number with a decimal point, or 0 for no value", "the value %s in column %d is not a finite number", fault.Excerpt(field), c+1)
	}
	return x, nil
}

func (r *vertexReader) placeInOrder() (err error) {
	for i, lead := range r.leads {
		values := r.values[i*r.width:][:r.width]
		if values[0], err = r.number([]byte(lead), 0); err != nil {
			return fault.AtLine(err, r.lines[i])
		} else if err := r.Frame.Append(values); err != nil {
			return err
		}
	}
	r.Frame.Titles = r.header
	return nil
}

func (r *vertexReader) placeByName() error {
	orElse := ""
	if len(r.leads) == r.Frame.Vertices.Len() && every(r.leads, func(lead string) bool { return lex.IsNumber([]byte(lead)) }) {
		orElse = "; if the first column holds values and not names, pass " + advice.UnnamedRows
	}
	rowOf := slices.Repeat([]int{-1}, r.Frame.Vertices.Len())
	for i, lead := range r.leads {
		v, ok := r.vertex([]byte(lead))
		if !ok {
			return fault.At(r.lines[i], "spell names as the graph's file does"+orElse, "the graph has no vertex %s", fault.Excerpt([]byte(lead)))
		} else if rowOf[v] >= 0 {
			return fault.At(r.lines[i], "give a vertex only one row"+orElse, "vertex %s is also on line %d", fault.Excerpt([]byte(lead)), r.lines[rowOf[v]])
		}
		rowOf[v], r.Frame.Listed = i, append(r.Frame.Listed, v)
	}
	zeros := make([]float64, r.width-1)
	for _, i := range rowOf {
		values := zeros
		if i >= 0 {
			values = r.values[i*r.width+1 : (i+1)*r.width]
		}
		if err := r.Frame.Append(values); err != nil {
			return err
		}
	}
	if r.Frame.NamedBy = "1"; r.header != nil {
		r.Frame.NamedBy, r.Frame.Titles = cmp.Or(r.header[0], "1"), r.header[1:]
	}
	return nil
}
