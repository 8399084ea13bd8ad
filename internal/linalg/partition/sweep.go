package partition

import (
	"cmp"
	"math"
	"slices"

	"github.com/specsparse/specsparse/internal/graph/csr"
)

// sweep labels the two sides of the cut of least conductance among those at a threshold on x. The graph
// must be connected.
func sweep(g *csr.Graph, x []float64) []int32 {
	n := g.N()
	order, ranks := csr.Identity(n), make([]int32, n)
	slices.SortFunc(order, func(u, v int32) int { return cmp.Or(cmp.Compare(x[u], x[v]), cmp.Compare(u, v)) })
	for rank, v := range order {
		ranks[v] = int32(rank)
	}
	degrees, gains := make([]float64, n), make([]float64, n) // by rank; what the cut gains as a vertex crosses it
	g.Each(func(_, u, v int32, w float64) {
		lo, hi := min(ranks[u], ranks[v]), max(ranks[u], ranks[v])
		degrees[lo], degrees[hi], gains[lo], gains[hi] = degrees[lo]+w, degrees[hi]+w, gains[lo]+w, gains[hi]-w
	})
	// Each cut is summed over its lighter side, beside whose volume the rounding is small.
	volumeAfter, gainAfter := sumsAfter(degrees), sumsAfter(gains)
	cut, volume, least, last := 0.0, 0.0, math.Inf(1), 0
	for rank := range n - 1 {
		cut, volume = cut+gains[rank], volume+degrees[rank]
		conductance := cut / volume
		if volume > volumeAfter[rank] {
			conductance = -gainAfter[rank] / volumeAfter[rank]
		}
		if conductance < least {
			least, last = conductance, rank
		}
	}
	sides := make([]int32, n)
	for _, v := range order[last+1:] {
		sides[v] = 1
	}
	return sides
}
