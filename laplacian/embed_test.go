package laplacian_test

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/specsparse/specsparse/generate"
	"github.com/specsparse/specsparse/internal/testkit"
	"github.com/specsparse/specsparse/laplacian"
	"github.com/specsparse/specsparse/spectral"
	"github.com/specsparse/specsparse/wgraph"
)

func massesOf(g *wgraph.Graph, unnormalized bool) []float64 {
	if unnormalized {
		return slices.Repeat([]float64{1}, g.NumVertices())
	}
	return g.Degrees()
}

// nonzeroEigenvalues are from a dense solve.
func nonzeroEigenvalues(t *testing.T, g *wgraph.Graph, unnormalized bool) []float64 {
	l, masses := laplacian.Dense(g), massesOf(g, unnormalized)
	for u := range masses {
		for v := u; v < len(masses); v++ {
			if entry := l.At(u, v); entry != 0 {
				l.SetSym(u, v, entry/math.Sqrt(masses[u]*masses[v]))
			}
		}
	}
	var dense mat.EigenSym
	require.True(t, dense.Factorize(l, false))
	_, zeros := g.Components()
	return dense.Values(nil)[zeros:]
}

// requireEigenpairs checks that the vectors are orthonormal and centred, and have the stated residuals.
func requireEigenpairs(t *testing.T, g *wgraph.Graph, e *laplacian.Embedding, unnormalized bool) {
	masses, scale := massesOf(g, unnormalized), 1.0
	if unnormalized {
		scale = slices.Max(g.Degrees())
	}
	labels, count := g.Components()
	for i, x := range e.Vectors {
		left, sums, volumes, square := make([]float64, len(x)), make([]float64, count), make([]float64, count), 0.0
		for _, edge := range g.Edges() {
			flow := edge.Weight * (x[edge.U] - x[edge.V])
			left[edge.U], left[edge.V] = left[edge.U]+flow, left[edge.V]-flow
		}
		for v, m := range masses {
			if sums[labels[v]], volumes[labels[v]] = sums[labels[v]]+m*x[v], volumes[labels[v]]+m; m > 0 {
				square += math.Pow((left[v]-e.Values[i]*m*x[v])/math.Sqrt(m), 2)
			}
		}
		require.InDelta(t, math.Sqrt(square), e.Residuals[i], 1e-13*scale)
		if e.Values[i] > 1e-12*scale {
			require.LessOrEqual(t, e.Residuals[i], max(2e-6*e.Values[i], 1e-12*scale))
		}
		require.LessOrEqual(t, e.Residuals[i], max(2e-6*e.Values[i], 1e-7*scale))
		for c, sum := range sums {
			require.LessOrEqual(t, math.Abs(sum), 1e-8*math.Sqrt(volumes[c]))
		}
		for j, y := range e.Vectors[:i+1] {
			dot := 0.0
			for v, m := range masses {
				dot += m * x[v] * y[v]
			}
			if i == j {
				dot--
			}
			require.InDelta(t, 0, dot, 1e-8)
		}
	}
}

func TestEmbedMatchesADenseSolve(t *testing.T) {
	zoo := testkit.Zoo()
	small := zoo["small"]
	zoo["all but apart"] = testkit.Joined([]*wgraph.Graph{small, zoo["grid"], testkit.Scaled(small, 1e-30)},
		wgraph.Edge{U: 0, V: 50, Weight: 1e-25}, wgraph.Edge{U: 1, V: 270, Weight: 1e-60})
	for _, name := range []string{"gnp", "planted", "geometric", "grid power", "barbell"} { // much like others
		delete(zoo, name)
	}
	var spokes []wgraph.Edge
	for v := range 150 {
		spokes = append(spokes, wgraph.Edge{U: 0, V: v + 1, Weight: 1})
	}
	zoo["star"] = testkit.Must(wgraph.New(151, spokes))
	for name, g := range zoo {
		t.Run(name, func(t *testing.T) {
			if g.NumEdges() == 0 {
				_, err := laplacian.Embed(t.Context(), g, 1, nil)
				require.ErrorContains(t, err, "number of edges")
				return
			}
			for _, unnormalized := range []bool{false, true} {
				want := nonzeroEigenvalues(t, g, unnormalized)
				k := min(len(want), 6)
				if name == "small" {
					k = len(want)
				}
				e, err := laplacian.Embed(t.Context(), g, k, &laplacian.EmbedOptions{Unnormalized: unnormalized})
				require.NoError(t, err)
				for i, value := range e.Values {
					require.InDelta(t, want[i], value, 1e-8*value+1e-13*want[len(want)-1])
				}
				requireEigenpairs(t, g, e, unnormalized)
				_, err = laplacian.Embed(t.Context(), g, len(want)+1, nil)
				require.ErrorContains(t, err, "the vertices less the components")
			}
		})
	}
}

func TestEmbedFindsRepeatedAndTinyEigenvalues(t *testing.T) {
	for _, sides := range [][2]int{{33, 33}, {1, 1500}} { // by multigrid, and by the factor
		var want []float64
		for i := range sides[0] {
			for j := range sides[1] {
				a, b := math.Sin(math.Pi*float64(i)/float64(2*sides[0])), math.Sin(math.Pi*float64(j)/float64(2*sides[1]))
				want = append(want, 4*(a*a+b*b))
			}
		}
		slices.Sort(want)
		g := testkit.Must(generate.Grid(sides[0], sides[1]))
		testkit.SameAtAnyThreadCount(t, func() any {
			e := testkit.Must(laplacian.Embed(t.Context(), g, 15, &laplacian.EmbedOptions{Unnormalized: true}))
			assert.InEpsilonSlice(t, want[1:16], e.Values, 1e-9)
			assert.Less(t, e.Iterations, 40)
			assert.Empty(t, e.Warnings)
			return e
		})
	}
}

func TestEmbedPlacesAFaintVertexByItsNeighbour(t *testing.T) {
	for _, side := range []int{5, 20} {
		n := side * side
		g := testkit.Joined([]*wgraph.Graph{testkit.Must(generate.Grid(side, side)), testkit.Must(wgraph.New(2, nil))}, wgraph.Edge{U: 0, V: n, Weight: 1e-80})
		e := testkit.Must(laplacian.Embed(t.Context(), g, 3, nil))
		for i, x := range e.Vectors {
			assert.InDelta(t, x[0]/(1-e.Values[i]), x[n], 1e-9)
			assert.Zero(t, x[n+1])
		}
	}
}

func TestEmbedTakesAnyUnitOfWeight(t *testing.T) {
	g := testkit.Must(generate.Grid(11, 13))
	want := nonzeroEigenvalues(t, g, true)[:2]
	for _, c := range []float64{1e-300, 1e-200, 1e200, 1e300} {
		scaled := testkit.Scaled(g, c)
		requireEigenpairs(t, scaled, testkit.Must(laplacian.Embed(t.Context(), scaled, 2, nil)), false)
		e := testkit.Must(laplacian.Embed(t.Context(), scaled, 2, &laplacian.EmbedOptions{Unnormalized: true}))
		assert.InEpsilonSlice(t, []float64{c * want[0], c * want[1]}, e.Values, 1e-9)
	}
}

func TestEmbedAndPartitionRefuseBadArguments(t *testing.T) {
	g := testkit.Must(generate.Grid(11, 13))
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	errorOf := func(_ any, err error) error { return err }
	for _, err := range []error{
		errorOf(laplacian.Embed(t.Context(), nil, 1, nil)),
		errorOf(laplacian.Embed(t.Context(), g, 0, nil)),
		errorOf(laplacian.Embed(t.Context(), g, 1, &laplacian.EmbedOptions{Tolerance: math.NaN()})),
		errorOf(laplacian.Partition(t.Context(), nil, 1, nil)),
		errorOf(laplacian.Partition(t.Context(), g, 0, nil)),
		errorOf(laplacian.Partition(t.Context(), g, 144, nil)),
		errorOf(laplacian.Conductances(g, []int{0})),
		errorOf(laplacian.Conductances(g, slices.Repeat([]int{-1}, 143))),
	} {
		assert.ErrorAs(t, err, new(*wgraph.ArgumentError))
	}
	assert.ErrorIs(t, errorOf(laplacian.Embed(ended, g, 1, nil)), context.Canceled)
	assert.ErrorIs(t, errorOf(laplacian.Partition(ended, g, 3, nil)), context.Canceled)
}

func productsWith(g *wgraph.Graph) func(context.Context, [][]float64) ([][]float64, error) {
	return func(_ context.Context, vectors [][]float64) (products [][]float64, _ error) {
		for _, x := range vectors {
			y := make([]float64, len(x))
			for _, e := range g.Edges() {
				y[e.U], y[e.V] = y[e.U]+e.Weight*x[e.V], y[e.V]+e.Weight*x[e.U]
			}
			products = append(products, y)
		}
		return products, nil
	}
}

func TestBlurredVectorsAreRefinedInTheOriginal(t *testing.T) {
	faint := func(size int) *wgraph.Graph { return testkit.Must(generate.PlantedPartition(4, size, 0.95, 0.5, 1)) }
	lone := testkit.Must(wgraph.New(1, nil))
	for name, c := range map[string]struct {
		g *wgraph.Graph
		k int
	}{
		"iterated":     {faint(60), 3},
		"dense solve":  {faint(20), 3},
		"disconnected": {testkit.Joined([]*wgraph.Graph{lone, faint(40), lone, faint(50)}), 6},
		"thin bridge":  {testkit.Joined([]*wgraph.Graph{faint(40), faint(50)}, wgraph.Edge{U: 0, V: 200, Weight: 1e-3}), 7},
	} {
		h := testkit.Must(spectral.Sparsify(t.Context(), c.g, &spectral.Options{Effort: spectral.Fast})).Graph
		e := testkit.Must(laplacian.Embed(t.Context(), h, c.k, &laplacian.EmbedOptions{Original: productsWith(c.g)}))
		require.True(t, e.Refined, name)
		require.InEpsilonSlice(t, nonzeroEigenvalues(t, c.g, false)[:c.k], e.Values, 1e-6, name)
		requireEigenpairs(t, c.g, e, false)
	}
	thin := testkit.Joined([]*wgraph.Graph{faint(40), faint(40)}, wgraph.Edge{U: 0, V: 200, Weight: 1e-18})
	h := testkit.Must(spectral.Sparsify(t.Context(), thin, &spectral.Options{Effort: spectral.Fast})).Graph
	require.Positive(t, testkit.Must(laplacian.Embed(t.Context(), h, 3, &laplacian.EmbedOptions{Original: productsWith(thin)})).Values[0])
	for _, products := range [][][]float64{nil, {{1}}} {
		wrong := func(context.Context, [][]float64) ([][]float64, error) { return products, nil }
		_, err := laplacian.Embed(t.Context(), h, 3, &laplacian.EmbedOptions{Original: wrong})
		require.ErrorAs(t, err, new(*wgraph.ArgumentError))
	}
	grid := testkit.Must(generate.Grid(12, 12))
	require.False(t, testkit.Must(laplacian.Embed(t.Context(), grid, 2, &laplacian.EmbedOptions{Original: productsWith(grid)})).Refined)
}
