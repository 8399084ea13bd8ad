package stream

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/internal/testkit"
	"github.com/specsparse/specsparse/wgraph"
)

func weightAcrossMask(list []wgraph.Edge, side int) (sum float64) {
	for _, e := range list {
		if side>>e.U&1 != side>>e.V&1 {
			sum += e.Weight
		}
	}
	return sum
}

func TestCertificateAgainstEveryCut(t *testing.T) {
	const n = 10
	for seed := range uint64(60) {
		r := rand.New(rand.NewPCG(seed, 0))
		k, list := float64(1+r.IntN(8)), []wgraph.Edge{{U: n - 1, V: n - 1}}
		for range 300 {
			// Two halves with few edges between them. Sums of quarters are exact.
			e := wgraph.Edge{U: r.IntN(n), V: r.IntN(n), Weight: 1}
			if seed%2 == 1 {
				e.Weight = float64(1+r.IntN(8)) / 4
			}
			if e.U%2 == e.V%2 || r.IntN(40) == 0 {
				list = append(list, e)
			}
		}
		// So little memory makes the buffer fill several times.
		src := &countedPasses{edges: list}
		res, err := Certificate(t.Context(), src, k, &Options{Memory: 6000})
		require.NoError(t, err)
		require.Equal(t, 1, src.passes)
		kept := testkit.Edges(res.Graph)
		for side := range 1 << (n - 1) {
			if g, h := weightAcrossMask(list, side), weightAcrossMask(kept, side); h > g || h < min(g, k) {
				t.Fatalf("seed %d: a cut of weight %g has %g in a %g-certificate", seed, g, h, k)
			}
		}
	}
}

func TestCertificateIsSparseAndKeepsALateBridge(t *testing.T) {
	const n, k = 400, 3
	bridge := wgraph.Edge{U: 7, V: n, Weight: 1e-9}
	res, err := Certificate(t.Context(), &countedPasses{edges: append(testkit.Edges(completeGraph(n)), bridge)}, k, nil)
	require.NoError(t, err)
	require.LessOrEqual(t, res.Graph.NumEdges(), k*n)
	require.Contains(t, testkit.Edges(res.Graph), bridge)
}

func TestCertificateLimits(t *testing.T) {
	res, err := Certificate(t.Context(), &countedPasses{}, 1, nil)
	require.NoError(t, err)
	require.Zero(t, res.Graph.NumVertices())
	for _, k := range []float64{0, -1, math.NaN()} {
		_, err = Certificate(t.Context(), &countedPasses{}, k, nil)
		require.ErrorAs(t, err, new(*wgraph.ArgumentError))
	}
	for _, list := range [][]wgraph.Edge{testkit.Edges(completeGraph(200)), {{V: 2e9, Weight: 1}}, {{U: 2e9, V: 2e9}}} {
		_, err = Certificate(t.Context(), &countedPasses{edges: list}, 100, &Options{Memory: 1 << 19})
		require.ErrorAs(t, err, new(*MemoryError))
	}
}
