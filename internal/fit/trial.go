package fit

import (
	"context"
	"slices"

	"github.com/specsparse/specsparse/internal/fit/cutsearch"
	"github.com/specsparse/specsparse/internal/fit/sample"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/linalg/certify"
	"github.com/specsparse/specsparse/internal/linalg/cholesky"
)

// fitter is the state that one sample hands on to the next.
type fitter struct {
	*Problem
	sampler Sampler
	plan    plan

	pair     certify.Pair
	factor   *cholesky.Factor
	factored int        // the size of the sample that the factor was made from
	pinned   []csr.Edge // edges that every further sample must have
	stage    string
	passes   int64
}

// trial is a sample with weights and their measured extremes.
type trial struct {
	*sample.Sample
	h       *edges.Memory // reads weights
	factor  *cholesky.Factor
	weights []float64
	found   [2]certify.Found
	x       certify.Block     // near the extremes, in the factor's coordinates
	cuts    *cutsearch.Result // if they have been searched, in which case they count instead of found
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
		return centred(t.cuts.Cuts[certify.Low].Ratio(), t.cuts.Cuts[certify.High].Ratio())
	}
	return centred(t.found[certify.Low].Ratio, t.found[certify.High].Ratio)
}

func (f *fitter) isWhole(s *sample.Sample) bool { return int64(len(s.Edges)) == f.Source.Edges() }

// A sample with far more edges a vertex than this is preconditioned by a thinner one, whose factor is
// nearly as good and much smaller.
const factorDegree = 12

func (f *fitter) newTrial(ctx context.Context, s *sample.Sample) (*trial, error) {
	t := &trial{Sample: s, weights: s.Balanced(f.Survey.Degrees)}
	h := s.Graph(f.Source.Vertices(), t.weights)
	t.h = edges.InMemory(h).WithWeights(t.weights)
	f.pair.G, f.pair.H = f.Source, t.h
	f.pair.OnStep = func() {
		f.passes++
		f.Report(f.stage, f.passes, 0)
	}
	if 3*len(s.Edges) > 4*f.factored {
		if len(s.Edges) > 3*factorDegree*h.N() {
			thin, err := f.draw(ctx, factorDegree)
			if err != nil {
				return nil, err
			}
			h = thin.Graph(h.N(), thin.Balanced(f.Survey.Degrees))
		}
		factor, err := cholesky.New(ctx, h, certify.Tolerable(f.Source.Edges(), f.plan.slack*f.scaleOfError(t)), f.Key.Sub(keyFactor))
		if err != nil {
			return nil, err
		}
		f.factor, f.factored = factor, len(s.Edges)
	}
	t.factor, f.pair.Factor = f.factor, f.factor
	t.x = f.pair.Start(f.Key.Sub(keyStart).Sub(uint64(f.passes)))
	return t, nil
}

// turnTo points the pair at a trial.
func (f *fitter) turnTo(t *trial, stage string) {
	f.stage, f.pair.H, f.pair.Factor = stage, t.h, t.factor
}

// measure brings t.found up to date, to well within the certificate's slack.
func (f *fitter) measure(ctx context.Context, t *trial) (err error) {
	f.turnTo(t, "measuring")
	t.found, err = f.pair.Extremes(ctx, t.x, 150, f.plan.slack*f.scaleOfError(t)/2)
	return err
}

// scaleOfError is the error asked for, or else the one expected.
func (f *fitter) scaleOfError(t *trial) float64 {
	if f.Edges > 0 {
		return max(leastError, t.BulkError(f.Survey.Degrees))
	}
	return f.Epsilon
}

// A trial whose error is this many times the predicted one has outliers. Better weights remove
// slight ones; gross ones come from scores that are too low.
const (
	slightOutlier = 1.1
	grossOutlier  = 1.25
)

// try makes the best trial that it can of s, which has about c edges a vertex. While the error is
// above goal because of outliers, it mends the sampler and takes a new sample from redraw.
func (f *fitter) try(ctx context.Context, s *sample.Sample, goal, c float64, redraw func() (*sample.Sample, error)) (*trial, error) {
	const mostMends = 3
	var best *trial
	for mends := 0; !f.isWhole(s); mends++ {
		t, err := f.newTrial(ctx, s)
		if err == nil {
			err = f.measure(ctx, t)
		}
		if err != nil {
			return nil, err
		}
		if best == nil || t.error() < best.error() {
			best = t
		}
		mended := false
		if mends < mostMends && t.error() > max(goal, grossOutlier*t.BulkError(f.Survey.Degrees)) {
			if mended, err = f.mend(ctx, t, c); err != nil {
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
	return &trial{Sample: s, found: [2]certify.Found{{Ratio: 1}, {Ratio: 1}}}, nil
}

// polish improves a measured trial's weights: for the planned steps, and then for as long as
// it is above goal because of outliers that improvement is removing.
func (f *fitter) polish(ctx context.Context, t *trial, goal float64) error {
	const worthwhile, rounds, roundSteps = 0.97, 4, 50
	bulk := t.BulkError(f.Survey.Degrees)
	for round := range rounds {
		planned := round == 0 && f.plan.steps > 0
		if t.error() < 1e-9 || f.Edges > 0 && t.error() > hopeless || !planned && (t.error() <= goal || t.error() < slightOutlier*bulk) {
			break
		}
		before, weights, x := *t, slices.Clone(t.weights), slices.Clone(t.x)
		if err := f.improve(ctx, t, max(roundSteps, f.plan.steps)); err != nil {
			return err
		}
		if err := f.measure(ctx, t); err != nil {
			return err
		}
		if !(t.error() < before.error()) {
			t.found, t.x = before.found, x
			copy(t.weights, weights)
		}
		if t.error() > worthwhile*before.error() {
			break
		}
	}
	return nil
}
