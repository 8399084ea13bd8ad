package table

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/specsparse/specsparse/graphio/internal/entry"
	"github.com/specsparse/specsparse/graphio/internal/fault"
	"github.com/specsparse/specsparse/graphio/internal/frame"
	"github.com/specsparse/specsparse/graphio/internal/lex"
	"github.com/specsparse/specsparse/graphio/internal/naming"
	"github.com/specsparse/specsparse/graphio/internal/triplet"
)

var totalNames = strings.Fields("total totals grandtotal sum summe gesamt all mean average")

// A rowReader reads a table that has a row for each vertex.
type rowReader struct {
	*entry.Scanner
	header [][]byte // nil if there is none
	body   []row    // the first rows, until reading starts
	width  int
	marks  lex.Marks

	used       []int
	nameColumn int
	mayRepeat  bool // nothing but their text says that the names are names
	names      []string
	lines      []int // of the names
	room       naming.Room
}

// readRows reads the table that sh starts into s.Frame.
func readRows(s *entry.Scanner, sh *sheet) error {
	s.Format = denseText
	r, h := &rowReader{Scanner: s}, sh.findHeading(pointRows, s.Opts, nil)
	if r.follow(sh, h); len(r.body) == 0 {
		return fault.At(sh.rows[0].number, `the export may have failed; ReadOptions{Header: "no"} reads it as a row`, "the table has only a header")
	}
	if err := r.chooseColumns(); err != nil {
		return fault.AtLine(err, sh.rows[0].number)
	}
	r.marks = sh.findMarks(s.Opts, r.used[0], r.used[len(r.used)-1])
	r.hintAtSeries()
	f := s.Frame
	if f.Used, f.HasText = r.used, true; r.nameColumn != triplet.NoColumn && !slices.Contains(r.used, r.nameColumn) {
		f.NamesAt = r.nameColumn + 1
	}
	if r.header != nil {
		for _, c := range r.used {
			f.Titles = append(f.Titles, string(r.header[c]))
		}
	}
	f.TitleLine = h.line

	values, next, gap := make([]float64, len(r.used)), r.body[0].number, 0
	err := sh.eachRecord(s, h, func(in row, isRow bool) error {
		repeatsHeader := r.header != nil && slices.EqualFunc(in.fields, r.header, bytes.Equal) && slices.ContainsFunc(in.fields, isWord)
		if (!isRow || in.width() == 0 && r.width > 1) && !r.isGap(in.fields) || repeatsHeader {
			return nil
		}
		if in.number > next && gap == 0 {
			gap = next
		}
		next = in.number + 1 + bytes.Count(in.raw, []byte("\n"))
		s.Limit.Row(len(in.fields), len(in.raw), true)
		return r.readRow(in, values)
	})
	if err != nil {
		return err
	}
	if gap > 0 {
		s.Warn("skipped line %d, and any other among the rows that is empty, starts with # or %%, or repeats the header", gap)
	}
	return r.declareNames()
}

// isGap reports whether what looks like a comment or an empty line is a row that lacks values: it
// starts with #N/A or, if such rows are to be counted, has only its separators.
func (r *rowReader) isGap(fields [][]byte) bool {
	if len(lex.Filled(fields)) == 0 {
		return r.Frame.DropMissing && r.width > 1 && len(fields) == r.width
	}
	return lex.IsMissing(fields[0]) && r.nameColumn != 0
}

func (r *rowReader) readRow(in row, values []float64) error {
	if r.Frame.Height() == r.Opts.MaxVertices {
		return fault.TooManyVertices(r.Opts.MaxVertices)
	}
	// A sheet does not store the empty cells that end a row.
	if n := in.width(); n > r.width || len(in.fields) < r.width && !r.Workbook {
		return fault.New("give every row the same columns, and quote a field that holds the separator; ReadOptions.Separator names the separator",
			"found %s, expected %d", fault.Count(n, "field", "fields"), r.width)
	}
	whole := true
	for i, c := range r.used {
		field := in.field(c)
		if len(field) == 1 && field[0]-'0' <= 9 {
			values[i] = float64(field[0] - '0')
			continue
		} else if r.Opts.Bipartite && isVacant(field) && in.width() > 0 {
			values[i] = 0
			continue
		}
		x, err := r.marks.Parse(field)
		if values[i] = x; err == nil && !math.IsNaN(x) && !math.IsInf(x, 0) {
			continue
		} else if !r.Frame.DropMissing || !isMissing(field) {
			return r.refuse(c, field, err)
		}
		values[i], whole = math.NaN(), false
	}
	if r.nameColumn != triplet.NoColumn && whole {
		name := string(in.field(r.nameColumn))
		r.names, r.lines = append(r.names, name), append(r.lines, in.number)
		if err := r.room.Take(name); err != nil {
			return err
		}
	}
	return r.Frame.Append(values)
}

// isMissing reports whether a field is empty or marks a gap. C prints a NaN with its sign.
func isMissing(field []byte) bool {
	return isVacant(field) || lex.IsMissing(bytes.TrimPrefix(field, []byte("-")))
}

// refuse says what is wrong with a field that gave no finite number.
func (r *rowReader) refuse(c int, field []byte, err *fault.Error) error {
	orElse := fmt.Sprintf(`, or leave out the column with ReadOptions{Columns: "-%d"}`, c+1)
	switch {
	case isMissing(field):
		return fault.New(frame.WayOutOfGap+orElse, "the value in column %s is missing", r.describe(c))
	case err != nil && lex.IsNumber(field):
		return fault.New(err.WayOut, "in column %s, %s", r.describe(c), strings.Replace(err.Cause, "weight", "value", 1))
	}
	return fault.New("correct it, remove the row"+orElse, "the value %s in column %s is not a finite number", fault.Excerpt(field), r.describe(c))
}

func (r *rowReader) declareNames() error {
	r.Declared = naming.Consecutive(r.Frame.Height(), 0)
	if len(r.names) == 0 {
		return nil
	}
	names := naming.FromText(r.names)
	for v, name := range r.names {
		last, _ := names.Index(name)
		switch {
		case last == v && name != "", r.Frame.Transpose: // which makes titles of the names
			continue
		case r.mayRepeat:
			r.Warn("numbered the rows and left out column %s, as its text is not distinct (line %d); ReadOptions.NameColumn picks another", r.describe(r.nameColumn), r.lines[last])
			return nil
		case name == "":
			return fault.At(r.lines[v], `fill it in, or number the rows with ReadOptions{NameColumn: "none"}`, "the name in column %s is missing", r.describe(r.nameColumn))
		}
		return fault.At(r.lines[last], `give each row a name of its own, or number the rows with ReadOptions{NameColumn: "none"}`,
			"the name %s in column %s is also on line %d", fault.Excerpt([]byte(name)), r.describe(r.nameColumn), r.lines[v])
	}
	if last := len(r.names) - 1; slices.Contains(totalNames, lex.Title([]byte(r.names[last]))) {
		r.Warn("read line %d, %q, as a row like the others; remove it if it sums them up", r.lines[last], r.names[last])
	}
	r.Declared, r.Frame.NamedBy = names, cmp.Or(string(row{fields: r.header}.field(r.nameColumn)), strconv.Itoa(r.nameColumn+1))
	return nil
}

// describe returns the number of a column, with its title if it has one.
func (r *rowReader) describe(c int) string {
	return frame.Describe(c, row{fields: r.header}.field(c))
}
