package fit

import (
	"context"
	"math"

	"github.com/specsparse/specsparse/internal/cutsearch"
	"github.com/specsparse/specsparse/internal/sample"
)

// bracket searches for the constant at which a falling quantity meets a goal.
type bracket struct {
	below, above float64 // the largest constant known to be too small, and the least known to do
	last         [2]float64
}

func newBracket() *bracket { return &bracket{above: math.Inf(1)} }

// next returns the constant to try after c gave ratio times the goal. It follows a power law, with
// the exponent that the last two tries show, or else the one given.
func (b *bracket) next(c, ratio, exponent float64) float64 {
	ratio = min(max(ratio, 1e-3), 1e3)
	if b.last[0] > 0 && math.Abs(math.Log(c/b.last[0])) > 0.05 {
		seen := -math.Log(ratio/b.last[1]) / math.Log(c/b.last[0])
		exponent = min(max(seen, exponent/2), 4*exponent)
	}
	b.last = [2]float64{c, ratio}
	c *= min(max(math.Pow(ratio, 1/exponent), 0.4), 2.5)
	if b.below > 0 && !math.IsInf(b.above, 1) {
		if b.above > 8*b.below {
			return math.Sqrt(b.below * b.above)
		}
		margin := math.Pow(b.above/b.below, 0.2)
		return min(max(c, b.below*margin), b.above/margin)
	}
	return c
}

// ramanujan returns the edges a vertex with which the best sparsifier of a large complete graph
// has this error.
func ramanujan(epsilon float64) float64 {
	return (1 + math.Sqrt(1-epsilon*epsilon)) / (epsilon * epsilon)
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
		c = b.next(c, ratio, 0.55)
	}
}

// mostTrials ends a search that does not settle. The constant has long outgrown any graph by then.
const mostTrials = 60

// reachError looks for the smallest sample that can be certified.
func (f *fitter) reachError(ctx context.Context) (*Outcome, error) {
	n, m := f.Source.Vertices(), f.Source.Edges()
	f.plan = f.Effort.planFor(m, int(min(float64(m), float64(n)*ramanujan(f.Epsilon))))
	// The goal for the measured error leaves the certificate its slack.
	goal := f.Epsilon * (1 - f.plan.slack*(1-f.Epsilon*f.Epsilon))
	hope := f.plan.hope
	if f.Searcher != nil {
		goal, hope, f.plan.tolerance = f.cutLimit()*quickSearchShare, hope/cutShare, max(f.plan.tolerance, 0.04)
	}
	aim := goal * (1 - f.plan.tolerance/2)
	c, s, err := f.firstSample(ctx, min(0.95, aim*hope))
	if err != nil {
		return nil, err
	}

	sized := f.Effort.planFor(m, len(s.Edges))
	f.plan.steps, f.plan.trials = sized.steps, sized.trials

	var best *trial
	b, sincePass := newBracket(), 0
	for count := 1; count <= mostTrials; count++ {
		t, err := f.try(ctx, s, goal, c, func() (*sample.Sample, error) { return f.draw(ctx, c) })
		if err == nil && f.Searcher != nil && !f.isWhole(t.Sample) {
			err = f.searchCuts(ctx, t, cutsearch.Quick)
		}
		if err != nil {
			return nil, err
		}
		measured := t.error()
		if measured > goal {
			b.below = c
		} else if b.above = c; !f.isWhole(t.Sample) && (best == nil || len(t.Edges) < len(best.Edges)) {
			best = t
		}
		if best != nil {
			sincePass++
		}

		within := func(tolerances float64) bool {
			return best != nil && best.error() >= goal*(1-tolerances*f.plan.tolerance)
		}
		if within(1) || within(4) && sincePass >= f.plan.trials || sincePass >= 2*f.plan.trials || b.above < b.below*(1+f.plan.tolerance) || c < 0.25 && measured <= goal {
			if best == nil {
				break
			}
			if out, err := f.conclude(ctx, best, f.Epsilon); out != nil || err != nil {
				return out, err
			}
			// The measurement was too hopeful. Go on above this size, and take the next that passes.
			c, measured = b.above, max(best.error(), goal*1.01)
			best, b, sincePass = nil, &bracket{below: c, above: math.Inf(1)}, 2*f.plan.trials-1
		}
		if c = b.next(c, measured/aim, 0.55); math.IsInf(b.above, 1) {
			c = max(c, b.below*(1+0.005*float64(count*count)))
		}
		if s, err = f.draw(ctx, c); err != nil {
			return nil, err
		}
	}
	return f.whole(), nil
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
