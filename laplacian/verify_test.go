package laplacian_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/generate"
	"github.com/specsparse/specsparse/internal/testkit"
	"github.com/specsparse/specsparse/laplacian"
	"github.com/specsparse/specsparse/wgraph"
)

// requireBracket checks that Verify's bounds lie just outside the true extremes, and its witnesses inside.
func requireBracket(t *testing.T, g, h *wgraph.Graph, low, high float64) *laplacian.Report {
	t.Helper()
	r, err := laplacian.Verify(t.Context(), g, h, nil)
	require.NoError(t, err)
	fuzz := 1e-6 * max(1, low)
	require.True(t, r.LambdaMin <= low+fuzz && low-fuzz <= r.Low.Ratio, "low %g: %+v, found %g", low, r.Bounds, r.Low.Ratio)
	require.True(t, r.High.Ratio <= high*(1+1e-6) && high*(1-1e-6) <= r.LambdaMax, "high %g: %+v, found %g", high, r.Bounds, r.High.Ratio)
	require.InDelta(t, low, r.LambdaMin, 0.02*max(1, low/250))
	if !math.IsInf(high, 1) {
		require.InDelta(t, high, r.LambdaMax, 0.02*max(1, high/250))
	}
	return r
}

func TestVerifyAgainstDenseSolve(t *testing.T) {
	for name, g := range testkit.Zoo() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			random := rand.New(rand.NewPCG(1, 1))
			for _, keep := range []float64{1, 0.4} {
				h := testkit.Reweighted(g, func(_ int, e wgraph.Edge) float64 {
					if random.Float64() > keep {
						return 0
					}
					return e.Weight * (0.5 + random.Float64()) / keep
				})
				low, high := testkit.Extremes(t, g, h)
				r := requireBracket(t, g, h, low, high)
				for _, w := range []laplacian.Witness{r.Low, r.High} {
					if w.Vector != nil {
						ratio := testkit.Must(laplacian.QuadraticForm(h, w.Vector)) / testkit.Must(laplacian.QuadraticForm(g, w.Vector))
						require.InDelta(t, w.Ratio, ratio, 1e-6)
					}
				}
			}
		})
	}
}

// The complete graph's Laplacian is n times the identity, and a star's eigenvalues are 1 and n.
func TestVerifyWhenHIsNoSubgraph(t *testing.T) {
	for _, n := range []int{3, 50, 400} {
		var spokes []wgraph.Edge
		for v := 1; v < n; v++ {
			spokes = append(spokes, wgraph.Edge{U: 0, V: v, Weight: 1})
		}
		requireBracket(t, testkit.Must(wgraph.New(n, spokes)), testkit.Must(generate.Complete(n)), 1, float64(n))
	}
}

func TestVerifyFindsOneAlteredEdge(t *testing.T) {
	g := testkit.Must(generate.Barbell(320, 0))
	require.Greater(t, g.NumEdges(), 100_000)
	for _, factor := range []float64{0.6, 1.3, 1e4} {
		h := testkit.Reweighted(g, func(_ int, e wgraph.Edge) float64 {
			if e.U < 320 && e.V >= 320 {
				return factor
			}
			return 1
		})
		r := requireBracket(t, g, h, min(1, factor), max(1, factor))
		worst := r.High
		if factor < 1 {
			worst = r.Low
		}
		require.ElementsMatch(t, []int{319, 320}, worst.Vertices)
	}
}

// In a chain of parts joined by bridges, the ratios are those of the parts and of the bridges.
func TestVerifyAtExtremeScales(t *testing.T) {
	for _, size := range []int{10, 90} {
		clique := testkit.Must(generate.Complete(size))
		chain := func(first, second, middle float64) *wgraph.Graph {
			return testkit.Joined([]*wgraph.Graph{clique, testkit.Scaled(clique, middle*1e-40), testkit.Scaled(clique, 1e30)},
				wgraph.Edge{U: 1, V: size, Weight: first * 1e-300}, wgraph.Edge{U: size + 2, V: 2 * size, Weight: second * 1e-70})
		}
		requireBracket(t, chain(1, 1, 1), chain(0.7, 1.2, 1), 0.7, 1.2)
		requireBracket(t, chain(1, 1, 1), chain(1.1, 1, 0.4), 0.4, 1.1)
		for _, c := range []float64{1e-12, 1e12} {
			requireBracket(t, clique, testkit.Scaled(clique, c), c, c)
		}
	}
}

func TestVerifyWhenComponentsDiffer(t *testing.T) {
	for _, size := range []int{2, 130} {
		clique := testkit.Must(generate.Complete(size))
		apart := testkit.Joined([]*wgraph.Graph{clique, clique})
		joined := testkit.Joined([]*wgraph.Graph{clique, clique}, wgraph.Edge{U: 1, V: size, Weight: 1e-30})
		empty := testkit.Must(wgraph.New(2*size, nil))

		r := requireBracket(t, joined, apart, 0, 1)
		require.Equal(t, 1.0, r.Epsilon)
		require.ElementsMatch(t, []int{1, size}, r.Low.Vertices)
		r = requireBracket(t, apart, joined, 1, math.Inf(1))
		require.Equal(t, math.Inf(1), r.Epsilon)
		require.ElementsMatch(t, []int{1, size}, r.High.Vertices)
		requireBracket(t, apart, empty, 0, 0)
		require.Equal(t, math.Inf(1), testkit.Must(laplacian.Verify(t.Context(), empty, apart, nil)).Epsilon)
	}
	_, err := laplacian.Verify(t.Context(), testkit.Must(generate.Complete(3)), testkit.Must(generate.Complete(4)), nil)
	require.ErrorAs(t, err, new(*wgraph.ArgumentError))
}

func TestVerifyDecidesANarrowMargin(t *testing.T) {
	g := testkit.Must(generate.GNP(250, 0.2, 1))
	h := testkit.Must(generate.LogUniform(g, 0.5, 1.7, 1))
	truth := testkit.Epsilon(t, g, h)
	require.LessOrEqual(t, testkit.Must(laplacian.Verify(t.Context(), g, h, &laplacian.VerifyOptions{Epsilon: truth + 1e-5})).Epsilon, truth+1e-5+1e-12)
	require.GreaterOrEqual(t, testkit.Must(laplacian.Verify(t.Context(), g, h, &laplacian.VerifyOptions{Epsilon: truth - 1e-5})).Epsilon, truth)
}

// Each pair has ended in a panic or without an answer.
func TestVerifyAnswersForUnlikeGraphs(t *testing.T) {
	graph := func(n int, list ...wgraph.Edge) *wgraph.Graph { return testkit.Must(wgraph.New(n, list)) }
	edge := func(u, v int, w float64) wgraph.Edge { return wgraph.Edge{U: u, V: v, Weight: w} }
	pieces := func(c float64) []wgraph.Edge {
		return []wgraph.Edge{edge(0, 1, c), edge(1, 2, c*1e-20), edge(2, 3, c), edge(4, 5, c)}
	}
	path := func(c float64) *wgraph.Graph { return graph(4, edge(0, 1, c), edge(1, 2, c), edge(2, 3, 1e250)) }
	clique := testkit.Must(generate.Complete(110))
	barbell := func(w float64) *wgraph.Graph { return testkit.Joined([]*wgraph.Graph{clique, clique}, edge(0, 219, w)) }
	for _, c := range []struct {
		g, h      *wgraph.Graph
		low, high float64
	}{
		{graph(6, pieces(1e-100)...), graph(6, append(pieces(1e100), edge(3, 4, 1e-200))...), 1e200, math.Inf(1)},
		{path(1), path(1e-100), 1e-100, 1},
		{barbell(1e-11), barbell(1), 1, 1e11},
		{barbell(1e30), barbell(1e-200), 1e-230, 1},
	} {
		r := testkit.Must(laplacian.Verify(t.Context(), c.g, c.h, nil))
		require.InEpsilon(t, c.low, r.LambdaMin, 0.005)
		require.InEpsilon(t, 1/c.high+1e-300, 1/r.LambdaMax+1e-300, 0.005)
		require.Greater(t, r.EpsilonFound(), 0.99)
	}
}

// unrelated returns a graph whose weights span up to the given orders of magnitude. Its edges join
// near numbers, which keeps the exact check quick.
func unrelated(random *rand.Rand, n int, orders float64) *wgraph.Graph {
	var list []wgraph.Edge
	spread, density := orders*random.Float64(), []float64{0.3, 0.9, 1}[random.IntN(3)]
	centre := (orders - spread) * (random.Float64() - 0.5)
	for u := range n {
		for v := u + 1; v < min(n, u+4); v++ {
			if random.Float64() < density {
				list = append(list, wgraph.Edge{U: u, V: v, Weight: math.Pow(10, centre+spread*(random.Float64()-0.5))})
			}
		}
	}
	return testkit.Must(wgraph.New(n, list))
}

func TestVerifyOnUnrelatedWeightsOfAnyRange(t *testing.T) {
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 9))
		n, orders := 2+random.IntN(30), []float64{1, 12, 60, 500}[seed%4]
		if seed%25 == 0 && !testing.Short() {
			n = 230
		}
		g, h := unrelated(random, n, orders), unrelated(random, n, orders)
		r, err := laplacian.Verify(t.Context(), g, h, &laplacian.VerifyOptions{Seed: seed})
		require.NoError(t, err, "seed %d", seed)
		require.True(t, testkit.Between(g, h, r.LambdaMin, r.LambdaMax), "seed %d: %+v", seed, r.Bounds)
		// The bounds are also near the truth, wherever float64 can hold that.
		if low := r.LambdaMin; low < 1e300 {
			require.False(t, testkit.Between(g, h, max(1e-300, 1.1*low), math.Inf(1)), "seed %d: %+v", seed, r.Bounds)
		}
		if high := r.LambdaMax; high > 1e-300 {
			require.False(t, testkit.Between(g, h, 0, min(1e300, high/1.1)), "seed %d: %+v", seed, r.Bounds)
		}
	}
}

func TestVerifyResolvesAHair(t *testing.T) {
	for _, n := range []int{4, 400} {
		g := testkit.Must(generate.Grid(n, 1))
		h := testkit.Reweighted(g, func(id int, _ wgraph.Edge) float64 { return 1 + 9e-10*float64(id/(n-2)) })
		r := testkit.Must(laplacian.Verify(t.Context(), g, h, &laplacian.VerifyOptions{Epsilon: 1e-12}))
		require.InEpsilon(t, 9e-10, r.Epsilon, 1e-5)
		require.InEpsilon(t, 9e-10, r.EpsilonFound(), 0.01)
	}
}

// Graphs this large are renumbered while they are compared.
func TestVerifyNamesTheCallersVerticesOfALargeGraph(t *testing.T) {
	g := testkit.Must(generate.GeometricEdges(12_500, 3, 120_000, 1))
	const altered = 77_777
	h := testkit.Reweighted(g, func(id int, _ wgraph.Edge) float64 {
		if id == altered {
			return 11
		}
		return 1
	})
	e := g.Edge(altered)
	high := 1 + 10*testkit.Must(laplacian.PairResistances(t.Context(), g, [][2]int{{e.U, e.V}}, nil))[0]
	r := requireBracket(t, g, h, 1, high)
	require.ElementsMatch(t, []int{e.U, e.V}, r.High.Vertices)
	require.InDelta(t, high, testkit.Must(laplacian.QuadraticForm(h, r.High.Vector))/testkit.Must(laplacian.QuadraticForm(g, r.High.Vector)), 1e-3)
}

// The vertices make this graph large, and its few that have edges make it small.
func TestVerifyACliqueAmongIsolatedVertices(t *testing.T) {
	g := testkit.Joined([]*wgraph.Graph{testkit.Must(generate.Complete(100)), testkit.Must(wgraph.New(1000, nil))})
	requireBracket(t, g, testkit.Scaled(g, 1.25), 1.25, 1.25)
}

// Scaling the edges at one vertex of a complete graph by c gives the ratios c and 1 + (c−1)/n.
func TestALargePairIsBoundedWithinItsWiderSlack(t *testing.T) {
	const n = 720
	g := testkit.Must(generate.Complete(n))
	for c, want := range map[float64]float64{0.7: 0.3 + 0.012, 0.505: 0.5} {
		h := testkit.Reweighted(g, func(_ int, e wgraph.Edge) float64 {
			if e.U == 0 {
				return c
			}
			return 1
		})
		r := testkit.Must(laplacian.Verify(t.Context(), g, h, nil))
		require.InDelta(t, want, r.Epsilon, 1e-6)
		require.GreaterOrEqual(t, r.LambdaMax, 1+(c-1)/n)
		r = testkit.Must(laplacian.Verify(t.Context(), g, h, &laplacian.VerifyOptions{Epsilon: 1.001 - c}))
		require.LessOrEqual(t, r.Epsilon, 1.001-c+1e-12)
	}
}
