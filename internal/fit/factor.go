package fit

import (
	"context"

	"github.com/specsparse/specsparse/internal/linalg/cholesky"
	"github.com/specsparse/specsparse/internal/linalg/pencil"
	"github.com/specsparse/specsparse/internal/linalg/proof"
)

// A sample with far more edges a vertex than this is eliminated by way of a thinner one, whose factor
// is nearly as good and much smaller.
const factorDegree = 12

// refactor makes the factor anew from a trial: a clustered one if that is likely to serve.
func (f *fitter) refactor(ctx context.Context, t *trial) (err error) {
	n, key := f.Source.Vertices(), f.Key.Sub(keyFactor)
	tolerable := proof.Tolerable(f.Source.Edges(), f.plan.slack*f.scaleOfError(t))
	f.factor, f.factored = nil, len(t.Edges)
	if !f.stalled && pencil.SuitsClusters(t.h) {
		if f.factor, err = cholesky.Clustered(ctx, t.h.Halves, tolerable, key); f.factor != nil || err != nil {
			return err
		}
	}
	h := t.Graph(n, t.weights)
	if len(t.Edges) > 3*factorDegree*n {
		thin, err := f.draw(ctx, factorDegree)
		if err != nil {
			return err
		}
		h = thin.Graph(n, thin.Balanced(f.Survey.Degrees))
	}
	f.factor, err = cholesky.New(ctx, h, tolerable, key)
	return err
}

// eliminate gives a trial, and all later ones, a full factor in place of a clustered one.
func (f *fitter) eliminate(ctx context.Context, t *trial) error {
	f.stalled = true
	if err := f.refactor(ctx, t); err != nil {
		return err
	}
	t.factor, f.pair.Factor = f.factor, f.factor
	t.factor.NestPotentials(t.x)
	return nil
}
