package fit

import (
	"math"
)

// bracket searches for the constant at which a falling quantity meets a goal.
type bracket struct {
	below, above     float64 // the largest constant known to be too small, and the least known to do
	leap             float64 // the most that the next try multiplies or divides it by
	lastC, lastRatio float64
}

const (
	firstLeap   = 2.5  // it doubles each time that it is not enough
	mostRatio   = 1e3  // beyond this a try says only which way to go
	leastMove   = 0.05 // two tries that are closer, in the logarithm, show noise and no exponent
	wideBracket = 8    // one wider than this is halved, as no power law holds across it
	edgeMargin  = 0.2  // the share of a bracket at each end that is not tried, so that it shrinks
)

func newBracket() *bracket { return &bracket{above: math.Inf(1), leap: firstLeap} }

// next returns the constant to try after c gave ratio times the goal. It follows a power law, with
// the exponent that the last two tries show, or else the one given.
func (b *bracket) next(c, ratio, exponent float64) float64 {
	ratio = min(max(ratio, 1/mostRatio), mostRatio)
	if move := math.Log(c / b.lastC); b.lastC > 0 && math.Abs(move) > leastMove {
		exponent = min(max(-math.Log(ratio/b.lastRatio)/move, exponent/2), 4*exponent)
	}
	b.lastC, b.lastRatio = c, ratio
	wanted := math.Pow(ratio, 1/exponent)
	step := min(max(wanted, 1/b.leap), b.leap)
	if step != wanted {
		b.leap *= 2
	}
	switch {
	case b.below == 0 || math.IsInf(b.above, 1):
		return c * step
	case b.above > wideBracket*b.below:
		return math.Sqrt(b.below * b.above)
	}
	margin := math.Pow(b.above/b.below, edgeMargin)
	return min(max(c*step, b.below*margin), b.above/margin)
}
