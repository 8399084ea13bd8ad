// Package output formats the vertices and edges of a graph on all cores, for the writer of any format.
package output

import (
	"context"
	"io"
	"math"
	"slices"

	"github.com/specsparse/specsparse/graphio/internal/lex"
	"github.com/specsparse/specsparse/graphio/internal/textio"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/wgraph"
)

// Options are those of graphio.WriteOptions.
type Options struct {
	Format                    string
	Laplacian, NoFormulaGuard bool
	Progress                  ProgressFunc
}

type ProgressFunc = func(stage string, done, total int64)

// pieceEdges is about how many edges one core formats at a time.
const pieceEdges = 1 << 13

// writePieces writes the items from 0 to n, which format appends a range at a time, on all cores.
func writePieces(ctx context.Context, w io.Writer, n, perPiece int, progress ProgressFunc, format func(dst []byte, lo, hi int) []byte) error {
	type piece struct {
		lo, hi int
		text   []byte
	}
	next := 0
	take := func(p *piece) bool {
		p.lo, p.hi = next, next+min(perPiece, n-next)
		next = p.hi
		return p.lo < p.hi
	}
	work := func(p *piece) { p.text = format(p.text[:0], p.lo, p.hi) }
	return textio.Pipeline(ctx, take, work, func(p *piece) error {
		_, err := w.Write(p.text)
		if err == nil && progress != nil {
			progress("writing", int64(p.hi), int64(n))
		}
		return err
	})
}

// ByVertex writes what row appends for each vertex, which may be as much as its edges.
func ByVertex(ctx context.Context, w io.Writer, g *csr.Graph, progress ProgressFunc, row func(dst []byte, u int) []byte) error {
	perPiece := max(1, pieceEdges/(1+g.M()/max(g.N(), 1)))
	return writePieces(ctx, w, g.N(), perPiece, progress, func(dst []byte, lo, hi int) []byte {
		for u := lo; u < hi; u++ {
			dst = row(dst, u)
		}
		return dst
	})
}

// A Document lists every vertex and then every edge.
type Document struct {
	Header, Footer string
	Vertex         func(dst []byte, v int) []byte
	Edge           func(dst []byte, u, v int, weight float64) []byte
}

func WriteDocument(ctx context.Context, w io.Writer, g *csr.Graph, progress ProgressFunc, d Document) error {
	start, heads, _ := g.Rows()
	_, err := io.WriteString(w, d.Header)
	if err == nil {
		err = ByVertex(ctx, w, g, nil, d.Vertex)
	}
	if err == nil {
		err = ByVertex(ctx, w, g, progress, func(dst []byte, u int) []byte {
			for id := start[u]; id < start[u+1]; id++ {
				dst = d.Edge(dst, u, int(heads[id]), g.Weight(id))
			}
			return dst
		})
	}
	if err == nil {
		_, err = io.WriteString(w, d.Footer)
	}
	return err
}

// LaplacianDiagonal returns the weighted degrees, if they are finite.
func LaplacianDiagonal(g *wgraph.Graph) ([]float64, error) {
	degrees := g.Degrees()
	if slices.Contains(degrees, math.Inf(1)) {
		return nil, &wgraph.ArgumentError{Name: "weighted degree", Value: math.Inf(1), Want: "finite, to be written in a Laplacian"}
	}
	return degrees, nil
}

// RowStyle says how an edge is written as a line.
type RowStyle struct {
	Sep         byte
	Label       func(dst []byte, v int) []byte
	Weights     bool
	HigherFirst bool
	Progress    ProgressFunc
}

// Rows writes a line for each edge, formatting them on all cores.
func Rows(ctx context.Context, w io.Writer, graph *wgraph.Graph, style RowStyle) error {
	g := (*csr.Graph)(graph)
	return writePieces(ctx, w, g.M(), pieceEdges, style.Progress, func(dst []byte, lo, hi int) []byte {
		return style.appendRows(dst, g, int32(lo), int32(hi))
	})
}

// appendRows appends the lines of the edges with ids in [lo, hi).
func (s RowStyle) appendRows(dst []byte, g *csr.Graph, lo, hi int32) []byte {
	start, heads, _ := g.Rows()
	u, _ := g.Ends(lo)
	lower := s.Label(nil, int(u))
	for id := lo; id < hi; id++ {
		if id == start[u+1] {
			for id == start[u+1] {
				u++
			}
			lower = s.Label(lower[:0], int(u))
		}
		if s.HigherFirst {
			dst = append(append(s.Label(dst, int(heads[id])), s.Sep), lower...)
		} else {
			dst = s.Label(append(append(dst, lower...), s.Sep), int(heads[id]))
		}
		if s.Weights {
			dst = lex.AppendWeight(append(dst, s.Sep), g.Weight(id))
		}
		dst = append(dst, '\n')
	}
	return dst
}
