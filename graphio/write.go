package graphio

import (
	"cmp"
	"context"
	"io"
	"math"
	"slices"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/wgraph"
)

// WriteFile writes g to the file at path, as [Write] does. Unless opts gives a format, the name
// does: see [FormatOfName]. A further .gz or .zst compresses.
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
	err = writeCompressed(ctx, path, func(w io.Writer) (err error) {
		warnings, err = Write(ctx, w, g, names, opts)
		return err
	})
	return warnings, err
}

// Write writes g to w. Names and weights read back exactly, but for the rounding that METIS may
// need. If names is nil, the vertices are called 0, 1, 2 and so on. The warnings say what the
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
	if opts.Laplacian && opts.Format != MatrixMarket && opts.Format != NPZ {
		return nil, &wgraph.ArgumentError{Name: "format", Value: cmp.Or(opts.Format, EdgeList), Want: "mtx or npz, to hold a Laplacian"}
	}
	switch opts.Format {
	case MatrixMarket:
		return nil, writeMatrixMarket(ctx, w, g, names, opts)
	case METIS:
		return writeMETIS(ctx, w, g, names, opts)
	case GraphML:
		return writeGraphML(ctx, w, g, names, opts)
	case NPZ:
		return nil, writeNPZ(ctx, w, g, names, opts)
	case DOT:
		return nil, writeDOT(ctx, w, g, names, opts)
	}
	return writeEdgeList(ctx, w, g, names, opts)
}

// laplacianDiagonal returns the weighted degrees, if they are finite.
func laplacianDiagonal(g *wgraph.Graph) ([]float64, error) {
	degrees := g.Degrees()
	if slices.Contains(degrees, math.Inf(1)) {
		return nil, &wgraph.ArgumentError{Name: "weighted degree", Value: math.Inf(1), Want: "finite, to be written in a Laplacian"}
	}
	return degrees, nil
}

// rowStyle says how an edge is written as a line.
type rowStyle struct {
	sep         byte
	label       func(dst []byte, v int) []byte
	weights     bool
	higherFirst bool
	progress    progressFunc
}

// writeRows writes a line for each edge, formatting them on all cores.
func writeRows(ctx context.Context, w io.Writer, graph *wgraph.Graph, style rowStyle) error {
	g := (*csr.Graph)(graph)
	return writePieces(ctx, w, g.M(), pieceEdges, style.progress, func(dst []byte, lo, hi int) []byte {
		return style.appendRows(dst, g, int32(lo), int32(hi))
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
