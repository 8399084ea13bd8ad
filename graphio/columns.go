package graphio

import (
	"context"
	"io"

	"github.com/specsparse/specsparse/graphio/internal/matrix"
	"github.com/specsparse/specsparse/graphio/internal/output"
	"github.com/specsparse/specsparse/graphio/internal/table"
	"github.com/specsparse/specsparse/graphio/internal/textio"
	"github.com/specsparse/specsparse/wgraph"
)

// A Column holds a value for each vertex.
type Column struct {
	Title  string
	Values []float64
}

// WriteColumns writes a line for each vertex: its name, and its value in each column. Names and numbers
// are spelled as in an edge list. If names is nil, the vertices are called 0, 1, 2 and so on.
func WriteColumns(ctx context.Context, w io.Writer, names *Names, columns ...Column) error {
	return writeColumns(ctx, w, EdgeList, names, columns)
}

// WriteColumnsFile writes to the file at path as [WriteColumns] does, or as TSV or CSV with the header
// "vertex" and the titles. It takes the names of files that [WriteValuesFile] takes, and .npy for an array of
// float64 with a row for each vertex, without names or titles.
func WriteColumnsFile(ctx context.Context, path string, names *Names, columns ...Column) error {
	write := func(w io.Writer, format Format) error { return writeColumns(ctx, w, format, names, columns) }
	if ext, compression := extension(path); ext == ".npy" && compression == "" {
		return textio.WriteCompressed(ctx, path, func(w io.Writer) error { return write(w, NPY) })
	}
	return writeTableFile(ctx, path, write)
}

func writeColumns(ctx context.Context, w io.Writer, format Format, names *Names, columns []Column) error {
	n := 0
	if names != nil {
		n = names.Len()
	} else if len(columns) > 0 {
		n = len(columns[0].Values)
	}
	titles, values := make([]string, len(columns)), make([][]float64, len(columns))
	for i, c := range columns {
		if titles[i], values[i] = c.Title, c.Values; len(c.Values) != n {
			return &wgraph.ArgumentError{Name: "column length", Value: len(c.Values), Want: "the number of vertices"}
		}
	}
	job := output.Job{Ctx: ctx, W: w, Names: names.list(), Format: string(format)}
	if format == NPY {
		return matrix.WriteColumns(job, n, values)
	}
	return table.WriteColumns(job, n, titles, values)
}
