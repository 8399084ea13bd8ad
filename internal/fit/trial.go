package fit

import (
	"context"

	"github.com/specsparse/specsparse/internal/fit/cutsearch"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/graph/sample"
	"github.com/specsparse/specsparse/internal/linalg/bounds"
	"github.com/specsparse/specsparse/internal/linalg/cholesky"
	"github.com/specsparse/specsparse/internal/linalg/kernel"
	"github.com/specsparse/specsparse/internal/linalg/pencil"
	"github.com/specsparse/specsparse/internal/sys/par"
)

// fitter is the state that one sample hands on to the next.
type fitter struct {
	*Problem
	sampler Sampler
	plan    plan

	pair     pencil.Pencil
	factor   *cholesky.Factor
	factored int        // the size of the sample that the factor was made from
	stalled  bool       // a clustered factor has proved too poor for this graph
	cautious bool       // a thin cut has been far off, so that bold improvement is unstable
	mends    int        // of the sampler so far
	pinned   []csr.Edge // edges that every further sample must have
	stage    string
	passes   int64
	expected int64 // passes by the end, if the present trial succeeds
}

// trial is a sample with weights and their measured extremes.
type trial struct {
	*sample.Sample
	h        *edges.TwoWay // reads weights
	factor   *cholesky.Factor
	weights  []float64
	improved int     // steps so far
	bulk     float64 // the predicted error
	found    [2]pencil.Found
	x        kernel.Block      // near the extremes, in the factor's coordinates
	cuts     *cutsearch.Result // if they have been searched, in which case they count instead of found
}

// centred is the error of the ratios from low to high after the best common rescaling.
func centred(low, high float64) float64 {
	if e := (high - low) / (high + low); e < 1 {
		return max(0, e)
	}
	return 1
}

func (t *trial) error() float64 {
	if t.cuts != nil {
		return centred(t.cuts.Cuts[bounds.Low].Ratio(), t.cuts.Cuts[bounds.High].Ratio())
	}
	return centred(t.found[bounds.Low].Ratio, t.found[bounds.High].Ratio)
}

func (f *fitter) isWhole(s *sample.Sample) bool { return int64(len(s.Edges)) == f.Source.Edges() }

// certificatePasses is about what a certificate takes.
const certificatePasses = 45

func (f *fitter) countPass() {
	if f.passes++; f.passes >= f.expected {
		f.expected += certificatePasses
	}
	f.Report(f.stage, f.passes, f.expected)
}

// newTrial balances a sample. Until it is measured, its extremes are the predicted ones.
func (f *fitter) newTrial(ctx context.Context, s *sample.Sample) (*trial, error) {
	if scored, ok := f.sampler.(*scored); ok {
		scored.rest()
	}
	t := &trial{Sample: s}
	par.Do(2, func(task int) {
		if task == 0 {
			t.weights = s.Balanced(f.Survey.Degrees)
		} else {
			t.bulk, t.h = s.BulkError(f.Survey.Degrees), edges.Reweighable(s.Graph(f.Source.Vertices(), nil))
		}
	})
	t.h.Adopt(t.weights)
	spread := min(0.9, max(leastError, 1.05*t.bulk))
	t.found[bounds.High].Ratio, t.found[bounds.Low].Ratio = 1+spread, 1-spread
	f.pair.G, f.pair.H, f.pair.OnStep = f.Source, t.h, f.countPass
	f.expected = f.passes + int64(f.plan.steps+min(f.plan.looks, 30)) + certificatePasses
	if 3*len(s.Edges) > 4*f.factored {
		if err := f.refactor(ctx, t); err != nil {
			return nil, err
		}
	}
	t.factor, f.pair.Factor = f.factor, f.factor
	t.x = f.pair.Start(f.Key.Sub(keyStart).Sub(uint64(f.passes)))
	return t, nil
}

// turnTo points the pair at a trial.
func (f *fitter) turnTo(t *trial, stage string) {
	f.stage, f.pair.H, f.pair.Factor = stage, t.h, t.factor
}

// measure brings t.found up to date, to within the certificate's slack.
func (f *fitter) measure(ctx context.Context, t *trial) (err error) {
	f.turnTo(t, "measuring")
	looks := fullLook
	if t.factor.Clustered() {
		looks = f.plan.looks
	}
	t.found, err = f.pair.Extremes(ctx, t.x, looks, f.plan.slack*f.scaleOfError(t)/2)
	return err
}

// scaleOfError is the error asked for, or else the one expected.
func (f *fitter) scaleOfError(t *trial) float64 {
	if f.Edges > 0 {
		return max(leastError, t.bulk)
	}
	return f.Epsilon
}

// A trial whose error is this many times the predicted one has outliers. Better weights remove
// slight ones; gross ones come from scores that are too low.
const (
	slightOutlier = 1.1
	grossOutlier  = 1.3
)

func (t *trial) isGross(goal float64) bool { return t.error() > max(goal, grossOutlier*t.bulk) }

// try makes the best trial that it can of s, which has about c edges a vertex. While the error is
// above goal because of outliers, it mends the sampler and takes a new sample from redraw.
func (f *fitter) try(ctx context.Context, s *sample.Sample, goal, c float64, redraw func() (*sample.Sample, error)) (*trial, error) {
	const mostMends = 3
	var best *trial
	for mends := 0; !f.isWhole(s); mends++ {
		t, err := f.newTrial(ctx, s)
		if err == nil {
			err = f.firstLook(ctx, t)
		}
		if err != nil {
			return nil, err
		}
		if best == nil || t.error() < best.error() {
			best = t
		}
		mended := false
		if mends < mostMends {
			if mended, err = f.mendIfGross(ctx, t, goal, c); err != nil {
				return nil, err
			}
		}
		if !mended {
			return best, f.polish(ctx, best, goal)
		}
		if s, err = redraw(); err != nil {
			return nil, err
		}
	}
	return &trial{Sample: s, found: [2]pencil.Found{{Ratio: 1}, {Ratio: 1}}}, nil
}
