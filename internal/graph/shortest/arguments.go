package shortest

import (
	"math"
	"math/bits"

	"github.com/specsparse/specsparse/wgraph"
)

// CheckStretch returns an error unless stretch is at least 1.
func CheckStretch(stretch float64) error {
	if !(stretch >= 1) {
		return &wgraph.ArgumentError{Name: "stretch", Value: stretch, Want: "at least 1"}
	}
	return nil
}

// CheckLengths returns an error if two paths of g together could be too long for a float64, so
// that +Inf can always mean "no path".
func CheckLengths(g *wgraph.Graph) error {
	if total := g.TotalWeight(); total > math.MaxFloat64/4 {
		return &wgraph.ArgumentError{Name: "total edge length", Value: total, Want: "below 4e307; scale the lengths down"}
	}
	return nil
}

// Levels returns the largest k with 2k-1 ≤ stretch, but at most ⌈log₂ n⌉ and at least 1: more
// levels would only raise the size k·n^(1+1/k) of a spanner or an oracle.
func Levels(stretch float64, n int) int {
	most := bits.Len(uint(max(n, 2) - 1))
	return int(math.Floor(min(stretch, float64(2*most)))+1) / 2
}
