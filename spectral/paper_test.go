package spectral_test

import (
	"context"
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/generate"
	"github.com/specsparse/specsparse/internal/testkit"
	"github.com/specsparse/specsparse/laplacian/laplaciantest"
	"github.com/specsparse/specsparse/robust"
	"github.com/specsparse/specsparse/spanner"
	"github.com/specsparse/specsparse/spectral"
	"github.com/specsparse/specsparse/wgraph"
)

// Measuring and mending make up for a broken algorithm, so these tests run without them.

// By the degrees alone a link looks like any edge, and about one in three would be kept.
func TestTheScoreFindsThinCuts(t *testing.T) {
	const size = 100
	g := testkit.Must(generate.RingOfCliques(8, size, 3))
	for seed := range uint64(3) {
		h := sparsify(t, g, spectral.Options{Check: spectral.None, Seed: seed}).Graph
		require.Less(t, h.NumEdges(), g.NumEdges()*2/5)
		for _, e := range g.Edges() {
			if e.U/size != e.V/size {
				_, kept := h.EdgeID(e.U, e.V)
				require.True(t, kept, "link %v", e)
			}
		}
	}
}

// A light edge between the far ends of a band has a high resistance. Only a finite κ sees that, so
// an unchecked run has one, and a checked run finds the edge by measuring.
func TestLightShortcutsAreKept(t *testing.T) {
	const n = 2000
	var shortcuts []wgraph.Edge
	for u := 0; u < n/2; u += 200 {
		shortcuts = append(shortcuts, wgraph.Edge{U: u, V: u + n/2, Weight: 0.1})
	}
	g := testkit.Joined([]*wgraph.Graph{testkit.Must(generate.GridPower(n, 1, 8))}, shortcuts...)
	kept := func(opts spectral.Options) (count int) {
		h := sparsify(t, g, opts).Graph
		for _, e := range shortcuts {
			if _, ok := h.EdgeID(e.U, e.V); ok {
				count++
			}
		}
		return count
	}
	require.Equal(t, len(shortcuts), kept(spectral.Options{Check: spectral.None}))
	require.Less(t, kept(spectral.Options{Check: spectral.None, Kappa: math.Inf(1)}), len(shortcuts))
	laplaciantest.Approximates(t, g, sparsify(t, g, spectral.Options{Effort: spectral.Fast}).Graph, 0.5)
}

func TestRawRobustSamplesByTheEstimate(t *testing.T) {
	const x = 10
	g := testkit.Must(generate.LogUniform(testkit.Must(generate.Barbell(60, 4)), 1, 3, 1))
	for _, p := range []robust.Options{{Seed: 1}, {Seed: 2, Kappa: 2, Repetitions: 11}} {
		q := testkit.Must(robust.Edges(t.Context(), g, &p))
		r := sparsify(t, g, spectral.Options{Raw: true, Oversample: x, Check: spectral.None, Kappa: p.Kappa, Repetitions: p.Repetitions, Seed: p.Seed})
		expected := 0.0
		for id, e := range g.Edges() {
			expected += min(1, x*e.Weight*q[id])
		}
		require.InEpsilon(t, expected, r.Graph.NumEdges(), 0.15)
		for id, e := range r.Graph.Edges() {
			w := g.Edge(r.EdgeIDs[id]).Weight
			require.InEpsilon(t, w/min(1, x*w*q[r.EdgeIDs[id]]), e.Weight, 1e-12)
		}
		_, components := r.Graph.Components()
		require.Equal(t, 1, components)
		require.Less(t, r.Graph.NumEdges(), g.NumEdges()/2)
	}
}

func rawRounds(t *testing.T, g *wgraph.Graph, rounds float64, opts spectral.Options) *wgraph.Graph {
	opts.Method, opts.Raw, opts.Oversample, opts.Check = spectral.Spanner, true, rounds, spectral.None
	return sparsify(t, g, opts).Graph
}

func TestARoundTakesOnlyEdgesOfItsSpanners(t *testing.T) {
	g, offered := testkit.Must(generate.Complete(100)), 0
	firstEdge := func(_ context.Context, _ *wgraph.Graph, stretch float64, _ uint64) ([]int, error) {
		require.Equal(t, 4.0, stretch)
		offered++
		return []int{0}, nil
	}
	h := rawRounds(t, g, 1, spectral.Options{Spanner: firstEdge, Kappa: 4})
	require.Positive(t, h.NumEdges())
	require.LessOrEqual(t, h.NumEdges(), offered)
	require.Greater(t, rawRounds(t, g, 1, spectral.Options{Spanner: spanner.Greedy, Kappa: 4}).NumEdges(), 2*offered)
}

// Every spanner of a forest is that forest, so on a path Algorithm 5 has no bias.
func TestRoundsAverageToTheWeightsOfAPath(t *testing.T) {
	g := testkit.Must(generate.LogUniform(testkit.Must(generate.Grid(100, 1)), 1, 50, 1))
	h, mean := rawRounds(t, g, 2000, spectral.Options{}), 0.0
	require.Equal(t, g.NumEdges(), h.NumEdges())
	for id, e := range h.Edges() {
		mean += e.Weight / g.Edge(id).Weight / float64(g.NumEdges())
	}
	require.InDelta(t, 1, mean, 0.02)
}

// At δ = ε a bridge has w·q̂ between about ε/2 and ε, and that is its chance in one round.
func TestSpannersEstimateAtTheErrorAsked(t *testing.T) {
	g := testkit.Must(generate.Grid(4000, 1))
	for _, epsilon := range []float64{0.05, 0.14} {
		share := float64(rawRounds(t, g, 1, spectral.Options{Epsilon: epsilon}).NumEdges()) / float64(g.NumEdges())
		require.True(t, share > epsilon/2.5 && share < 1.2*epsilon, "a round at ε = %g takes %g of the bridges", epsilon, share)
	}
}

func TestSmallErrorsLoseNoBridge(t *testing.T) {
	g := testkit.Must(generate.Grid(300, 1))
	for seed := range uint64(3) {
		opts := spectral.Options{Epsilon: 0.14, Seed: seed}
		require.Equal(t, g.NumEdges(), rawRounds(t, g, 600, opts).NumEdges())
		opts.Repetitions = 7
		require.Less(t, rawRounds(t, g, 600, opts).NumEdges(), g.NumEdges(), "so few repetitions underrate some bridge")
	}
}
