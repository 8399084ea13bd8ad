package cut_test

import (
	"context"
	"fmt"
	"log"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/cut"
	"github.com/specsparse/specsparse/generate"
	"github.com/specsparse/specsparse/internal/testkit"
	"github.com/specsparse/specsparse/wgraph"
)

func TestMinCutBetweenInAnyUnit(t *testing.T) {
	for _, w := range []float64{1, 0x1p-1060, 0x1p1020} {
		// The path 0-1-2-3, and vertex 4, which only an edge of weight zero holds.
		g := testkit.Must(wgraph.New(5, []wgraph.Edge{{U: 0, V: 1, Weight: 3 * w}, {U: 1, V: 2, Weight: w}, {U: 2, V: 3, Weight: 2 * w}, {U: 3, V: 4}}))
		for _, c := range []struct {
			s, t   int
			weight float64
			side   []int
		}{{0, 3, w, []int{0, 1}}, {3, 0, w, []int{2, 3}}, {1, 0, 3 * w, []int{1, 2, 3}}, {3, 4, 0, []int{0, 1, 2, 3}}} {
			weight, side, err := cut.MinCutBetween(t.Context(), g, c.s, c.t)
			require.NoError(t, err)
			require.Equal(t, c.weight, weight)
			require.Equal(t, c.side, side)
		}
	}
}

func TestMinCutsRefuseBadArguments(t *testing.T) {
	g := testkit.Must(generate.Complete(3))
	for _, c := range []struct {
		g    *wgraph.Graph
		s, t int
	}{{nil, 0, 1}, {new(wgraph.Graph), 0, 1}, {g, 1, 1}, {g, -1, 1}, {g, 0, 3}} {
		_, _, err := cut.MinCutBetween(t.Context(), c.g, c.s, c.t)
		require.ErrorAs(t, err, new(*wgraph.ArgumentError))
		_, err = cut.ApproximateMinCutBetween(t.Context(), c.g, c.s, c.t, nil)
		require.ErrorAs(t, err, new(*wgraph.ArgumentError))
	}
	_, err := cut.ApproximateMinCut(t.Context(), testkit.Must(wgraph.New(1, nil)), nil)
	require.ErrorAs(t, err, new(*wgraph.ArgumentError))
}

func TestApproximateMinCutsKeepTheirGuarantee(t *testing.T) {
	const n = 60
	clique := testkit.Must(generate.Complete(n))
	var links []wgraph.Edge
	for v := range n {
		links = append(links, wgraph.Edge{U: v, V: n + v, Weight: 0.25})
	}
	g := testkit.Joined([]*wgraph.Graph{clique, clique}, links...)
	check := func(a *cut.Approximation, least float64) {
		weight := 0.0
		for _, e := range g.Edges() {
			if slices.Contains(a.Side, e.U) != slices.Contains(a.Side, e.V) {
				weight += e.Weight
			}
		}
		require.Equal(t, weight, a.Weight)
		require.Less(t, a.Sparsifier.Graph.NumEdges(), g.NumEdges()/2)
		require.LessOrEqual(t, a.LowerBound, least)
		require.LessOrEqual(t, a.Weight, a.LowerBound*a.Sparsifier.Bounds.ConditionNumber())
	}
	opts := &cut.Options{Effort: cut.Fast}
	check(testkit.Must(cut.ApproximateMinCut(t.Context(), g, opts)), n*0.25)
	between := testkit.Must(cut.ApproximateMinCutBetween(t.Context(), g, 0, 1, opts))
	check(between, n-1+0.25)
	require.Contains(t, between.Side, 0)
	require.NotContains(t, between.Side, 1)

	require.Zero(t, testkit.Must(cut.ApproximateMinCut(t.Context(), g, &cut.Options{Check: cut.None})).LowerBound)
	apart := testkit.Must(cut.ApproximateMinCut(t.Context(), testkit.Must(wgraph.New(2, nil)), nil))
	require.Zero(t, apart.Weight+apart.LowerBound)
}

func ExampleMinCutBetween() {
	g, err := generate.Barbell(4, 0) // two cliques and a bridge
	if err != nil {
		log.Fatal(err)
	}
	weight, side, err := cut.MinCutBetween(context.Background(), g, 7, 0)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(weight, side)
	// Output: 1 [4 5 6 7]
}
