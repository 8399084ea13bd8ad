package fit

import (
	"cmp"
	"context"
	"errors"

	"github.com/specsparse/specsparse/internal/fit/favor"
	"github.com/specsparse/specsparse/internal/graph/sample"
	"github.com/specsparse/specsparse/internal/linalg/pencil"
	"github.com/specsparse/specsparse/internal/linalg/solve"
)

// Scored returns the method that takes each edge with probability c times its estimated leverage.
func (j *Job) Scored(scores *sample.Scores) Method {
	return &scored{sampling: sampling{j}, scores: scores}
}

// ByResistance is Scored for scores that are resistances already.
func (j *Job) ByResistance(r *solve.Resistances) Method {
	return &scored{sampling: sampling{j}, scores: &sample.Scores{Runs: r.Runs}, exact: true}
}

type scored struct {
	sampling
	scores   *sample.Scores
	exact    bool    // the scores are at least the resistances
	tunedFor float64 // an error, or 0
	reach    float64 // of the last pool
	pool     *sample.Pool
}

// start tunes the probabilities to the error, so that every degree has the variance that it can bear.
func (s *scored) start(ctx context.Context, aim float64) (c float64, err error) {
	j := s.job
	s.pool, s.reach, s.tunedFor = nil, 0, 0
	if j.FavorClusters {
		if j.favored, err = favor.Clusters(ctx, j.Source, j.Survey.Degrees, aim, j.Key.Sub(keyClusters)); err != nil {
			return 0, err
		} else if j.favored != nil {
			aim *= favoredAim
		}
	}
	if j.Unchecked || aim < leastTuned || aim > mostTuned {
		return s.sampling.start(ctx, aim)
	}
	s.tunedFor = aim * tunedOverAim
	c, err = s.fill(ctx, ramanujan(s.tunedFor))
	if err == nil && c < min(leastTunedShare*ramanujan(s.tunedFor), leastTunedConstant/s.tunedFor) {
		s.pool, s.tunedFor = nil, 0
		return s.sampling.start(ctx, aim)
	}
	kept := c * float64(j.Source.Vertices()) / float64(j.Source.Edges())
	return c * (1 + min(mostHeavyLosses, heavyLosses*kept)), err
}

func (s *scored) draw(ctx context.Context, c float64) (*sample.Sample, error) {
	if s.pool == nil || s.pool.Reach < spareCandidates*c && int64(s.pool.Size()) < s.job.Source.Edges() {
		if _, err := s.fill(ctx, c); err != nil {
			return nil, err
		}
	}
	return s.pool.Select(c), nil
}

// fill makes a pool for constants near c, and returns the one predicted for the error tuned for.
func (s *scored) fill(ctx context.Context, c float64) (predicted float64, err error) {
	j := s.job
	j.Report("sampling", 0, 0)
	if s.pool = nil; s.reach < spareCandidates*c {
		s.reach = max(leastReach, poolReach*c)
	}
	s.pool, err = sample.NewPoolWithin(ctx, cmp.Or(j.favored, j.Source), j.Survey.Degrees, s.scores, s.reach, j.Key.Sub(keyPool), j.mostCandidates)
	if err != nil || s.tunedFor == 0 {
		return c, err
	}
	return s.pool.Tune(s.tunedFor, tuningStart*ramanujan(s.tunedFor)), nil
}

// weigh also frees a large pool, as the first sample is usually the last.
func (s *scored) weigh(drawn *sample.Sample) []float64 {
	if s.pool != nil && s.pool.Size() > largePool {
		s.pool = nil
	}
	return s.sampling.weigh(drawn)
}

// rescore raises the scores to the resistances, once.
func (s *scored) rescore(ctx context.Context, p *pencil.Pencil) (bool, error) {
	if s.exact {
		return false, nil
	}
	resistances, err := solve.Estimate(ctx, s.job.Source, mendProjections, solve.Options{
		Factor: p.Factor, Degrees: s.job.Survey.Degrees, Steps: mendSteps, OnStep: p.OnStep, Key: s.job.Key.Sub(keyMend),
	})
	if errors.As(err, new(*solve.ConvergenceError)) {
		return false, nil
	} else if err != nil {
		return false, err
	}
	s.scores, s.pool, s.exact = s.scores.Raised(resistances.Runs), nil, true
	return true, nil
}
