package proof

import (
	"cmp"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/specsparse/specsparse/generate"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/linalg/bounds"
	"github.com/specsparse/specsparse/internal/linalg/cholesky"
	"github.com/specsparse/specsparse/internal/linalg/kernel"
	"github.com/specsparse/specsparse/internal/linalg/passes"
	"github.com/specsparse/specsparse/internal/sys/rng"
	"github.com/specsparse/specsparse/internal/testkit"
	"github.com/specsparse/specsparse/wgraph"
)

// The preconditioner here is of a different graph altogether, which may cost steps but not truth.
func TestCertifyNeverPassesAFalseClaim(t *testing.T) {
	g := testkit.Must(generate.Geometric(150, 2, 0.25, 1))
	h := testkit.Must(generate.LogUniform(g, 0.3, 3, 1))
	low, high := testkit.Extremes(t, g, h)
	other := (*csr.Graph)(testkit.Must(generate.GridPower(10, 15, 3)))
	for seed := range uint64(20) {
		key := rng.New(seed, "test")
		p := &Pair{Space: new(passes.Multiplier), G: edges.InMemory((*csr.Graph)(g)), H: edges.InMemory((*csr.Graph)(h)), Factor: testkit.Must(cholesky.New(t.Context(), other, 1, key.Sub(0)))}
		if seed%2 == 1 {
			p.G, p.H = edges.ForPasses((*csr.Graph)(g)), edges.ForPasses((*csr.Graph)(h))
			p.Factor = testkit.Must(cholesky.Clustered(t.Context(), edges.ForPasses(other).(*edges.TwoWay), math.Inf(1), key.Sub(0)))
		}
		verdicts := func(highMargin, lowMargin float64, steps int) [2]Verdict {
			return testkit.Must(p.Certify(t.Context(), [2]float64{high + highMargin, low - lowMargin}, make(kernel.Block, p.G.Vertices()), steps, bounds.NewRisk(0), key.Sub(1)))
		}
		require.Equal(t, [2]Verdict{Refuted, Certified}, verdicts(-1e-7, 1e-3, 2000))
		require.Equal(t, [2]Verdict{Certified, Refuted}, verdicts(1e-3, -1e-7, 2000))
		require.Equal(t, [2]Verdict{Undecided, Undecided}, verdicts(1e-3, 1e-3, 3))
	}
}

// bridged returns cliques in a row. Behind each light bridge the potentials jump.
func bridged(weight float64) *wgraph.Graph {
	const count, size = 30, 8
	var links []wgraph.Edge
	for i := 1; i < count; i++ {
		links = append(links, wgraph.Edge{U: i*size - 1, V: i * size, Weight: weight})
	}
	return testkit.Joined(slices.Repeat([]*wgraph.Graph{testkit.Must(generate.Complete(size))}, count), links...)
}

func pairOf(t *testing.T, g, h *wgraph.Graph, tolerable float64) *Pair {
	factor := testkit.Must(cholesky.New(t.Context(), (*csr.Graph)(g), tolerable, 1))
	return &Pair{Space: new(passes.Multiplier), G: edges.InMemory((*csr.Graph)(g)), H: edges.InMemory((*csr.Graph)(h)), Factor: factor}
}

// Plain coordinates cannot resolve this pair, and the certificate must notice that.
func TestCertifyKnowsItsPrecision(t *testing.T) {
	g := bridged(1e-26)
	h := testkit.Scaled(g, 1.25)
	for tolerable, want := range map[float64]Verdict{math.Inf(1): Undecided, Tolerable(2000, 0.01): Certified} {
		p := pairOf(t, g, h, tolerable)
		require.Equal(t, [2]Verdict{want, want}, testkit.Must(p.Certify(t.Context(), [2]float64{1.26, 1.24}, make(kernel.Block, p.G.Vertices()), 2000, bounds.NewRisk(0), 1)))
	}
}

func TestEveryPairOfGraphsMeetsFreshVectors(t *testing.T) {
	g := bridged(1)
	h := testkit.Reweighted(g, func(id int, _ wgraph.Edge) float64 { return 1 + 1e-15*float64(id/500) })
	seen := map[rng.Key]bool{}
	for _, pair := range [][2]*wgraph.Graph{{g, g}, {g, h}, {h, g}, {h, h}} {
		seen[testkit.Must(pairOf(t, pair[0], pair[1], 1).freshKey(t.Context(), 1))] = true
	}
	require.Len(t, seen, 4)
}

// One bridge is a hair beyond each claim, and all else well within. That is the hardest case to notice,
// so a false claim passes nearly as often as the proof allows.
func TestFalseClaimsPassAsOftenAsTheRiskSays(t *testing.T) {
	triangle := testkit.Must(generate.Complete(3))
	g := testkit.Joined([]*wgraph.Graph{triangle, triangle, triangle}, wgraph.Edge{U: 2, V: 3, Weight: 1}, wgraph.Edge{U: 5, V: 6, Weight: 1})
	h := testkit.Reweighted(g, func(_ int, e wgraph.Edge) float64 { return cmp.Or(map[int]float64{3: 1.5, 6: 0.5}[e.V], 1) })
	p := pairOf(t, g, h, 1)
	const runs = 4000
	// wrong counts the false claims that pass in so many attempts on each account, and what those spent.
	wrong := func(allowed float64, attempts int) (count, spent float64) {
		for seed := range uint64(runs) {
			risk := bounds.NewRisk(allowed)
			for range attempts {
				for _, verdict := range testkit.Must(p.Certify(t.Context(), [2]float64{1.5 - 1e-9, 0.5 + 1e-9}, make(kernel.Block, p.G.Vertices()), 100, risk, rng.New(seed, "test"))) {
					if verdict == Certified {
						count++
					}
				}
			}
			spent += risk.Spent()
		}
		return count, spent
	}
	for _, c := range []struct {
		allowed  float64
		attempts int
	}{{0.2, 1}, {0.03, 1}, {0.05, 4}} {
		count, spent := wrong(c.allowed, c.attempts)
		require.Less(t, spent, c.allowed*runs)
		require.Less(t, count, spent+2*math.Sqrt(spent), "%+v", c)
		require.Greater(t, count, spent/3, "%+v: the test has lost its power", c)
	}
	count, _ := wrong(0, 1)
	require.Zero(t, count)
}

func TestLongestBoundsTheLargestSingularValue(t *testing.T) {
	const n = 3000
	weights := kernel.Vec{1, 2, 3, 4, 4, 1.5, 1, 3}
	// With none of it in common, the vectors are nearly orthogonal; with much, nearly parallel.
	for _, common := range []float64{0, 0.5, 100} {
		x := make(kernel.Block, n)
		passes.Gaussian(x, 1)
		for _, first := range []int{0, kernel.Half} {
			means := mat.NewDense(n, kernel.Half, nil)
			for v := range x {
				for k := first; k < first+kernel.Half; k++ {
					means.Set(v, k-first, x[v][k]+common*math.Sin(float64(v))*float64(1-k%2*2))
					x[v][k] = weights[k] * means.At(v, k-first)
				}
			}
			var svd mat.SVD
			require.True(t, svd.Factorize(means, mat.SVDNone))
			got, want := longest(x, weights, first), svd.Values(nil)[0]
			require.GreaterOrEqual(t, got, want)
			require.Less(t, got, 1.05*want)
		}
	}
}

// Here a false claim hides among many eigenvalues that are nearly as far out. The steps are then many, and the mean of
// the residuals is much shorter than the last.
func TestFalseClaimsPassNoMoreOftenAfterManySteps(t *testing.T) {
	const n, runs = 60, 800
	g := testkit.Must(generate.Grid(1, n))
	h := testkit.Reweighted(g, func(id int, _ wgraph.Edge) float64 { return 1 + math.Cos(math.Pi*float64(id)/(n-2))/2 })
	p := pairOf(t, g, h, 1)
	var count, spent float64
	for seed := range uint64(runs) {
		risk := bounds.NewRisk(0.3)
		for _, verdict := range testkit.Must(p.Certify(t.Context(), [2]float64{1.5 - 1e-9, 0.5 + 1e-9}, make(kernel.Block, n), 1000, risk, rng.New(seed, "test"))) {
			if verdict == Certified {
				count++
			}
		}
		spent += risk.Spent()
	}
	require.Less(t, count, spent+2*math.Sqrt(spent))
	require.Greater(t, count, spent/3, "the test has lost its power")
}
