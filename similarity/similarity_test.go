package similarity_test

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/james-bowman/sparse"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/internal/testkit"
	"github.com/specsparse/specsparse/laplacian"
	"github.com/specsparse/specsparse/similarity"
	"github.com/specsparse/specsparse/spectral"
	"github.com/specsparse/specsparse/wgraph"
)

// table returns normal numbers at a share of the places, plus shift(row).
func table(n, dims int, share float64, shift func(row int) float64) *mat.Dense {
	random, rows := rand.New(rand.NewPCG(1, 2)), mat.NewDense(n, dims, nil)
	for i := range n {
		for j := range dims {
			if random.Float64() < share {
				rows.Set(i, j, random.NormFloat64()+shift(i))
			}
		}
	}
	return rows
}

func by(c float64) func(int) float64 { return func(int) float64 { return c } }

// writtenOut is the graph by the plain formula.
func writtenOut(rows *mat.Dense, weight func(a, b []float64) float64) *wgraph.Graph {
	n, _ := rows.Dims()
	var list []wgraph.Edge
	for u := range n {
		for v := u + 1; v < n; v++ {
			if w := weight(rows.RawRowView(u), rows.RawRowView(v)); w > 1e-250 {
				list = append(list, wgraph.Edge{U: u, V: v, Weight: w})
			}
		}
	}
	return testkit.Must(wgraph.New(n, list))
}

func gaussian(sigma float64) func(a, b []float64) float64 {
	return func(a, b []float64) float64 { return math.Exp(-math.Pow(floats.Distance(a, b, 2)/sigma, 2) / 2) }
}

func cosine(a, b []float64) float64 { return floats.Dot(a, b) / floats.Norm(a, 2) / floats.Norm(b, 2) }

func TestWeightsFollowTheFormulas(t *testing.T) {
	const n = 290 // over one strip of columns
	sparseRows := table(n, 60, 0.05, by(0))
	sparseRows.SetRow(3, make([]float64, 60))
	tables := map[string]*mat.Dense{
		"dense": table(n, 5, 1, by(0)), "far from zero": table(n, 3, 1, by(1e7)), "some zeros": table(n, 7, 0.6, by(1)), "sparse": sparseRows,
		"far apart": table(n, 2, 1, func(row int) float64 { return 1e6 * float64(row%2) }),
	}
	tables["dense"].SetRow(7, tables["dense"].RawRowView(8))
	tables["dense"].SetRow(9, []float64{0.1, 0.1, 0.1, 0.1, 0.1})
	kernels := []struct {
		opts   similarity.Options
		weight func(a, b []float64) float64
	}{
		{similarity.Options{Sigma: 0.3}, gaussian(0.3)},
		{similarity.Options{Kernel: similarity.Cosine, Negative: graphio.NegativeDrop}, cosine},
		{similarity.Options{Kernel: similarity.Cosine, Negative: graphio.NegativeAbs, Power: 1.5}, func(a, b []float64) float64 { return math.Pow(math.Abs(cosine(a, b)), 1.5) }},
		{similarity.Options{Kernel: similarity.Correlation, Negative: graphio.NegativeAbs, Power: 3}, func(a, b []float64) float64 {
			if floats.Max(a) == floats.Min(a) || floats.Max(b) == floats.Min(b) {
				return 0
			}
			return math.Pow(math.Abs(stat.Correlation(a, b, nil)), 3)
		}},
		{similarity.Options{Kernel: similarity.Shared, Negative: graphio.NegativeDrop}, floats.Dot},
	}
	for name, rows := range tables {
		for _, k := range kernels {
			var given mat.Matrix = rows
			if name == "sparse" {
				compressed := new(sparse.CSR)
				compressed.Clone(rows)
				given = compressed
			}
			g, plain := testkit.Must(similarity.New(t.Context(), given, &k.opts)), writtenOut(rows, k.weight)
			_, components := plain.Components()
			require.Equal(t, []int{plain.NumEdges(), components}, []int{int(g.NumEdges()), g.NumComponents()}, "%s, %+v", name, k.opts)
			whole := testkit.Must(similarity.Sparsify(t.Context(), g, &spectral.Options{Keep: 1})).Graph
			for id, e := range plain.Edges() {
				if got := whole.Edge(id); got.U != e.U || got.V != e.V || !(math.Abs(got.Weight/e.Weight-1) < 1e-5) {
					require.Equal(t, e, got, "%s, %+v", name, k.opts)
				}
			}
		}
	}
}

// These have too many pairs to be copied, so a stand-in is sampled and the result is certified by passes.
func TestClaimsHoldForAllPairs(t *testing.T) {
	n := 640
	blobs := table(n, 3, 1, func(row int) float64 { return 7 * float64(row%3) })
	for name, opts := range map[string]spectral.Options{
		"error":     {Epsilon: 0.7},
		"budget":    {Edges: 4 * n, Method: spectral.Robust},
		"near tree": {Extra: new(0.2), Effort: spectral.Fast},
		"condition": {Condition: 12, Effort: spectral.Fast},
	} {
		if testing.Short() && name != "error" {
			continue
		}
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			g, plain := testkit.Must(similarity.New(t.Context(), blobs, &similarity.Options{Sigma: 1.5})), writtenOut(blobs, gaussian(1.5))
			r := testkit.Must(similarity.Sparsify(t.Context(), g, &opts))
			require.Empty(t, r.Warnings)
			found := testkit.Must(laplacian.Verify(t.Context(), plain, r.Graph, nil))
			low, high := found.Low.Ratio, found.High.Ratio
			if opts.Epsilon > 0 && !testing.Short() {
				low, high = testkit.Extremes(t, plain, r.Graph)
			}
			require.True(t, r.Bounds.LambdaMin <= low && high <= r.Bounds.LambdaMax, "%v misses %g or %g", r.Bounds, low, high)
			require.Less(t, r.Bounds.ConditionNumber(), 1.15*high/low)
			require.LessOrEqual(t, r.Graph.NumEdges(), 5*n)
			require.True(t, (opts.Epsilon == 0 || r.Bounds.Epsilon <= opts.Epsilon) && (opts.Condition == 0 || r.Bounds.ConditionNumber() <= opts.Condition))
			if opts.Epsilon > 0 {
				report := testkit.Must(similarity.Verify(t.Context(), g, r.Graph, nil))
				require.True(t, report.LambdaMin <= low && high <= report.LambdaMax)
				require.InDelta(t, max(1-low, high-1), report.Epsilon, 0.01)
			}
		})
	}
}

// With this many pairs a mixture is factored. Unlike Verify, the passes run in float32.
func TestClaimsHoldAfterQuickerPasses(t *testing.T) {
	if testing.Short() {
		t.Skip("millions of pairs")
	}
	g := testkit.Must(similarity.New(t.Context(), table(3500, 12, 1, by(0)), &similarity.Options{Sigma: 2}))
	r := testkit.Must(similarity.Sparsify(t.Context(), g, &spectral.Options{Epsilon: 0.75}))
	require.Less(t, 500*int64(r.Graph.NumEdges()), g.NumEdges())
	found := testkit.Must(similarity.Verify(t.Context(), g, r.Graph, nil))
	require.True(t, r.Bounds.LambdaMin <= found.Low.Ratio && found.High.Ratio <= r.Bounds.LambdaMax && r.Bounds.Epsilon <= 0.75, "%v", r.Bounds)
}

func TestAGraphThatFallsApart(t *testing.T) {
	rows := table(600, 2, 1, func(row int) float64 { return 100 * float64(row/590) })
	g := testkit.Must(similarity.New(t.Context(), rows, &similarity.Options{Sigma: 1}))
	require.Equal(t, 2, g.NumComponents())
	require.Contains(t, g.Warnings()[0], "falls into 2 parts")
	r := testkit.Must(similarity.Sparsify(t.Context(), g, &spectral.Options{Epsilon: 0.75, Effort: spectral.Fast}))
	require.LessOrEqual(t, testkit.Must(laplacian.Verify(t.Context(), writtenOut(rows, gaussian(1)), r.Graph, nil)).EpsilonFound(), r.Bounds.Epsilon)
}

// Nearly all pairs are between the clusters, and but for a few of them too faint to matter.
func TestClustersFarApart(t *testing.T) {
	rows := table(180, 4, 1, func(row int) float64 { return 9 * float64(row%3) })
	g := testkit.Must(similarity.New(t.Context(), rows, &similarity.Options{Sigma: 1.2}))
	r := testkit.Must(similarity.Sparsify(t.Context(), g, &spectral.Options{Epsilon: 0.01, Effort: spectral.Fast}))
	require.Less(t, int64(r.Graph.NumEdges()), g.NumEdges()/2)
	require.LessOrEqual(t, r.Bounds.Epsilon, 0.01)
	found := testkit.Must(laplacian.Verify(t.Context(), writtenOut(rows, gaussian(1.2)), r.Graph, nil))
	require.LessOrEqual(t, found.EpsilonFound(), r.Bounds.Epsilon)
}

func TestCuts(t *testing.T) {
	rows, parts := table(40, 2, 1, by(0)), make([]int, 40)
	for v := range parts {
		parts[v] = v % 3
	}
	leaving, volumes, err := testkit.Must(similarity.New(t.Context(), rows, &similarity.Options{Sigma: 1})).Cuts(t.Context(), parts)
	require.NoError(t, err)
	for _, e := range writtenOut(rows, gaussian(1)).Edges() {
		for _, end := range []int{e.U, e.V} {
			if volumes[parts[end]] -= e.Weight; parts[e.U] != parts[e.V] {
				leaving[parts[end]] -= e.Weight
			}
		}
	}
	require.InDeltaSlice(t, make([]float64, 6), append(leaving, volumes...), 1e-8)
}

func TestDefaultSigma(t *testing.T) {
	// On a line with every point twice, the tenth nearest other place is three steps away.
	line := mat.NewDense(100, 1, nil)
	for i := range 100 {
		line.Set(i, 0, 0.5*float64(i/2))
	}
	require.Equal(t, 1.5, testkit.Must(similarity.New(t.Context(), line, nil)).Sigma())
	same := testkit.Must(similarity.New(t.Context(), mat.NewDense(4, 2, nil), nil))
	require.Equal(t, []any{1.0, int64(6)}, []any{same.Sigma(), same.NumEdges()})
}

func TestAnyFunctionAtAnyThreadCount(t *testing.T) {
	rows := table(600, 2, 1, by(0))
	g := testkit.Must(similarity.FromFunc(t.Context(), rows, func(a, b []float64) float64 { return 1 / (1 + math.Abs(a[0]-b[0])) }, nil))
	testkit.SameAtAnyThreadCount(t, func() any {
		r := testkit.Must(similarity.Sparsify(t.Context(), g, &spectral.Options{Epsilon: 0.75, Effort: spectral.Fast}))
		require.LessOrEqual(t, r.Bounds.Epsilon, 0.75)
		return testkit.Edges(r.Graph)
	})
}

func TestTinyTables(t *testing.T) {
	for _, rows := range []mat.Matrix{&mat.Dense{}, mat.NewDense(1, 1, []float64{3}), mat.NewDense(2, 1, []float64{1, 2})} {
		for _, kernel := range []similarity.Kernel{similarity.Gaussian, similarity.Cosine, similarity.Correlation, similarity.Shared} {
			g := testkit.Must(similarity.New(t.Context(), rows, &similarity.Options{Kernel: kernel}))
			r := testkit.Must(similarity.Sparsify(t.Context(), g, nil))
			require.EqualValues(t, g.NumEdges(), r.Graph.NumEdges())
			require.Less(t, testkit.Must(similarity.Verify(t.Context(), g, r.Graph, nil)).Epsilon, 1e-6)
		}
	}
}

func TestWarningsQuoteTheGoalAsAsked(t *testing.T) {
	g := testkit.Must(similarity.New(t.Context(), mat.NewDense(3, 1, []float64{1, 2, 3}), nil))
	for want, opts := range map[string]*spectral.Options{"ε = 0.1,": {Epsilon: 0.1}, "at most 1.2,": {Condition: 1.2}} {
		require.Contains(t, testkit.Must(similarity.Sparsify(t.Context(), g, opts)).Warnings[0], want)
	}
}

func TestEqualRowsGetAWarning(t *testing.T) {
	for last, want := range map[float64][]string{2: {"all rows are the same, so any clusters or coordinates are arbitrary"}, 3: nil} {
		rows := mat.NewDense(3, 2, []float64{1, 2, 1, 2, 1, last})
		require.Equal(t, want, testkit.Must(similarity.New(t.Context(), rows, nil)).Warnings())
		require.Equal(t, want, testkit.Must(similarity.Neighbors(t.Context(), rows, nil)).Warnings)
	}
}

func TestBadInput(t *testing.T) {
	rows := mat.NewDense(3, 2, []float64{1, 0, 0, 1, -1, 0})
	for _, opts := range []similarity.Options{{Kernel: "magic"}, {Sigma: -1}, {Power: 2}, {Kernel: similarity.Cosine, Sigma: 1}, {Negative: "keep"}} {
		_, err := similarity.New(t.Context(), rows, &opts)
		require.ErrorAs(t, err, new(*wgraph.ArgumentError), "%+v", opts)
	}
	_, err := similarity.New(t.Context(), mat.NewDense(2, 1, []float64{1, math.NaN()}), nil)
	require.ErrorContains(t, err, "row 1, column 0")
	_, err = similarity.New(t.Context(), mat.NewDense(2, 1, []float64{1, 1e200}), nil)
	require.ErrorContains(t, err, "scale the table down")
	_, err = similarity.New(t.Context(), rows, &similarity.Options{Kernel: similarity.Cosine})
	require.Equal(t, &similarity.WeightError{U: 0, V: 2, Weight: -1}, err)
	_, err = similarity.FromFunc(t.Context(), rows, func(_, _ []float64) float64 { return math.NaN() }, nil)
	require.ErrorAs(t, err, new(*similarity.WeightError))

	_, err = similarity.New(t.Context(), sparse.NewCOO(6_000_000, 1, nil, nil, nil), nil)
	require.ErrorAs(t, err, new(*similarity.TooLongError))

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = similarity.New(ctx, rows, nil)
	require.ErrorIs(t, err, context.Canceled)
}

// At this σ all weights are nearly alike, and the sparsifier by itself is a random graph.
func TestFaintClustersAreFoundInTheKernel(t *testing.T) {
	const n = 600
	rows := table(n, 20, 1, by(0))
	for v := range n {
		rows.Set(v, v%3, rows.At(v, v%3)+8)
	}
	g := testkit.Must(similarity.New(t.Context(), rows, &similarity.Options{Sigma: 30}))
	h := testkit.Must(similarity.Sparsify(t.Context(), g, &spectral.Options{Effort: spectral.Fast})).Graph
	c := testkit.Must(laplacian.Partition(t.Context(), h, 3, &laplacian.PartitionOptions{Original: g.Multiply}))
	require.Equal(t, slices.Repeat([]int{0, 1, 2}, n/3), c.Parts)

	_, err := g.Multiply(t.Context(), [][]float64{{1}})
	require.ErrorAs(t, err, new(*wgraph.ArgumentError))
}
