package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/internal/graph/edges"
)

func TestProducts(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, dims := range []int{0, 1, 7, 52} {
		const stride = Panel + 8
		rows, panel, plain := make([]float64, Rows*dims), make([]float64, Panel*dims), make([]float64, Rows*stride)
		for _, list := range [][]float64{rows, panel} {
			for i := range list {
				list[i] = random.NormFloat64()
			}
		}
		for i := range Rows {
			for at, y := range panel {
				out := &plain[i*stride+at%Panel]
				*out = math.FMA(rows[i*dims+at/Panel], y, *out)
			}
		}
		for _, set := range availableDense() {
			out := make([]float64, len(plain))
			set.products(out, stride, rows, panel, dims)
			require.Equal(t, plain, out, set.name)
		}
	}
}

func TestPowers(t *testing.T) {
	for x := float32(-890); x < 100; x += 0.037 {
		require.InEpsilon(t, math.Exp2(float64(x)), singlePower(x), PowerError)
	}
	random := rand.New(rand.NewPCG(1, 2))
	draw := func() float32 { return float32(random.IntN(1<<23)-1<<22) / (1 << 21) }
	for _, dims := range []int{0, 1, 7, 52} {
		const stride = WidePanel + 8
		rows, panel, plain := make([]float32, Rows*dims), make([]float32, WidePanel*dims), make([]float64, Rows*stride)
		for i := range rows {
			rows[i] = draw()
		}
		for j := range WidePanel {
			var sums [Rows]float32
			for k := range dims {
				y := draw()
				panel[k*WidePanel+WidePlace(j)] = y
				for i := range sums {
					sums[i] = float32(math.FMA(float64(rows[i*dims+k]), float64(y), float64(sums[i])))
				}
			}
			for i, sum := range sums {
				plain[i*stride+j] = singlePower(sum)
			}
		}
		for _, set := range availableDense() {
			out := make([]float64, len(plain))
			set.powers(out, stride, rows, panel, dims)
			require.Equal(t, plain, out, set.name)
		}
	}
}

func TestExp(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	xs := []float64{0, 1e-9, 5, math.Inf(-1), -1e300, LeastExponent, -math.Ln2 / 2, -1e-300}
	for range 20_000 {
		xs = append(xs, -600*math.Pow(random.Float64(), 3))
	}
	for _, xs := range [][]float64{xs, xs[8:24]} {
		first := slices.Clone(xs)
		expGo(first, &expTable)
		for i, x := range xs {
			require.InEpsilon(t, math.Exp(max(min(x, 0), LeastExponent)), first[i], ExpError)
		}
		for _, set := range availableDense() {
			out := slices.Clone(xs)
			require.Equal(t, slices.Min(first), set.exp(out, &expTable), set.name)
			require.Equal(t, first, out, set.name)
		}
	}
}

func TestRectangle(t *testing.T) {
	const rows, columns, stride = 8, 5, 7
	random := rand.New(rand.NewPCG(1, 2))
	x, b := make([]Vec, 20), &edges.Block{Heads: make([]int32, rows*stride), Weights: make([]float64, rows*stride)}
	for v := range x {
		for k := range x[v] {
			x[v][k] = random.NormFloat64()
		}
	}
	for i := range b.Heads {
		b.Heads[i], b.Weights[i] = int32(12+i%stride), random.Float64()
	}
	for i := range int32(rows) {
		b.Runs = append(b.Runs, edges.Run{Tail: 2 + i, Lo: i * stride, Hi: i*stride + columns})
	}
	plain := slices.Clone(x)
	Laplace(plain, x, b.Runs, b.Heads, b.Weights)
	defer func(best denseSet) { bestDense = best }(bestDense)
	var results [][]Vec
	for _, bestDense = range availableDense() {
		y := slices.Clone(x)
		LaplaceRectangle(y, x, b)
		results = append(results, y)
		require.Equal(t, results[0], y, bestDense.name)
		for v := range y {
			require.InDeltaSlice(t, plain[v][:], y[v][:], 1e-13)
		}
	}
}
