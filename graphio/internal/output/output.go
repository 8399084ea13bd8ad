// Package output formats the vertices and edges of a graph on all cores, for the writer of any format.
package output

import (
	"context"
	"io"
	"math"
	"slices"

	"github.com/specsparse/specsparse/graphio/internal/attrs"
	"github.com/specsparse/specsparse/graphio/internal/lex"
	"github.com/specsparse/specsparse/graphio/internal/naming"
	"github.com/specsparse/specsparse/graphio/internal/textio"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/wgraph"
)

// A Job is a graph to be written, with the options of graphio.WriteOptions.
type Job struct {
	Ctx   context.Context
	W     io.Writer
	Graph *csr.Graph
	Names *naming.List
	Attrs *attrs.Set

	Format                    string
	Laplacian, NoFormulaGuard bool
	Progress                  ProgressFunc
}

type ProgressFunc = func(stage string, done, total int64)

// pieceEdges is about how many edges one core formats at a time.
const pieceEdges = 1 << 13

// pieces writes the items from 0 to n, which format appends a range at a time, on all cores.
func (j Job) pieces(n, perPiece int, format func(dst []byte, lo, hi int) []byte) error {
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
	return textio.Pipeline(j.Ctx, take, work, func(p *piece) error {
		_, err := j.W.Write(p.text)
		if err == nil && j.Progress != nil {
			j.Progress("writing", int64(p.hi), int64(n))
		}
		return err
	})
}

// ByVertex writes what row appends for each vertex, which may be as much as its edges.
func (j Job) ByVertex(row func(dst []byte, u int) []byte) error {
	return j.Lines(j.Graph.N(), j.Graph.M()/max(j.Graph.N(), 1), row)
}

// Lines writes what row appends for each of n vertices, which is about so many values.
func (j Job) Lines(n, values int, row func(dst []byte, u int) []byte) error {
	return j.pieces(n, max(1, pieceEdges/(1+values)), func(dst []byte, lo, hi int) []byte {
		for u := lo; u < hi; u++ {
			dst = row(dst, u)
		}
		return dst
	})
}

// A Document lists every vertex, unless Vertex is nil, and then every edge.
type Document struct {
	Header, Footer string
	Vertex         func(dst []byte, v int) []byte
	Edge           func(dst []byte, u, v int, weight float64) []byte
}

func (j Job) Document(d Document) error {
	start, heads, _ := j.Graph.Rows()
	_, err := io.WriteString(j.W, d.Header)
	if err == nil && d.Vertex != nil {
		err = Job{Ctx: j.Ctx, W: j.W, Graph: j.Graph}.ByVertex(d.Vertex) // only the edges count as progress
	}
	if err == nil {
		err = j.ByVertex(func(dst []byte, u int) []byte {
			for id := start[u]; id < start[u+1]; id++ {
				dst = d.Edge(dst, u, int(heads[id]), j.Graph.Weight(id))
			}
			return dst
		})
	}
	if err == nil {
		_, err = io.WriteString(j.W, d.Footer)
	}
	return err
}

// Diagonal returns the weighted degrees if a Laplacian is asked for. They must be finite.
func (j Job) Diagonal() ([]float64, error) {
	if !j.Laplacian {
		return nil, nil
	}
	degrees := (*wgraph.Graph)(j.Graph).Degrees()
	if slices.Contains(degrees, math.Inf(1)) {
		return nil, &wgraph.ArgumentError{Name: "weighted degree", Value: math.Inf(1), Want: "finite, to be written in a Laplacian"}
	}
	return degrees, nil
}

// RowStyle says how an edge is written as a line.
type RowStyle struct {
	Sep                  byte
	Label                func(dst []byte, v int) []byte
	Weights, HigherFirst bool
}

// Rows writes a line for each edge, formatting them on all cores.
func (j Job) Rows(s RowStyle) error {
	g := j.Graph
	start, heads, _ := g.Rows()
	return j.pieces(g.M(), pieceEdges, func(dst []byte, lo, hi int) []byte {
		u, _ := g.Ends(int32(lo))
		lower := s.Label(nil, int(u))
		for id := int32(lo); id < int32(hi); id++ {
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
	})
}
