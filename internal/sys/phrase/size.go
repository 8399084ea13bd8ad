package phrase

import (
	"errors"
	"math"
	"strconv"
	"strings"
)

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
