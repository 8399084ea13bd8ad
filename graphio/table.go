package graphio

import (
	"cmp"
	"context"
	"io"
	"slices"
	"strings"

	"gonum.org/v1/gonum/mat"

	"github.com/specsparse/specsparse/graphio/internal/build"
	"github.com/specsparse/specsparse/graphio/internal/entry"
	"github.com/specsparse/specsparse/graphio/internal/frame"
	"github.com/specsparse/specsparse/graphio/internal/naming"
	"github.com/specsparse/specsparse/internal/sys/phrase"
)

// A Table has a row of numbers for each vertex: a point, a time series, or what the vertex has.
type Table struct {
	// Rows is a *mat.Dense, or a *sparse.CSR of james-bowman/sparse if the input is a sparse matrix
	// or an edge list. It has at least one row and one column, and only finite values.
	Rows    mat.Matrix
	Names   *Names   // of the rows
	Columns []string // the titles of the columns of Rows, or nil if the input has none

	ReadAs     ReadAs // Source, Target and Weight are set only for an edge list
	NameColumn string // the column that gave the names, by title or else by number from 1; or empty
	Listed     []int  // after [ReadByVertex], the vertices that the file names, in its order; nil if it names none
	Dropped    int    // how many of the file's rows [MissingDrop] left out
	Warnings   []string
}

// ReadTableFile reads the table in the file at path. See [ReadTable].
func ReadTableFile(ctx context.Context, path string, opts *ReadOptions) (*Table, error) {
	return fromFile(ctx, path, opts, ReadTable)
}

// ReadTable reads a table with a row for each vertex, from text, a workbook, NumPy or SciPy arrays,
// or Matrix Market. Rows without names are numbered from 0, or in Matrix Market from 1. Columns of
// text, labels or ids are left out, with a warning, and a missing value is refused. The options
// Missing, Transpose and Standardize then prepare the table, in that order.
//
// With opts.Bipartite, text that [Read] would take for an edge list has a row for each name in its
// first column, and a column for each in its second. In other text an empty cell is then 0.
//
// The name and the errors are as for [Read].
func ReadTable(ctx context.Context, r io.Reader, name string, opts *ReadOptions) (*Table, error) {
	t, err := readTable(ctx, r, name, *cmp.Or(opts, &ReadOptions{}), nil)
	return t, finishError(ctx, name, err)
}

func readTable(ctx context.Context, r io.Reader, name string, opts ReadOptions, vertices *naming.List) (*Table, error) {
	opts.Attributes, opts.KeepIDs, opts.Lengths, opts.Laplacian = "", false, false, false
	var edges build.Builder
	f := &frame.Frame{NameColumn: opts.NameColumn, Columns: opts.Columns, Vertices: vertices, MaxVertices: cmp.Or(opts.MaxVertices, defaultMaxVertices),
		Steps: frame.Steps{DropMissing: opts.Missing == MissingDrop, Transpose: opts.Transpose, Standardize: opts.Standardize, Distances: opts.Distances}}
	s, err := scan(&entry.Scanner{Ctx: ctx, Sink: edges.Add, Frame: f}, r, name, &opts, false)
	if err != nil {
		return nil, err
	}
	if s.Named {
		if err := fillFromEdges(s, &edges); err != nil {
			return nil, err
		}
	} else if opts.Source+opts.Target+opts.Weight != "" {
		s.Warn("ignored ReadOptions.Source, ReadOptions.Target and ReadOptions.Weight, which are for edge lists; ReadOptions.Columns picks the columns of a table")
	}
	var first uint64
	if Format(s.Format) == MatrixMarket {
		first = 1
	}
	t, err := f.Finish(ctx, s.Declared, first)
	if err != nil {
		return nil, err
	}
	s.Warnings = append(s.Warnings, t.Warnings...)
	rows := t.Matrix()
	if height, width := rows.Dims(); opts.Transpose {
		f.NamedBy = ""
	} else if height == 1 && width > 1 && t.Dropped == 0 {
		s.Warn("the table has one row, and so one vertex; pass ReadOptions.Transpose if each of its %d columns is a vertex", width)
	}
	return &Table{Rows: rows, Names: (*Names)(t.Names), Columns: t.Titles, ReadAs: readAs(s), NameColumn: f.NamedBy, Listed: f.Listed, Dropped: t.Dropped, Warnings: s.Warnings}, nil
}

// fillFromEdges makes the first side of a bipartite graph the rows of s.Frame, and the second its columns.
func fillFromEdges(s *entry.Scanner, edges *build.Builder) error {
	g, names, _, err := edges.Build(s)
	if err != nil {
		return err
	}
	var rows []int
	f, place := s.Frame, make([]int, names.Len())
	for v := range place {
		if title, second := strings.CutPrefix(names.Name(v), entry.SecondSide); second {
			place[v], f.Titles = ^len(f.Titles), append(f.Titles, title)
		} else {
			rows = append(rows, v)
		}
	}
	if !slices.ContainsFunc(rows, func(v int) bool { return !phrase.IsInteger(names.Name(v)) }) {
		slices.SortFunc(rows, func(u, v int) int {
			a, b := names.Name(u), names.Name(v)
			return cmp.Or(cmp.Compare(len(a), len(b)), strings.Compare(a, b))
		})
	}
	rowNames := make([]string, len(rows))
	for i, v := range rows {
		place[v], rowNames[i] = i, names.Name(v)
	}
	s.Declared = naming.FromText(rowNames)
	err = f.Start(int64(len(rows)), int64(len(f.Titles)), false)
	g.Each(func(_, u, v int32, w float64) {
		if err == nil {
			err = f.Set(max(place[u], place[v]), ^min(place[u], place[v]), w)
		}
	})
	return err
}

// holdsRows reports whether a table can be read from the format.
func (f format) holdsRows(bipartite bool) bool {
	return f.signature == nil || f.name == MatrixMarket || bipartite && (f.name == AdjacencyList || f.name == SIF)
}
