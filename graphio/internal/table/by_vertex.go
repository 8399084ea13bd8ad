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
// and leaves out no column.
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
	body := r.findHeader(slices.Concat(sh.titles, sh.rows))
	if len(body) == 0 {
		return frame.NoRows()
	}
	r.marks = sh.findMarks(s.Opts, min(1, r.width-1), r.width-1)
	s.SkipTo(body[0].number - 1)
	var fields [][]byte
	err := sh.EachRow(s.Text, func(raw []byte, line int) error {
		var err *fault.Error
		if fields, err = sh.Split(fields, raw); err != nil {
			return err
		}
		s.Limit.Row(len(fields), len(raw), true)
		return r.readRow(row{number: line, fields: fields})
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

// findHeader sets the header and the width, and returns the other rows.
func (r *vertexReader) findHeader(rows []row) []row {
	first := rows[0]
	corner, others := first.field(0), lex.Filled(first.fields[1:])
	_, known := r.vertex(corner)
	words := len(others) > 0 && every(others, isWord)
	overNames := len(corner) == 0 || slices.Contains(append([]string{"vertex", "node"}, nameTitles...), lex.Title(corner))
	titled := !known && !lex.IsValue(corner) && (len(others) == 0 || slices.ContainsFunc(others, isWord) || overNames)
	if r.width = first.width(); r.Opts.Header == "no" || r.Opts.Header == "" && !words && !titled {
		return rows
	}
	if known && r.Opts.Header == "" {
		r.Warn("read line %d as a header, though it starts with the name of a vertex", first.number)
	}
	for _, title := range lex.Filled(first.fields) {
		r.header = append(r.header, string(title))
	}
	if rows = rows[1:]; len(rows) > 0 && every(rows, func(below row) bool { return below.width() == r.width+1 }) {
		r.header, r.width = slices.Insert(r.header, 0, ""), r.width+1 // as R leaves the names untitled
	}
	return rows
}

func (r *vertexReader) readRow(in row) error {
	switch n := r.Frame.Vertices.Len(); {
	case in.width() == 0:
		return nil
	case in.width() != r.width:
		return fault.New("give every row the same columns, with 0 for no value, and quote a name that holds the separator",
			"found %s, expected %d", fault.Count(in.width(), "field", "fields"), r.width)
	case len(r.leads) == n:
		return fault.New("give a vertex only one row; a header needs a word among its titles", "the table has more rows than the graph's %s", fault.Count(n, "vertex", "vertices"))
	}
	r.leads, r.lines, r.values = append(r.leads, string(in.field(0))), append(r.lines, in.number), append(r.values, 0)
	for c := 1; c < r.width; c++ {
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
