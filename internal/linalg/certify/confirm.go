package certify

import (
	"context"
	"math"

	"github.com/specsparse/specsparse/internal/graph/coarsen"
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
	return testClaim(ctx, p, claim, opts)
}

func testClaim(ctx context.Context, p *pencil.Pencil, claim bounds.Range, opts Options) (proof.Verdict, error) {
	verdicts, err := p.ForProof().Certify(ctx, [2]float64{bounds.High: claim.High, bounds.Low: claim.Low}, p.NewBlock(), confirmSteps, opts.Risk, opts.Key.Sub(1))
	return proof.Joint(verdicts), err
}

// Within reports whether one test proves that h is within an error of g. It is for a caller that needs only
// the verdict, and the more slack there is, the sooner it ends. False proves nothing.
func Within(ctx context.Context, g, h *csr.Graph, epsilon float64, opts Options) (bool, error) {
	if g.N() <= proof.DenseLimit || h.M() == 0 || !(epsilon > 0 && epsilon < 1) {
		return false, nil
	}
	claim := bounds.Range{Low: math.Nextafter(1-epsilon, 1), High: math.Nextafter(1+epsilon, 1)}
	order := coarsen.LocalOrder(g)
	if order != nil {
		h = h.Renumber(order)
	}
	_, src := edges.Reordered(g, order)
	p := &pencil.Pencil{G: src, H: edges.ForPasses(h), Space: new(passes.Multiplier)}
	rows, ok := p.H.(*edges.TwoWay)
	if !ok || !pencil.SuitsClusters(rows) {
		return false, nil
	}
	// A factor of H spans all directions only if H keeps G's components.
	piece, err := loosePiece(ctx, p.H, src)
	if piece != nil || err != nil {
		return false, err
	}
	if p.Factor, err = cholesky.Clustered(ctx, rows, proof.Tolerable(src.Edges(), 0.05*epsilon), opts.Key.Sub(0)); p.Factor == nil {
		return false, err
	}
	verdict, err := testClaim(ctx, p, claim, opts)
	return verdict == proof.Certified, err
}
