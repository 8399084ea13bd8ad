package testkit

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/wgraph"
)

// RequireSubgraph checks that h has g's vertices, and that ids names an edge of g for each of its edges.
func RequireSubgraph(t testing.TB, g, h *wgraph.Graph, ids []int) {
	t.Helper()
	require.Equal(t, g.NumVertices(), h.NumVertices())
	require.Len(t, ids, h.NumEdges())
	for id, e := range h.Edges() {
		if own := g.Edge(ids[id]); own.U != e.U || own.V != e.V || !(e.Weight > 0) {
			t.Fatalf("edge %v stands for %v", e, own)
		}
	}
}

// Bounds has the fields of laplacian.Bounds, which converts to it.
type Bounds struct {
	Epsilon, LambdaMin, LambdaMax, FailureProbability float64
}

// RequireTrueBounds checks that what was certified of h is true, and nearly tight.
func RequireTrueBounds(t testing.TB, g, h *wgraph.Graph, b Bounds) {
	t.Helper()
	low, high := Extremes(t, g, h)
	require.LessOrEqual(t, b.LambdaMin, low+1e-6)
	require.GreaterOrEqual(t, b.LambdaMax, high-1e-6)
	require.Equal(t, max(1-b.LambdaMin, b.LambdaMax-1), b.Epsilon)
	require.InDelta(t, max(1-low, high-1), b.Epsilon, 0.03)
	require.True(t, low < 1e-5 || b.LambdaMax/b.LambdaMin <= 1.1*high/low, "the condition number is loose")
	require.LessOrEqual(t, b.FailureProbability, 1e-6)
}

// MeanWeights calls draw with each seed below seeds. It returns each edge's mean weight in the samples
// over its weight in g, and the mean share of the edges that a sample keeps.
func MeanWeights(g *wgraph.Graph, seeds int, draw func(seed uint64) (h *wgraph.Graph, ids []int)) (means []float64, kept float64) {
	means, list := make([]float64, g.NumEdges()), Edges(g)
	for seed := range uint64(seeds) {
		h, ids := draw(seed)
		for id, e := range h.Edges() {
			means[ids[id]] += e.Weight / list[ids[id]].Weight / float64(seeds)
		}
		kept += float64(h.NumEdges()) / float64(seeds*g.NumEdges())
	}
	return means, kept
}
