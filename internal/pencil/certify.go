package pencil

import (
	"cmp"
	"context"
	"math"

	"github.com/specsparse/specsparse/internal/kernel"
	"github.com/specsparse/specsparse/internal/rng"
)

// Every ratio is below a claimed bound c exactly when M = Cᵀ(c·L_G − L_H)C is positive definite, and
// likewise on the low side. That is tested by running conjugate gradients on M·z = b, with b a
// fresh standard normal vector.
//
// Suppose that M has a unit eigenvector v whose eigenvalue is not positive. The residual and the
// direction follow r ← r − α·M·p and p ← r + β·p. While α and β are positive, the parts of r and p
// along v keep their sign and never shrink; no orthogonality is needed for this. So the residual
// never gets shorter than |v·b|, which is a standard normal number. With four independent vectors,
// the squared residuals add up to at least a χ² variable with four degrees of freedom, and that is
// below t with probability at most t²/8. A small residual thus certifies the claim. A direction
// with pᵀMp ≤ 0, on the other hand, disproves it.

// DefaultRisk is the failure probability of a result's certificate.
const DefaultRisk = 1e-6

// FailureProbability bounds the chance that any claim which p certifies is false.
func (p *Pencil) FailureProbability() float64 { return cmp.Or(p.Risk, DefaultRisk) }

// Verdict is the outcome for one claim.
type Verdict int

const (
	Undecided Verdict = iota // the steps, or the precision of float64, ran out
	Certified
	Refuted
)

// Certify tests the claims that every ratio is below claims[High] and above claims[Low]. It copies
// each vector that refutes a claim into the same column of witness. The key must be independent of
// the graphs, the factor and the claims.
func (p *Pencil) Certify(ctx context.Context, claims [2]float64, witness Block, steps int, key rng.Key) ([2]Verdict, error) {
	// The k-th attempt gets 1/(k(k+1)) of the failure probability, and each side half of that.
	p.attempts++
	chance := p.FailureProbability() / float64(2*p.attempts*(p.attempts+1))
	length := math.Sqrt(math.Sqrt(8 * chance)) // that the residuals together must get below

	var verdicts [2]Verdict
	forG, forH := [2]float64{claims[High], -claims[Low]}, [2]float64{-1, 1}
	for side, trivial := range [2]bool{math.IsInf(claims[High], 1), claims[Low] <= 0} {
		if trivial {
			verdicts[side], forG[side], forH[side] = Certified, 0, 0
		}
	}

	work := p.scratch()
	r, dir, x, gx, hx := work[0], work[1], work[2], work[3], work[4]
	p.Gaussian(r, key.Sub(uint64(p.attempts)))
	copy(dir, r)
	squared := kernel.Dot(r, r)
	least, dirSquared := squared, squared
	var rounding roundingError
	for step := 0; step < steps && (verdicts[High] == Undecided || verdicts[Low] == Undecided); step++ {
		p.Factor.Expand(x, dir)
		if err := p.Multiply(ctx, gx, hx, x); err != nil {
			return verdicts, err
		}
		kernel.Combine(gx, kernel.Halves(forG[High], forG[Low]), gx, kernel.Halves(forH[High], forH[Low]), hx)
		p.Factor.Reduce(gx)
		curvature := kernel.Dot(dir, gx)

		var minusAlpha, beta kernel.Vec
		for k, c := range curvature {
			switch side := k / half; {
			case verdicts[side] != Undecided || least[k] < 1e-6*length*length:
			case c > 0:
				minusAlpha[k] = -squared[k] / c
				rounding.add(side, squared[k]/c, c, dirSquared[k], claims[side])
			case c <= 0:
				verdicts[side] = Refuted
				for v := range x {
					witness[v][k] = x[v][k]
				}
			default:
				return verdicts, nil
			}
		}
		kernel.Combine(r, one, r, minusAlpha, gx)
		now := kernel.Dot(r, r)
		for k := range beta {
			if minusAlpha[k] != 0 {
				beta[k] = now[k] / squared[k]
				least[k] = min(least[k], now[k])
			}
			dirSquared[k] = now[k] + beta[k]*beta[k]*dirSquared[k]
		}
		squared = now
		kernel.Combine(dir, one, r, beta, dir)

		high, low := least.Sums()
		for side, sum := range [2]float64{high, low} {
			if verdicts[side] == Undecided && math.Sqrt(sum)+rounding.total(side) < length {
				verdicts[side] = Certified
			}
		}
	}
	return verdicts, nil
}

// roundingError estimates how far rounding may have moved the residuals of each side.
type roundingError struct {
	travelled [2]float64 // Σ α·|p|
	norm      [2]float64 // of the terms of M, as far as the directions have shown it
}

func (e *roundingError) add(side int, alpha, curvature, dirSquared, claim float64) {
	e.travelled[side] += alpha * math.Sqrt(dirSquared)
	e.norm[side] = max(e.norm[side], curvature/dirSquared, claim)
}

// total allows each product with M an error of 4,096 units in the last place.
func (e *roundingError) total(side int) float64 { return 0x1p-40 * e.norm[side] * e.travelled[side] }
