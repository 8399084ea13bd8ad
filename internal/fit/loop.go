// Package fit turns a method of choosing edges into a sparsifier of the size or the error asked for.
//
// It is one loop (loop.go): draw a sample (draw.go), optimise its weights (package optimise), and check
// it (check.go), at the sizes that a search proposes (sizes.go). Where the time can be spared, the
// optimiser also thins a larger sample (thin.go). A Method chooses the edges. A checker is
// the certificate or the search for the worst cut, and never changes what it checks. The values that
// trade edges for time are in tuning.go. The graph is read only by passes over an edges.Source.
package fit

import (
	"context"

	"github.com/specsparse/specsparse/internal/fit/cutsearch"
	"github.com/specsparse/specsparse/internal/fit/optimise"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/sample"
	"github.com/specsparse/specsparse/internal/linalg/bounds"
)

// run is one method's work on a job.
type run struct {
	*Job
	method    Method
	checker   checker
	optimiser *optimise.Optimiser
	plan      plan
	pinned    []csr.Edge // edges that every further sample must have
	rescored  bool       // since the last trial
	passes    int64      // over the graph so far
	expected  int64      // passes by the end, if the present trial succeeds
}

// trial is one sample on its way through the loop.
type trial struct {
	*optimise.Subgraph // nil if the sample is the whole graph
	size               int
	certain            []bool            // by edge: it had to be drawn
	c                  float64           // the constant that drew it
	error              float64           // as the checker estimates it
	cuts               *cutsearch.Result // the worst so far, if the checker looks for any
}

// Fit makes the sparsifier that the goal asks for, of the edges that the method chooses.
func (j *Job) Fit(ctx context.Context, method Method) (*Result, error) {
	r, err := j.fit(ctx, method, j.ceiling())
	if err == nil && j.HasBudget() && r.Bounds != nil && r.Bounds.Epsilon > weakBound {
		r.Warnings = append(r.Warnings, WhyWeak(bounds.Of(r.Bounds))+": allow more edges, ask for an ε, or use the spectral method tree")
	}
	return r, err
}

// fit gives the whole graph if the search grows to ceiling edges before any sample has passed.
func (j *Job) fit(ctx context.Context, method Method, ceiling int64) (*Result, error) {
	if j.Source.Edges() <= int64(j.Budget) {
		return j.finish(ctx, j.whole())
	}
	out, err := j.best(ctx, method, ceiling)
	if err != nil {
		return nil, err
	}
	return j.finish(ctx, out)
}

// best returns the better of what the loop and thinning give. For an error the loop comes second, and ends at
// once if its samples are no smaller. Under a budget it comes first, and tells what error to expect.
func (j *Job) best(ctx context.Context, method Method, ceiling int64) (looped *outcome, err error) {
	var thinned *outcome
	if !j.HasBudget() && ceiling >= j.ceiling() { // a lower one is a result that was thinned already
		if thinned, err = j.newRun(method).thinned(ctx, j.Limit); err != nil {
			return nil, err
		} else if thinned != nil {
			ceiling = int64(thinned.graph.M())
		}
	}
	if looped, err = j.newRun(method).loop(ctx, ceiling); err == nil && j.HasBudget() && looped.graph != nil && !j.Unchecked {
		thinned, err = j.newRun(method).thinned(ctx, optimise.Centred(looped.ratios()))
	}
	if j.prefers(thinned, looped) {
		return thinned, err
	}
	return looped, err
}

func (j *Job) newRun(method Method) *run {
	r := &run{Job: j, method: method, checker: j.newChecker()}
	r.optimiser = &optimise.Optimiser{G: j.Source, Degrees: j.Survey.Degrees, Key: j.Key.Sub(keyOptimiser), OnPass: r.countPass, Space: &j.space}
	if !j.HasBudget() {
		r.optimiser.Error = j.Limit
	}
	return r
}

// loop draws, optimises and checks, until a sample passes that is about as small as any will. Under a
// budget that is the first.
func (r *run) loop(ctx context.Context, ceiling int64) (*outcome, error) {
	s, c, err := r.firstSample(ctx)
	if err == nil && ceiling == r.ceiling() { // a lower one is a result that was thinned already
		s, c, err = r.belowCeiling(ctx, s, c)
	}
	if err != nil {
		return nil, err
	} else if r.Unchecked {
		return r.unchecked(ctx, s, c)
	}
	search := newSizeSearch(r.plan)
	for range mostTrials {
		if search.best == nil && int64(len(s.Edges)) >= ceiling {
			break
		}
		t, err := r.mended(ctx, s, c)
		if err == nil && t.Subgraph != nil {
			err = r.optimise(ctx, t, r.plan.goal)
		}
		if err != nil {
			return nil, err
		}
		if r.rescored { // so a constant means another sample now
			r.rescored, search.bracket = false, newBracket()
		}
		if search.record(t); search.finished() {
			if search.best == nil {
				break
			}
			out, checked, err := r.check(ctx, search.best)
			if err != nil || checked <= r.plan.limit {
				return out, err
			}
			search.overrule(checked)
		}
		c = search.nextConstant()
		if s, err = r.draw(ctx, c); err != nil {
			return nil, err
		}
	}
	return r.whole(), nil
}

// optimise improves the weights, and estimates the error that they reach.
func (r *run) optimise(ctx context.Context, t *trial, goal float64) (err error) {
	if err = r.optimiser.Polish(ctx, t.Subgraph, goal); err == nil {
		t.error, err = r.checker.estimate(ctx, t, r.optimiser.Pencil(t.Subgraph, "searching cuts"))
	}
	return err
}

// unchecked returns a sample with the best weights that need no checker.
func (r *run) unchecked(ctx context.Context, s *sample.Sample, c float64) (*outcome, error) {
	if r.isWhole(s) {
		return r.whole(), nil
	} else if r.plan.Steps == 0 {
		return &outcome{graph: s.Graph(r.Source.Vertices(), r.method.weigh(s))}, nil
	}
	t, err := r.newTrial(ctx, s, c)
	if err != nil {
		return nil, err
	}
	err = r.optimiser.Polish(ctx, t.Subgraph, 0)
	return &outcome{graph: t.Graph()}, err
}

func (r *run) countPass(stage string) {
	if r.passes++; r.passes >= r.expected {
		r.expected = r.passes + passesToFinish
	}
	r.Report(stage, r.passes, r.expected)
}
