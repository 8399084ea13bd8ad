package certify

import (
	"context"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/linalg/bounds"
	"github.com/specsparse/specsparse/internal/linalg/cholesky"
	"github.com/specsparse/specsparse/internal/linalg/passes"
	"github.com/specsparse/specsparse/internal/linalg/pencil"
	"github.com/specsparse/specsparse/internal/linalg/proof"
)

// confirmSteps is a few times what a claim with a margin of some percent takes.
const confirmSteps = 200

// Confirm tests a claim that comes from elsewhere, which spares the passes of a search for the
// extremes. It factors like, which must have the components of H. It uses the options Risk, Key and OnStep.
func Confirm(ctx context.Context, g edges.Source, h, like *csr.Graph, claim bounds.Range, opts Options) (proof.Verdict, error) {
	p := &pencil.Pencil{G: g, H: edges.ForPasses(h), OnStep: opts.OnStep, Space: new(passes.Multiplier)}
	// A factor of H spans all directions only if H keeps G's components.
	if piece, err := loosePiece(ctx, p.H, g); piece != nil || err != nil {
		return proof.Refuted, err
	}
	var err error
	if p.Factor, err = cholesky.New(ctx, like, proof.Tolerable(g.Edges(), 0.05), opts.Key.Sub(0)); err != nil {
		return proof.Undecided, err
	}
	verdicts, err := p.ForProof().Certify(ctx, [2]float64{bounds.High: claim.High, bounds.Low: claim.Low}, p.NewBlock(), confirmSteps, opts.Risk, opts.Key.Sub(1))
	if verdicts[bounds.High] == proof.Refuted || verdicts[bounds.Low] == proof.Refuted {
		return proof.Refuted, err
	}
	return min(verdicts[bounds.High], verdicts[bounds.Low]), err
}
