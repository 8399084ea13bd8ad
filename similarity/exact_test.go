package similarity

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/testkit"
	"github.com/specsparse/specsparse/spectral"
	"github.com/specsparse/specsparse/wgraph"
)

// preciseWeight is the plain formula, with sums that do not round. Its error is under 1e-12.
func preciseWeight(a, b []float64, o *Options) float64 {
	zero := func() *big.Float { return testkit.Precise(0) }
	dot := func(x, y []*big.Float) *big.Float {
		sum := zero()
		for i := range x {
			sum.Add(sum, zero().Mul(x[i], y[i]))
		}
		return sum
	}
	var rows [3][]*big.Float // the last is the difference
	for k, row := range [2][]float64{a, b} {
		sum := zero()
		for _, x := range row {
			rows[k], sum = append(rows[k], testkit.Precise(x)), sum.Add(sum, big.NewFloat(x))
		}
		for i := 0; o.Kernel == Correlation && i < len(row); i++ { // times n, so that nothing is divided
			rows[k][i].Sub(rows[k][i].Mul(rows[k][i], big.NewFloat(float64(len(row)))), sum)
		}
	}
	if o.Kernel == Gaussian {
		for i := range a {
			rows[2] = append(rows[2], zero().Sub(rows[0][i], rows[1][i]))
		}
		exponent, _ := new(big.Float).SetPrec(53).Quo(dot(rows[2], rows[2]), zero().Mul(big.NewFloat(o.Sigma), big.NewFloat(o.Sigma))).Float64()
		return math.Exp(-exponent / 2)
	}
	product := dot(rows[0], rows[1])
	if product.Sign() == 0 || product.Sign() < 0 && o.Negative != graphio.NegativeAbs {
		return 0
	}
	if product.Abs(product); o.Kernel != Shared {
		squares := new(big.Float).SetPrec(100).Mul(dot(rows[0], rows[0]), dot(rows[1], rows[1]))
		product.SetPrec(100).Quo(product, squares.Sqrt(squares))
	}
	exponent := product.MantExp(product)
	fraction, _ := product.Float64()
	whole, part := math.Modf(float64(exponent) * o.Power)
	return math.Ldexp(math.Pow(fraction, o.Power)*math.Exp2(part), int(whole))
}

func preciseGraph(rows *mat.Dense, o *Options) *wgraph.Graph {
	n, _ := rows.Dims()
	var list []wgraph.Edge
	for u := range n {
		for v := u + 1; v < n; v++ {
			if w := preciseWeight(rows.RawRowView(u), rows.RawRowView(v), o); w >= 1e-250 {
				list = append(list, wgraph.Edge{U: u, V: v, Weight: w})
			}
		}
	}
	return testkit.Must(wgraph.New(n, list))
}

func TestEveryWeightIsWithinItsErrorAtAnyOffsetAndScale(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	pick := func(list ...float64) float64 { return list[random.IntN(len(list))] }
	values := []func() float64{
		random.NormFloat64,
		random.Float64,
		func() float64 { return pick(-1, 0, 1, 2) },
		func() float64 { return pick(0, 0, 1) },
		func() float64 { return pick(-0.3, -0.1, 0.1, 0.2, 0.3) },            // cancel in decimal, but not in binary
		func() float64 { return pick(-1, 1) + 1e-9*random.NormFloat64() },    // nearly cancel
		func() float64 { return pick(-1, 1) * pick(1, 1e-30, 1e-170, 0, 0) }, // products underflow
		func() float64 { return random.Float64() * pick(1, 1e-170, 0) },
	}
	for round := range 1200 {
		o := &Options{Kernel: []Kernel{Gaussian, Cosine, Correlation, Shared}[round%4], Negative: []graphio.Negative{graphio.NegativeDrop, graphio.NegativeAbs}[random.IntN(2)]}
		value, offset, scale := values[random.IntN(len(values))], pick(0, 0, 0, 3, 1e8, -1e15), pick(1, 1, 0.1, 1e80, 1e-120, 1e-168, 1e-315)
		dims, zeros := int(pick(2, 3, 4, 9, 30)), pick(0, 0, 0.1, 0.5)
		if dims == 30 {
			zeros = pick(0.03, 0.9)
		}
		rows := mat.NewDense(6, dims, nil)
		rows.Apply(func(_, _ int, _ float64) float64 {
			if random.Float64() < zeros {
				return 0
			}
			return scale * (offset + value())
		}, rows)
		if o.Kernel == Gaussian {
			o.Sigma = scale * pick(1, 0.1, 1e-4)
		} else if o.Power = pick(1, 1, 0.25, 1.5, 6, 100); o.Kernel == Shared && (scale > 1 || o.Power > 6) {
			o.Power = 1
		}
		name := fmt.Sprintf("round %d, %+v", round, *o)
		g, err := New(t.Context(), rows, o)
		require.NoError(t, err, name)
		require.Less(t, g.inexact, 2e-6, name)
		got, want := (*wgraph.Graph)(csr.FromEdges(6, testkit.Must(edges.Load(t.Context(), g.source)))), preciseGraph(rows, o)
		require.Equal(t, want.NumEdges(), got.NumEdges(), name)
		for id, e := range want.Edges() {
			require.Equal(t, [2]int{e.U, e.V}, [2]int{got.Edge(id).U, got.Edge(id).V}, name)
			require.InEpsilon(t, e.Weight, got.Edge(id).Weight, g.inexact+1e-12, name)
		}
	}
}

// Nothing else is in these bounds, so they must be as wide as the error of the weights.
func TestBoundsAllowForTheErrorOfTheWeights(t *testing.T) {
	random, rows := rand.New(rand.NewPCG(1, 2)), mat.NewDense(12, 3, nil)
	rows.Apply(func(i, _ int, _ float64) float64 { return random.NormFloat64() + 4000*float64(i%2) }, rows)
	o := &Options{Kernel: Gaussian, Sigma: 1}
	g, exact := testkit.Must(New(t.Context(), rows, o)), preciseGraph(rows, o)
	r := testkit.Must(Sparsify(t.Context(), g, &spectral.Options{Keep: 1}))
	require.False(t, testkit.Between(exact, r.Graph, 1-1e-10, 1+1e-10), "the test has lost its power")
	require.True(t, testkit.Between(exact, r.Graph, r.Bounds.LambdaMin, r.Bounds.LambdaMax))

	b := testkit.Must(Verify(t.Context(), g, r.Graph, nil))
	require.True(t, testkit.Between(exact, r.Graph, b.LambdaMin, b.LambdaMax))
	require.Zero(t, testkit.Must(Verify(t.Context(), g, exact, nil)).EpsilonFound())
}

func TestKnownWeightsAtExtremeScales(t *testing.T) {
	weights := func(rows *mat.Dense, o *Options) (list []float64) {
		g := testkit.Must(New(t.Context(), rows, o))
		for _, e := range testkit.Must(Sparsify(t.Context(), g, &spectral.Options{Keep: 1})).Graph.Edges() {
			list = append(list, e.Weight)
		}
		return list
	}
	tiny := mat.NewDense(4, 1, []float64{0, 1e-168, 3e-168, 1e-160})
	require.InEpsilonSlice(t, []float64{math.Exp(-0.5), math.Exp(-4.5), math.Exp(-2)}, weights(tiny, &Options{Sigma: 1e-168}), 1e-10)
	require.Equal(t, 1e-160, testkit.Must(New(t.Context(), tiny, nil)).Sigma())

	far := mat.NewDense(2, 3, []float64{1e15, 1e15 + 1, 1e15 + 3, 1e15, 1e15 + 2, 1e15 + 3})
	require.InEpsilonSlice(t, []float64{13.0 / 14}, weights(far, &Options{Kernel: Correlation}), 1e-14)

	// These cancel in decimal. In binary the product is −1.4e-17, which is no reason to refuse the table.
	require.Empty(t, weights(mat.NewDense(2, 2, []float64{0.1, 0.3, -0.9, 0.3}), &Options{Kernel: Shared}))

	faint := testkit.Must(New(t.Context(), mat.NewDense(2, 1, []float64{1e-130, 1e-130}), &Options{Kernel: Shared}))
	require.Contains(t, faint.Warnings()[0], "below 1e-250")
	_, err := New(t.Context(), far, &Options{Kernel: Cosine, Power: 1e15})
	require.ErrorAs(t, err, new(*wgraph.ArgumentError))
}
