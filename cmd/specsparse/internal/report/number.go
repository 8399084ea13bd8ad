package report

import (
	"math"
	"strconv"
	"strings"

	"github.com/specsparse/specsparse/internal/sys/phrase"
)

// brief writes a number that is no bound, to three digits or as a whole number.
func brief(x float64) string {
	switch {
	case math.IsInf(x, 1):
		return "∞"
	case x >= 100 && x < 1e9:
		return phrase.Grouped(int(math.Round(x)))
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
