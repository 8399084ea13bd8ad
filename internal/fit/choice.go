package fit

import (
	"context"

	"github.com/specsparse/specsparse/internal/linalg/bounds"
)

// crossover returns the edges a vertex below which Tree is clearly better than a sample, and above
// which it is clearly no better. Samples do well sooner where there are hubs.
func (j *Job) crossover() (below, above float64) {
	if below, above = 2, 4.5; j.hasHubs() {
		below, above = 1.5, 2.5
	}
	if j.Effort == Fast || j.Unchecked {
		return 0.4*above + 0.6*below, 0.4*above + 0.6*below
	}
	return below, above
}

// TreeOrSample returns the result of Tree or of sampled, whichever suits the budget or the condition
// number. Where either might, it makes both and keeps the better.
func (j *Job) TreeOrSample(ctx context.Context, sampled func() (*Result, error)) (r *Result, isTree bool, err error) {
	below, above := j.crossover()
	_, components := j.Graph.Components()
	density := func(edges int) float64 { return float64(edges) / float64(max(1, j.Graph.N()-components)) }
	if budget := density(j.Edges); j.request.HasBudget() && budget <= below {
		r, err = j.Tree(ctx)
		return r, true, err
	} else if budget > above {
		r, err = sampled()
		return r, false, err
	}

	known := j.Graph.M()
	tree := func() (*Result, error) { return j.treeBelow(ctx, known) }
	first, second := sampled, tree
	if isTree = j.Edges == 0 && ramanujan(j.Epsilon) < below; isTree {
		first, second = tree, sampled
	}
	if r, err = first(); err != nil {
		return nil, false, err
	}
	known = min(known, r.Graph.NumEdges())
	if size := density(known); isTree && size > below || !isTree && size <= above {
		other, err := second()
		if err != nil {
			return nil, false, err
		}
		if j.better(other, r) {
			r, isTree = other, !isTree
		}
	}
	return r, isTree, nil
}

func (j *Job) better(a, b *Result) bool {
	if j.Edges == 0 {
		return a.Graph.NumEdges() < b.Graph.NumEdges()
	}
	return bounds.Of(a.Bounds).Condition() < bounds.Of(b.Bounds).Condition()
}
