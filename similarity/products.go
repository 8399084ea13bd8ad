package similarity

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/linalg/cholesky"
	"github.com/specsparse/specsparse/internal/sys/phrase"
	"github.com/specsparse/specsparse/similarity/internal/implied"
)

// The kernels Cosine, Correlation and Shared are inner products of prepared rows. Such a product p of
// the rows u and v is computed to within noise·(|p| + cancels[u]·cancels[v]), where the second term is
// for terms of both signs. That is a small share of p unless the terms nearly cancel, and the few pairs
// for which they do are computed again, exactly (exact.go).

const (
	// doubtful is the share of cancels[u]·cancels[v] below which a product is computed again. It leaves
	// about ten digits, and takes one pair in ten thousand of random rows.
	doubtful = 1e-5
	// underflow is a product that terms below the range of float64 cannot have spoilt.
	underflow = 1e-280
	// powerError is the relative error of raising a number, besides that of the number. It is that of a
	// logarithm of up to 2,200 bits, a few times over.
	powerError = 1e4 * cholesky.Roundoff
)

// factor is what is known of a prepared row.
type factor struct {
	// The row was divided by length·2^exponent.
	length   float64
	exponent int
	mean     float64 // that is yet to be taken away, times √dims; it is 0 unless the row has zeros
	cancels  float64
	// A product that is not zero is at least the product of two grains.
	grain float64
}

// innerProducts is the source for a kernel other than Gaussian.
func (g *Graph) innerProducts(t *table, o *Options) *implied.Source {
	p := &products{table: t, options: o, centred: o.Kernel == Correlation, factors: make([]factor, t.N())}
	rows, empty, terms := t.copied(), 0, 0
	for v := range p.factors {
		p.factors[v], terms = p.prepare(rows.Values(v)), max(terms, len(rows.Values(v)))
		if math.IsInf(p.factors[v].grain, 1) {
			empty++
		}
	}
	if what := map[Kernel]string{Cosine: "all zero", Correlation: "constant"}[o.Kernel]; empty > 0 && what != "" {
		g.warn("%s %s, and without edges", phrase.Count(empty, "row is", "rows are"), what)
	}
	var further func(v int) (left, right [2]float64)
	if p.centred {
		further = func(v int) (left, right [2]float64) {
			return [2]float64{-p.factors[v].mean}, [2]float64{p.factors[v].mean}
		}
	}
	src := &implied.Source{Engine: rows.products(further), Finish: o.finish()}

	// Rounding comes from the product itself, from two lengths and from two means.
	p.noise = 6 * float64(terms+8) * cholesky.Roundoff
	signed, whole := slices.ContainsFunc(rows.Weights, func(x float64) bool { return x < 0 }), o.Kernel == Shared
	largest, finest := 0.0, math.Inf(1)
	for v := range p.factors {
		f, length := &p.factors[v], floats.Norm(rows.Values(v), 2)
		if f.cancels = math.Sqrt2 * math.Abs(f.mean); signed {
			f.cancels = math.Sqrt2 * length
		}
		largest, finest = max(largest, f.cancels), min(finest, f.grain)
		whole = whole && length <= 0x1p26*f.grain
	}
	power := cmp.Or(o.Power, 1)
	least := math.Pow(implied.Faintest, 1/power) // of a product that makes an edge
	if g.mayVanish = finest*finest < least; least < underflow && finest*finest < underflow {
		p.floor = underflow
	}
	if whole && p.floor == 0 { // as in a table of counts: every partial sum is a float64
		g.inexact = raisedError(0, power)
		return src
	}
	if largest > 0 || p.floor > 0 {
		src.Review = p.review
	}
	g.inexact = raisedError(p.noise*(1+min(1/doubtful, 2*largest*largest/max(least, underflow))), power)
	return src
}

// raisedError is the relative error in a power of a number that has this one.
func raisedError(inexact, power float64) float64 {
	if power == 1 {
		return inexact
	}
	return math.Expm1(power*(inexact+4*cholesky.Roundoff) + powerError)
}

// products is a table with what its exact products need.
type products struct {
	*table  // as the caller gave it
	options *Options
	centred bool
	factors []factor
	noise   float64
	floor   float64 // a smaller product is computed again, whatever its rows
}

// prepare scales the stored values of a row to the length 1, for a correlation after taking away their
// mean. For Shared it leaves them. A row that can have no edges is cleared, and gets an infinite grain.
func (p *products) prepare(row []float64) factor {
	dims, zeros := float64(p.Dims), float64(p.Dims-len(row))
	largest, unit := 0.0, math.MaxInt32
	for _, x := range row {
		if _, exponent := dyadic(x); x != 0 {
			largest, unit = max(largest, math.Abs(x)), min(unit, exponent)
		}
	}
	if largest == 0 || p.centred && zeros == 0 && slices.Min(row) == slices.Max(row) {
		clear(row)
		return factor{length: 1, grain: math.Inf(1)}
	} else if p.options.Kernel == Shared {
		return factor{length: 1, grain: math.Ldexp(1, unit)}
	}
	f, mean := factor{exponent: math.Ilogb(largest)}, 0.0
	for i, x := range row {
		row[i] = math.Ldexp(x, -f.exponent)
	}
	if p.centred && zeros > 0 { // they stay, and the mean becomes a further coordinate
		mean = floats.Sum(row) / dims
	} else if p.centred {
		// A common offset must go before anything is added up, or it would round away the differences.
		// The second mean is what rounding left of the first.
		floats.AddConst(-row[0], row)
		floats.AddConst(-floats.Sum(row)/dims, row)
		floats.AddConst(-floats.Sum(row)/dims, row)
	}
	squares := zeros * mean * mean
	for _, x := range row {
		squares = math.FMA(x-mean, x-mean, squares)
	}
	f.length = math.Sqrt(squares)
	for i := range row {
		row[i] /= f.length
	}
	f.mean, f.grain = mean*math.Sqrt(dims)/f.length, math.Ldexp(1/f.length, unit-f.exponent)
	if p.centred {
		f.grain /= math.Sqrt(dims)
	}
	return f
}

// review lists the pairs of a block whose products are in doubt, with their true weights.
func (p *products) review(b *edges.Block, list []implied.Correction) []implied.Correction {
	var exact exactProduct
	for _, r := range b.Runs {
		u, heads := &p.factors[r.Tail], b.Heads[r.Lo:r.Hi]
		limit, floor := doubtful*u.cancels, p.floor
		for i, product := range b.Weights[r.Lo:r.Hi] {
			v := &p.factors[heads[i]]
			if !(math.Abs(product) < limit*v.cancels+floor) {
				continue
			}
			w, noise := 0.0, p.noise*u.cancels*v.cancels+floor
			if !(2*(math.Abs(product)+noise) < u.grain*v.grain) {
				fraction, exponent := exact.of(p.table, r.Tail, heads[i], p.centred)
				w = p.weight(fraction/u.length/v.length, exponent-u.exponent-v.exponent, noise)
			}
			list = append(list, implied.Correction{At: r.Lo + int32(i), Weight: w})
		}
	}
	return list
}

// weight is what Finish would make of the product fraction·2^exponent, if float64 could hold that.
//
// A negative product within noise of 0 is no error, and no edge. The caller's numbers were rounded
// themselves, and may well have been meant to cancel.
func (p *products) weight(fraction float64, exponent int, noise float64) float64 {
	product, o := math.Ldexp(fraction, exponent), p.options
	switch {
	case fraction == 0, fraction < 0 && (o.Negative == graphio.NegativeDrop || o.Negative == "" && -product <= noise):
		return 0
	case o.Negative == graphio.NegativeAbs:
		fraction = math.Abs(fraction)
	}
	if power := cmp.Or(o.Power, 1); power != 1 {
		return math.Copysign(math.Exp2(power*(math.Log2(math.Abs(fraction))+float64(exponent))), fraction)
	}
	return math.Copysign(product, fraction)
}
