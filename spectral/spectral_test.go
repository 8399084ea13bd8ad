package spectral_test

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/generate"
	"github.com/specsparse/specsparse/internal/testkit"
	"github.com/specsparse/specsparse/laplacian/laplaciantest"
	"github.com/specsparse/specsparse/spanner"
	"github.com/specsparse/specsparse/spectral"
	"github.com/specsparse/specsparse/wgraph"
)

var methods = []spectral.Method{spectral.Robust, spectral.Spanner, spectral.Resistance}

func sparsify(t *testing.T, g *wgraph.Graph, opts spectral.Options) *spectral.Result {
	t.Helper()
	r, err := spectral.Sparsify(t.Context(), g, &opts)
	require.NoError(t, err)
	testkit.RequireSubgraph(t, g, r.Graph, r.EdgeIDs)
	return r
}

func requireTrueBounds(t *testing.T, g *wgraph.Graph, r *spectral.Result) {
	t.Helper()
	testkit.RequireTrueBounds(t, g, r.Graph, testkit.Bounds(*r.Bounds))
}

func TestClaimsAreTrue(t *testing.T) {
	for name, g := range testkit.Zoo() {
		if testing.Short() && g.NumEdges() > 4000 {
			continue
		}
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			for _, opts := range []spectral.Options{{Epsilon: 0.25}, {Epsilon: 0.9, Effort: spectral.Fast}, {Epsilon: 0.6, Method: spectral.Resistance}, {Epsilon: 0.5, Method: spectral.Spanner}} {
				r := sparsify(t, g, opts)
				requireTrueBounds(t, g, r)
				require.LessOrEqual(t, r.Bounds.Epsilon, opts.Epsilon)
				// Twice a Ramanujan graph's edges.
				require.LessOrEqual(t, float64(r.Graph.NumEdges()), 4*float64(g.NumVertices())/(opts.Epsilon*opts.Epsilon))
			}
		})
	}
}

func TestMoreEffortKeepsFewerEdges(t *testing.T) {
	g, last := testkit.Must(generate.PlantedPartition(3, 30, 0.9, 0.05, 1)), math.MaxInt
	for _, effort := range []spectral.Effort{spectral.Fast, spectral.Default, spectral.Best} {
		r := sparsify(t, g, spectral.Options{Effort: effort})
		requireTrueBounds(t, g, r)
		require.Less(t, r.Graph.NumEdges(), last, effort)
		last = r.Graph.NumEdges()
	}
}

// A graph this large is renumbered while it is worked on.
func TestLargeGraphKeepsItsVertices(t *testing.T) {
	if testing.Short() {
		t.Skip("the graph has a million edges")
	}
	g := testkit.Must(generate.GeometricEdges(16_500, 3, 1_100_000, 1))
	r := sparsify(t, g, spectral.Options{Epsilon: 0.7, Effort: spectral.Fast})
	require.Less(t, r.Graph.NumEdges(), 100_000)
	laplaciantest.Approximates(t, g, r.Graph, 0.7)
}

func TestBudgets(t *testing.T) {
	zoo := testkit.Zoo()
	for _, name := range []string{"small", "ring", "many components", "twelve orders"} {
		g := zoo[name]
		_, components := g.Components()
		forest := g.NumVertices() - components
		for _, method := range methods {
			for _, budget := range []int{forest, forest + 3, 3 * forest} {
				r := sparsify(t, g, spectral.Options{Method: method, Edges: budget})
				require.LessOrEqual(t, r.Graph.NumEdges(), budget, name)
				require.GreaterOrEqual(t, r.Graph.NumEdges(), budget*9/10, name)
				requireTrueBounds(t, g, r)
			}
		}
		_, err := spectral.Sparsify(t.Context(), g, &spectral.Options{Edges: forest - 1})
		require.ErrorContains(t, err, "connected")
	}
	g := zoo["gnp"]
	require.InEpsilon(t, g.NumEdges()/4, sparsify(t, g, spectral.Options{Keep: 0.25}).Graph.NumEdges(), 0.01)
	require.Same(t, g, sparsify(t, g, spectral.Options{Keep: 1}).Graph)
}

func TestTheInputIsTheAnswerWhenNothingSmallerPasses(t *testing.T) {
	cycle := testkit.Must(generate.RingOfCliques(300, 1, 1))
	for _, method := range methods {
		r := sparsify(t, cycle, spectral.Options{Method: method})
		require.Same(t, cycle, r.Graph)
		require.Zero(t, r.Bounds.Epsilon)
		require.Contains(t, r.Warnings[0], "no smaller graph")
	}
}

// Across a bridge the error is the bridge's own, and each side must be right by itself, however
// far apart the scales are.
func TestExtremeScales(t *testing.T) {
	clique := testkit.Must(generate.Complete(110))
	for _, c := range []struct{ left, bridge, right float64 }{{1, 1e-18, 1}, {1, 1e-200, 1e-30}, {1e300, 1e250, 1e305}, {1e-310, 5e-324, 1}} {
		sides := []*wgraph.Graph{testkit.Scaled(clique, c.left), testkit.Scaled(clique, c.right)}
		g := testkit.Joined(sides, wgraph.Edge{U: 3, V: 120, Weight: c.bridge})
		r := sparsify(t, g, spectral.Options{})
		require.Less(t, r.Graph.NumEdges(), 2000)
		bridge, ok := r.Graph.EdgeID(3, 120)
		require.True(t, ok)
		require.InEpsilon(t, c.bridge, r.Graph.Edge(bridge).Weight, r.Bounds.Epsilon)
		var inside []wgraph.Edge
		for _, e := range r.Graph.Edges() {
			if e.V < 110 {
				inside = append(inside, wgraph.Edge{U: e.U, V: e.V, Weight: e.Weight / c.left})
			} else if e.U >= 110 {
				inside = append(inside, wgraph.Edge{U: e.U, V: e.V, Weight: e.Weight / c.right})
			}
		}
		apart := testkit.Joined([]*wgraph.Graph{clique, clique})
		require.LessOrEqual(t, testkit.Epsilon(t, apart, testkit.Must(wgraph.New(220, inside))), r.Bounds.Epsilon)
	}
}

func TestZeroWeightsAreNoEdges(t *testing.T) {
	g := testkit.Reweighted(testkit.Must(generate.Complete(60)), func(id int, _ wgraph.Edge) float64 { return float64(id % 3) })
	for _, opts := range []spectral.Options{{}, {Epsilon: 1e-4}} {
		r := sparsify(t, g, opts)
		requireTrueBounds(t, g, r)
		require.Contains(t, r.Warnings[len(r.Warnings)-1], "Weight is zero, 590 in all")
	}
	_, err := spectral.Sparsify(t.Context(), testkit.Scaled(g, 0), nil)
	require.ErrorContains(t, err, "the Weight of every edge is zero")
}

func TestUncheckedClaimsNothing(t *testing.T) {
	g := testkit.Must(generate.Complete(300))
	for _, method := range methods {
		r := sparsify(t, g, spectral.Options{Method: method, Check: spectral.None})
		require.Nil(t, r.Bounds)
		require.InEpsilon(t, 16*300, r.Graph.NumEdges(), 0.25)
		laplaciantest.Approximates(t, g, r.Graph, 0.5)
	}
}

func TestThePapersConstantsKeepEveryEdge(t *testing.T) {
	g := testkit.Must(generate.Complete(30))
	require.Same(t, g, sparsify(t, g, spectral.Options{Raw: true}).Graph)
	r := sparsify(t, g, spectral.Options{Raw: true, Method: spectral.Spanner})
	require.Equal(t, g.NumEdges(), r.Graph.NumEdges())
	requireTrueBounds(t, g, r)
}

// Algorithm 3 is unbiased. Algorithm 5 is low by at most a factor 1−ε.
func TestRawMeanWeights(t *testing.T) {
	g := testkit.Must(generate.LogUniform(testkit.Must(generate.Complete(14)), 1, 5, 1))
	for method, least := range map[spectral.Method]float64{spectral.Robust: 1, spectral.Resistance: 1, spectral.Spanner: 0.5} {
		means, kept := testkit.MeanWeights(g, 1000, func(seed uint64) (*wgraph.Graph, []int) {
			r := sparsify(t, g, spectral.Options{Method: method, Raw: true, Oversample: map[spectral.Method]float64{spectral.Robust: 5, spectral.Spanner: 5, spectral.Resistance: 3}[method], Check: spectral.None, Seed: seed})
			return r.Graph, r.EdgeIDs
		})
		require.Less(t, kept, 0.5)
		require.Greater(t, slices.Min(means), least-0.3)
		require.Less(t, slices.Max(means), 1.3)
		total := 0.0
		for _, mean := range means {
			total += mean / float64(len(means))
		}
		require.True(t, total > least-0.02 && total < 1.02, "%s: mean %g", method, total)
	}
}

func TestAnySpannerRoutine(t *testing.T) {
	g, calls := testkit.Must(generate.GNP(80, 0.6, 1)), 0
	counted := func(ctx context.Context, level *wgraph.Graph, stretch float64, seed uint64) ([]int, error) {
		calls++
		require.False(t, level.Weighted())
		return spanner.Greedy(ctx, level, stretch, seed)
	}
	requireTrueBounds(t, g, sparsify(t, g, spectral.Options{Method: spectral.Spanner, Spanner: counted}))
	require.Greater(t, calls, 10)

	broken := func(context.Context, *wgraph.Graph, float64, uint64) ([]int, error) { return []int{-1}, nil }
	_, err := spectral.Sparsify(t.Context(), g, &spectral.Options{Method: spectral.Spanner, Spanner: broken})
	require.ErrorAs(t, err, new(*wgraph.ArgumentError))
}

func TestSameResultAtAnyThreadCount(t *testing.T) {
	g := testkit.Must(generate.GeometricEdges(500, 3, 70_000, 1))
	if testing.Short() {
		g = testkit.Must(generate.GeometricEdges(250, 3, 17_000, 1))
	}
	for _, method := range methods {
		testkit.SameAtAnyThreadCount(t, func() any {
			r := sparsify(t, g, spectral.Options{Method: method, Seed: 7})
			return []any{testkit.Edges(r.Graph), *r.Bounds}
		})
	}
}

func TestBadOptions(t *testing.T) {
	g := testkit.Must(generate.Complete(5))
	for _, opts := range []spectral.Options{
		{Epsilon: 1}, {Epsilon: -0.1}, {Epsilon: math.NaN()}, {Edges: -1}, {Keep: 1.5}, {Keep: 0.01}, {Epsilon: 0.3, Edges: 5},
		{Epsilon: 0.3, Keep: 0.5}, {Oversample: 2}, {Raw: true, Oversample: -1}, {Raw: true, Edges: 5}, {Method: "magic"}, {Check: "hope"}, {Effort: "heroic"},
		{Kappa: 0.5}, {Kappa: math.NaN(), Method: spectral.Spanner}, {Repetitions: -1, Raw: true}, {Kappa: 3, Method: spectral.Resistance}, {Repetitions: 3, Method: spectral.Resistance},
		{Extra: new(-1.0)}, {Extra: new(0.0), Edges: 5}, {Extra: new(0.0), Raw: true}, {Condition: 1}, {Condition: math.NaN()}, {Condition: 3, Keep: 0.9},
		{Condition: 3, Check: spectral.None}, {Method: spectral.Tree, Check: spectral.None}, {Method: spectral.Tree, Kappa: 3}, {KeepWeights: true, Method: spectral.Robust},
	} {
		_, err := spectral.Sparsify(t.Context(), g, &opts)
		require.ErrorAs(t, err, new(*wgraph.ArgumentError), "%+v", opts)
	}
	_, err := spectral.Sparsify(t.Context(), nil, nil)
	require.ErrorAs(t, err, new(*wgraph.ArgumentError))
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	stop := func(stage string, _, _ int64) {
		if stage == "measuring" {
			cancel()
		}
	}
	_, err := spectral.Sparsify(ctx, testkit.Must(generate.Complete(100)), &spectral.Options{Progress: stop})
	require.ErrorIs(t, err, context.Canceled)
}
