package cut

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/generate"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/sys/rng"
	"github.com/specsparse/specsparse/internal/testkit"
	"github.com/specsparse/specsparse/wgraph"
)

// The graph and the constant are those of TestRawSamplersAreUnbiased.
func TestHalvingRunsSeveralRounds(t *testing.T) {
	g := (*csr.Graph)(testkit.Must(generate.Complete(70)))
	for _, weak := range []weakFunc{weakByContraction, weakByForests} {
		s := testkit.Must(halve(t.Context(), g, 0.5, weak, 1))
		require.GreaterOrEqual(t, s.rounds, 2)
		require.Less(t, s.compress(niRate, 2).M(), s.size)
	}
}

func TestPackingIsRepeated(t *testing.T) {
	g, sizes := (*csr.Graph)(testkit.Must(generate.Complete(70))), []int{}
	for until := range 2 {
		sizes = append(sizes, testkit.Must(repeatPacking(t.Context(), g, 0.5, until, 1)).M())
	}
	require.IsIncreasing(t, append(sizes, g.M()))
}

// Forests alone set aside k·n edges of the cliques. Contraction leaves only what joins them.
func TestContractionFindsTheThinCut(t *testing.T) {
	clique := testkit.Must(generate.Complete(40))
	g := (*csr.Graph)(testkit.Joined([]*wgraph.Graph{clique, clique}, wgraph.Edge{U: 0, V: 40, Weight: 1}, wgraph.Edge{U: 1, V: 41, Weight: 1}))
	var ids []int32
	g.Each(func(id, _, _ int32, _ float64) { ids = append(ids, id) })
	weak, count := testkit.Must(weakByContraction(t.Context(), g, ids, 3)), 0
	g.Each(func(id, u, v int32, _ float64) {
		require.True(t, weak[id] || u/40 == v/40)
		if weak[id] {
			count++
		}
	})
	require.Less(t, count, 3*40)
}

func TestBinomialHasTheRightMoments(t *testing.T) {
	const n, p, steps = 16, 0.14, 100_000
	var mean, square float64
	for i := range uint64(steps) {
		r := binomial(n, p, rng.Key(1).Float(i))
		mean, square = mean+r/steps, square+r*r/steps
	}
	require.InEpsilon(t, n*p, mean, 0.01)
	require.InEpsilon(t, n*p*(1-p), square-mean*mean, 0.02)
}
