package wgraph_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/specsparse/specsparse/wgraph"
)

const maxVertices = 12

// drawEdges draws a small edge list with loops and repeats. Its weights add without rounding.
func drawEdges(t *rapid.T) (n int, edges []wgraph.Edge) {
	n = rapid.IntRange(1, maxVertices).Draw(t, "n")
	vertex, weight := rapid.IntRange(0, n-1), rapid.SampledFrom([]float64{1, 0.25, 3})
	return n, rapid.SliceOf(rapid.Custom(func(t *rapid.T) wgraph.Edge {
		return wgraph.Edge{U: vertex.Draw(t, "u"), V: vertex.Draw(t, "v"), Weight: weight.Draw(t, "w")}
	})).Draw(t, "edges")
}

func edgesOf(g *wgraph.Graph) []wgraph.Edge {
	var edges []wgraph.Edge
	for _, e := range g.Edges() {
		edges = append(edges, e)
	}
	return edges
}

func TestAgainstAdjacencyMatrix(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n, edges := drawEdges(t)
		var matrix [maxVertices][maxVertices]float64
		for _, e := range edges {
			if e.U != e.V {
				matrix[e.U][e.V] += e.Weight
				matrix[e.V][e.U] += e.Weight
			}
		}
		g, err := wgraph.New(n, edges)
		require.NoError(t, err)

		var want []wgraph.Edge
		total, weighted := 0.0, false
		for u := range n {
			var row [maxVertices]float64
			degree, last := 0.0, -1
			for v, w := range g.Neighbors(u) {
				require.Greater(t, v, last)
				row[v], degree, last = w, degree+w, v
			}
			require.Equal(t, matrix[u], row)
			require.Equal(t, degree, g.Degrees()[u])
			for v := u; v < n; v++ {
				w := matrix[u][v]
				id, ok := g.EdgeID(v, u)
				require.Equal(t, w > 0, ok)
				if ok {
					require.Equal(t, len(want), id)
					want = append(want, wgraph.Edge{U: u, V: v, Weight: w})
					require.Equal(t, want[id], g.Edge(id))
					total, weighted = total+w, weighted || w != 1
				}
			}
		}
		require.Equal(t, want, edgesOf(g))
		require.Equal(t, total, g.TotalWeight())
		require.Equal(t, weighted, g.Weighted())

		var ids []int
		var kept []wgraph.Edge
		for id, e := range want {
			if rapid.Bool().Draw(t, "keep") {
				ids, kept = append(ids, id), append(kept, e)
			}
		}
		sub, err := g.Subgraph(ids)
		require.NoError(t, err)
		require.Equal(t, n, sub.NumVertices())
		require.Equal(t, kept, edgesOf(sub))
	})
}

func TestZeroValue(t *testing.T) {
	var g wgraph.Graph
	_, components := g.Components()
	_, found := g.EdgeID(0, 0)
	assert.Zero(t, g.NumVertices()+g.NumEdges()+components)
	assert.False(t, found)
	assert.Empty(t, edgesOf(&g))
}

func TestRefusals(t *testing.T) {
	huge := wgraph.Edge{V: 1, Weight: math.MaxFloat64}
	for _, edges := range [][]wgraph.Edge{
		{{U: -1, Weight: 1}}, {{V: 2, Weight: 1}}, {{V: 1, Weight: -1}},
		{{V: 1, Weight: math.NaN()}}, {{V: 1, Weight: math.Inf(1)}}, {huge, huge},
	} {
		_, err := wgraph.New(2, edges)
		assert.ErrorAs(t, err, new(*wgraph.EdgeError), "%v", edges)
	}
	_, err := wgraph.New(-1, nil)
	assert.ErrorAs(t, err, new(*wgraph.ArgumentError))

	g, err := wgraph.New(3, []wgraph.Edge{{V: 1, Weight: 1}, {V: 2, Weight: 1}})
	require.NoError(t, err)
	for _, ids := range [][]int{{-1}, {2}, {1, 0}, {1, 1}} {
		_, err := g.Subgraph(ids)
		assert.ErrorAs(t, err, new(*wgraph.ArgumentError), "%v", ids)
	}
}
