package main

import (
	"context"
	"slices"

	"github.com/spf13/pflag"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/internal/summary"
	"github.com/specsparse/specsparse/similarity"
)

// tableFlags are those of addTableFlags.
var tableFlags = []string{"names", "columns", "missing", "transpose", "standardize"}

// addTableFlags adds the flags that say which numbers a kernel gets.
func (a *app) addTableFlags(flags *pflag.FlagSet) {
	flags.StringVar(&a.in.NameColumn, "names", "", "with --kernel, the `COLUMN` that names the rows; none numbers them")
	flags.StringVar(&a.in.Columns, "columns", "", "with --kernel, the `COLUMNS` to use, such as x,y,5-9 or all; -age leaves one out")
	flags.Var(oneOf(&a.in.Missing, graphio.MissingDrop), "missing", "with --kernel, the `RULE` for rows that lack a value: drop (default: refuse them)")
	flags.BoolVar(&a.in.Transpose, "transpose", false, "with --kernel, make the columns the vertices, named by the header")
	flags.BoolVar(&a.in.Standardize, "standardize", false, "with --kernel, give each coordinate the mean 0 and the deviation 1")
}

// readTable reads and prepares the table for a kernel, and notes both for the summary.
func (a *app) readTable(ctx context.Context, path string, opts graphio.ReadOptions) (table *graphio.Table, err error) {
	opts.Distances = !slices.Contains([]similarity.Kernel{similarity.Cosine, similarity.Correlation, similarity.Shared}, a.kernel.Kernel) && a.near.metric != "cosine"
	if path == standardStream {
		table, err = graphio.ReadTable(ctx, a.stdin, stdinName, &opts)
	} else {
		table, err = graphio.ReadTableFile(ctx, path, &opts)
	}
	if err != nil {
		return nil, err
	}
	a.noteInput(path, table.ReadAs, table.Warnings)
	a.read.Prepared = &summary.Prepared{RowsDropped: table.Dropped, Transposed: opts.Transpose, Standardized: opts.Standardize}
	return table, nil
}
