package graphio

import (
	"cmp"
	"context"
	"io"

	"github.com/specsparse/specsparse/graphio/internal/build"
	"github.com/specsparse/specsparse/graphio/internal/entry"
	"github.com/specsparse/specsparse/graphio/internal/naming"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/wgraph"
)

// Layout is the way in which an input holds its edges.
type Layout string

// The layouts.
const (
	LayoutList     Layout = "list"     // one by one, in either direction or in both
	LayoutMatrix   Layout = "matrix"   // in the cells of a matrix, which may or may not be symmetric
	LayoutTriangle Layout = "triangle" // as one triangle of a matrix that is symmetric by definition
)

func layoutOf(s *entry.Scanner) Layout {
	switch {
	case s.Lower:
		return LayoutTriangle
	case s.Matrix:
		return LayoutMatrix
	case s.List:
		return LayoutList
	}
	return cmp.Or(Format(s.Format).row().layout, LayoutList)
}

// Scanned is what [Scan] has learned by the end of its input.
type Scanned struct {
	Names  *Names // of the vertices as Scan numbered them
	Format Format
	ReadAs ReadAs
	// Weighted is false for a file without weights, in which a repeated pair is one edge of weight 1.
	Weighted bool
	Warnings []string

	keys []entry.Key // by vertex, if the format does not declare the vertices
	text []string
	rows *build.Rows // if ids are to be kept, and that moves vertices
}

// Scan passes the entries of r to fn in batches, in the order of the file, and stops at fn's first
// error. A batch is valid only during the call. Scan reads what [Read] does, with the same errors,
// in memory proportional to the vertices.
//
// Repeated pairs are not merged, and an entry without a weight has weight 1. A loop is no edge: it
// only says that a vertex exists, and the highest vertex is always named. METIS and symmetric Matrix
// Market files give each edge once, lower end first.
//
// The vertices of an edge list are numbered as they first appear, and others as by Read.
func Scan(ctx context.Context, r io.Reader, name string, opts *ReadOptions, fn func([]wgraph.Edge) error) (*Scanned, error) {
	f := &build.Forwarder{Send: fn, First: func(s *entry.Scanner) {
		if opts != nil && opts.Layout != nil {
			opts.Layout(layoutOf(s))
		}
	}}
	s, err := scan(&entry.Scanner{Ctx: ctx, Sink: f.Add}, r, name, opts, false)
	if err != nil {
		return nil, finishError(ctx, name, err)
	}
	d := &Scanned{Names: (*Names)(s.Declared), Format: Format(s.Format), ReadAs: readAs(s), Weighted: f.Weighted && !s.Tally.NoneStated()}
	if d.Names == nil {
		d.keys, d.text = f.Seen.Keys, s.Keys.Names
		d.Names = (*Names)(naming.FromText(build.Spell(d.keys, d.text)))
	} else if last := d.Names.Len() - 1; last >= 0 {
		if err := fn([]wgraph.Edge{{U: last, V: last}}); err != nil {
			return nil, err
		}
	}
	if err := f.Finish(s, d.Names.list()); err != nil {
		return nil, finishError(ctx, name, err)
	}
	d.Warnings = s.Warnings
	if d.rows, err = build.RowsByID(s, d.Names.list()); err != nil {
		return nil, finishError(ctx, name, err)
	}
	return d, nil
}

// Arrange renumbers a graph on the scanned vertices as [Read] would have numbered them. It gives a
// *wgraph.ArgumentError if the graph has another number of vertices.
func (d *Scanned) Arrange(g *wgraph.Graph) (*wgraph.Graph, *Names, error) {
	if _, err := d.Names.list().Of(g); err != nil {
		return nil, nil, err
	}
	if d.rows != nil {
		h, names := d.rows.Apply((*csr.Graph)(g))
		return (*wgraph.Graph)(h), (*Names)(names), nil
	}
	if d.keys == nil {
		return g, d.Names, nil
	}
	names, rank := build.Arrange(d.keys, d.text)
	if rank == nil {
		return g, (*Names)(names), nil
	}
	order := make([]int32, len(rank))
	for v, place := range rank {
		order[place] = int32(v)
	}
	return (*wgraph.Graph)((*csr.Graph)(g).Renumber(order)), (*Names)(names), nil
}
