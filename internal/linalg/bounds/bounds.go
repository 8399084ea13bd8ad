// Package bounds holds what a certificate says, and combines the certificates of several steps.
//
// Graphs that share no edges can be sparsified apart: their union is within the widest of their
// bounds. When a sparsifier is sparsified again, the bounds multiply. Only the quotient of the two
// bounds matters, as one common factor centres them; its logarithm, the spread, adds up along a path
// from a leaf to the root.
package bounds

import (
	"math"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/whole"
)

// Range says that Low·L_G ⪯ L_H ⪯ High·L_G, except with probability Risk.
type Range struct{ Low, High, Risk float64 }

// The two sides of a range, as indices.
const (
	High = iota
	Low
)

// Nothing holds, by side, the bounds that say nothing.
var Nothing = [2]float64{High: math.Inf(1), Low: 0}

// Exact is the range of a graph that is kept as it is.
var Exact = Range{Low: 1, High: 1}

// Epsilon returns the error that the range allows.
func (r Range) Epsilon() float64 { return max(1-r.Low, r.High-1) }

// Condition returns High/Low, rounded up. It is +Inf if Low is 0.
func (r Range) Condition() float64 {
	if !(r.Low > 0) {
		return math.Inf(1)
	}
	k := r.High / r.Low
	if math.FMA(k, r.Low, -r.High) < 0 {
		return math.Nextafter(k, math.Inf(1))
	}
	return k
}

// Weak reports whether the error is so near 1, or above, that the condition number says more.
func (r Range) Weak() bool { return r.Epsilon() > 0.8 }

// Public has the fields of laplacian.Bounds, so that each converts to the other.
type Public struct {
	Epsilon              float64
	LambdaMin, LambdaMax float64
	FailureProbability   float64
}

// Public returns the range as callers of the library get it. Nil stays nil.
func (r *Range) Public() *Public {
	if r == nil {
		return nil
	}
	return &Public{r.Epsilon(), r.Low, r.High, r.Risk}
}

// Of returns the range of a laplacian.Bounds.
func Of[B ~struct {
	Epsilon              float64
	LambdaMin, LambdaMax float64
	FailureProbability   float64
}](b *B) Range {
	p := Public(*b)
	return Range{p.LambdaMin, p.LambdaMax, p.FailureProbability}
}

// Lowered returns the range against a G that has up to the share loss more energy.
func (r Range) Lowered(loss float64) Range {
	if loss > 0 {
		r.Low = math.Nextafter(r.Low-r.Low*loss, 0)
	}
	return r
}

// Raised returns the range for an H that has up to the share loss more energy.
func (r Range) Raised(loss float64) Range {
	if loss > 0 {
		r.High = math.Nextafter(r.High+r.High*loss/(1-loss), math.Inf(1))
	}
	return r
}

// Beside returns the range of the sum of two sparsifiers, against the sum of their graphs.
func (r Range) Beside(other Range) Range {
	return Range{min(r.Low, other.Low), max(r.High, other.High), r.Risk + other.Risk}
}

// Then returns the range after a further step.
func (r Range) Then(step Range) Range {
	return Range{r.Low * step.Low, r.High * step.High, r.Risk + step.Risk}
}

// InWholeWeights returns the range once the weights of h are rounded, as for METIS.
func (r Range) InWholeWeights(h *csr.Graph) Range {
	_, _, weights := h.Rows()
	low, high := whole.Ratios(weights)
	return r.Then(Range{Low: low, High: high})
}

// Inverse returns the range of the pseudoinverses. Its Epsilon bounds the relative error, in G's
// energy norm, of potentials that are solved for in H.
func (r Range) Inverse() Range { return Range{1 / r.High, 1 / r.Low, r.Risk} }

// Scaled returns the range once all weights are multiplied by factor.
func (r Range) Scaled(factor float64) Range { return Range{r.Low * factor, r.High * factor, r.Risk} }

// Nesting returns the factor that makes Low·High = 1. Of two ranges scaled so, the one with the
// smaller spread lies within the other, so Beside loses nothing. Use it at inner nodes.
func (r Range) Nesting() float64 { return 1 / math.Sqrt(r.Low*r.High) }

// Centring returns the factor that gives the least ε. Use it at the root.
func (r Range) Centring() float64 { return 2 / (r.Low + r.High) }

// Spread returns ln(High/Low).
func (r Range) Spread() float64 { return math.Log(r.High / r.Low) }

// Budget returns the spread that the steps may share for a final error of epsilon. It keeps a
// little back for rounding.
func Budget(epsilon float64) float64 { return 2 * math.Atanh(epsilon) * (1 - 1e-9) }

// Epsilon returns the error to ask of a step that may add the given spread.
func Epsilon(spread float64) float64 { return math.Tanh(spread / 2) }
