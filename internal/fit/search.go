package fit

import (
	"context"
	"math"

	"github.com/specsparse/specsparse/internal/fit/cutsearch"
	"github.com/specsparse/specsparse/internal/graph/sample"
)

// ramanujan returns the edges a vertex with which the best sparsifier of a large complete graph
// has this error.
func ramanujan(epsilon float64) float64 {
	return (1 + math.Sqrt(1-epsilon*epsilon)) / (epsilon * epsilon)
}

// ramanujanError is the inverse of ramanujan.
func ramanujanError(perVertex float64) float64 {
	return math.Sqrt(2*max(1, perVertex)-1) / max(1, perVertex)
}

// tune suits the sampler to an error, if it can be, and returns the constant predicted to give that.
func (f *fitter) tune(ctx context.Context, epsilon float64) (c float64, ok bool, err error) {
	s, ok := f.sampler.(*scored)
	// Only between these errors is a sample like a random matrix.
	if !ok || f.Unchecked || epsilon < 0.02 || epsilon > 0.9 {
		return 0, false, nil
	}
	// The equation is for high degrees, and a few percent too gloomy for those of a sample.
	s.tunedFor = epsilon * 1.04
	c, err = s.fill(ctx, ramanujan(s.tunedFor))
	if err == nil && c < 0.42*ramanujan(s.tunedFor) {
		// So few edges carry each degree that single ones decide the error, and no variance.
		s.tunedFor, s.pool = 0, nil
		return 0, false, nil
	}
	// Where much of the graph is kept, the rare losses of heavy edges add to the error.
	kept := min(1, c*float64(f.Source.Vertices())/float64(f.Source.Edges()))
	return c * (1 + 0.2*kept), true, err
}

func (f *fitter) draw(ctx context.Context, c float64) (*sample.Sample, error) {
	s, err := f.sampler.Draw(ctx, c)
	if err != nil {
		return nil, err
	}
	return s.With(f.pinned), nil
}

// firstSample finds a constant whose sample is predicted to have the error aimed at. That takes no
// pass over the graph.
func (f *fitter) firstSample(ctx context.Context, aim float64) (c float64, s *sample.Sample, err error) {
	c, tuned, err := f.tune(ctx, aim)
	if err != nil {
		return 0, nil, err
	} else if tuned {
		s, err = f.draw(ctx, c)
		return c, s, err
	}
	c = ramanujan(aim)
	for round, b := 0, newBracket(); ; round++ {
		if s, err = f.draw(ctx, c); err != nil {
			return 0, nil, err
		}
		ratio := s.BulkError(f.Survey.Degrees) / aim
		if math.Abs(ratio-1) < f.plan.tolerance/3 || round == 8 || c < 1 {
			return c, s, nil
		}
		if ratio > 1 {
			b.below = c
		} else {
			b.above = c
		}
		c = b.next(c, ratio, errorExponent)
	}
}

// conclude makes the final check of a trial. It returns nil if the error may be above limit.
func (f *fitter) conclude(ctx context.Context, t *trial, limit float64) (*Outcome, error) {
	if f.Searcher != nil {
		return f.concludeBySearch(ctx, t, limit)
	}
	bounds, err := f.certify(ctx, t, limit)
	if bounds == nil || err != nil {
		return nil, err
	}
	return f.outcome(t.Sample, t.weights, bounds), nil
}

const (
	// errorExponent is the power of the constant with which the error falls.
	errorExponent = 0.55
	// mostTrials ends a search that does not settle. The constant has long outgrown any graph by then.
	mostTrials = 60
	// forestConstant gives little more than a spanning forest.
	forestConstant = 0.25
)

// sizeSearch is what the trials so far say about the smallest sample that meets the goal.
type sizeSearch struct {
	*bracket
	plan      plan
	goal      float64 // for the measured error
	best      *trial  // the smallest that met it, other than the whole graph
	sincePass int     // trials since the first that did
}

func newSizeSearch(p plan, goal float64) *sizeSearch {
	return &sizeSearch{bracket: newBracket(), plan: p, goal: goal}
}

func (s *sizeSearch) record(t *trial, c float64, whole bool) {
	if t.error() > s.goal {
		s.below = c
	} else if s.above = c; !whole && (s.best == nil || len(t.Edges) < len(s.best.Edges)) {
		s.best = t
	}
	if s.best != nil {
		s.sincePass++
	}
}

// finished reports whether another size is not worth trying, after the constant c gave this error.
func (s *sizeSearch) finished(c, measured float64) bool {
	within := func(tolerances float64) bool {
		return s.best != nil && s.best.error() >= s.goal*(1-tolerances*s.plan.tolerance)
	}
	var (
		onTarget      = within(1)
		nearEnough    = within(2.5) && s.sincePass >= s.plan.trials
		outOfTrials   = s.sincePass >= 2*s.plan.trials
		bracketClosed = s.above < s.below*(1+s.plan.tolerance)
		atForest      = c < forestConstant && measured <= s.goal
	)
	return onTarget || nearEnough || outOfTrials || bracketClosed || atForest
}

// overrule goes on above the best size, whose measurement was too hopeful, and settles for the next
// that passes. It returns that size's constant and the error to count it at.
func (s *sizeSearch) overrule() (c, measured float64) {
	c, measured = s.above, max(s.best.error(), s.goal*1.01)
	s.best, s.bracket, s.sincePass = nil, newBracket(), 2*s.plan.trials-1
	s.below = c
	return c, measured
}

// adopt follows a plan from now on. It returns the goal for the measured error, which leaves the
// check its slack, and the error to aim at.
func (f *fitter) adopt(p plan) (goal, aim float64) {
	goal = f.Epsilon * (1 - p.slack*(1-f.Epsilon*f.Epsilon))
	if f.Searcher != nil {
		goal, p.hope, p.tolerance = f.cutLimit()*quickSearchShare, p.hope/cutShare, max(p.tolerance, 0.04)
	}
	f.plan = p
	return goal, goal * (1 - p.tolerance/2)
}

// reachError looks for the smallest sample that can be certified.
func (f *fitter) reachError(ctx context.Context) (*Outcome, error) {
	n, m := f.Source.Vertices(), f.Source.Edges()
	_, aim := f.adopt(f.planFor(int(min(float64(m), float64(n)*ramanujan(f.Epsilon)))))
	c, s, err := f.firstSample(ctx, min(0.95, aim*f.plan.hope))
	if err != nil {
		return nil, err
	}
	goal, aim := f.adopt(f.planFor(len(s.Edges)))

	search := newSizeSearch(f.plan, goal)
	for count := 1; count <= mostTrials; count++ {
		if f.nearlyAll(float64(len(s.Edges))) && search.best == nil {
			break
		}
		t, err := f.try(ctx, s, goal, c, func() (*sample.Sample, error) { return f.draw(ctx, c) })
		if err == nil && f.Searcher != nil && !f.isWhole(t.Sample) {
			err = f.searchCuts(ctx, t, cutsearch.Quick)
		}
		if err != nil {
			return nil, err
		}
		search.record(t, c, f.isWhole(t.Sample))
		measured := t.error()
		if search.finished(c, measured) {
			if search.best == nil {
				break
			}
			if out, err := f.conclude(ctx, search.best, f.Epsilon); out != nil || err != nil {
				return out, err
			}
			if mended, err := f.mendIfGross(ctx, search.best, goal, search.above); err != nil {
				return nil, err
			} else if mended {
				c, measured, search = search.above, aim, newSizeSearch(f.plan, goal)
			} else {
				c, measured = search.overrule()
			}
		}
		// The error falls faster as the sample nears the whole graph.
		exponent := errorExponent / (1 - 0.8*float64(len(s.Edges))/float64(m))
		if c = search.next(c, measured/aim, exponent); math.IsInf(search.above, 1) {
			c = max(c, search.below*(1+0.005*float64(count*count)))
		}
		if s, err = f.draw(ctx, c); err != nil {
			return nil, err
		}
	}
	return f.Whole(), nil
}
