package fit

import (
	"context"
	"math"

	"github.com/specsparse/specsparse/internal/fit/cutsearch"
	"github.com/specsparse/specsparse/internal/fit/optimise"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/linalg/bounds"
	"github.com/specsparse/specsparse/internal/linalg/certify"
	"github.com/specsparse/specsparse/internal/linalg/pencil"
	"github.com/specsparse/specsparse/internal/linalg/proof"
)

// checker says how good a subgraph is. It never changes one.
type checker interface {
	// adjust fills in the plan's limit, goal and seen.
	adjust(p plan) plan
	// estimate returns about the error that a check would find in a measured trial.
	estimate(ctx context.Context, t *trial, p *pencil.Pencil) (float64, error)
	// check tests a trial whose spectral error is claimed to be at most so much. With the verdict
	// Certified it returns an outcome, which may say something else than was claimed.
	check(ctx context.Context, t *trial, p *pencil.Pencil, claim float64) (*outcome, proof.Verdict, error)
	// measure returns the outcome for any subgraph. It shares nothing with the optimiser.
	measure(ctx context.Context, h *csr.Graph, opts certify.Options) (*outcome, error)
}

func (j *Job) newChecker() checker {
	if j.Search {
		return &cutSearch{job: j, searcher: cutsearch.New(j.Graph)}
	}
	return certificate{j}
}

// check returns a trial's outcome and its error. If that is above the limit, the outcome may be nil.
func (r *run) check(ctx context.Context, t *trial) (*outcome, float64, error) {
	out, err := r.checkClaims(ctx, t)
	if out == nil && err == nil && r.mayPass(t) {
		out, err = r.checker.measure(ctx, r.rounded(t.Graph()), r.plan.comparison)
	}
	if out == nil || err != nil {
		return nil, math.MaxFloat64, err
	}
	if r.unit == 0 && !r.KeepWeights { // near the ends of float64, scaling would round
		out.centre()
	}
	return out, r.errorOf(out.ratios()), nil
}

// checkClaims is the quick way to an outcome: it claims a little more than the error measured, and reuses
// the optimiser's factor. It returns nil if that does not serve, or if the trial proves too poor.
func (r *run) checkClaims(ctx context.Context, t *trial) (*outcome, error) {
	room := r.plan.room
	for range mostClaims {
		if t.Basis == optimise.Apart || t.error > optimise.Hopeless || !r.mayPass(t) {
			break
		}
		claim := r.centreForClaim(t, room)
		out, verdict, err := r.checker.check(ctx, t, r.optimiser.Pencil(t.Subgraph, "certifying"), claim)
		if out != nil || err != nil || verdict == proof.Undecided && t.Basis == optimise.Full {
			return out, err
		}
		if verdict == proof.Undecided {
			err = r.optimiser.Eliminate(ctx, t.Subgraph)
		}
		// What the check has found may be one more outlier that better weights remove.
		if err == nil {
			err = r.optimiser.Measure(ctx, t.Subgraph)
		}
		if err == nil {
			err = r.optimise(ctx, t, min(1, (r.plan.goal+r.plan.limit)/2))
		}
		if err != nil {
			return nil, err
		}
		room *= roomGrowth
	}
	return nil, nil
}

// mayPass reports whether the estimate leaves a check enough slack to be worth its time.
func (r *run) mayPass(t *trial) bool {
	return r.HasBudget() || t.error <= r.plan.limit-leastSlack*(r.plan.limit-r.plan.goal)
}

// centreForClaim returns the error to claim: more than the measured one by a share, as slack makes the
// certificate quicker. It scales the trial so that both sides take about as long to prove.
func (r *run) centreForClaim(t *trial, room float64) (claim float64) {
	low, high := t.Ratios[bounds.Low], t.Ratios[bounds.High]
	widening := 1 + min(mostWidening, room*max(t.Error(), optimise.LeastError))
	lowSlack := 0.5
	if t.Basis == optimise.Clustered && r.hasHubs() {
		lowSlack = lowSlackWithHubs
	} else if t.Basis == optimise.Clustered {
		lowSlack = clusteredLowSlack
	}
	claim = min(r.plan.limit, optimise.Centred(low/widening, high*widening))
	if scale := math.Pow((1-claim)/low, 1-lowSlack) * math.Pow((1+claim)/high, lowSlack); scale > 0 && scale < math.Inf(1) {
		t.Scale(scale, r.unit)
	} else {
		t.Scale(1, r.unit)
	}
	return claim
}
