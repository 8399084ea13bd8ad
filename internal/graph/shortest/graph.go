// Package shortest finds shortest paths for the packages that read weights as lengths.
//
// Its searches are made to be run millions of times: each costs what it explores, and nothing in
// proportion to the whole graph.
package shortest

import (
	"math"
	"math/bits"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/wgraph"
)

// Graph lists every edge at both ends, with its length beside it.
type Graph struct {
	start, end []int
	to         []int32
	length     []float64 // nil if every length is 1
}

// View returns g in the form that searches need. Add must not be called on it.
func View(g *csr.Graph) *Graph {
	a := g.Adjacency()
	start := make([]int, len(a.Start))
	for v, at := range a.Start {
		start[v] = int(at)
	}
	view := &Graph{start: start[:g.N()], end: start[1:], to: a.To}
	if g.Weighted() {
		view.length = make([]float64, len(a.Edge))
		for i, id := range a.Edge {
			view.length[i] = g.Weight(id)
		}
	}
	return view
}

// Empty returns n vertices for Add to join. Unless weighted, every length will count as 1.
func Empty(n int, weighted bool) *Graph {
	g := &Graph{start: make([]int, n), end: make([]int, n)}
	if weighted {
		g.length = []float64{}
	}
	return g
}

// Add joins u and v in amortised constant time. Searches under way must start again.
func (g *Graph) Add(u, v int32, length float64) {
	g.addArc(u, v, length)
	g.addArc(v, u, length)
}

// addArc appends to u's list. A list's capacity is a power of two, and a full list moves to the
// end of the arrays.
func (g *Graph) addArc(u, v int32, length float64) {
	lo, hi := g.start[u], g.end[u]
	if size := hi - lo; bits.OnesCount(uint(size)) <= 1 {
		g.start[u], g.end[u] = len(g.to), len(g.to)+size
		g.to = moveToEnd(g.to, lo, hi)
		if g.length != nil {
			g.length = moveToEnd(g.length, lo, hi)
		}
	}
	g.to[g.end[u]] = v
	if g.length != nil {
		g.length[g.end[u]] = length
	}
	g.end[u]++
}

func moveToEnd[T any](s []T, lo, hi int) []T {
	return append(append(s, s[lo:hi]...), make([]T, max(1, hi-lo))...)
}

// Neighbors returns the vertices next to v. The slice must not be changed.
func (g *Graph) Neighbors(v int32) []int32 { return g.to[g.start[v]:g.end[v]] }

// CheckStretch returns an error unless stretch is at least 1.
func CheckStretch(stretch float64) error {
	if !(stretch >= 1) {
		return &wgraph.ArgumentError{Name: "stretch", Value: stretch, Want: "at least 1"}
	}
	return nil
}

// CheckLengths returns an error if two paths of g together could be too long for a float64, so
// that +Inf can always mean "no path".
func CheckLengths(g *wgraph.Graph) error {
	if total := g.TotalWeight(); total > math.MaxFloat64/4 {
		return &wgraph.ArgumentError{Name: "total edge length", Value: total, Want: "below 4e307; scale the lengths down"}
	}
	return nil
}

// Levels returns the largest k with 2k-1 ≤ stretch, but at most ⌈log₂ n⌉ and at least 1: more
// levels would only raise the size k·n^(1+1/k) of a spanner or an oracle.
func Levels(stretch float64, n int) int {
	most := bits.Len(uint(max(n, 2) - 1))
	return int(math.Floor(min(stretch, float64(2*most)))+1) / 2
}
