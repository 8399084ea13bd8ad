package kron

import (
	"context"
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/generate"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/linalg/bounds"
	"github.com/specsparse/specsparse/internal/linalg/proof"
	"github.com/specsparse/specsparse/internal/testkit"
	"github.com/specsparse/specsparse/wgraph"
)

// reduced returns a network with some terminals, and its true reduction.
func reduced(g *wgraph.Graph, count int) (*Network, *wgraph.Graph) {
	terminals := testkit.Some(g, count)
	return New((*csr.Graph)(g), testkit.Must(edges.Distinct("", terminals, g.NumVertices())), 1, nil), testkit.Schur(g, terminals)
}

func TestEliminationGetsEveryWeightRight(t *testing.T) {
	graphs := testkit.Zoo()
	graphs["wide grid"] = testkit.Spread(testkit.Must(generate.Grid(20, 25)), 20)
	for name, g := range graphs {
		if g.NumEdges() == 0 {
			continue
		}
		n, want := reduced(g, 1+g.NumVertices()/8)
		h, off, err := n.Eliminated(t.Context(), math.Inf(1))
		require.NoError(t, err)
		require.Less(t, off, 1e-10)
		require.Equal(t, want.NumEdges(), h.M(), name)
		require.LessOrEqual(t, int64(h.M()), n.Edges(), name)
		for id, e := range want.Edges() {
			require.InEpsilon(t, e.Weight, h.Weight(int32(id)), 1e-12, name)
		}
	}
}

func TestEliminationStopsAtItsWork(t *testing.T) {
	n, _ := reduced(testkit.Must(generate.Complete(100)), 10)
	h, _, err := n.Eliminated(t.Context(), 1e5)
	require.NoError(t, err)
	require.Nil(t, h)
}

func TestSolvesAreWithinTheirBound(t *testing.T) {
	for name, g := range map[string]*wgraph.Graph{
		"grid":   testkit.Spread(testkit.Must(generate.Grid(30, 40)), 4),
		"pieces": testkit.Joined([]*wgraph.Graph{testkit.Must(generate.Grid(1, 200)), testkit.Must(generate.PowerLaw(300, 8, 2.5, 1))}),
	} {
		n, want := reduced(g, 40)
		for _, aim := range []float64{1e-7, 1e3} { // the second stops after one round
			h, off, err := n.bySolves(t.Context(), aim)
			require.NoError(t, err)
			require.LessOrEqual(t, h.M(), want.NumEdges(), name)
			require.LessOrEqual(t, testkit.Epsilon(t, want, (*wgraph.Graph)(h)), off+1e-12, name)
			require.True(t, aim > 1 || off < 1e-6, "%s: %g", name, off)
		}
	}
}

func TestAFinerSampleIsNearer(t *testing.T) {
	n, want := reduced(testkit.Spread(testkit.Must(generate.Grid(30, 30)), 2), 150)
	for fineness, most := range map[float64]float64{16: 0.3, 256: 0.03, 1e30: 1e-9} {
		h := testkit.Must(n.Sampled(t.Context(), fineness))
		require.Less(t, testkit.Epsilon(t, want, (*wgraph.Graph)(h)), most, fineness)
	}
}

func TestConfirmPassesOnlyTrueClaims(t *testing.T) {
	n, want := reduced(testkit.Spread(testkit.Must(generate.Grid(20, 20)), 2), 80)
	h := testkit.Shaken(want)
	low, high := testkit.Extremes(t, want, h)
	verdict := func(low, high float64) proof.Verdict {
		return testkit.Must(n.Confirm(t.Context(), (*csr.Graph)(h), bounds.Range{Low: low, High: high}, bounds.NewRisk(0)))
	}
	require.Equal(t, proof.Certified, verdict(low-0.002, high+0.002))
	require.Equal(t, proof.Refuted, verdict(low+0.002, high+0.002))
	require.Equal(t, proof.Refuted, verdict(low-0.002, high-0.002))

	// Potentials that have not settled make the graph look stronger than it is, and so h weaker.
	n.schur.Extend = func(_ context.Context, held [][]float64, _ float64) (extended [][]float64, _ error) {
		for range held {
			extended = append(extended, make([]float64, n.schur.Graph.N()))
		}
		return extended, nil
	}
	require.NotEqual(t, proof.Certified, verdict(0, high-0.002))
}
