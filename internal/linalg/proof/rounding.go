package proof

import (
	"cmp"
	"context"
	"math"

	"github.com/specsparse/specsparse/internal/linalg/cholesky"
)

// Tolerable returns how much a factor may amplify rounding errors, if a claim at the given relative
// margin from the truth is to be certified for graphs with so many edges. It decides only whether a
// certificate succeeds.
func Tolerable(edges int64, margin float64) float64 { return 1e13 * margin / float64(1+edges) }

// rounding bounds the errors of the pair's products.
type rounding struct {
	of           *cholesky.Rounding
	substitution float64
	g, h         cholesky.Product
}

func (p *Pair) rounding(ctx context.Context) (*rounding, error) {
	of := p.Factor.Rounding()
	r := &rounding{of: of, substitution: of.Substitution}
	var errG, errH error
	if p.Schur == nil {
		r.g, errG = of.Product(ctx, p.G)
	}
	r.h, errH = of.Product(ctx, p.H)
	return r, cmp.Or(errG, errH)
}

// drift bounds how far rounding has moved one residual towards zero, along any eigenvector whose
// eigenvalue is not positive.
//
// An error in a product or in the residual's update adds up from step to step. An error in the
// direction does not: it takes away from one residual's share of the mean, so the largest counts.
type drift struct{ summed, largest float64 }

func (d drift) total() float64 { return d.summed + d.largest }

// step records the updates of r and p, given the length of the longer p, and those of r before and after. The
// length of α·M·p is at most the sum of the last two.
func (d *drift) step(r *rounding, productError, alpha, direction, before, after float64) {
	d.summed += alpha*productError + (r.substitution+2*cholesky.Roundoff)*(before+after)
	d.largest = math.Max(d.largest, r.substitution*direction+2*cholesky.Roundoff*(direction+max(before, after)))
}
