package optimise

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/generate"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/linalg/bounds"
	"github.com/specsparse/specsparse/internal/linalg/passes"
	"github.com/specsparse/specsparse/internal/sys/rng"
	"github.com/specsparse/specsparse/internal/testkit"
	"github.com/specsparse/specsparse/wgraph"
)

// someOf returns each of m ids with the given chance.
func someOf(m int, chance float64) (ids []int32) {
	for id := range int32(m) {
		if rng.Key(m).Float(uint64(id)) < chance {
			ids = append(ids, id)
		}
	}
	return ids
}

func TestMeasuringPolishingAndDroppingAgreeWithADenseSolve(t *testing.T) {
	g := testkit.Must(generate.GNP(120, 0.6, 1))
	src, h := edges.InMemory((*csr.Graph)(g)), (*csr.Graph)(g).Subgraph(someOf(g.NumEdges(), 0.25), nil)
	for _, basis := range []Basis{Clustered, Full, Apart} {
		o := &Optimiser{
			Space: new(passes.Multiplier),
			Plan:  Plan{Steps: 100, MeasureSteps: SettlingSteps, Accuracy: 0.005},
			G:     src, Degrees: g.Degrees(), Basis: basis, OnPass: func(string) {},
		}
		s := NewSubgraph(edges.Reweighable(h), slices.Repeat([]float64{4}, h.M()), 0.5)
		trueError := func() float64 {
			low, high := testkit.Extremes(t, g, (*wgraph.Graph)(s.Graph()))
			return Centred(low, high)
		}
		requireMeasured := func() {
			low, high := testkit.Extremes(t, g, (*wgraph.Graph)(s.Graph()))
			require.InEpsilon(t, low, s.Ratios[bounds.Low], 0.02, basis)
			require.InEpsilon(t, high, s.Ratios[bounds.High], 0.02, basis)
		}
		before := trueError()
		require.NoError(t, o.Start(t.Context(), s))
		requireMeasured()
		require.NoError(t, o.Polish(t.Context(), s, 0))
		requireMeasured()
		require.Less(t, trueError(), 0.8*before, basis)

		kept := someOf(h.M(), 0.9)
		s.Keep(kept)
		require.Equal(t, len(kept), s.Graph().M())
		require.NoError(t, o.Measure(t.Context(), s))
		requireMeasured()
	}
}
