package spanner

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/shortest"
	"github.com/specsparse/specsparse/internal/sys/rng"
	"github.com/specsparse/specsparse/wgraph"
)

// sparseEdgesPerVertex is the density below which stripping a graph's trees repays its two passes.
const sparseEdgesPerVertex = 2

// BaswanaSen is a [Func] that finds a spanner by growing random clusters for k rounds, where k is
// the largest whole number up to ⌈log₂ n⌉ with 2k-1 ≤ stretch. Below stretch 3 it keeps every
// edge, and from stretch n-1 up it keeps a minimum spanning forest.
//
// The stretch is at most 2k-1 for every seed, and the expected size is O(k·n^(1+1/k)). It takes
// O(k·(n+m)) time, on all cores if g is dense, and one byte for each edge of g beside memory in
// proportion to the vertices and the result.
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
	rows, key := (*csr.Graph)(g), rng.New(seed, "baswana-sen")
	if rows.M()/sparseEdgesPerVertex >= rows.N() {
		fates, err := cluster(ctx, rows, stretch, key)
		if err != nil {
			return nil, err
		}
		return keptIDs(fates), nil
	}

	// Much of a sparse graph is trees, of which every edge must be kept.
	core, coreIDs := twoCore(rows)
	coreFates, err := cluster(ctx, core, stretch, key)
	if err != nil {
		return nil, err
	}
	fates := slices.Repeat([]fate{kept}, rows.M())
	for i, id := range coreIDs {
		fates[id] = coreFates[i]
	}
	return keptIDs(fates), nil
}

// cluster runs the rounds of the algorithm and returns what became of each edge.
func cluster(ctx context.Context, g *csr.Graph, stretch float64, key rng.Key) ([]fate, error) {
	n, k := g.N(), shortest.Levels(stretch, g.N())
	if k == 1 {
		return slices.Repeat([]fate{kept}, g.M()), nil
	}

	// The clusters that survive a round are those whose centers come first in a random order.
	c, centers := newClustering(g), shuffled(n, key)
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
	return c.fates, nil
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

// twoCore returns what is left of g after removing, again and again, the vertices with fewer than
// two edges. The rest are renumbered in order, and ids gives the id in g of each edge left.
func twoCore(g *csr.Graph) (core *csr.Graph, ids []int32) {
	start, heads, weights := g.Rows()

	// Once a vertex is down to one neighbour, the exclusive or of its neighbours names it.
	nodes := make([]struct{ degree, neighbors int32 }, g.N())
	for u := range int32(g.N()) {
		for _, v := range heads[start[u]:start[u+1]] {
			nodes[u].degree++
			nodes[u].neighbors ^= v
			nodes[v].degree++
			nodes[v].neighbors ^= u
		}
	}
	for leaf := range int32(g.N()) {
		for nodes[leaf].degree == 1 {
			next := nodes[leaf].neighbors
			nodes[leaf].degree = 0
			nodes[next].degree--
			nodes[next].neighbors ^= leaf
			leaf = next
		}
	}

	number := make([]int32, g.N())
	coreStart := []int32{0}
	for u := range nodes {
		if nodes[u].degree == 0 {
			continue
		}
		number[u] = int32(len(coreStart) - 1)
		for id := start[u]; id < start[u+1]; id++ {
			if nodes[heads[id]].degree > 0 {
				ids = append(ids, id)
			}
		}
		coreStart = append(coreStart, int32(len(ids)))
	}
	coreHeads := make([]int32, len(ids))
	var coreWeights []float64
	for i, id := range ids {
		coreHeads[i] = number[heads[id]]
		if weights != nil {
			coreWeights = append(coreWeights, weights[id])
		}
	}
	return csr.FromRows(coreStart, coreHeads, coreWeights), ids
}
