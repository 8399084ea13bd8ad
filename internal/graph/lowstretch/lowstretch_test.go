package lowstretch_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/generate"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/lowstretch"
	"github.com/specsparse/specsparse/internal/testkit"
	"github.com/specsparse/specsparse/wgraph"
)

func forest(t *testing.T, graph *wgraph.Graph, spare int) *csr.Graph {
	g := (*csr.Graph)(graph)
	return g.Subgraph(testkit.Must(lowstretch.Forest(t.Context(), g, g.Upper().Lower(), lowstretch.Stars{Ratio: 4, Load: math.Inf(1)}, spare)), nil)
}

// meanStretch walks the whole tree from every vertex.
func meanStretch(graph *wgraph.Graph, tree *csr.Graph) (mean float64) {
	around, distance := tree.Adjacency(), make([]float64, tree.N())
	var walk func(u, from int32, d float64)
	walk = func(u, from int32, d float64) {
		distance[u] = d
		for i := around.Start[u]; i < around.Start[u+1]; i++ {
			if around.To[i] != from {
				walk(around.To[i], u, d+1/tree.Weight(around.Edge[i]))
			}
		}
	}
	from := -1
	for _, e := range graph.Edges() {
		if e.U != from {
			from = e.U
			walk(int32(from), -1, 0)
		}
		mean += e.Weight * distance[e.V] / float64(graph.NumEdges())
	}
	return mean
}

func TestSpansEveryComponent(t *testing.T) {
	for name, g := range testkit.Zoo() {
		labels, count := (*csr.Graph)(g).Components()
		for _, spare := range []int{0, 30} {
			f := forest(t, g, spare)
			found, _ := f.Components()
			require.Equal(t, labels, found, name)
			require.LessOrEqual(t, f.M(), g.NumVertices()-count+spare, name)
		}
	}
}

func TestStretch(t *testing.T) {
	// On a k×k grid, a comb has a mean stretch of about k/2, and the best trees about log₂ k.
	grid := testkit.Must(generate.Grid(48, 48))
	require.Less(t, meanStretch(grid, forest(t, grid, 0)), 1.2*math.Log2(48))

	// Where any two weights are far apart, a tree is good only if no path has an edge lighter than the one it replaces.
	wide := testkit.Must(generate.LogUniform(testkit.Must(generate.GNP(150, 0.1, 1)), 1e-100, 1e100, 1))
	require.Less(t, meanStretch(wide, forest(t, wide, 0)), 0.2)

	// A wheel's spokes give each rim edge the stretch 2.
	var wheel []wgraph.Edge
	for v := range 99 {
		wheel = append(wheel, wgraph.Edge{U: v, V: 99, Weight: 1}, wgraph.Edge{U: v, V: (v + 1) % 99, Weight: 1})
	}
	g := testkit.Must(wgraph.New(100, wheel))
	require.InDelta(t, 1.5, meanStretch(g, forest(t, g, 0)), 1e-9)
}
