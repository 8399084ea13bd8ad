package graphio

import (
	"context"
	"io"

	"github.com/klauspost/compress/gzip"

	"github.com/specsparse/specsparse/internal/atomicfile"
	"github.com/specsparse/specsparse/internal/csr"
	"github.com/specsparse/specsparse/wgraph"
)

// WriteFile writes g to the file at path, as [Write] does. Unless opts gives a format, the name
// does: .csv, .tsv and .mtx have their own, and the default is EdgeList. A further .gz compresses.
//
// The file appears whole or not at all: after an error, an older file is as it was.
func WriteFile(ctx context.Context, path string, g *wgraph.Graph, names *Names, opts *WriteOptions) (warnings []string, err error) {
	var o WriteOptions
	if opts != nil {
		o = *opts
	}
	if opts = &o; o.Format == "" {
		if o.Format, err = FormatOfName(path); err != nil {
			return nil, err
		}
	}
	err = atomicfile.Write(ctx, path, func(w io.Writer) (err error) {
		if _, compression := extension(path); compression != ".gz" {
			warnings, err = Write(ctx, w, g, names, opts)
			return err
		}
		z := gzip.NewWriter(w)
		if warnings, err = Write(ctx, z, g, names, opts); err != nil {
			return err
		}
		return z.Close()
	})
	return warnings, err
}

// Write writes g to w, with its edges in the order of their ids. Names and weights read back
// exactly. If names is nil, the vertices are called 0, 1, 2 and so on. The warnings say what the
// format could not hold.
func Write(ctx context.Context, w io.Writer, g *wgraph.Graph, names *Names, opts *WriteOptions) (warnings []string, err error) {
	if opts == nil {
		opts = &WriteOptions{}
	}
	if err := opts.Format.checkAmong(WriteFormats()); err != nil {
		return nil, err
	}
	if names, err = names.of(g); err != nil {
		return nil, err
	}
	if opts.Format == MatrixMarket {
		return nil, writeMatrixMarket(ctx, w, g, names)
	}
	return writeEdgeList(ctx, w, g, names, opts.Format)
}

// rowStyle says how an edge is written as a line.
type rowStyle struct {
	sep         byte
	label       func(dst []byte, v int) []byte
	weights     bool
	higherFirst bool
}

// writeRows writes a line for each edge, formatting them on all cores.
func writeRows(ctx context.Context, w io.Writer, graph *wgraph.Graph, style rowStyle) error {
	const pieceEdges = 1 << 13
	type piece struct {
		lo, hi int32
		text   []byte
	}
	g, next := (*csr.Graph)(graph), int32(0)
	take := func(p *piece) bool {
		p.lo, p.hi = next, next+min(pieceEdges, int32(g.M())-next)
		next = p.hi
		return p.lo < p.hi
	}
	work := func(p *piece) { p.text = style.appendRows(p.text[:0], g, p.lo, p.hi) }
	return pipeline(ctx, take, work, func(p *piece) error {
		_, err := w.Write(p.text)
		return err
	})
}

// appendRows appends the lines of the edges with ids in [lo, hi).
func (s rowStyle) appendRows(dst []byte, g *csr.Graph, lo, hi int32) []byte {
	start, heads, _ := g.Rows()
	u, _ := g.Ends(lo)
	lower := s.label(nil, int(u))
	for id := lo; id < hi; id++ {
		if id == start[u+1] {
			for id == start[u+1] {
				u++
			}
			lower = s.label(lower[:0], int(u))
		}
		if s.higherFirst {
			dst = append(append(s.label(dst, int(heads[id])), s.sep), lower...)
		} else {
			dst = s.label(append(append(dst, lower...), s.sep), int(heads[id]))
		}
		if s.weights {
			dst = appendWeight(append(dst, s.sep), g.Weight(id))
		}
		dst = append(dst, '\n')
	}
	return dst
}

func isolatedVertices(g *wgraph.Graph) (n int) {
	start, heads, _ := (*csr.Graph)(g).Rows()
	isHead := make([]bool, g.NumVertices())
	for _, v := range heads {
		isHead[v] = true
	}
	for v := range isHead {
		if !isHead[v] && start[v] == start[v+1] {
			n++
		}
	}
	return n
}
