package cut_test

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat"

	"github.com/specsparse/specsparse/cut"
	"github.com/specsparse/specsparse/generate"
	"github.com/specsparse/specsparse/internal/testkit"
	"github.com/specsparse/specsparse/laplacian/laplaciantest"
	"github.com/specsparse/specsparse/wgraph"
)

var methods = []cut.Method{cut.NI, cut.MSF, cut.Packing, cut.Strength, cut.Uniform, cut.Refine}

// methodsFor returns the methods that take g.
func methodsFor(g *wgraph.Graph) []cut.Method {
	if g.Weighted() {
		return methods[1:]
	}
	return methods
}

func sparsify(t *testing.T, g *wgraph.Graph, opts cut.Options) *cut.Result {
	t.Helper()
	r, err := cut.Sparsify(t.Context(), g, &opts)
	require.NoError(t, err, opts.Method)
	testkit.RequireSubgraph(t, g, r.Graph, r.EdgeIDs)
	require.Contains(t, methods, r.Method)
	return r
}

func TestClaimsAreTrue(t *testing.T) {
	for name, g := range testkit.Zoo() {
		if testing.Short() && g.NumEdges() > 1500 {
			continue
		}
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			for _, method := range methodsFor(g) {
				r := sparsify(t, g, cut.Options{Method: method, Epsilon: 0.6})
				require.Equal(t, method, r.Method)
				testkit.RequireTrueBounds(t, g, r.Graph, testkit.Bounds(*r.Bounds))
				require.LessOrEqual(t, r.Bounds.Epsilon, 0.6)
				require.LessOrEqual(t, r.Graph.NumEdges(), 16*g.NumVertices(), method)
			}
		})
	}
}

func TestBudgetsAreMet(t *testing.T) {
	t.Parallel()
	zoo := testkit.Zoo()
	for _, name := range []string{"small", "complete", "ring", "many components", "twelve orders"} {
		g := zoo[name]
		_, components := g.Components()
		forest := g.NumVertices() - components
		for _, method := range methodsFor(g) {
			for _, budget := range []int{forest, forest + 3, 3 * forest, g.NumEdges() / 2, g.NumEdges() * 9 / 10} {
				h := sparsify(t, g, cut.Options{Method: method, Edges: budget, Check: cut.None}).Graph
				require.LessOrEqual(t, h.NumEdges(), budget, "%s, %s", name, method)
				require.GreaterOrEqual(t, h.NumEdges(), budget*96/100, "%s, %s", name, method)
				_, kept := h.Components()
				require.Equal(t, components, kept)
			}
		}
	}
	g := zoo["small"]
	for _, method := range methods {
		r := sparsify(t, g, cut.Options{Method: method, Keep: 0.4})
		require.InEpsilon(t, 0.4*float64(g.NumEdges()), r.Graph.NumEdges(), 0.04)
		testkit.RequireTrueBounds(t, g, r.Graph, testkit.Bounds(*r.Bounds))
		require.Same(t, g, sparsify(t, g, cut.Options{Method: method, Epsilon: 1e-4}).Graph)
	}
}

// rawConstants make each method drop most edges of a clique of 60 or 70 vertices.
var rawConstants = map[cut.Method]float64{cut.NI: 0.5, cut.MSF: 2, cut.Packing: 0.5, cut.Strength: 4, cut.Uniform: 10, cut.Refine: 2}

// TestHalvingRunsSeveralRounds checks that these constants take the halving methods through several rounds.
func TestRawSamplersAreUnbiased(t *testing.T) {
	seeds := 300
	if testing.Short() {
		seeds = 100
	}
	clique := testkit.Must(generate.Complete(70))
	for _, g := range []*wgraph.Graph{clique, testkit.Must(generate.LogUniform(clique, 1, 3, 1))} {
		for _, method := range methodsFor(g) {
			t.Run(string(method), func(t *testing.T) {
				t.Parallel()
				means, kept := testkit.MeanWeights(g, seeds, func(seed uint64) (*wgraph.Graph, []int) {
					opts := &cut.Options{Method: method, Raw: true, Oversample: rawConstants[method], Check: cut.None, Seed: seed}
					r := testkit.Must(cut.Sparsify(t.Context(), g, opts))
					return r.Graph, r.EdgeIDs
				})
				require.Less(t, kept, 0.3)
				require.InDelta(t, 1, stat.Mean(means, nil), 0.025)
				// No more spread than weights of up to 50 explain, so no group of edges is off.
				require.Less(t, stat.Variance(means, nil), 50/float64(seeds))
			})
		}
	}
}

// An edge of weight 2 is one that round 1 set aside. Its 4ρ forests alone would be 4ρ·n edges, but a
// clique contracts to a few vertices, with few edges between them.
func TestNIContractsWhatIsWellConnected(t *testing.T) {
	const n, rho = 200, 1
	g := testkit.Must(generate.Complete(n))
	for seed := range uint64(5) {
		weights := map[float64]int{}
		for _, e := range sparsify(t, g, cut.Options{Method: cut.NI, Raw: true, Oversample: rho, Check: cut.None, Seed: seed}).Graph.Edges() {
			weights[e.Weight]++
		}
		require.InDelta(t, 2*rho*n, weights[1], 10)
		require.Less(t, weights[2], rho*n/2)
	}
}

func TestThePapersConstantsKeepEveryEdge(t *testing.T) {
	g := testkit.Must(generate.Complete(100))
	for _, method := range methods {
		r := sparsify(t, g, cut.Options{Method: method, Raw: true})
		require.Same(t, g, r.Graph)
		require.Contains(t, r.Warnings[0], "keeps every edge")
		for _, x := range []float64{5e-324, 1e-9, math.MaxFloat64} {
			sparsify(t, g, cut.Options{Method: method, Raw: true, Oversample: x, Check: cut.None})
		}
	}
}

func TestTheDumbbellKeepsItsBridge(t *testing.T) {
	t.Parallel()
	clique := testkit.Must(generate.Complete(60))
	g := testkit.Joined([]*wgraph.Graph{clique, clique}, wgraph.Edge{U: 30, V: 90, Weight: 1})
	for _, method := range methods {
		for _, opts := range []cut.Options{{}, {Check: cut.None}, {Raw: true, Oversample: rawConstants[method]}} {
			opts.Method = method
			h := sparsify(t, g, opts).Graph
			id, ok := h.EdgeID(30, 90)
			require.True(t, ok, "%+v", opts)
			require.InDelta(t, 1, h.Edge(id).Weight, 0.5, "%+v", opts)
		}
	}
}

func TestSearchReportsItsWorstCut(t *testing.T) {
	g := testkit.Must(generate.Complete(100))
	r := sparsify(t, g, cut.Options{Check: cut.Search})
	require.Nil(t, r.Bounds)
	require.LessOrEqual(t, r.WorstCut.Error, 0.5)
	// A thinned graph has cuts at the very bound, so only a plain sample leaves the search anything to save.
	require.Less(t, sparsify(t, g, cut.Options{Check: cut.Search, Effort: cut.Fast}).Graph.NumEdges(), sparsify(t, g, cut.Options{Effort: cut.Fast}).Graph.NumEdges())
}

func TestUncheckedResultsAreSound(t *testing.T) {
	t.Parallel()
	for _, g := range []*wgraph.Graph{testkit.Must(generate.Complete(300)), testkit.Must(generate.RingOfCliques(3, 150, 20))} {
		for _, method := range methods {
			r := sparsify(t, g, cut.Options{Method: method, Check: cut.None})
			require.Nil(t, r.Bounds)
			require.Nil(t, r.WorstCut)
			laplaciantest.Approximates(t, g, r.Graph, 0.5)
		}
	}
}

func TestTheUnitOfWeightDoesNotMatter(t *testing.T) {
	t.Parallel()
	plain := testkit.Must(generate.GNP(120, 0.8, 1))
	whole := testkit.Reweighted(plain, func(id int, _ wgraph.Edge) float64 { return float64(1 + id%8) })
	for _, g := range []*wgraph.Graph{plain, whole, testkit.Must(generate.LogUniform(plain, 1, 100, 1))} {
		for _, method := range methodsFor(g) {
			for _, opts := range []cut.Options{{Epsilon: 0.9}, {Raw: true, Oversample: rawConstants[method]}} {
				opts.Method, opts.Check = method, cut.None
				want := sparsify(t, g, opts)
				for _, unit := range []float64{0.37, 1e-300, 3e290} {
					got := sparsify(t, testkit.Scaled(g, unit), opts)
					require.True(t, slices.Equal(want.EdgeIDs, got.EdgeIDs), "%+v in unit %g", opts, unit)
					require.InEpsilon(t, want.Graph.Edge(7).Weight, got.Graph.Edge(7).Weight/unit, 1e-6)
				}
			}
		}
	}
}

func TestWeightsOverHundredsOfOrders(t *testing.T) {
	t.Parallel()
	clique := testkit.Must(generate.Complete(36))
	apart := testkit.Joined([]*wgraph.Graph{testkit.Scaled(clique, 1e250), testkit.Scaled(clique, 1e-100)}, wgraph.Edge{U: 3, V: 50, Weight: 1e-250})
	for _, g := range []*wgraph.Graph{apart, testkit.Must(generate.LogUniform(clique, 1e-200, 1e200, 1))} {
		for _, method := range methodsFor(g) {
			r, err := cut.Sparsify(t.Context(), g, &cut.Options{Method: method})
			require.NoError(t, err)
			require.LessOrEqual(t, r.Bounds.Epsilon, 0.5)
			require.Less(t, r.Graph.NumEdges(), g.NumEdges()*2/3, method)
			degrees := g.Degrees()
			for v, d := range r.Graph.Degrees() {
				require.InEpsilon(t, degrees[v], d, 0.5)
			}
			sparsify(t, g, cut.Options{Method: method, Raw: true, Oversample: 1, Check: cut.None})
		}
	}
}

func TestSparsifyAtAnyThreadCount(t *testing.T) {
	g := testkit.Must(generate.GeometricEdges(500, 3, 70_000, 1))
	for _, method := range methods {
		testkit.SameAtAnyThreadCount(t, func() any {
			return testkit.Edges(sparsify(t, g, cut.Options{Method: method, Check: cut.None, Epsilon: 0.9, Seed: 7}).Graph)
		})
	}
}

func TestSparsifyRefusesBadOptions(t *testing.T) {
	g := testkit.Must(generate.LogUniform(testkit.Must(generate.Complete(5)), 1, 2, 1))
	for want, opts := range map[string]cut.Options{
		"epsilon": {Epsilon: math.NaN()}, "connected": {Edges: 3}, "with raw": {Oversample: 2}, "auto, ni": {Method: "magic"},
		"certify, search": {Check: "hope"}, "msf, packing, strength, uniform or refine for a weighted graph": {Method: cut.NI},
	} {
		_, err := cut.Sparsify(t.Context(), g, &opts)
		require.ErrorAs(t, err, new(*wgraph.ArgumentError))
		require.ErrorContains(t, err, want)
	}
	_, err := cut.Sparsify(t.Context(), nil, nil)
	require.ErrorAs(t, err, new(*wgraph.ArgumentError))
}

func TestSparsifyStopsWhenCancelled(t *testing.T) {
	for _, method := range methods {
		ctx, cancel := context.WithCancel(t.Context())
		opts := &cut.Options{Method: method, Progress: func(string, int64, int64) { cancel() }}
		_, err := cut.Sparsify(ctx, testkit.Must(generate.Complete(100)), opts)
		require.ErrorIs(t, err, context.Canceled)
		cancel()
	}
}

func TestSizesOnRealGraphs(t *testing.T) {
	for _, row := range testkit.SizeTargets(t) {
		if row.Epsilon != 0.5 {
			continue
		}
		limits := map[cut.Method]float64{cut.Auto: 1.1}
		if row.Graph.NumEdges() > 1e6 {
			for _, method := range methods {
				limits[method] = 2
			}
		}
		for method, limit := range limits {
			r := sparsify(t, row.Graph, cut.Options{Method: method, Seed: 1})
			require.LessOrEqual(t, float64(r.Graph.NumEdges()), limit*row.Edges["robust_balanced"], "%s, %s", row.Name, method)
		}
	}
}
