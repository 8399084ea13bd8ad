package report

import (
	"math"
	"strconv"
	"strings"
)

// rounding is an error that float64 alone explains.
const rounding = 1e-9

// above writes an upper bound, rounded up.
func above(x float64) string { return outwards(x, 1) }

// below writes a lower bound, rounded down.
func below(x float64) string { return outwards(x, -1) }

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

// brief writes a number that is no bound, to three digits or as a whole number.
func brief(x float64) string {
	switch {
	case math.IsInf(x, 1):
		return "∞"
	case x >= 100 && x < 1e9:
		return grouped(int(math.Round(x)))
	}
	return strings.NewReplacer("e+0", "e", "e+", "e", "e-0", "e-").Replace(strconv.FormatFloat(x, 'g', 3, 64))
}

// briefRange writes two such numbers, or one if they would read the same.
func briefRange(lo, hi float64) string {
	if brief(lo) == brief(hi) {
		return brief(lo)
	}
	return brief(lo) + " to " + brief(hi)
}

// grouped writes a count with commas between the thousands.
func grouped(n int) string {
	text := strconv.Itoa(n)
	for at := len(text) - 3; at > 0; at -= 3 {
		text = text[:at] + "," + text[at:]
	}
	return text
}
