// Package phrase writes numbers for people, and reads the sizes that they write.
package phrase

import (
	"errors"
	"math"
	"strconv"
	"strings"
)

// Above writes an upper bound, rounded up so that what it prints is still true.
func Above(x float64) string { return outwards(x, 1) }

// Below writes a lower bound, rounded down.
func Below(x float64) string { return outwards(x, -1) }

// Rough is Above, but to four digits from 2 to a million.
func Rough(x float64) string {
	scale := math.Pow(10, max(0, 3-math.Floor(math.Log10(x))))
	if !(x >= 2 && x < 1e6) {
		return Above(x)
	}
	return strconv.FormatFloat(math.Ceil(x*scale*(1-1e-10))/scale, 'f', -1, 64)
}

// Within reports whether a measured value meets a bound. The last of ten digits, and the last bits of
// a ratio near 1, are not held against it, so that an error of exactly the bound passes.
func Within(x, bound float64) bool { return x <= bound*(1+1e-10)+0x1p-50 }

// outwards rounds in one direction: to four decimals, to four digits if x is tiny or huge, and near 1
// to two digits of its distance from there. It leaves alone what is Within that of a round number.
func outwards(x, sign float64) string {
	switch {
	case math.IsInf(x, 1) || math.IsNaN(x) && sign > 0:
		return "∞"
	case !(x > 0):
		return "0"
	case x >= 1e6 || x < 1e-3:
		text, power, _ := strings.Cut(strconv.FormatFloat(x, 'e', 15, 64), "e")
		digits, _ := strconv.ParseFloat(text, 64)
		exponent, _ := strconv.Atoi(power)
		if digits = sign * math.Ceil(sign*digits*1e3-1e-7) / 1e3; digits == 10 {
			digits, exponent = 1, exponent+1
		}
		return strconv.FormatFloat(digits, 'f', -1, 64) + "e" + strconv.Itoa(exponent)
	}
	scale, size := 1e4, min(x, math.Abs(x-1))
	for size > 0x1p-50 && size*scale < 10 && scale < 1e14 {
		scale *= 10
	}
	return strconv.FormatFloat(sign*math.Ceil((sign*x-1e-10*size-0x1p-50)*scale)/scale, 'f', -1, 64)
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

// ParseSize takes kB, MB, GB and TB for powers of 1000, and KiB, K and the like for powers of 1024.
func ParseSize(text string) (int64, error) {
	text = strings.ToLower(text)
	digits := strings.TrimRight(text, "kmgtib")
	size, err := strconv.ParseFloat(strings.TrimSpace(digits), 64)
	if unit := text[len(digits):]; unit != "" && unit != "b" {
		base := map[string]float64{"": 1024, "i": 1024, "ib": 1024, "b": 1000}[unit[1:]]
		power := strings.IndexByte("kmgt", unit[0]) + 1
		if base == 0 || power == 0 {
			return 0, errors.New("unknown unit")
		}
		size *= math.Pow(base, float64(power))
	}
	if !(size >= 0 && size < 1<<62) {
		return 0, strconv.ErrRange
	}
	return int64(size), err
}

// IsInteger reports whether s is a non-negative integer in its one plain spelling: "7", not "007".
func IsInteger[S string | []byte](s S) bool {
	for i := range len(s) {
		if s[i]-'0' > 9 {
			return false
		}
	}
	return len(s) == 1 || len(s) > 1 && s[0] != '0'
}
