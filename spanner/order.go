package spanner

import (
	"context"
	"math"
)

// rankedEdge is an edge with its lower end and its sort key.
type rankedEdge struct {
	rank     float64
	id, tail int32
}

// sortByRank sorts stably by the absolute value of the rank. It is a radix sort on the ranks'
// bits, which unlike the sorts of package slices takes linear time and can be cancelled.
func sortByRank(ctx context.Context, edges []rankedEdge) error {
	const digitBits = 11 // the counters fit the first-level cache
	if len(edges) == 0 {
		return nil
	}
	from, to := edges, make([]rankedEdge, len(edges))
	for shift := 0; shift < 64; shift += digitBits {
		if err := ctx.Err(); err != nil {
			return err
		}
		digit := func(e rankedEdge) uint64 { return math.Float64bits(math.Abs(e.rank)) >> shift % (1 << digitBits) }
		var next [1 << digitBits]int32
		for _, e := range from {
			next[digit(e)]++
		}
		if int(next[digit(from[0])]) == len(from) {
			continue
		}
		sum := int32(0)
		for d, count := range next {
			next[d], sum = sum, sum+count
		}
		for _, e := range from {
			d := digit(e)
			to[next[d]] = e
			next[d]++
		}
		from, to = to, from
	}
	copy(edges, from)
	return nil
}
