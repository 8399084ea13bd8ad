// Package whole scales and rounds weights to the whole numbers that METIS takes. The writer and the
// certificate share it, so that a bound holds for the file.
package whole

import (
	"math"
	"slices"
	"strconv"
)

// Room is the share of an error to aim at, so that the rounded graph usually stays within it.
const Room = 0.99

// MaxTotal is the most that the edges may weigh together. METIS adds up the weights of both
// directions in a signed 32-bit integer.
const MaxTotal = math.MaxInt32 / 2

// Weight returns what METIS is given for the weight w.
func Weight(w, factor float64) float64 { return max(1, math.Round(w*factor)) }

// Factor returns the least power of ten from 1 up that makes the positive weights whole or,
// if the sum leaves no room for one, the largest factor of two digits that it does leave room for.
func Factor(weights []float64) float64 {
	heaviest, relativeTotal := slices.Max(weights), 0.0
	for _, w := range weights {
		relativeTotal += w / heaviest
	}
	for factor := 1.0; factor*heaviest*relativeTotal <= MaxTotal && factor < 1e22; factor *= 10 {
		if !slices.ContainsFunc(weights, func(w float64) bool { return Weight(w, factor)/factor != w }) {
			return factor
		}
	}
	// Rounding adds less than 1 to each weight.
	largest := min(float64(MaxTotal-len(weights))/relativeTotal/heaviest, 1e308)
	digits := strconv.FormatFloat(largest, 'e', 16, 64)
	factor, _ := strconv.ParseFloat(digits[:len("1.2")]+digits[len("1.")+16:], 64)
	return factor
}

// Ratios returns the least and the most by which rounding multiplies a weight, once the factor is
// undone. They lie on either side of 1.
func Ratios(weights []float64) (low, high float64) {
	if len(weights) == 0 {
		return 1, 1
	}
	low, high, factor := 1.0, 1.0, Factor(weights)
	for _, w := range weights {
		ratio := Weight(w, factor) / factor / w
		low, high = min(low, ratio), max(high, ratio)
	}
	return low, high
}
