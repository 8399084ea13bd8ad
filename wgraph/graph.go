// Package wgraph holds the weighted undirected graph that the rest of the module works on.
//
// A weight is a length to the packages spanner and oracle, and a conductance to all others: there
// a heavier edge is a stronger tie, and an edge of weight zero is no edge.
package wgraph

import (
	"iter"
	"math"
	"slices"

	"github.com/specsparse/specsparse/internal/graph/csr"
)

// Graph is an immutable undirected graph on the vertices 0..NumVertices()-1, without loops or
// parallel edges. It is safe for concurrent use, and its zero value has no vertices.
//
// Edges are numbered from 0 in the order of their (lower end, higher end), so an id depends on the
// set of edges alone. An edge takes 4 bytes, or 12 if any weight is not 1. Like indexing a slice,
// a method that takes a vertex or an edge id panics if it is out of range.
type Graph csr.Graph

// Edge joins U and V. In edges that a Graph returns, U < V.
//
// Weight has no default: an edge of an unweighted graph needs Weight 1. Where weights are
// conductances, a graph whose edges all weigh zero is refused with an *ArgumentError, and the
// sparsifiers warn if some do.
type Edge struct {
	U, V   int
	Weight float64
}

// New returns the graph with n vertices and the given edges. Loops are dropped and the weights of
// parallel edges add. A weight must be finite and not negative; otherwise, or if an end is no
// vertex, the error is an *EdgeError.
//
// An edge's id is not its index in edges; [Graph.IndicesIn] leads back to that. A symmetric matrix
// has each edge twice, so give it to [FromMatrix] instead of listing its cells.
func New(n int, edges []Edge) (*Graph, error) {
	if n < 0 || n > csr.MaxSize {
		return nil, &ArgumentError{"vertex count", n, "between 0 and 2147483647"}
	}
	if len(edges) > csr.MaxSize {
		return nil, &ArgumentError{"edge count", len(edges), "at most 2147483647"}
	}
	list := make([]csr.Edge, len(edges))
	for i, e := range edges {
		if min(e.U, e.V) < 0 || max(e.U, e.V) >= n {
			return nil, &EdgeError{e, "an end is not a vertex of the graph"}
		}
		if !(e.Weight >= 0) || math.IsInf(e.Weight, 1) {
			return nil, &EdgeError{e, "a weight must be finite and not negative"}
		}
		list[i] = csr.Edge{U: int32(e.U), V: int32(e.V), W: e.Weight}
	}
	g := (*Graph)(csr.FromEdges(n, list))
	for _, e := range g.Edges() {
		if math.IsInf(e.Weight, 1) {
			return nil, &EdgeError{e, "the weights of its parallel edges overflow; scale them down"}
		}
	}
	return g, nil
}

func (g *Graph) rows() *csr.Graph { return (*csr.Graph)(g) }

// NumVertices returns the number of vertices, isolated ones included.
func (g *Graph) NumVertices() int { return g.rows().N() }

// NumEdges returns the number of edges.
func (g *Graph) NumEdges() int { return g.rows().M() }

// Weighted reports whether some weight is not 1.
func (g *Graph) Weighted() bool { return g.rows().Weighted() }

// Edge returns the edge with the given id, in O(log n).
func (g *Graph) Edge(id int) Edge {
	u, v := g.rows().Ends(int32(id))
	return Edge{int(u), int(v), g.rows().Weight(int32(id))}
}

// EdgeID returns the id of the edge between u and v, if there is one, in O(log n).
func (g *Graph) EdgeID(u, v int) (id int, ok bool) {
	if min(u, v) < 0 || max(u, v) >= g.NumVertices() {
		return 0, false
	}
	if id, ok := g.rows().Find(int32(u), int32(v)); ok {
		return int(id), true
	}
	return 0, false
}

// IndicesIn returns, for each edge id of g, the index of the first of edges that has the same ends
// in either order, or -1 if none has. Called on a sparsifier with the slice that [New] was given,
// it says which of the caller's edges were kept. To find all of several parallel edges, ask
// [Graph.EdgeID] about each.
func (g *Graph) IndicesIn(edges []Edge) []int {
	indices := slices.Repeat([]int{-1}, g.NumEdges())
	for i, e := range slices.Backward(edges) {
		if id, ok := g.EdgeID(e.U, e.V); ok {
			indices[id] = i
		}
	}
	return indices
}

// Edges yields every edge with its id, in the order of the ids.
func (g *Graph) Edges() iter.Seq2[int, Edge] {
	return func(yield func(int, Edge) bool) {
		start, heads, _ := g.rows().Rows()
		for u := range g.NumVertices() {
			for id := start[u]; id < start[u+1]; id++ {
				if !yield(int(id), Edge{u, int(heads[id]), g.rows().Weight(id)}) {
					return
				}
			}
		}
	}
}

// Neighbors yields the neighbours of v in ascending order, each with the weight of its edge. The
// first call builds an index of 16 bytes an edge.
func (g *Graph) Neighbors(v int) iter.Seq2[int, float64] {
	a := g.rows().Adjacency()
	return func(yield func(int, float64) bool) {
		for i := a.Start[v]; i < a.Start[v+1]; i++ {
			if !yield(int(a.To[i]), g.rows().Weight(a.Edge[i])) {
				return
			}
		}
	}
}

// Degrees returns, for each vertex, the total weight of its edges.
func (g *Graph) Degrees() []float64 { return g.rows().Degrees() }

// TotalWeight returns the sum of all weights.
func (g *Graph) TotalWeight() float64 {
	_, _, weights := g.rows().Rows()
	if weights == nil {
		return float64(g.NumEdges())
	}
	total := 0.0
	for _, w := range weights {
		total += w
	}
	return total
}

// Components returns the connected component of each vertex and the number of components. They
// are numbered from 0 in the order of their lowest vertices.
func (g *Graph) Components() (labels []int, count int) {
	narrow, count := g.rows().Components()
	return csr.Widen(narrow), count
}

// Subgraph returns the graph on the same vertices that has only the edges with the given ids,
// which must be strictly ascending. Its edge i is g's edge ids[i].
func (g *Graph) Subgraph(ids []int) (*Graph, error) {
	narrow := make([]int32, len(ids))
	for i, id := range ids {
		if id < 0 || id >= g.NumEdges() || i > 0 && id <= ids[i-1] {
			return nil, &ArgumentError{"edge id", id, "an edge of the graph, and above the id before it"}
		}
		narrow[i] = int32(id)
	}
	return (*Graph)(g.rows().Subgraph(narrow, nil)), nil
}
