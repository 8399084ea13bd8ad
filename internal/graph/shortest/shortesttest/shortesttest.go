// Package shortesttest has awkward graphs and a plain reference for tests of distances.
package shortesttest

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/specsparse/specsparse/wgraph"
)

// lengths are the ways in which Graph draws its lengths.
var lengths = []func(*rand.Rand) float64{
	func(*rand.Rand) float64 { return 1 },
	func(r *rand.Rand) float64 { return r.Float64() },
	func(r *rand.Rand) float64 { return float64(r.IntN(4)) },
	func(*rand.Rand) float64 { return 1 },
	func(r *rand.Rand) float64 { return float64(1+r.IntN(3)) / 10 }, // ties that rounding breaks
	func(r *rand.Rand) float64 { return math.Pow(10, 12*r.Float64()-6) },
	func(r *rand.Rand) float64 { return []float64{0, math.Copysign(0, -1), 1}[r.IntN(3)] },
}

// Graph returns a random graph on n vertices. Over the seeds it is empty to complete, banded or
// not, in one part or many, and has unit, tied, zero or widely spread lengths.
func Graph(t testing.TB, n int, seed uint64) *wgraph.Graph {
	r := rand.New(rand.NewPCG(seed, 0))
	length := lengths[r.IntN(len(lengths))]
	parts := []int{1, 1, 1, 2, 7}[r.IntN(5)]
	band := []int{n, n, 4 * parts}[r.IntN(3)]
	p := 1.2 * math.Pow(float64(band), -r.Float64())
	name := r.Perm(n)
	var edges []wgraph.Edge
	for u := range n {
		for v := u + parts; v < min(n, u+band); v += parts {
			if r.Float64() < p {
				edges = append(edges, wgraph.Edge{U: name[u], V: name[v], Weight: length(r)})
			}
		}
	}
	return New(t, n, edges)
}

// New is wgraph.New for edges that are known to be valid.
func New(t testing.TB, n int, edges []wgraph.Edge) *wgraph.Graph {
	t.Helper()
	g, err := wgraph.New(n, edges)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// Distances returns all distances in g, by the Floyd-Warshall algorithm.
func Distances(g *wgraph.Graph) [][]float64 {
	n := g.NumVertices()
	d := make([][]float64, n)
	for u := range d {
		d[u] = slices.Repeat([]float64{math.Inf(1)}, n)
		d[u][u] = 0
	}
	for _, e := range g.Edges() {
		d[e.U][e.V], d[e.V][e.U] = math.Abs(e.Weight), math.Abs(e.Weight)
	}
	for via := range d {
		for _, row := range d {
			for v, rest := range d[via] {
				if sum := row[via] + rest; sum < row[v] {
					row[v] = sum
				}
			}
		}
	}
	return d
}

// AtMost reports whether a ≤ b, up to the rounding of a path's length.
func AtMost(a, b float64) bool { return a <= b*(1+1e-13) }

// Same reports whether a = b, up to the rounding of a path's length.
func Same(a, b float64) bool { return AtMost(a, b) && AtMost(b, a) }

// PathLength returns the length of a path of g from u to v, or NaN if path is no such thing or
// repeats a vertex.
func PathLength(g *wgraph.Graph, u, v int, path []int) float64 {
	if len(path) == 0 || path[0] != u || path[len(path)-1] != v {
		return math.NaN()
	}
	length := 0.0
	for i, x := range path[1:] {
		id, ok := g.EdgeID(path[i], x)
		if !ok || slices.Contains(path[:i+1], x) {
			return math.NaN()
		}
		length += g.Edge(id).Weight
	}
	return length
}
