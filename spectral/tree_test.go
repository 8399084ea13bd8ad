package spectral_test

import (
	"context"
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/generate"
	"github.com/specsparse/specsparse/internal/testkit"
	"github.com/specsparse/specsparse/laplacian"
	"github.com/specsparse/specsparse/spectral"
	"github.com/specsparse/specsparse/wgraph"
)

// requireTrueCondition checks the bounds against a dense solve, and returns the condition number claimed.
func requireTrueCondition(t *testing.T, g *wgraph.Graph, r *spectral.Result) float64 {
	t.Helper()
	claimed := r.Bounds.ConditionNumber()
	low, high := testkit.Extremes(t, g, r.Graph)
	require.LessOrEqual(t, r.Bounds.LambdaMin, low*(1+1e-6))
	require.GreaterOrEqual(t, r.Bounds.LambdaMax, high*(1-1e-6))
	require.LessOrEqual(t, claimed, 1.1*high/low)
	require.LessOrEqual(t, r.Bounds.FailureProbability, 1e-6)
	return claimed
}

func TestTreeClaimsAreTrue(t *testing.T) {
	for name, g := range testkit.Zoo() {
		if testing.Short() && g.NumEdges() > 4000 {
			continue
		}
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			_, components := g.Components()
			for _, extra := range []float64{0, 0.2} {
				r := sparsify(t, g, spectral.Options{Extra: &extra, Effort: spectral.Fast})
				require.Equal(t, spectral.Tree, r.Method)
				require.Equal(t, min(g.NumEdges(), g.NumVertices()-components+int(extra*float64(g.NumVertices()))), r.Graph.NumEdges())
				requireTrueCondition(t, g, r)
			}
		})
	}
}

func TestTreeQuality(t *testing.T) {
	condition := func(g *wgraph.Graph, opts spectral.Options) float64 {
		return sparsify(t, g, opts).Bounds.ConditionNumber()
	}
	// A star's condition number in a complete graph is n, and a path's in a cycle too.
	require.InEpsilon(t, 60, condition(testkit.Must(generate.Complete(60)), spectral.Options{Extra: new(0.0), KeepWeights: true}), 0.01)
	require.InEpsilon(t, 500, condition(testkit.Must(generate.RingOfCliques(500, 1, 1)), spectral.Options{Extra: new(0.0)}), 0.03)

	grid := testkit.Must(generate.Grid(30, 30))
	require.Less(t, condition(grid, spectral.Options{Extra: new(0.1), KeepWeights: true}), 30.0)
	require.Less(t, 10*condition(grid, spectral.Options{Extra: new(0.1), Effort: spectral.Fast}), condition(grid, spectral.Options{Extra: new(0.1), Method: spectral.Robust}))

	social := testkit.Must(generate.PowerLaw(400, 20, 2.5, 1))
	require.Less(t, 2*condition(social, spectral.Options{Extra: new(0.1)}), condition(social, spectral.Options{Extra: new(0.1), KeepWeights: true}))
}

func TestKeepWeights(t *testing.T) {
	g := testkit.Must(generate.LogUniform(testkit.Must(generate.GNP(60, 0.3, 1)), 1e300, 1e305, 1))
	for _, opts := range []spectral.Options{{Extra: new(0.3)}, {Condition: 3}, {Epsilon: 0.4}, {Keep: 0.9}} {
		opts.KeepWeights = true
		r := sparsify(t, g, opts)
		for id, e := range r.Graph.Edges() {
			require.Equal(t, g.Edge(r.EdgeIDs[id]), e)
		}
		require.True(t, testkit.Between(g, r.Graph, r.Bounds.LambdaMin*(1-1e-9), r.Bounds.LambdaMax))
		require.True(t, opts.Epsilon == 0 || r.Bounds.Epsilon <= opts.Epsilon)
	}
}

func TestTreeAtExtremeWeights(t *testing.T) {
	g := testkit.Must(generate.LogUniform(testkit.Must(generate.Grid(60, 4)), 1e-100, 1e100, 1))
	r := sparsify(t, g, spectral.Options{Extra: new(0.0), Effort: spectral.Fast})
	require.True(t, testkit.Between(g, r.Graph, r.Bounds.LambdaMin, r.Bounds.LambdaMax))
	require.Less(t, r.Bounds.ConditionNumber(), 4.0)
}

func TestConditionIsReachedWithFewEdges(t *testing.T) {
	g := testkit.Must(generate.GeometricEdges(150, 2, 2000, 1))
	for k, method := range map[float64]spectral.Method{2: spectral.Robust, 25: spectral.Tree} {
		r := sparsify(t, g, spectral.Options{Condition: k, Effort: spectral.Fast})
		require.Equal(t, method, r.Method)
		require.LessOrEqual(t, requireTrueCondition(t, g, r), k)
		fewer := sparsify(t, g, spectral.Options{Edges: 149 + (r.Graph.NumEdges()-149)/2, Effort: spectral.Fast})
		require.Greater(t, fewer.Bounds.ConditionNumber(), k)
	}
	require.Equal(t, 149, sparsify(t, g, spectral.Options{Condition: 1e9, Effort: spectral.Fast}).Graph.NumEdges())

	path := testkit.Must(generate.Grid(1, 50))
	for _, opts := range []spectral.Options{{Condition: 5}, {Extra: new(0.5)}, {Method: spectral.Tree}} {
		r := sparsify(t, path, opts)
		require.Same(t, path, r.Graph)
		require.Equal(t, 1.0, r.Bounds.ConditionNumber())
	}
}

func TestLargerBudgetsAreNoWorse(t *testing.T) {
	g, last := testkit.Must(generate.GNP(120, 0.4, 1)), math.Inf(1)
	for _, extra := range []float64{0, 0.1, 0.5, 1, 1.5, 3, 4, 9} {
		k := requireTrueCondition(t, g, sparsify(t, g, spectral.Options{Extra: &extra}))
		require.Less(t, k, last, extra)
		last = k
	}
}

// A path of n edges in series, beside one of weight w, has the condition number 1 + w·n.
func TestVerifyFindsLargeConditionNumbers(t *testing.T) {
	const n = 2000
	path := testkit.Must(generate.Grid(1, n+1))
	for _, w := range []float64{0.01, 1, 500} {
		r := testkit.Must(laplacian.Verify(t.Context(), testkit.Joined([]*wgraph.Graph{path}, wgraph.Edge{U: 0, V: n, Weight: w}), path, nil))
		require.GreaterOrEqual(t, r.ConditionNumber(), 1+w*n)
		require.Less(t, r.ConditionNumber(), 1.1*(1+w*n))
	}
}

func TestTreeAtAnyThreadCount(t *testing.T) {
	g := testkit.Must(generate.GeometricEdges(1300, 2, 5000, 1))
	testkit.SameAtAnyThreadCount(t, func() any {
		r := sparsify(t, g, spectral.Options{Extra: new(0.1), Effort: spectral.Fast})
		return []any{testkit.Edges(r.Graph), *r.Bounds}
	})
}

func TestTreeCanBeCancelled(t *testing.T) {
	for _, at := range []string{"growing a forest", "adding edges", "reweighting", "certifying"} {
		ctx, cancel := context.WithCancel(t.Context())
		stop := func(stage string, _, _ int64) {
			if stage == at {
				cancel()
			}
		}
		_, err := spectral.Sparsify(ctx, testkit.Must(generate.GNP(250, 0.05, 1)), &spectral.Options{Extra: new(0.1), Effort: spectral.Fast, Progress: stop})
		require.ErrorIs(t, err, context.Canceled, at)
		cancel()
	}
}
