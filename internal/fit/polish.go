package fit

import (
	"context"
	"slices"
)

// firstLook measures a new trial. With a clustered factor it improves it first: the vectors then end
// near the extremes, so that a short measurement will do.
func (f *fitter) firstLook(ctx context.Context, t *trial) error {
	if t.factor.Clustered() && f.plan.steps > 0 {
		if err := f.improve(ctx, t, min(f.plan.steps, roundSteps)); err != nil {
			return err
		}
	}
	return f.measure(ctx, t)
}

// roundSteps is about what the vectors need to find the outliers and the weights to answer.
const roundSteps = 30

// polish improves a measured trial's weights: for what is left of the planned steps, and then for as
// long as it is above goal because of outliers that improvement is removing.
func (f *fitter) polish(ctx context.Context, t *trial, goal float64) error {
	const worthwhile, withinReach, rounds = 0.98, 1.02, 4
	for range rounds {
		planned := f.plan.steps - t.improved
		var (
			exact       = t.error() < 1e-9
			pastHelp    = f.Edges > 0 && t.error() > hopeless
			hasOutliers = t.error() > slightOutlier*t.bulk
			narrowMiss  = t.error() < withinReach*goal
		)
		mayPass := t.error() > goal && (hasOutliers || narrowMiss || planned > 0)
		if exact || pastHelp || planned < roundSteps/2 && !mayPass {
			break
		}
		before, weights, x := *t, slices.Clone(t.weights), slices.Clone(t.x)
		steps := max(roundSteps, planned)
		if err := f.improve(ctx, t, steps); err != nil {
			return err
		}
		if err := f.measure(ctx, t); err != nil {
			return err
		}
		if !(t.error() < before.error()) {
			t.found, t.x = before.found, x
			copy(t.weights, weights)
			t.h.Refresh()
		}
		if t.error() > worthwhile*before.error() {
			break
		}
	}
	return nil
}
