package graphio

import (
	"context"
	"io"
	"slices"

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

func (s *scanner) layout() Layout {
	switch {
	case s.lower || s.format == METIS:
		return LayoutTriangle
	case s.matrix || slices.Contains([]Format{MatrixMarket, NPZ, NPY, Dense}, s.format):
		return LayoutMatrix
	}
	return LayoutList
}

// Scanned is what [Scan] has learned by the end of its input.
type Scanned struct {
	Names  *Names // of the vertices as Scan numbered them
	Format Format
	// Weighted is false for a file without weights, in which a repeated pair is one edge of weight 1.
	Weighted bool
	Warnings []string

	keys []key // by vertex, if the format does not declare the vertices
	text []string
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
	opts, err := opts.resolve()
	if err != nil {
		return nil, err
	}
	opts.transient = true
	f := &forwarder{fn: fn}
	s, err := scan(ctx, r, name, opts, f.add)
	if err != nil {
		return nil, finishError(ctx, name, err)
	}
	d := &Scanned{Names: s.declared, Format: s.format, Weighted: f.weighted && !s.tally.noneStated(), Warnings: s.warnings}
	if d.Names == nil {
		d.keys, d.text = f.seen.keys, s.keys.names
		d.Names = textNames(spell(d.keys, d.text))
	} else if last := d.Names.n - 1; last >= 0 {
		err = fn([]wgraph.Edge{{U: last, V: last}})
	}
	if err != nil {
		return nil, err
	}
	return d, nil
}

// Arrange renumbers a graph on the scanned vertices as [Read] would have numbered them. It gives a
// *wgraph.ArgumentError if the graph has another number of vertices.
func (d *Scanned) Arrange(g *wgraph.Graph) (*wgraph.Graph, *Names, error) {
	if _, err := d.Names.of(g); err != nil {
		return nil, nil, err
	}
	if d.keys == nil {
		return g, d.Names, nil
	}
	names, rank := arrange(d.keys, d.text)
	if rank == nil {
		return g, names, nil
	}
	order := make([]int32, len(rank))
	for v, place := range rank {
		order[place] = int32(v)
	}
	return (*wgraph.Graph)((*csr.Graph)(g).Renumber(order)), names, nil
}

// forwarder is the sink that keeps no block.
type forwarder struct {
	fn       func([]wgraph.Edge) error
	seen     appearances
	batch    []wgraph.Edge
	weighted bool
}

func (f *forwarder) add(s *scanner, b *block) error {
	if len(b.ends) == 0 {
		return nil
	}
	if f.batch == nil && s.opts.Layout != nil {
		s.opts.Layout(s.layout())
	}
	if s.format == EdgeList || s.format == TSV || s.format == CSV {
		// Integer names index a table while that takes at most 64 bytes a vertex.
		f.seen.tableSize = key(min(16*int64(len(f.seen.keys))+1<<18, int64(firstTextKey)))
		if f.seen.number(b.ends); len(f.seen.keys) > s.opts.MaxVertices {
			return tooManyVertices(s.opts.MaxVertices)
		}
	}
	tail := 0
	if s.lower {
		tail = 1
	}
	f.batch = slices.Grow(f.batch[:0], len(b.ends)/2)[:len(b.ends)/2]
	for i := range f.batch {
		f.batch[i] = wgraph.Edge{U: int(b.ends[2*i+tail]), V: int(b.ends[2*i+1-tail]), Weight: 1}
	}
	for i, w := range b.weights {
		f.batch[i].Weight = w
	}
	f.weighted = f.weighted || len(b.weights) > 0
	return f.fn(f.batch)
}
