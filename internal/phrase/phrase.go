// Package phrase writes numbers for people, and reads the sizes that they write.
package phrase

import (
	"math"
	"strconv"
)

// Above writes an upper bound, rounded up so that what it prints is still true.
func Above(x float64) string { return outwards(x, 1) }

// Below writes a lower bound, rounded down.
func Below(x float64) string { return outwards(x, -1) }

// outwards rounds in one direction to four decimals, or to four digits from a million on. It leaves
// alone what is within 1e-11 of four decimals, which is a dense certificate's allowance for rounding.
func outwards(x, sign float64) string {
	switch {
	case math.IsInf(x, 1):
		return "∞"
	case x >= 1e6:
		exponent := int(math.Log10(x))
		digits := sign * math.Ceil(sign*x/math.Pow10(exponent-3))
		return strconv.FormatFloat(digits/1000, 'f', -1, 64) + "e" + strconv.Itoa(exponent)
	}
	return strconv.FormatFloat(max(0, sign*math.Ceil(sign*x*1e4-1e-7)/1e4), 'f', -1, 64)
}

// Grouped writes a count with commas between the thousands.
func Grouped(n int) string {
	text := strconv.Itoa(n)
	for at := len(text) - 3; at > 0; at -= 3 {
		text = text[:at] + "," + text[at:]
	}
	return text
}

// Count writes a count with its noun.
func Count(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return Grouped(n) + " " + many
}
