package graphio

import (
	"cmp"
	"context"
	"io"
	"strings"

	"github.com/specsparse/specsparse/graphio/internal/fault"
	"github.com/specsparse/specsparse/graphio/internal/frame"
	"github.com/specsparse/specsparse/internal/sys/advice"
	"github.com/specsparse/specsparse/wgraph"
)

// ReadByVertex reads columns of values for the vertices of a graph, in the formats of [ReadTable]. The
// result has a row for each of names, in their order.
//
// In text, the first column names the vertices, unless it is the only one, or holds a negative or
// fractional number that is no vertex's name. A vertex left out gets zeros, and an unknown or repeated
// name is an error. Other text, and any array, must have exactly one row for each vertex, in order.
// An opts.NameColumn of "1" or "none" replaces that rule, and the result's NameColumn tells which held.
func ReadByVertex(ctx context.Context, r io.Reader, name string, names *Names, opts *ReadOptions) (*Table, error) {
	o := *cmp.Or(opts, &ReadOptions{})
	if names.Len() == 0 {
		return nil, &wgraph.ArgumentError{Name: "the number of names", Value: 0, Want: "at least 1"}
	} else if o.NameColumn != "" && o.NameColumn != "1" && o.NameColumn != frame.NoNames {
		return nil, &wgraph.ArgumentError{Name: "name column", Value: o.NameColumn, Want: "1 or none"}
	}
	o.Columns, o.Bipartite, o.Missing, o.Transpose, o.Standardize, o.Distances = "", false, "", false, false, false
	t, err := readTable(ctx, r, name, o, names.list())
	if e := fault.Narrow(err); e != nil && isForPoints(e.WayOut) {
		e.WayOut = "give finite numbers: in text, after the names of their vertices, or in an array with a row for each vertex"
	} else if err == nil {
		t.Names = names
		if height, _ := t.Rows.Dims(); height != names.Len() {
			t, err = nil, fault.New("give a row for each vertex, in order, or lead each row with a vertex's name",
				"found %s without names, and the graph has %s", fault.Count(height, "row", "rows"), fault.Count(names.Len(), "vertex", "vertices"))
		}
	}
	return t, finishError(ctx, name, err)
}

// isForPoints reports whether only a table of points can follow a way out.
func isForPoints(wayOut string) bool {
	wayOut = strings.ReplaceAll(wayOut, advice.UnnamedRows, "")
	return advice.Names(wayOut, "Columns", "NameColumn") || strings.Contains(wayOut, advice.AsTable) || strings.Contains(wayOut, advice.AsGraph)
}
