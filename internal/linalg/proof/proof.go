// Package proof is the trusted code: it proves that every ratio xᵀL_Hx / xᵀL_Gx lies within two bounds.
// It changes neither graph, and nothing that it is given can make it pass a false claim more often
// than the risk that it spends. A poor factor costs only steps.
package proof

import (
	"cmp"
	"context"
	"math"

	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/linalg/bounds"
	"github.com/specsparse/specsparse/internal/linalg/cholesky"
	"github.com/specsparse/specsparse/internal/linalg/kernel"
	"github.com/specsparse/specsparse/internal/linalg/passes"
	"github.com/specsparse/specsparse/internal/sys/rng"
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
// with pᵀMp ≤ 0, on the other hand, disproves it. What rounding can have done to the residuals is
// bounded in the worst case, and added to them.

// Pair is the two graphs. The factor must come from a graph with the components of their union.
type Pair struct {
	G, H   edges.Source
	Schur  *Schur // in place of G, for Certify with a plain factor
	Factor *cholesky.Factor
	OnStep func()             // if set, is called for each pass over G
	Space  *passes.Multiplier // scratch memory; nothing is read from it
}

// Verdict is the outcome for one claim.
type Verdict int

const (
	Undecided Verdict = iota // the steps, or the precision of float64, ran out
	Certified
	Refuted
)

// Joint returns the verdict on two claims together.
func Joint(verdicts [2]Verdict) Verdict {
	if verdicts[0] == Refuted || verdicts[1] == Refuted {
		return Refuted
	}
	return min(verdicts[0], verdicts[1])
}

// StepsFor returns the steps to allow a claim at the given relative margin. A clustered factor gets
// a few times what it needs on a graph that suits it, since a full one may do better.
func StepsFor(factor *cholesky.Factor, margin float64) int {
	const most = 2000
	if factor.Clustered() && margin > 0 {
		return int(min(most, 30/math.Sqrt(margin)))
	}
	return most
}

// Certify tests the claims that every ratio is below claims[High] and above claims[Low]. It copies
// each vector that refutes a claim into the same column of witness.
//
// The random vectors come from the key and a hash of both graphs. So a graph that was shaped by an
// earlier certificate with the same key still meets fresh ones.
func (p *Pair) Certify(ctx context.Context, claims [2]float64, witness kernel.Block, steps int, risk *bounds.Risk, key rng.Key) ([2]Verdict, error) {
	chance := risk.Split(len(claims))
	length := math.Sqrt(math.Sqrt(8 * chance)) // that the residuals together must get below

	var verdicts [2]Verdict
	forG, forH := [2]float64{claims[bounds.High], -claims[bounds.Low]}, [2]float64{-1, 1}
	for side, trivial := range [2]bool{math.IsInf(claims[bounds.High], 1), claims[bounds.Low] <= 0} {
		if trivial {
			verdicts[side], forG[side], forH[side] = Certified, 0, 0
		}
	}

	rounding, errRounding := p.rounding(ctx)
	key, errKey := p.freshKey(ctx, key.Sub(math.Float64bits(chance))) // no two attempts have the same
	if err := cmp.Or(errRounding, errKey); err != nil {
		return verdicts, err
	}

	work := p.Space.Scratch(p.Factor.Vertices(), 4)
	r, dir, x, q := work[0], work[1], work[2], work[3]
	passes.Gaussian(r, key)
	p.Factor.Ground(r)
	squared := passes.Update(dir, kernel.All(1), r, kernel.Vec{}, r)
	least, dirSquared, open := squared, squared, [2]bool{verdicts[bounds.High] == Undecided, verdicts[bounds.Low] == Undecided}
	ofG, ofH := kernel.Halves(forG[bounds.High], forG[bounds.Low]), kernel.Halves(forH[bounds.High], forH[bounds.Low])
	var drifts [kernel.Width]drift
	for step := 0; step < steps && (open[bounds.High] || open[bounds.Low]); step++ {
		p.Factor.Expand(x, dir)
		if p.OnStep != nil {
			p.OnStep()
		}
		ofFirst, strays := passes.Total{Source: p.G}, kernel.Vec{}
		if p.Schur != nil {
			var err error
			if strays, err = p.Schur.multiply(ctx, q, x, rounding.of, claims[bounds.High]-claims[bounds.Low]); err != nil {
				return verdicts, err
			}
			ofFirst.Into = q
		}
		energies, err := p.Space.Multiply(ctx, p.Factor, x, [2]passes.Total{ofFirst, {Source: p.H}}, func(lo, hi int, y [2]kernel.Block) passes.Sums {
			sums := passes.Energies(x)(lo, hi, y)
			kernel.Combine(q[lo:hi], ofG, y[0], ofH, y[1])
			return sums
		})
		if err != nil {
			return verdicts, err
		}
		p.Factor.Reduce(q)

		inG, inH := energies[0], energies[1]
		var minusAlpha, beta kernel.Vec
		for k := range minusAlpha {
			c := ofG[k]*inG[k] + ofH[k]*inH[k]
			switch side := k / kernel.Half; {
			case !open[side] || least[k] < 1e-6*length*length:
			case c > 0:
				minusAlpha[k] = -squared[k] / c
			case c <= 0:
				verdicts[side], open[side] = Refuted, false
				for v := range x {
					witness[v][k] = x[v][k]
				}
			default:
				return verdicts, nil
			}
		}
		now := passes.Update(r, kernel.All(1), r, minusAlpha, q)
		var reached, lost kernel.Vec
		for k := range beta {
			if side, size := k/kernel.Half, math.Sqrt(dirSquared[k]); minusAlpha[k] != 0 {
				beta[k], least[k] = now[k]/squared[k], min(least[k], now[k])
				off := math.Abs(forG[side])*(rounding.g.Error(inG[k], size)+strays[k]) + rounding.h.Error(inH[k], size)
				drifts[k].step(rounding, off, -minusAlpha[k], size, math.Sqrt(squared[k]), math.Sqrt(now[k]))
			}
			d := drifts[k].total()
			reached[k], lost[k] = math.Pow(math.Sqrt(least[k])+d, 2), d*d
		}
		squared, dirSquared = now, passes.Update(dir, kernel.All(1), r, beta, dir)

		for side := range open {
			if open[side] && sumOf(reached, side) < length*length {
				verdicts[side], open[side] = Certified, false
			}
			open[side] = open[side] && sumOf(lost, side) < length*length
		}
	}
	return verdicts, nil
}

func sumOf(v kernel.Vec, side int) float64 {
	high, low := v.Sums()
	return [2]float64{high, low}[side]
}

func (p *Pair) freshKey(ctx context.Context, key rng.Key) (rng.Key, error) {
	first := p.G
	if p.Schur != nil {
		first = edges.InMemory(p.Schur.Graph)
	}
	g, errG := edges.Fingerprint(ctx, first)
	h, errH := edges.Fingerprint(ctx, p.H)
	return key.Sub(g).Sub(h), cmp.Or(errG, errH)
}
