package fit

import (
	"cmp"
	"context"
	"errors"

	"github.com/specsparse/specsparse/internal/fit/optimise"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/graph/sample"
)

// thinSteps returns the steps of the first round of thinning towards an error, or 0 if the job gets none.
func (j *Job) thinSteps(e float64) int {
	n, m := float64(j.Source.Vertices()), float64(j.Source.Edges())
	size := cmp.Or(float64(j.Budget), j.likelySize, min(m, n*ramanujan(e)))
	cost := m + thinEdgeCost*size + thinVertexCost*n
	switch {
	case j.Effort == Fast || j.Unchecked || j.Raw || j.KeepWeights || j.FavorClusters || !(e >= leastThinned && e <= mostThinned):
	case j.HasBudget() && size < leastThinnedBudget*n, j.Graph != nil && m < n && j.Graph.M() == j.forest():
	case j.Effort == Best:
		return bestThinning.steps(cost)
	case m <= everydayEdges && defaultThinning.total/cost >= float64(defaultThinning.least):
		return defaultThinning.steps(cost)
	}
	return 0
}

// thinned starts from more edges than are needed, and lets the optimiser drop them: down to the error asked
// for, or to the budget, at which about the given error is expected. It returns nil if it gets nowhere.
func (r *run) thinned(ctx context.Context, expected float64) (best *outcome, err error) {
	steps := r.thinSteps(expected)
	if steps == 0 {
		return nil, nil
	}
	r.adopt(r.method.plan(0))
	if r.optimiser.Basis = optimise.Full; !r.HasBudget() {
		expected = min(mostThinned, r.plan.goal/r.plan.seen)
	}
	start, err := r.ampleStart(ctx, expected)
	if errors.As(err, new(*sample.TooManyError)) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	thinner, round := r.optimiser.NewThinner(start.Subgraph), optimise.FirstRound(steps, less(expected, firstThinMargin), r.Budget)
	for count := range mostThinRounds {
		t := &trial{}
		if t.Subgraph, err = thinner.Thin(ctx, round); err != nil {
			return nil, err
		}
		if t.error, err = r.checker.estimate(ctx, t, r.optimiser.Pencil(t.Subgraph, "searching cuts")); err != nil {
			return nil, err
		}
		e := t.error
		if r.improves(t, best) {
			out, checked, err := r.check(ctx, t)
			if err != nil {
				return nil, err
			} else if out == nil || checked > r.plan.limit {
				e = r.plan.limit
			} else if r.prefers(out, best) {
				best = out
			}
		}
		// Further rounds are for a last one that failed, if it had clearly fewer edges.
		if count+1 >= thinRounds && (r.HasBudget() || best != nil && float64(len(t.Weights)) > (1-thinGain)*float64(best.graph.M())) {
			break
		}
		if count == 0 {
			round = round.Gentler()
		}
		round.Error = r.nextAim(round.Error, e)
	}
	return best, nil
}

// ampleStart returns a measured sample that is well within an error, or else the whole graph.
func (r *run) ampleStart(ctx context.Context, e float64) (*trial, error) {
	c, err := r.method.start(ctx, e/startOverError)
	for ; err == nil; c *= startGrowth {
		s, err := r.sampleFor(ctx, c, r.pinned)
		if err != nil {
			return nil, err
		}
		if float64(len(s.Edges)) > nearlyAll*float64(r.Source.Edges()) || c > float64(r.Source.Edges()) {
			all, err := edges.Load(ctx, r.Source)
			if err == nil {
				s, err = r.sampleFor(ctx, c, all)
			}
			if err != nil {
				return nil, err
			}
			return r.newTrial(ctx, s, c)
		} else if float64(len(s.Edges)) < startGrowth*float64(r.Budget) {
			continue
		}
		t, err := r.newTrial(ctx, s, c)
		if err != nil || t.Error() <= less(e, startMargin) {
			return t, err
		} else if _, err := r.mend(ctx, t); err != nil {
			return nil, err
		}
	}
	return nil, err
}

// improves reports whether a thinned trial is worth a check.
func (r *run) improves(t *trial, best *outcome) bool {
	if r.HasBudget() {
		return len(t.Weights) <= r.Budget && t.error < optimise.Hopeless && (best == nil || t.error < r.errorOf(best.ratios()))
	}
	return r.mayPass(t) && int64(len(t.Weights)) < r.Source.Edges() && (best == nil || len(t.Weights) < best.graph.M())
}

// prefers reports whether a is a sparsifier, and better for the goal than b, which may be nil or the whole graph.
func (j *Job) prefers(a, b *outcome) bool {
	switch {
	case a == nil || a.graph == nil:
		return false
	case b == nil || b.graph == nil:
		return true
	case j.HasBudget():
		return j.errorOf(a.ratios()) < j.errorOf(b.ratios())
	}
	return a.graph.M() < b.graph.M()
}

// nextAim corrects a round's aim by what the last one missed, as thinning sees the bulk of the spectrum better than its outliers.
func (r *run) nextAim(aim, reached float64) float64 {
	if r.HasBudget() {
		return min(mostThinned, max(leastThinned, reached))
	}
	goal := r.plan.goal
	miss, most := less(goal, thinMargin)-reached, goal-less(goal, mostCorrection)
	if reached > goal {
		miss -= goal - less(goal, 2*thinMargin)
	}
	return min(mostThinned, aim+min(most, max(-most, miss)))
}
