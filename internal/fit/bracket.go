package fit

import (
	"math"
)

// bracket searches for the constant at which a falling quantity meets a goal.
type bracket struct {
	below, above float64 // the largest constant known to be too small, and the least known to do
	leap         float64 // the most that one try multiplies or divides it by
	last         [2]float64
}

func newBracket() *bracket { return &bracket{above: math.Inf(1), leap: 2.5} }

// next returns the constant to try after c gave ratio times the goal. It follows a power law, with
// the exponent that the last two tries show, or else the one given.
func (b *bracket) next(c, ratio, exponent float64) float64 {
	ratio = min(max(ratio, 1e-3), 1e3)
	if b.last[0] > 0 && math.Abs(math.Log(c/b.last[0])) > 0.05 {
		seen := -math.Log(ratio/b.last[1]) / math.Log(c/b.last[0])
		exponent = min(max(seen, exponent/2), 4*exponent)
	}
	b.last = [2]float64{c, ratio}
	c *= min(max(math.Pow(ratio, 1/exponent), 1/b.leap), b.leap)
	if b.below > 0 && !math.IsInf(b.above, 1) {
		if b.above > 8*b.below {
			return math.Sqrt(b.below * b.above)
		}
		margin := math.Pow(b.above/b.below, 0.2)
		return min(max(c, b.below*margin), b.above/margin)
	}
	return c
}
