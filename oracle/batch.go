package oracle

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/specsparse/specsparse/internal/sys/par"
	"github.com/specsparse/specsparse/wgraph"
)

// lookupsPerTask makes a task long enough to be worth handing to another core.
const lookupsPerTask = 4096

// Distances returns the Distance of each pair, up to rounding, using all cores. If the oracle
// answers by search, pairs with the same first vertex share one search.
//
// The error is the context's, or a [*wgraph.ArgumentError] if a pair names no vertex.
func (o *Oracle) Distances(ctx context.Context, pairs [][2]int) ([]float64, error) {
	for _, p := range pairs {
		if !o.has(p[0]) || !o.has(p[1]) {
			want := fmt.Sprintf("two of the graph's %d vertices", len(o.component))
			return nil, &wgraph.ArgumentError{Name: "pair", Value: p, Want: want}
		}
	}
	answer := o.lookUpAll
	if o.k == 1 {
		answer = o.searchAll
	}
	dists := make([]float64, len(pairs))
	if err := answer(ctx, pairs, dists); err != nil {
		return nil, err
	}
	return dists, nil
}

func (o *Oracle) lookUpAll(ctx context.Context, pairs [][2]int, dists []float64) error {
	return par.Try(ctx, par.Chunks(len(pairs), lookupsPerTask), func(_, task int) error {
		for i := task * lookupsPerTask; i < min(len(pairs), (task+1)*lookupsPerTask); i++ {
			dists[i] = o.Distance(pairs[i][0], pairs[i][1])
		}
		return nil
	})
}

func (o *Oracle) searchAll(ctx context.Context, pairs [][2]int, dists []float64) error {
	order := make([]int, len(pairs))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(i, j int) int { return cmp.Or(cmp.Compare(pairs[i][0], pairs[j][0]), i-j) })
	var groups [][]int
	for lo, hi := 0, 1; hi <= len(order); hi++ {
		if hi == len(order) || pairs[order[hi]][0] != pairs[order[lo]][0] {
			groups, lo = append(groups, order[lo:hi]), hi
		}
	}
	return par.Try(ctx, len(groups), func(_, task int) error {
		u := pairs[groups[task][0]][0]
		search := o.searchFrom(int32(u))
		defer o.searches.Put(search)
		for _, i := range groups[task] {
			dists[i] = math.Inf(1)
			if v := pairs[i][1]; o.component[u] == o.component[v] {
				dists[i] = search.Distance(int32(v))
			}
		}
		return nil
	})
}
