package spectral_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/generate"
	"github.com/specsparse/specsparse/internal/testkit"
	"github.com/specsparse/specsparse/spectral"
	"github.com/specsparse/specsparse/wgraph"
)

func TestAReductionKeepsTheResistances(t *testing.T) {
	g := testkit.Joined([]*wgraph.Graph{testkit.Spread(testkit.Must(generate.Grid(12, 15)), 4), testkit.Must(generate.Complete(5)), testkit.Must(generate.Complete(3))})
	terminals := []int{17, 3, 186, 101, 179}
	for _, scale := range []float64{1, 1e-300, 1e300} {
		r := testkit.Must(spectral.Reduce(t.Context(), testkit.Scaled(g, scale), terminals, nil))
		require.Equal(t, []int{6, 1, 5}, []int{r.Graph.NumEdges(), r.DroppedComponents, r.DroppedVertices})
		require.Less(t, r.Bounds.Epsilon, 1e-11)
		before, after := testkit.Resistance(t, g), testkit.Resistance(t, testkit.Scaled(r.Graph, 1/scale))
		for _, e := range r.Graph.Edges() {
			require.InEpsilon(t, before(terminals[e.U], terminals[e.V]), after(e.U, e.V), 1e-9)
		}
	}
}

func TestASparseReductionIsWithinItsBounds(t *testing.T) {
	t.Parallel()
	cases := map[int]int{120: 25} // terminals, and the side of the grid
	if !testing.Short() {
		cases[1020] = 42 // too many to be reduced exactly
	}
	for count, side := range cases {
		g := testkit.Spread(testkit.Must(generate.GridPower(side, side, 2)), 2)
		terminals := testkit.Some(g, count)
		r := testkit.Must(spectral.Reduce(t.Context(), g, terminals, &spectral.ReduceOptions{Epsilon: 0.3, Effort: spectral.Fast}))
		low, high := testkit.Extremes(t, testkit.Schur(g, terminals), r.Graph)
		require.True(t, r.Bounds.LambdaMin <= low && high <= r.Bounds.LambdaMax && r.Bounds.Epsilon <= 0.3, "%v: %g, %g", r.Bounds, low, high)
		require.Less(t, r.Graph.NumEdges(), 10*count)
		require.Empty(t, r.Warnings)
	}
}

func TestReduceRefuses(t *testing.T) {
	g := testkit.Must(generate.Grid(3, 3))
	for want, terminals := range map[string][]int{"only once": {1, 2, 1}, "9 vertices": {0, 9}, "at least 1": {}} {
		_, err := spectral.Reduce(t.Context(), g, terminals, nil)
		require.ErrorAs(t, err, new(*wgraph.ArgumentError))
		require.ErrorContains(t, err, want)
	}
	g = testkit.Must(generate.Grid(250, 250))
	_, err := spectral.Reduce(t.Context(), g, testkit.Some(g, 12_000), nil)
	require.ErrorContains(t, err, "ReduceOptions.Epsilon")
}
