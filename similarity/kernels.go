package similarity

import (
	"cmp"
	"math"
	"slices"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/similarity/internal/implied"
)

// kernels return the source for a graph, and note what they know of it.
var kernels = map[Kernel]func(*Graph, *table, *Options) *implied.Source{
	Gaussian:    (*Graph).gaussian,
	Cosine:      (*Graph).innerProducts,
	Correlation: (*Graph).innerProducts,
	Shared:      (*Graph).innerProducts,
}

// products returns the engine for the inner products of the rows. If further is not nil, each row has
// two more coordinates, which may differ as the left and as the right factor.
func (t *table) products(further func(v int) (left, right [2]float64)) implied.Engine {
	if t.isDense() {
		return implied.Dense(t.N(), t.Dims+2, func(v int, left, right []float64) {
			copy(right, t.expand(left, v))
			if further != nil {
				l, r := further(v)
				copy(left[t.Dims:], l[:])
				copy(right[t.Dims:], r[:])
			}
		})
	}
	if further == nil {
		return implied.Sparse(t.Half, t.Dims, nil)
	}
	left, right := make([][2]float64, t.N()), make([][2]float64, t.N())
	for v := range left {
		left[v], right[v] = further(v)
	}
	return implied.Sparse(t.Half, t.Dims, func(u, v int32) float64 { return math.FMA(left[u][0], right[v][0], left[u][1]*right[v][1]) })
}

// finish applies Negative and Power.
func (o *Options) finish() implied.Finish {
	// Signs come at random, so this works on the bits and has no branch to mispredict.
	const sign = 1 << 63
	var unsigned, dropped uint64
	switch o.Negative {
	case graphio.NegativeAbs:
		unsigned = sign
	case graphio.NegativeDrop:
		dropped = math.MaxUint64
	}
	power := cmp.Or(o.Power, 1)
	return func(values []float64) bool {
		for i, x := range values {
			bits := math.Float64bits(x) &^ unsigned
			values[i] = math.Float64frombits(bits &^ (uint64(int64(bits)>>63) & dropped))
		}
		for i := 0; power != 1 && i < len(values); i++ {
			values[i] = math.Copysign(raised(math.Abs(values[i]), power), values[i])
		}
		return !slices.ContainsFunc(values, func(w float64) bool { return w < implied.Faintest })
	}
}

// raised is math.Pow, but quick for a small whole power.
func raised(x, power float64) float64 {
	k := int(min(power, 64))
	if float64(k) != power {
		return math.Pow(x, power)
	}
	result := 1.0
	for ; k > 0; k, x = k>>1, x*x {
		if k&1 == 1 {
			result *= x
		}
	}
	return result
}
