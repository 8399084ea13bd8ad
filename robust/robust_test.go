package robust_test

import (
	"context"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/generate"
	"github.com/specsparse/specsparse/internal/testkit"
	"github.com/specsparse/specsparse/robust"
	"github.com/specsparse/specsparse/wgraph"
)

func scores(t *testing.T, g *wgraph.Graph, opts robust.Options) []float64 {
	return testkit.Must(robust.Edges(t.Context(), g, &opts))
}

// An estimate is the true value rounded down to a level, so it is within a factor of two.
func TestABridgeHasHalfItsResistance(t *testing.T) {
	clique := testkit.Must(generate.Complete(12))
	for _, w := range []float64{1e-9, 0.3, 1, 700} {
		g := testkit.Joined([]*wgraph.Graph{clique, clique}, wgraph.Edge{U: 0, V: 12, Weight: w})
		bridge, _ := g.EdgeID(0, 12)
		q := scores(t, g, robust.Options{Repetitions: 401})[bridge]
		require.True(t, w*q >= 0.24 && w*q <= 0.55, "w·q = %g", w*q)
	}
}

// A bridge is missing, and so far, with probability 1−δ at the rate δ/w. The default repetitions
// must hold even the unluckiest of many bridges near that.
func TestBridgesScoreAboutDelta(t *testing.T) {
	path := testkit.Must(generate.Grid(1000, 1))
	for _, delta := range []float64{0.01, 0.05, 0.14, 0.3, 0.9} {
		q := scores(t, path, robust.Options{Delta: delta})
		slices.Sort(q)
		median := q[len(q)/2]
		require.True(t, median > delta/2 && median <= delta, "δ = %g: median %g", delta, median)
		require.Greater(t, q[0], delta/16, "δ = %g", delta)
	}
}

func TestLemmas(t *testing.T) {
	for name, g := range testkit.Zoo() {
		if g.NumEdges() == 0 {
			require.Empty(t, scores(t, g, robust.Options{}))
			continue
		}
		n := float64(g.NumVertices())
		kappa, resistance := max(3, math.Log2(n)), testkit.Resistance(t, g)
		q, sum := scores(t, g, robust.Options{Repetitions: 21}), 0.0
		for id, e := range g.Edges() {
			// Lemma 12's bound for q, which is stronger than Lemma 19's δR/(4κ²) for q̂.
			if r := resistance(e.U, e.V); q[id] < r/(2*kappa) {
				t.Fatalf("%s: edge %v has q̂ = %g and R = %g", name, e, q[id], r)
			}
			sum += e.Weight * q[id]
		}
		require.Less(t, sum, n, name)
	}
}

func TestScoresScaleInverselyWithWeights(t *testing.T) {
	g := testkit.Must(generate.LogUniform(testkit.Must(generate.GNP(60, 0.4, 1)), 0.01, 100, 1))
	want := scores(t, g, robust.Options{})
	for _, c := range []float64{1e-290, 0.37, 1e12} {
		for id, q := range scores(t, testkit.Scaled(g, c), robust.Options{}) {
			require.InEpsilon(t, want[id], c*q, 1e-9)
		}
	}
}

// With a large κ the way round the ring counts as a path, and a link is no longer a bridge.
func TestKappaDecidesWhetherTheLongWayCounts(t *testing.T) {
	ring := testkit.Reweighted(testkit.Must(generate.RingOfCliques(30, 5, 1)), func(_ int, e wgraph.Edge) float64 {
		if e.U < 5 && e.V >= 5 && e.V < 10 {
			return 1
		}
		return 100
	})
	for id, e := range ring.Edges() {
		if e.Weight == 1 {
			require.GreaterOrEqual(t, scores(t, ring, robust.Options{Kappa: 3, Repetitions: 51})[id], 0.25)
			require.LessOrEqual(t, scores(t, ring, robust.Options{Kappa: 30, Repetitions: 51})[id], 0.01)
		}
	}
}

func TestOracleAnswersAnyPair(t *testing.T) {
	part := testkit.Must(generate.Geometric(120, 2, 0.3, 1))
	g := testkit.Joined([]*wgraph.Graph{part, testkit.Must(generate.Complete(3))})
	o := testkit.Must(robust.NewOracle(t.Context(), g, nil))
	q, resistance := scores(t, g, robust.Options{}), testkit.Resistance(t, g)
	for id, e := range g.Edges() {
		require.Equal(t, q[id], o.Query(e.V, e.U))
	}
	for v := 1; v < 120; v++ {
		require.GreaterOrEqual(t, o.Query(0, v), resistance(0, v)/14)
		require.LessOrEqual(t, o.Query(0, v), 1.0)
	}
	require.Zero(t, o.Query(4, 4))
	require.Equal(t, math.Inf(1), o.Query(4, 121))
	require.True(t, math.IsNaN(o.Query(4, 123)))
}

// Edges takes this many repetitions in turns, and an Oracle holds them all.
func TestEdgesAndOracleAgreeAtASmallDelta(t *testing.T) {
	ring := testkit.Must(generate.LogUniform(testkit.Must(generate.RingOfCliques(5, 30, 2)), 1, 20, 1))
	g := testkit.Joined([]*wgraph.Graph{ring, testkit.Must(generate.Complete(3))}, wgraph.Edge{U: 0, V: 70}, wgraph.Edge{U: 0, V: 151})
	for _, opts := range []robust.Options{{Delta: 0.14}, {Delta: 0.2, Kappa: 3}} {
		o, q := testkit.Must(robust.NewOracle(t.Context(), g, &opts)), scores(t, g, opts)
		for id, e := range g.Edges() {
			require.Equal(t, o.Query(e.U, e.V), q[id])
		}
	}
}

func TestSameScoresAtAnyThreadCount(t *testing.T) {
	g := testkit.Must(generate.RingOfCliques(10, 120, 3))
	testkit.SameAtAnyThreadCount(t, func() any { return scores(t, g, robust.Options{Seed: 3}) })
}

func TestBadOptions(t *testing.T) {
	for _, opts := range []robust.Options{{Kappa: 0.5}, {Kappa: math.NaN()}, {Delta: 1}, {Delta: -1}, {Delta: 1e-300}, {Repetitions: -1}} {
		_, err := robust.Edges(t.Context(), new(wgraph.Graph), &opts)
		require.ErrorAs(t, err, new(*wgraph.ArgumentError))
	}
}

func ExampleEdges() {
	g, _ := generate.Barbell(50, 0)
	q, _ := robust.Edges(context.Background(), g, &robust.Options{Repetitions: 31})
	bridge, _ := g.EdgeID(49, 50)
	inside, _ := g.EdgeID(0, 1)
	fmt.Println("the bridge scores far higher:", q[bridge] >= 8*q[inside])
	// Output: the bridge scores far higher: true
}
