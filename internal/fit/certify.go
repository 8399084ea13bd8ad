package fit

import (
	"context"
	"math"
	"slices"

	"github.com/specsparse/specsparse/internal/linalg/bounds"
	"github.com/specsparse/specsparse/internal/linalg/proof"
)

// widened returns the extremes moved out by a share of themselves.
func (t *trial) widened(share float64) (low, high float64) {
	return t.found[bounds.Low].Ratio / (1 + share), t.found[bounds.High].Ratio * (1 + share)
}

// rescale centres the ratios from low to high on 1, and rounds the weights to what the caller's
// unit can hold, so that what is certified is what is returned.
func (f *fitter) rescale(t *trial, low, high float64) {
	scale := 2 / (low + high)
	if !(scale > 0 && scale < math.Inf(1)) {
		return
	}
	for i, w := range t.weights {
		if t.weights[i] = w * scale; f.Unit != 0 {
			t.weights[i] = f.Unit.In(f.Unit.Out(w * scale))
		}
	}
	t.h.Refresh()
	for side := range t.found {
		t.found[side].Ratio *= scale
	}
}

const certifyAttempts = 8

// mostShare keeps the condition number that is claimed within a tenth of the one measured.
const mostShare = 0.048

// leastError is the smallest error that slacks are taken in proportion to.
const leastError = 1e-7

// certify tries to bound the trial's error by at most limit. If it returns no bounds, t.found has
// been measured anew.
func (f *fitter) certify(ctx context.Context, t *trial, limit float64) (*bounds.Range, error) {
	f.turnTo(t, "certifying")
	if f.pair.ForProof().Small() {
		return f.certifyExactly(ctx, t, limit)
	}
	share, most := f.plan.room*max(t.error(), leastError), mostShare
	for range certifyAttempts {
		// More slack makes the certificate quicker, so it takes what room there is.
		low, high := t.widened(min(share, most))
		claim := min(limit, centred(low, high))
		if !(claim-t.error() > (centred(low, high)-t.error())/8) {
			break
		}
		middle := math.Sqrt(low * high / ((1 - claim) * (1 + claim)))
		if !(middle > 0 && middle < math.Inf(1)) {
			middle = high / (1 + claim)
		}
		f.rescale(t, middle, middle)
		proved := &bounds.Range{Low: 1 - claim, High: 1 + claim}
		for proved.Epsilon() > limit { // by rounding
			proved.Low, proved.High = math.Nextafter(proved.Low, 1), math.Nextafter(proved.High, 1)
		}
		steps := proof.StepsFor(t.factor, (claim-t.error())/claim)
		verdicts, err := f.pair.ForProof().Certify(ctx, [2]float64{proved.High, proved.Low}, t.x, steps, f.Risk, f.Key.Sub(keyCertificate))
		if err != nil || verdicts == [2]proof.Verdict{proof.Certified, proof.Certified} {
			return new(f.Risk.Proved(proved.Low, proved.High)), err
		}
		if !slices.Contains(verdicts[:], proof.Refuted) && t.factor.Clustered() {
			if err := f.eliminate(ctx, t); err != nil {
				return nil, err
			}
		} else if !slices.Contains(verdicts[:], proof.Refuted) && claim == limit {
			break
		}
		if slices.Contains(verdicts[:], proof.Undecided) {
			share, most = 8*share, 8*most
		}
		if err := f.measure(ctx, t); err != nil {
			return nil, err
		}
		// What the certificate has found may be one more outlier that better weights remove.
		if goal := limit * (1 - f.plan.slack/2); t.error() > goal && !t.isGross(goal) {
			if err := f.polish(ctx, t, goal); err != nil {
				return nil, err
			}
		}
		f.stage, share = "certifying", share*1.5
	}
	return nil, nil
}

func (f *fitter) certifyExactly(ctx context.Context, t *trial, limit float64) (*bounds.Range, error) {
	var proved [2]float64
	var err error
	for round := 0; ; round++ {
		measured := t.found
		if t.found, proved, err = f.pair.Exact(ctx, t.x); err != nil {
			return nil, err
		} else if math.IsInf(proved[bounds.High], 1) {
			t.found, f.factored = measured, 0 // the factor is of too poor a sample
			return nil, nil
		}
		if round == 1 {
			break
		}
		f.rescale(t, t.found[bounds.Low].Ratio, t.found[bounds.High].Ratio)
	}
	if b := (&bounds.Range{Low: proved[bounds.Low], High: proved[bounds.High]}); b.Epsilon() <= limit {
		return b, nil
	}
	return nil, nil
}
