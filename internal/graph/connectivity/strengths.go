package connectivity

import (
	"context"
	"math"
	"slices"

	"github.com/specsparse/specsparse/internal/graph/csr"
)

// ExactStrengths returns each edge's strength, by id: the largest minimum cut of any subgraph that
// holds the edge. It removes minimum cuts until nothing is left, which takes up to n-1 of them.
func ExactStrengths(ctx context.Context, g *csr.Graph) ([]float64, error) {
	strengths, ids := make([]float64, g.M()), csr.Identity(g.M())
	keep := func(wanted func(id, u, v int32) bool) {
		kept := make([]int32, 0, g.M())
		g.Each(func(e, u, v int32, _ float64) {
			if wanted(ids[e], u, v) {
				ids[len(kept)] = ids[e]
				kept = append(kept, e)
			}
		})
		g = g.Subgraph(kept, nil)
	}
	for g.M() > 0 {
		values, side, err := MinCuts(ctx, g)
		if err != nil {
			return nil, err
		}
		labels, _ := g.Components()
		g.Each(func(e, u, _ int32, _ float64) { strengths[ids[e]] = max(strengths[ids[e]], values[labels[u]]) })
		keep(func(_, u, v int32) bool { return side[u] == side[v] })
		// No stronger subgraph holds a vertex whose degree is down to the strength already found.
		for before := -1; g.M() != before && ctx.Err() == nil; {
			degree := degrees(g.Upper())
			before = g.M()
			keep(func(id, u, v int32) bool { return min(degree[u], degree[v]) > strengths[id] })
		}
	}
	return strengths, ctx.Err()
}

// levelRatio is the step between the values that an estimate can take.
const levelRatio = 1.25

// EstimateStrengths returns for each edge, by id, a value between its strength and its strength over
// 3.125 (levelRatio times mostSlack). So Σ w/k̂ ≤ 3.125(n-1); it is usually near n. Scaling the
// weights scales the estimates, up to ties that rounding breaks differently.
//
// It bisects a geometric scale of levels. The edges inside the strong components of a level go on to
// the levels above. The rest go on to those below, with the components contracted. Each edge thus
// takes part in O(log log(n·w_max/w_min)) decompositions, of a few scans each.
func EstimateStrengths(ctx context.Context, g *csr.Graph) ([]float64, error) {
	e := estimator{values: make([]float64, g.M())}
	if g.M() == 0 {
		return e.values, ctx.Err()
	}
	all, lightest, unit := g.Upper(), 1.0, 1.0
	if all.Weights != nil {
		if lightest = slices.Min(all.Weights); lightest == slices.Max(all.Weights) {
			all.Weights, lightest, unit = nil, 1, lightest
		}
	}
	for k, top := lightest, slices.Max(degrees(all)); k <= top; k *= levelRatio {
		e.levels = append(e.levels, k)
	}
	if err := e.bisect(ctx, part{all, csr.Identity(g.M())}, 0, len(e.levels), 0); err != nil {
		return nil, err
	}
	for id, k := range e.values {
		if all.Weights == nil {
			k = math.Ceil(k) * unit // strengths are whole numbers
		}
		e.values[id] = max(k, g.Weight(int32(id)))
	}
	return e.values, nil
}

type estimator struct {
	levels []float64
	values []float64
}

// guidedDepth is how many splits are placed by the density of their part, which is near the strength
// of most edges in most graphs. Later ones halve the range, which bounds the depth.
const guidedDepth = 3

// bisect rates edges that are known to reach level lo, and were not found to reach level hi.
func (e *estimator) bisect(ctx context.Context, p part, lo, hi, depth int) error {
	if len(p.ids) == 0 {
		return nil
	}
	degree := degrees(p.Half)
	for top := slices.Max(degree); hi-lo > 1 && e.levels[hi-1]*leastSlack > top; {
		hi--
	}
	if hi-lo == 1 {
		for _, id := range p.ids {
			e.values[id] = e.levels[lo]
		}
		return ctx.Err()
	}
	mid := (lo + hi) / 2
	if depth < guidedDepth {
		density := 0.0
		for _, d := range degree {
			density += d / float64(2*len(degree))
		}
		above, _ := slices.BinarySearch(e.levels, density/leastSlack)
		mid = min(max(above-1, lo+1), hi-1)
	}
	labels, count, err := strongComponents(ctx, p.Half, degree, e.levels[mid])
	switch {
	case err != nil:
		return err
	case count == 1:
		return e.bisect(ctx, p, mid, hi, depth+1)
	case count == p.N():
		return e.bisect(ctx, p, lo, mid, depth+1)
	}
	weak, err := p.between(ctx, labels, count)
	if err != nil {
		return err
	}
	strong, _, err := p.within(ctx, labels, count)
	if err != nil {
		return err
	}
	if err := e.bisect(ctx, weak, lo, mid, depth+1); err != nil {
		return err
	}
	return e.bisect(ctx, strong, mid, hi, depth+1)
}
