package fit

import (
	"context"
	"math"

	"github.com/specsparse/specsparse/internal/graph/sample"
	"github.com/specsparse/specsparse/internal/linalg/bounds"
)

// drawAtMost returns a sample with as many edges as it can find, up to the budget.
func (f *fitter) drawAtMost(ctx context.Context, budget int) (*sample.Sample, error) {
	var best *sample.Sample
	b, c := newBracket(), float64(budget)/float64(f.Source.Vertices())
	for round := 0; best == nil || round < 40 && float64(len(best.Edges)) < 0.997*float64(budget); round++ {
		if best == nil && round == 8 {
			f.pinned = nil // they may not fit
		}
		s, err := f.draw(ctx, c)
		if err != nil {
			return nil, err
		}
		if len(s.Edges) > budget {
			b.above = c
		} else if b.below = c; best == nil || len(s.Edges) > len(best.Edges) {
			best = s
		}
		c = b.next(c, 0.9985*float64(budget)/float64(max(1, len(s.Edges))), 1)
		// Where weights span many orders of magnitude, so may the constant.
		if leap := math.Exp2(float64(max(0, round-3))); best == nil {
			c /= leap
		} else if math.IsInf(b.above, 1) {
			c *= leap
		}
	}
	return best, nil
}

// bestWeights lowers the error of a given sample, and certifies what it reaches.
func (f *fitter) bestWeights(ctx context.Context, s *sample.Sample) (*Outcome, error) {
	f.plan = f.planFor(len(s.Edges)).forBudget()
	c := float64(f.Edges) / float64(f.Source.Vertices())
	t, err := f.try(ctx, s, 0, c, func() (*sample.Sample, error) { return f.drawAtMost(ctx, f.Edges) })
	if err != nil {
		return nil, err
	}
	if f.Searcher != nil || t.error() < hopeless {
		if out, err := f.conclude(ctx, t, math.Inf(1)); out != nil || err != nil {
			return out, err
		}
	}
	return f.compareAfresh(ctx, t)
}

// A sample with this error is little more than a forest. Its factor is too poor a preconditioner to
// improve or certify it with.
const hopeless = 0.97

// compareAfresh certifies a trial with a preconditioner made from the graph, and centres the bounds.
func (f *fitter) compareAfresh(ctx context.Context, t *trial) (*Outcome, error) {
	f.rescale(t, t.found[bounds.Low].Ratio, t.found[bounds.High].Ratio)
	out, err := f.Measured(ctx, t.Graph(f.Source.Vertices(), t.weights))
	if err != nil {
		return nil, err
	}
	f.centre(out)
	return out, nil
}
