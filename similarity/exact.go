package similarity

import (
	"math"
	"math/big"
	"math/bits"
)

// dyadic returns the odd number and the exponent for which x = odd·2^exponent, or zeros for 0.
func dyadic(x float64) (odd int64, exponent int) {
	if x == 0 {
		return 0, 0
	}
	fraction, exponent := math.Frexp(x)
	whole := int64(fraction * (1 << 53))
	zeros := bits.TrailingZeros64(uint64(whole))
	return whole >> zeros, exponent - 53 + zeros
}

// exactSum is the number sum·2^exponent. The zero value is 0.
type exactSum struct {
	sum      big.Int
	exponent int
}

// add adds term·2^exponent, and may change term.
func (s *exactSum) add(term *big.Int, exponent int) {
	if s.sum.Sign() == 0 {
		s.exponent = exponent
	} else if exponent < s.exponent {
		s.sum.Lsh(&s.sum, uint(s.exponent-exponent))
		s.exponent = exponent
	}
	s.sum.Add(&s.sum, term.Lsh(term, uint(exponent-s.exponent)))
}

// exactProduct computes inner products without rounding. It keeps its scratch space between calls.
type exactProduct struct {
	total      exactSum
	sums       [2]exactSum
	a, b, term big.Int
}

// of returns the inner product of two rows as fraction·2^exponent, with two roundings of the fraction.
// If centred, it is that of the rows less their means.
func (e *exactProduct) of(t *table, u, v int32, centred bool) (fraction float64, exponent int) {
	e.total.sum.SetInt64(0)
	for i, j := t.Start[u], t.Start[v]; i < t.Start[u+1] && j < t.Start[v+1]; {
		switch {
		case t.Ends[i] < t.Ends[j]:
			i++
		case t.Ends[i] > t.Ends[j]:
			j++
		default:
			a, ofA := dyadic(t.Weights[i])
			b, ofB := dyadic(t.Weights[j])
			e.total.add(e.term.Mul(e.a.SetInt64(a), e.b.SetInt64(b)), ofA+ofB)
			i, j = i+1, j+1
		}
	}
	divisor := 1.0
	if centred { // n·Σxy − Σx·Σy, over n
		for k, row := range [2]int32{u, v} {
			e.sums[k].sum.SetInt64(0)
			for _, x := range t.Values(int(row)) {
				odd, exponent := dyadic(x)
				e.sums[k].add(e.term.SetInt64(odd), exponent)
			}
		}
		divisor = float64(t.Dims)
		e.total.sum.Mul(&e.total.sum, e.a.SetInt64(int64(t.Dims)))
		e.total.add(e.term.Neg(e.term.Mul(&e.sums[0].sum, &e.sums[1].sum)), e.sums[0].exponent+e.sums[1].exponent)
	}
	const kept = 62 // bits, which an int64 holds
	dropped := max(0, e.total.sum.BitLen()-kept)
	return float64(e.term.Rsh(&e.total.sum, uint(dropped)).Int64()) / divisor, e.total.exponent + dropped
}
