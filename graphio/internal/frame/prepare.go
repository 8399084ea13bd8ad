package frame

import (
	"context"
	"fmt"
	"math"
	"strconv"

	"github.com/james-bowman/sparse"
	"gonum.org/v1/gonum/mat"

	"github.com/specsparse/specsparse/graphio/internal/fault"
	"github.com/specsparse/specsparse/graphio/internal/naming"
	"github.com/specsparse/specsparse/internal/sys/large"
)

// Steps are what is done to a table once it is read, in this order. They are options of graphio.ReadOptions.
type Steps struct{ DropMissing, Transpose, Standardize, Distances bool }

// WayOutOfGap is what to do about a missing value, short of leaving out its column.
const WayOutOfGap = `fill it in, leave out such rows with ReadOptions{Missing: "drop"}`

// A Table is a Frame that is full, and has been through its Steps.
type Table struct {
	Names    *naming.List
	Titles   []string
	Dropped  int
	Warnings []string

	frame         *Frame
	height, width int
	values        []float64 // row by row
	// Row i of a sparse table has the values from start[i], in those columns. A dense one has no start,
	// and lists each column once.
	start, columns []int
	kept           []int // the rows' places in the file, if some were dropped
}

// Finish returns the table. Names are those of all rows, or of those without a gap. If the columns
// become the rows and have no titles, they are numbered from first.
func (f *Frame) Finish(ctx context.Context, names *naming.List, first uint64) (*Table, error) {
	t := &Table{Names: names, Titles: f.Titles, frame: f, height: f.height, width: f.width}
	err := f.fill(t)
	if err == nil && f.DropMissing {
		err = t.dropGaps(ctx)
	}
	if err == nil && f.Transpose {
		err = t.transpose(ctx, first)
	}
	if err == nil && f.Standardize {
		err = t.standardize(ctx)
	} else if err == nil && f.Distances {
		err = t.warnOfScale(ctx)
	}
	return t, err
}

// Matrix returns a *mat.Dense or a *sparse.CSR.
func (t *Table) Matrix() mat.Matrix {
	if t.start == nil {
		return mat.NewDense(t.height, t.width, t.values)
	}
	return sparse.NewCSR(t.height, t.width, t.start, t.columns, t.values)
}

// row returns the values that are stored for a row, which may be changed, and their columns.
func (t *Table) row(i int) (columns []int, values []float64) {
	if t.start != nil {
		return t.columns[t.start[i]:t.start[i+1]], t.values[t.start[i]:t.start[i+1]]
	} else if len(t.columns) != t.width {
		t.columns = make([]int, t.width)
		for c := range t.columns {
			t.columns[c] = c
		}
	}
	return t.columns, t.values[i*t.width:][:t.width]
}

// eachRow visits the rows in order, until the context ends.
func (t *Table) eachRow(ctx context.Context, visit func(i int, columns []int, values []float64)) error {
	for i := 0; i < t.height && ctx.Err() == nil; i++ {
		columns, values := t.row(i)
		visit(i, columns, values)
	}
	return ctx.Err()
}

func (t *Table) warn(format string, args ...any) {
	t.Warnings = append(t.Warnings, fmt.Sprintf(format, args...))
}

// place returns where the file has a column that is in use, counted from 0.
func (f *Frame) place(c int) int {
	if f.Used != nil {
		return f.Used[c]
	}
	return c
}

// describe names a column that is in use as the file has it.
func (f *Frame) describe(c int) string {
	if f.Titles == nil {
		return Describe(f.place(c), nil)
	}
	return Describe(f.place(c), []byte(f.Titles[c]))
}

// Describe returns the number of the file's column c, with its title if it has one.
func Describe(c int, title []byte) string {
	if len(title) > 0 {
		return fmt.Sprintf("%d (%s)", c+1, fault.Excerpt(title))
	}
	return strconv.Itoa(c + 1)
}

// dropGaps leaves out the rows that have a NaN. The others keep their names.
func (t *Table) dropGaps(ctx context.Context) error {
	var kept []int
	gaps, worst, stored, start := map[int]int{}, 0, 0, []int{0}
	err := t.eachRow(ctx, func(i int, columns []int, values []float64) {
		whole := true
		for j, x := range values {
			if c := columns[j]; math.IsNaN(x) {
				if gaps[c], whole = gaps[c]+1, false; gaps[c] > gaps[worst] {
					worst = c
				}
			}
		}
		if !whole {
			return
		} else if t.start != nil {
			start = append(start, stored+copy(t.columns[stored:], columns))
		}
		kept, stored = append(kept, i), stored+copy(t.values[stored:], values)
	})
	if t.Dropped = t.height - len(kept); err != nil || t.Dropped == 0 {
		return err
	}
	most := fmt.Sprintf("column %s lacks the most, %d", t.frame.describe(worst), gaps[worst])
	if kept == nil {
		return fault.New(fmt.Sprintf(`ReadOptions{Columns: "-%d"} leaves it out`, t.frame.place(worst)+1), "every row lacks a value, and %s", most)
	}
	t.warn("left out %d of %d rows for missing values; %s", t.Dropped, t.height, most)
	if t.Names.Len() > len(kept) {
		t.Names = t.Names.Pick(kept)
	}
	if t.height, t.values, t.kept = len(kept), t.values[:stored], kept; t.start != nil {
		t.start, t.columns = start, t.columns[:stored]
	}
	return nil
}

// transpose makes the columns the rows, and their titles the names.
func (t *Table) transpose(ctx context.Context, first uint64) error {
	f := t.frame
	if t.width > f.MaxVertices {
		return fault.TooManyVertices(f.MaxVertices)
	} else if err := f.reserve(2 * valueBytes * int64(len(t.values)+len(t.columns)+t.width)); err != nil {
		return err
	}
	names, err := f.columnNames(first)
	if err != nil {
		return err
	}
	if t.Titles = nil; f.NamedBy != "" || t.Names.Text() != nil {
		for i := range t.height {
			t.Titles = append(t.Titles, t.Names.Name(i))
		}
	}
	// A counting sort by column: next[c+1] is where the next value of column c goes.
	next, values := make([]int, t.width+2), large.Make[float64](len(t.values))
	var rows []int
	if t.start != nil {
		rows = make([]int, len(values))
		for _, c := range t.columns {
			next[c+2]++
		}
	}
	for c := range t.width {
		if next[c+2] += next[c+1]; t.start == nil {
			next[c+2] += t.height
		}
	}
	err = t.eachRow(ctx, func(i int, columns []int, row []float64) {
		for j, c := range columns {
			if values[next[c+1]] = row[j]; rows != nil {
				rows[next[c+1]] = i
			}
			next[c+1]++
		}
	})
	if t.start != nil {
		t.start = next[:t.width+1]
	}
	t.Names, t.height, t.width, t.values, t.columns = names, t.width, t.height, values, rows
	return err
}

// columnNames returns the titles as names, or else the columns' places, not counting that of the rows' names.
func (f *Frame) columnNames(first uint64) (*naming.List, error) {
	if f.Titles == nil && f.Used == nil {
		return naming.Consecutive(f.width, first), nil
	} else if f.Titles == nil {
		ids := make([]uint64, f.width)
		for c, place := range f.Used {
			if ids[c] = first + uint64(place); f.NamesAt > 0 && place >= f.NamesAt {
				ids[c]--
			}
		}
		return naming.FromIDs(ids), nil
	}
	names := naming.FromText(f.Titles)
	for c, title := range f.Titles {
		wayOut := fmt.Sprintf(`give each column a title of its own, or leave this one out with ReadOptions{Columns: "-%d"}`, f.place(c)+1)
		if last, _ := names.Index(title); title == "" {
			return nil, fault.At(f.TitleLine, wayOut, "column %s has no title to name its vertex", f.describe(c))
		} else if last != c {
			return nil, fault.At(f.TitleLine, wayOut, "column %s has the same title as column %d", f.describe(c), f.place(last)+1)
		}
	}
	return names, nil
}
