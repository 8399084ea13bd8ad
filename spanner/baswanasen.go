package spanner

import (
	"cmp"
	"context"
	"math"

	"github.com/specsparse/specsparse/internal/csr"
	"github.com/specsparse/specsparse/internal/rng"
	"github.com/specsparse/specsparse/internal/shortest"
	"github.com/specsparse/specsparse/wgraph"
)

// BaswanaSen is a [Func] that finds a spanner by growing random clusters for k rounds, where k is
// the largest whole number up to ⌈log₂ n⌉ with 2k-1 ≤ stretch. Below stretch 3 it keeps every
// edge, and from stretch n-1 up it keeps a minimum spanning forest.
//
// The stretch is at most 2k-1 for every seed, and the expected size is O(k·n^(1+1/k)). It takes
// O(k·(n+m)) time, on all cores if g is dense, and one byte for each edge of g beside memory in
// proportion to the result.
//
// See Baswana and Sen, "A simple linear time algorithm for computing a (2k-1)-spanner of
// O(n^(1+1/k)) size in weighted graphs" (ICALP 2003).
func BaswanaSen(ctx context.Context, g *wgraph.Graph, stretch float64, seed uint64) ([]int, error) {
	if err := cmp.Or(shortest.CheckStretch(stretch), ctx.Err()); err != nil {
		return nil, err
	}
	if spansAnyway(g, stretch) {
		return Greedy(ctx, g, stretch, seed)
	}
	rows := withoutIsolated((*csr.Graph)(g))
	n, k := rows.N(), shortest.Levels(stretch, rows.N())
	if k == 1 {
		ids := make([]int, rows.M())
		for id := range ids {
			ids[id] = id
		}
		return ids, nil
	}

	// The clusters that survive a round are those whose centers come first in a random order.
	c, centers := newClustering(rows), shuffled(n, rng.New(seed, "baswana-sen"))
	for round := 1; round <= k && len(c.members) > 0; round++ {
		survivors := 0
		if round < k {
			survivors = int(math.Ceil(math.Pow(float64(n), 1-float64(round)/float64(k))))
		}
		c.join(ctx, centers[:survivors])
		c.link(ctx)
		if round < k {
			c.prune(ctx)
			c.regroup()
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	return keptIDs(c.fates), nil
}

// shuffled returns the numbers below n in random order.
func shuffled(n int, key rng.Key) []int32 {
	order := make([]int32, n)
	for i := range order {
		j := key.Bits(uint64(i)) >> 32 * uint64(i+1) >> 32
		order[i] = order[j]
		order[j] = int32(i)
	}
	return order
}

// withoutIsolated renumbers the vertices of a sparse graph to leave out those with no edge. Edges
// keep their ids. A dense graph is returned as it is, since the pass would not pay.
func withoutIsolated(g *csr.Graph) *csr.Graph {
	if g.M()/2 >= g.N() {
		return g
	}
	start, heads, weights := g.Rows()
	number := make([]int32, g.N())
	for _, v := range heads {
		number[v] = 1
	}
	newStart := make([]int32, 1, min(g.N(), 2*g.M())+1)
	for v, isHead := range number {
		if isHead == 1 || start[v] < start[v+1] {
			number[v] = int32(len(newStart) - 1)
			newStart = append(newStart, start[v+1])
		}
	}
	newHeads := make([]int32, len(heads))
	for id, v := range heads {
		newHeads[id] = number[v]
	}
	return csr.FromRows(newStart, newHeads, weights)
}
