package graphio

import (
	"cmp"
	"context"
	"io"

	"github.com/specsparse/specsparse/graphio/internal/output"
	"github.com/specsparse/specsparse/graphio/internal/textio"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/wgraph"
)

// WriteFile writes g to the file at path, as [Write] does. Unless opts gives a format, the name
// does: see [FormatOfName]. A further .gz or .zst compresses.
//
// The file appears whole or not at all: after an error, an older file is as it was.
func WriteFile(ctx context.Context, path string, g *wgraph.Graph, names *Names, opts *WriteOptions) (warnings []string, err error) {
	o := *cmp.Or(opts, &WriteOptions{})
	if opts = &o; o.Format == "" {
		if o.Format, err = FormatOfName(path); err != nil {
			return nil, err
		}
	}
	err = textio.WriteCompressed(ctx, path, func(w io.Writer) (err error) {
		warnings, err = Write(ctx, w, g, names, opts)
		return err
	})
	return warnings, err
}

// Write writes g to w. Names and weights read back exactly, but for the rounding that METIS may
// need. If names is nil, the vertices are called 0, 1, 2 and so on. The warnings say what the
// format could not hold.
func Write(ctx context.Context, w io.Writer, g *wgraph.Graph, names *Names, opts *WriteOptions) (warnings []string, err error) {
	opts = cmp.Or(opts, &WriteOptions{})
	if err := opts.Format.checkAmong(WriteFormats()); err != nil {
		return nil, err
	}
	list, err := names.list().Of(g)
	if err != nil {
		return nil, err
	}
	f := cmp.Or(opts.Format, EdgeList).row()
	if opts.Laplacian && f.layout != LayoutMatrix {
		return nil, &wgraph.ArgumentError{Name: "format", Value: f.name, Want: "mtx or npz, to hold a Laplacian"}
	}
	set := opts.Attributes.set()
	if !set.Fits(g.NumVertices()) {
		return nil, &wgraph.ArgumentError{Name: "vertex count", Value: g.NumVertices(), Want: "that of the graph that the attributes were read with"}
	}
	warnings, err = f.write(output.Job{Ctx: ctx, W: w, Graph: (*csr.Graph)(g), Names: list, Attrs: set,
		Format: string(f.name), Laplacian: opts.Laplacian, NoFormulaGuard: opts.NoFormulaGuard, Progress: opts.Progress})
	if f.oneValue {
		warnings = append(warnings, set.AllLeftOut()...)
	}
	return warnings, err
}
