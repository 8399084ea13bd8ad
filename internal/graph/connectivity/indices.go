package connectivity

import (
	"context"
	"math"

	"github.com/specsparse/specsparse/internal/graph/csr"
)

// ForestIndices returns the Nagamochi-Ibaraki index of each edge, by id: the attachment of its later
// end once the edge is added. Without weights that is the number of the edge's forest, from 1. It
// never exceeds the edge's connectivity. The cost is O(n + m), or O(m log n) with weights.
func ForestIndices(ctx context.Context, g *csr.Graph) ([]float64, error) {
	if g.Weighted() {
		indices, err := weightedBefore(ctx, g.Upper())
		for id := range indices {
			indices[id] += g.Weight(int32(id))
		}
		return indices, err
	}
	before, err := unitBefore(ctx, g.Upper())
	if err != nil {
		return nil, err
	}
	indices := make([]float64, len(before))
	for id, r := range before {
		indices[id] = float64(r + 1)
	}
	return indices, nil
}

// Certificate returns the ascending ids of the edges that have some part in the first k forests. They
// keep every cut of weight up to k whole, and every other at k or more.
func Certificate(ctx context.Context, g *csr.Graph, k float64) ([]int32, error) {
	// An index less its edge's weight would not do: a heavy edge rounds away what came before it.
	if g.Weighted() {
		before, err := weightedBefore(ctx, g.Upper())
		return below(before, k), err
	}
	before, err := unitBefore(ctx, g.Upper())
	return below(before, k), err
}

func below[T int32 | float64](values []T, k float64) (ids []int32) {
	for id, x := range values {
		if float64(x) < k {
			ids = append(ids, int32(id))
		}
	}
	return ids
}

// MultigraphIndices is ForestIndices for unit edges, parallel or not, between vertices below n. Loops
// get 0. It takes linear time and 18 bytes an edge, the result included.
func MultigraphIndices(ctx context.Context, n int, ends [][2]int32) ([]int32, error) {
	g := csr.Half{Start: make([]int32, n+1)}
	for _, e := range ends {
		if e[0] != e[1] {
			g.Start[e[0]+1]++
		}
	}
	for v := range n {
		g.Start[v+1] += g.Start[v]
	}
	g.Ends = make([]int32, g.Start[n])
	indices, next := make([]int32, len(ends)), append([]int32(nil), g.Start...)
	for i, e := range ends {
		if i%pollEvery == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if e[0] != e[1] {
			indices[i] = next[e[0]] // the edge's place, until its index is known
			g.Ends[indices[i]] = e[1]
			next[e[0]]++
		}
	}
	before, err := unitBefore(ctx, g)
	if err != nil {
		return nil, err
	}
	for i, e := range ends {
		if e[0] != e[1] {
			indices[i] = before[indices[i]] + 1
		}
	}
	return indices, nil
}

// unitBefore returns for each edge the attachment of its later end just before the edge is added.
func unitBefore(ctx context.Context, g csr.Half) ([]int32, error) {
	back, t, err := transpose(ctx, g)
	if err != nil {
		return nil, err
	}
	net := &network{g, back}
	before := [2][]int32{make([]int32, len(g.Ends)), back.Ends}
	if _, _, err := scanUnit(ctx, net, nil, &before); err != nil {
		return nil, err
	}
	return gather(ctx, net, t, before)
}

// weightedBefore is unitBefore for real weights.
func weightedBefore(ctx context.Context, g csr.Half) ([]float64, error) {
	back, t, err := transpose(ctx, g)
	if err != nil {
		return nil, err
	}
	net := &network{g, back}
	before := [2][]float64{make([]float64, len(g.Ends)), back.Weights}
	if _, _, err := scanWeighted(ctx, net, nil, math.Inf(1), &before); err != nil {
		return nil, err
	}
	return gather(ctx, net, t, before)
}
