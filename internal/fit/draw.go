package fit

import (
	"context"
	"math"

	"github.com/specsparse/specsparse/internal/fit/optimise"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/graph/sample"
	"github.com/specsparse/specsparse/internal/sys/par"
)

// firstSample draws the sample that is predicted to meet the goal, and settles the plan by its size.
func (r *run) firstSample(ctx context.Context) (s *sample.Sample, c float64, err error) {
	n, size := float64(r.Source.Vertices()), r.Budget
	if !r.HasBudget() {
		size = int(min(float64(r.Source.Edges()), n*ramanujan(r.Limit)))
	}
	r.adopt(r.method.plan(size))
	switch {
	case r.HasBudget():
		_, err = r.method.start(ctx, ramanujanError(float64(size)/n))
		c = float64(size) / n
	case r.Unchecked:
		c = uncheckedOversampling / (r.Limit * r.Limit)
	default:
		c, err = r.method.start(ctx, r.plan.aim()/r.plan.seen)
	}
	if err != nil {
		return nil, 0, err
	}
	if s, err = r.draw(ctx, c); err == nil {
		r.adopt(r.method.plan(len(s.Edges)))
	}
	return s, c, err
}

// adopt follows a method's plan, once the checker and the budget have had their say.
func (r *run) adopt(p plan) {
	if r.plan = r.checker.adjust(p); r.HasBudget() {
		r.plan.limit, r.plan.goal = math.Inf(1), 0
	}
	r.optimiser.Plan, r.optimiser.Basis = p.Plan, p.basis
}

func (r *run) isWhole(s *sample.Sample) bool { return int64(len(s.Edges)) == r.Source.Edges() }

// draw returns the sample for the constant c. Under a budget it goes on from there, to as many edges as fit.
func (r *run) draw(ctx context.Context, c float64) (best *sample.Sample, err error) {
	budget, b := float64(r.Budget), newBracket()
	for round := 0; best == nil || round < mostDraws && float64(len(best.Edges)) < fullBudget*budget; round++ {
		if best == nil && round == drawsWithPins {
			r.pinned = nil // they may not fit
		}
		s, err := r.sampleFor(ctx, c, r.pinned)
		if err != nil {
			return nil, err
		}
		if !r.HasBudget() {
			return s, nil
		} else if len(s.Edges) > r.Budget {
			b.above = c
		} else if b.below = c; best == nil || len(s.Edges) > len(best.Edges) {
			best = s
		}
		c = b.next(c, (1+fullBudget)/2*budget/float64(max(1, len(s.Edges))), 1)
		// Where weights span many orders of magnitude, so may the constant, with hardly a change in size.
		if leap := math.Exp2(float64(max(0, round-plainDraws))); best == nil {
			c /= leap
		} else if math.IsInf(b.above, 1) {
			c *= leap
		}
	}
	return best, nil
}

// sampleFor returns the method's sample with some more edges, after any filter.
func (r *run) sampleFor(ctx context.Context, c float64, certain []csr.Edge) (*sample.Sample, error) {
	s, err := r.method.draw(ctx, c)
	if err != nil {
		return nil, err
	} else if s = s.With(certain); r.Filter != nil {
		return r.Filter(ctx, s, c)
	}
	return s, nil
}

// newTrial weighs a sample and measures it.
func (r *run) newTrial(ctx context.Context, s *sample.Sample, c float64) (*trial, error) {
	var h *edges.TwoWay
	var weights []float64
	expected := 1.0
	par.Both(func() { h = edges.Reweighable(s.Graph(r.Source.Vertices(), nil)) }, func() {
		if weights = r.method.weigh(s); r.plan.basis != optimise.Apart {
			expected = min(1, s.BulkError(r.Survey.Degrees))
		}
	})
	t := &trial{Subgraph: optimise.NewSubgraph(h, weights, expected), size: len(weights), certain: make([]bool, len(weights)), c: c}
	for id, chance := range s.Chance {
		t.certain[id] = chance == 1
	}
	r.expected = r.passes + int64(r.plan.Steps) + passesToFinish
	return t, r.optimiser.Start(ctx, t.Subgraph)
}
