// Package frame collects the numbers of a table that has a row for each vertex, and prepares them.
package frame

import (
	"cmp"
	"math"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/specsparse/specsparse/graphio/internal/fault"
	"github.com/specsparse/specsparse/graphio/internal/naming"
	"github.com/specsparse/specsparse/internal/sys/large"
)

// A Frame is filled either by Append, or by Start and then Set. With DropMissing, a NaN marks a gap.
type Frame struct {
	Listed []int // those of Vertices that the file names

	NameColumn, Columns string       // as in graphio.ReadOptions
	Vertices            *naming.List // if set, the rows of text are to be matched with these
	MaxVertices         int
	Steps

	Used    []int    // the file's columns that are in use, ascending, or nil for all
	Titles  []string // of those, if the file has titles
	NamedBy string   // the column that has the names

	HasText   bool // the file is text or a workbook, and so may have a column of names
	NamesAt   int  // the number of that column, from 1, if it is not in use
	TitleLine int

	height, width int
	blocks        [][]float64 // the rows of Append
	cells         []cell      // those of Set, until there are values
	values        []float64
	dense         bool
	room          fault.Budget
}

type cell struct {
	row, column int32
	value       float64
}

const (
	valueBytes, cellBytes = 8, 16
	blockValues           = 1 << 17

	// A dense array is allocated once the file has shown one part in so many of what it declares.
	earnest = 64
)

// NoRows is the fault of an input without data.
func NoRows() *fault.Error {
	return fault.New("the export or download may have failed", "the table has no rows of numbers")
}

func (f *Frame) Height() int { return f.height }

func (f *Frame) reserve(bytes int64) error {
	err := f.room.Check(0, bytes)
	if e := fault.Narrow(err); e != nil {
		e.Cause = strings.Replace(e.Cause, "graph", "table", 1)
	}
	return err
}

// Append adds a row, which is as long as the others.
func (f *Frame) Append(row []float64) error {
	if last := len(f.blocks) - 1; last < 0 || len(f.blocks[last])+len(row) > cap(f.blocks[last]) {
		if err := f.reserve(valueBytes * int64(f.height) * int64(len(row))); err != nil {
			return err
		}
		f.blocks = append(f.blocks, make([]float64, 0, max(1, min(f.height, blockValues/len(row)))*len(row)))
	}
	last := &f.blocks[len(f.blocks)-1]
	*last, f.height, f.width, f.dense = append(*last, row...), f.height+1, len(row), true
	return nil
}

// Start declares the shape of a matrix, whose columns are chosen by number.
func (f *Frame) Start(height, width int64, dense bool) (err error) {
	switch {
	case height <= 0 || width <= 0:
		return NoRows()
	case height > int64(f.MaxVertices):
		return fault.TooManyVertices(f.MaxVertices)
	case width > math.MaxInt32:
		return fault.New("number only the columns that are in use", "the table has more columns than the limit of %d", math.MaxInt32)
	case f.NameColumn != "" && f.NameColumn != NoNames:
		return fault.New(`leave out ReadOptions.NameColumn; ReadOptions{Columns: "-1"} leaves out the first column`, "only a table in text or in a workbook has a column of names")
	}
	if f.height, f.width, f.dense = int(height), int(width), dense; f.Columns != "" {
		if err := f.reserve(width * (1 + valueBytes)); err != nil {
			return err
		}
		f.Used, err = Choose(f.Columns, slices.Repeat([]bool{true}, f.width), func(string) int { return -1 })
		if f.width = len(f.Used); f.Titles != nil {
			for c, place := range f.Used {
				f.Titles[c] = f.Titles[place]
			}
			f.Titles = f.Titles[:f.width]
		}
	}
	return err
}

// Set takes a value that is within the shape. In a sparse matrix, repeats add.
func (f *Frame) Set(row, column int, x float64) error {
	if f.Used != nil {
		var ok bool
		if column, ok = slices.BinarySearch(f.Used, column); !ok {
			return nil
		}
	}
	switch {
	case math.IsNaN(x) && !f.DropMissing:
		return fault.New(WayOutOfGap+", or leave out the column with ReadOptions.Columns", "the value is NaN, and must be finite")
	case math.IsInf(x, 0):
		return fault.New("fill it in, remove the row, or leave out the column with ReadOptions.Columns", "the value is %v, and must be finite", x)
	case f.values != nil:
		f.values[row*f.width+column] = x
		return nil
	case x == 0 && !f.dense:
		return nil
	}
	if f.cells = append(f.cells, cell{int32(row), int32(column), x}); f.dense && int64(len(f.cells)) >= int64(f.height)*int64(f.width)/earnest {
		return f.spread()
	} else if len(f.cells)%blockValues == 0 {
		return f.reserve(2 * cellBytes * int64(len(f.cells)))
	}
	return nil
}

// spread moves the cells to a dense array.
func (f *Frame) spread() error {
	if err := f.reserve(valueBytes * int64(f.height) * int64(f.width)); err != nil {
		return err
	}
	f.values = large.Make[float64](f.height * f.width)
	for _, c := range f.cells {
		f.values[int(c.row)*f.width+int(c.column)] = c.value
	}
	f.cells = nil
	return nil
}

// fill hands the values to t.
func (f *Frame) fill(t *Table) error {
	switch {
	case f.height == 0:
		return NoRows()
	case !f.dense:
		return f.compress(t)
	case f.blocks != nil:
		f.join()
	}
	t.values, f.values = f.values, nil
	return nil
}

// join hands the blocks back to the system as it copies them, so that the table is never held twice.
func (f *Frame) join() {
	const parts, leastPart = 8, 16 // blocks
	f.values = make([]float64, 0, f.height*f.width)
	for i, block := range f.blocks {
		if f.values, f.blocks[i] = append(f.values, block...), nil; (i+1)%max(leastPart, len(f.blocks)/parts) == 0 && len(block) > blockValues/2 {
			debug.FreeOSMemory()
		}
	}
}

func (f *Frame) compress(t *Table) error {
	if err := f.reserve(valueBytes*int64(f.height) + 2*cellBytes*int64(len(f.cells))); err != nil {
		return err
	}
	slices.SortFunc(f.cells, func(a, b cell) int { return cmp.Or(cmp.Compare(a.row, b.row), cmp.Compare(a.column, b.column)) })
	start, columns, values := make([]int, f.height+1), make([]int, 0, len(f.cells)), make([]float64, 0, len(f.cells))
	for i, c := range f.cells {
		if i == 0 || c.row != f.cells[i-1].row || c.column != f.cells[i-1].column {
			columns, values = append(columns, int(c.column)), append(values, 0)
			start[c.row+1]++
		}
		if values[len(values)-1] += c.value; math.IsInf(values[len(values)-1], 0) {
			return fault.New("scale the values", "repeated entries add up to more than 64-bit floating point holds")
		}
	}
	for row := range f.height {
		start[row+1] += start[row]
	}
	t.start, t.columns, t.values, f.cells = start, columns, values, nil
	return nil
}
