// Package csr is the storage behind wgraph.Graph, open to the packages of this module.
//
// A *wgraph.Graph converts to a *csr.Graph and back at no cost. Every slice that a Graph hands
// out is shared and must not be changed.
package csr

import (
	"math"
	"slices"
	"sort"
	"sync"

	"github.com/specsparse/specsparse/internal/graph/unionfind"
	"github.com/specsparse/specsparse/internal/sys/par"
)

// MaxSize is the most vertices, and the most edges, that a graph can have.
const MaxSize = math.MaxInt32

// Graph is a simple undirected graph. Each edge is stored once, in the row of its lower end. Rows
// are sorted, and an edge's id is its position.
type Graph struct {
	start   []int32
	heads   []int32
	weights []float64

	adjacencyOnce sync.Once
	adjacency     *Adjacency

	componentsOnce sync.Once
	labels         []int32
	components     int
}

// FromRows adopts the arrays without checking them. Row u is heads[start[u]:start[u+1]], strictly
// ascending and above u. Weights is nil if every weight is 1.
func FromRows(start, heads []int32, weights []float64) *Graph {
	return &Graph{start: start, heads: heads, weights: dropIfUnit(weights)}
}

func dropIfUnit(weights []float64) []float64 {
	for _, w := range weights {
		if w != 1 {
			return weights
		}
	}
	return nil
}

// Rows returns the arrays that FromRows takes.
func (g *Graph) Rows() (start, heads []int32, weights []float64) {
	return g.start, g.heads, g.weights
}

// N returns the number of vertices.
func (g *Graph) N() int { return max(0, len(g.start)-1) }

// M returns the number of edges.
func (g *Graph) M() int { return len(g.heads) }

// Weighted reports whether some weight is not 1.
func (g *Graph) Weighted() bool { return g.weights != nil }

// Weight returns the weight of an edge.
func (g *Graph) Weight(id int32) float64 {
	if g.weights == nil {
		return 1
	}
	return g.weights[id]
}

// Ends returns the ends of an edge, lower first, in O(log n).
func (g *Graph) Ends(id int32) (u, v int32) {
	return int32(sort.Search(g.N(), func(u int) bool { return g.start[u+1] > id })), g.heads[id]
}

// Find returns the id of the edge between u and v.
func (g *Graph) Find(u, v int32) (id int32, ok bool) {
	u, v = min(u, v), max(u, v)
	row := g.heads[g.start[u]:g.start[u+1]]
	i := sort.Search(len(row), func(i int) bool { return row[i] >= v })
	return g.start[u] + int32(i), i < len(row) && row[i] == v
}

// Each calls fn for every edge, in the order of their ids.
func (g *Graph) Each(fn func(id, u, v int32, w float64)) {
	for u := range int32(g.N()) {
		for id := g.start[u]; id < g.start[u+1]; id++ {
			fn(id, u, g.heads[id], g.Weight(id))
		}
	}
}

// Subgraph returns the edges with the given strictly ascending ids, on the same vertices. It
// adopts weights, which has one entry for each id; nil keeps g's.
func (g *Graph) Subgraph(ids []int32, weights []float64) *Graph {
	start, heads := make([]int32, g.N()+1), make([]int32, len(ids))
	i := 0
	for u := range g.N() {
		for ; i < len(ids) && ids[i] < g.start[u+1]; i++ {
			heads[i] = g.heads[ids[i]]
		}
		start[u+1] = int32(i)
	}
	if weights == nil && g.weights != nil {
		weights = make([]float64, len(ids))
		for i, id := range ids {
			weights[i] = g.weights[id]
		}
	}
	return FromRows(start, heads, weights)
}

// Components labels the vertices from 0 by connected component, in the order of the components'
// lowest vertices. The result is computed once.
func (g *Graph) Components() (labels []int32, count int) {
	g.componentsOnce.Do(func() {
		sets, apart := unionfind.New(g.N()), g.N()
		for u := int32(0); int(u) < g.N() && apart > 1; u++ {
			for _, v := range g.heads[g.start[u]:g.start[u+1]] {
				if sets.Parent(u) != sets.Parent(v) && sets.Union(u, v) {
					apart--
				}
			}
		}
		g.labels, g.components = sets.Labels()
	})
	return g.labels, g.components
}

// MapWeights returns the same edges with each weight passed through fn.
func (g *Graph) MapWeights(fn func(float64) float64) *Graph {
	weights := make([]float64, g.M())
	for id := range weights {
		weights[id] = fn(g.Weight(int32(id)))
	}
	return FromRows(g.start, g.heads, weights)
}

// Equal reports whether the graphs have the same vertices, edges and weights.
func (g *Graph) Equal(h *Graph) bool {
	return g.N() == h.N() && g.M() == h.M() &&
		(g.M() == 0 || slices.Equal(g.start, h.start) && slices.Equal(g.heads, h.heads) && slices.Equal(g.weights, h.weights))
}

// Locate returns the id in g of each edge of its subgraph h.
func (g *Graph) Locate(h *Graph) []int {
	ids := make([]int, h.M())
	par.Ranges(h.N(), 1<<10, func(lo, hi int) {
		for u := lo; u < hi; u++ {
			at := int(g.start[u])
			for id := h.start[u]; id < h.start[u+1]; id++ {
				if g.heads[at] != h.heads[id] {
					skip, _ := slices.BinarySearch(g.heads[at:g.start[u+1]], h.heads[id])
					at += skip
				}
				ids[id] = at
				at++
			}
		}
	})
	return ids
}

// Induced returns the graph on some strictly ascending vertices, numbered by their places in that list.
func (g *Graph) Induced(vertices []int32) *Graph {
	if len(vertices) == g.N() {
		return g
	}
	places := make([]int32, g.N()) // from 1
	for i, v := range vertices {
		places[v] = int32(i + 1)
	}
	return Collect(len(vertices), g.Weighted(), func(fn func(u, v int32, w float64)) {
		g.Each(func(_, u, v int32, w float64) {
			if places[u] > 0 && places[v] > 0 {
				fn(places[u]-1, places[v]-1, w)
			}
		})
	})
}

// Degrees returns the total weight at each vertex.
func (g *Graph) Degrees() []float64 {
	degrees := make([]float64, g.N())
	g.Each(func(_, u, v int32, w float64) {
		degrees[u] += w
		degrees[v] += w
	})
	return degrees
}
