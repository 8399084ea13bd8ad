package similarity

import (
	"cmp"
	"math"
	"slices"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/internal/linalg/cholesky"
	"github.com/specsparse/specsparse/internal/sys/phrase"
	"github.com/specsparse/specsparse/similarity/internal/implied"
)

// kernels return the source for a graph, and note what they know of it. They may change the table.
var kernels = map[Kernel]func(*Graph, *table, *Options) *implied.Source{
	Gaussian:    (*Graph).gaussian,
	Cosine:      func(g *Graph, t *table, o *Options) *implied.Source { return g.angles(t, o, false) },
	Correlation: func(g *Graph, t *table, o *Options) *implied.Source { return g.angles(t, o, true) },
	Shared: func(_ *Graph, t *table, o *Options) *implied.Source {
		return &implied.Source{Engine: t.products(nil), Finish: o.finish(0)}
	},
}

// products returns the engine for the inner products of the rows. If further is not nil, each row has
// two more coordinates, which may differ as the left and as the right factor.
func (t *table) products(further func(v int) (left, right [2]float64)) implied.Engine {
	if t.isDense() {
		return implied.Dense(t.N(), t.dims+2, func(v int, left, right []float64) {
			copy(right, t.expand(left, v))
			if further != nil {
				l, r := further(v)
				copy(left[t.dims:], l[:])
				copy(right[t.dims:], r[:])
			}
		})
	}
	if further == nil {
		return implied.Sparse(t.Half, t.dims, nil)
	}
	left, right := make([][2]float64, t.N()), make([][2]float64, t.N())
	for v := range left {
		left[v], right[v] = further(v)
	}
	return implied.Sparse(t.Half, t.dims, func(u, v int32) float64 { return math.FMA(left[u][0], right[v][0], left[u][1]*right[v][1]) })
}

// angles scales each row to the length 1, if centred after taking away its mean.
func (g *Graph) angles(t *table, o *Options, centred bool) *implied.Source {
	means, empty, dims := make([]float64, t.N()), 0, float64(t.dims)
	for v := range means {
		row, zeros := t.values(v), float64(t.dims-len(t.values(v)))
		largest, mean, varies := 0.0, 0.0, zeros > 0 || !centred
		for _, x := range row {
			largest, varies = max(largest, math.Abs(x)), varies || x != row[0]
		}
		if largest == 0 || !varies {
			clear(row)
			empty++
			continue
		}
		for i := range row {
			if row[i] = math.Ldexp(row[i], -math.Ilogb(largest)); centred {
				mean += row[i] / dims
			}
		}
		// The mean of a row with zeros is a further coordinate, so that they stay.
		squares := zeros * mean * mean
		for i, x := range row {
			if squares = math.FMA(x-mean, x-mean, squares); zeros == 0 {
				row[i] -= mean
			}
		}
		for i := range row {
			row[i] /= math.Sqrt(squares)
		}
		if zeros > 0 {
			means[v] = mean * math.Sqrt(dims/squares)
		}
	}
	var further func(v int) (left, right [2]float64)
	if centred {
		further = func(v int) (left, right [2]float64) { return [2]float64{-means[v]}, [2]float64{means[v]} }
	}
	if what := map[bool]string{false: "all zero", true: "constant"}[centred]; empty > 0 {
		g.warn("%s %s, and without edges", phrase.Count(empty, "row is", "rows are"), what)
	}
	longest := 1.0 // squared, of a row as it is stored
	for _, mean := range means {
		longest = max(longest, 1+mean*mean)
	}
	return &implied.Source{Engine: t.products(further), Finish: o.finish(4 * (dims + 8) * cholesky.Roundoff * longest)}
}

// finish applies Negative and Power. Values up to noise are taken for a zero that rounding has moved.
func (o *Options) finish(noise float64) implied.Finish {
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
			negative, notable := uint64(int64(bits)>>63), uint64(int64(math.Float64bits(noise)-bits&^sign)>>63)
			values[i] = math.Float64frombits(bits & notable &^ (negative & dropped))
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
