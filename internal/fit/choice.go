package fit

import (
	"context"

	"github.com/specsparse/specsparse/internal/linalg/bounds"
)

func (j *Job) crossover() [2]float64 {
	if j.hasHubs() {
		return crossoverWithHubs
	}
	return crossover
}

// undecided returns the edges a vertex between which both a near-tree and a sample are worth making.
func (j *Job) undecided() (below, above float64) {
	between := j.crossover()
	below, above = between[0], between[1]
	if !j.HasBudget() && j.thinSteps(j.Limit) > 0 { // a thinned sample is hard to beat
		return 0, below
	}
	if j.Effort == Fast || j.Unchecked {
		below += crossoverShare * (above - below)
		return below, below
	}
	return below, above
}

// wantsQuickTree reports that the weights are so uneven that little more than a forest is within the error, in a
// graph too large to thin. Samples of it miss one thin cut after another, and the quickest near-tree is smaller too.
func (j *Job) wantsQuickTree() bool {
	return !j.HasBudget() && j.Condition == 0 && !j.Unchecked && !j.Raw && !j.settled && j.Effort != Best && j.Source.Edges() > smallGraph &&
		j.likelySize > 0 && j.likelySize < nearForest*float64(j.forest()) && j.thinSteps(j.Limit) == 0
}

// MaySuitTree reports whether TreeOrSample has a choice to make. For an error it has one only if that is near 1 or
// the sample will be thinned, and if the time can be spared.
func (j *Job) MaySuitTree() bool {
	if j.HasBudget() || j.Condition > 0 || j.wantsQuickTree() {
		return true
	}
	quick := j.Effort == Best || j.Effort != Fast && j.Graph.M() <= quickTreeEdges
	return quick && !j.Unchecked && !j.Raw && !j.settled && (j.Limit > mostThinned || j.thinSteps(j.Limit) > 0)
}

// TreeOrSample returns the result of NearTree or of sampled, whichever suits the goal.
// Where either might, it makes both and keeps the better.
func (j *Job) TreeOrSample(ctx context.Context, sampled func() (*Result, error)) (r *Result, isTree bool, err error) {
	below, above := j.undecided()
	forest := max(1, j.forest())
	density := func(edges int) float64 { return float64(edges) / float64(forest) }
	if budget := density(j.Budget); j.HasBudget() && budget <= below || j.wantsQuickTree() {
		r, err = j.NearTree(ctx)
		return r, true, err
	} else if budget > above {
		r, err = sampled()
		return r, false, err
	}

	known := j.Graph.M()
	tree := func() (*Result, error) { return j.treeBelow(ctx, known) }
	first, second := sampled, tree
	if isTree = !j.HasBudget() && ramanujan(j.Limit) < below; isTree {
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
		j.chargeRisk(r)
	}
	return r, isTree, nil
}

func (j *Job) better(a, b *Result) bool {
	if !j.HasBudget() {
		return a.Graph.NumEdges() < b.Graph.NumEdges()
	}
	return bounds.Of(a.Bounds).Condition() < bounds.Of(b.Bounds).Condition()
}
