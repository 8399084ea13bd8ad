package cells

import "math"

const (
	// summedError is the share of a diagonal that the order of a sum may change, in a row of a million.
	summedError = 1e-12
	// writtenError is the share that six written digits, or float32, may.
	writtenError = 2e-5
)

// Excess returns what each entry on the diagonal of a Laplacian has beyond its vertex's degree, or nil if none has any.
// It overwrites the diagonal. No true Laplacian has a deficit, so a tiny one shows that the entries were rounded, and
// differences of that size then count as 0. Any other is negative.
func Excess(diagonal, degrees []float64) []float64 {
	noise, some := summedError, false
	for v, d := range degrees {
		if deficit := d - diagonal[v]; deficit > summedError*d && deficit <= writtenError*d {
			noise = writtenError
		}
	}
	for v, d := range degrees {
		if diagonal[v] -= d; math.Abs(diagonal[v]) <= noise*d {
			diagonal[v] = 0
		}
		some = some || diagonal[v] != 0
	}
	if !some {
		return nil
	}
	return diagonal
}
