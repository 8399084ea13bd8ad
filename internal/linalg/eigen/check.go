package eigen

import (
	"cmp"
	"fmt"
	"math"

	"github.com/specsparse/specsparse/internal/linalg/kernel"
)

const (
	// A residual may be slack times its goal, as the last digits change after the last step.
	slack = 2
	// roundingReach is the most that rounding can leave in a residual or an inner product, with a wide margin.
	roundingReach = 1e-10
)

// mostSkew is how far from orthonormal the vectors may be: so little that their tolerance is what counts.
func (r *Request) mostSkew() float64 { return max(r.Tolerance/100, roundingReach) }

// check measures the vectors as they will be returned, and counts in pairs those that miss the tolerance, by
// cause. If they are not orthonormal, or one misses it for no known cause, that is an error.
func (s *solution) check(r *Request, pairs *Pairs) (residuals []float64, err error) {
	residuals = s.p.residualsOf(s.x, s.values)
	for i, skew := range s.p.skews(s.x, r.Count) {
		switch residual := residuals[i]; {
		case !(skew <= r.mostSkew()):
			err = fmt.Errorf("%w (an inner product is off by %.2g)", errBreakdown, skew)
		case residual <= slack*r.Tolerance*s.values[i]:
		case residual <= slack*nearFloor, s.values[i] <= slack*nearFloor && residual <= math.Sqrt(2*slack*nearFloor): // |A·y|² ≤ 2·yᵀAy
			pairs.Rounded++
		case s.it != nil && !s.it.converged && residual < math.Inf(1):
			pairs.Unfinished++
		case residual <= roundingReach:
			pairs.Rounded++
		default:
			err = fmt.Errorf("%w (a residual is %.2g)", errBreakdown, residual)
		}
	}
	return residuals, cmp.Or(s.p.ctx.Err(), err)
}

// residualsOf returns the length of each vector's residual.
func (p *pencil) residualsOf(x []block, values []float64) (lengths []float64) {
	scratch := []block{make(block, p.g.N())}
	for j := range x {
		lengths = append(lengths, p.residuals(scratch, x[j:j+1], values[j*kernel.Width:])...)
	}
	return lengths
}

// skews returns, for each of the first count vectors, the largest error in its inner products with them
// and with the null space.
func (p *pencil) skews(x []block, count int) []float64 {
	skews, gram := make([]float64, len(x)*kernel.Width), p.products(x, 0, p.weigh)[0]
	p.eachBlock(x, func(j int) {
		means, volumes := p.means(x[j])
		for c := range means {
			for k, mean := range &means[c] {
				skews[j*kernel.Width+k] = max(skews[j*kernel.Width+k], math.Abs(mean)*math.Sqrt(volumes[c]))
			}
		}
	})
	for i := range count {
		row := gram.RawRowView(i)
		row[i]--
		for j := i; j < count; j++ {
			skews[i], skews[j] = max(skews[i], math.Abs(row[j])), max(skews[j], math.Abs(row[j]))
		}
	}
	return skews[:count]
}
