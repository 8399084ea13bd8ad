// Package proof is the trusted code: it proves that every ratio xᵀL_Hx / xᵀL_Gx lies within two bounds.
// It changes neither graph, and nothing that it is given can make it pass a false claim more often
// than the risk that it spends. A poor factor costs only steps.
package proof

import (
	"cmp"
	"context"
	"math"
	"slices"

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
// along v keep their sign, and that of r never shrinks; no orthogonality is needed for this. The direction
// is a sum of the residuals so far, with weights that total g ← 1 + β·g. So their mean p/g, which is
// shorter than any of them, still has |v·p/g| ≥ |v·b|, and v·b is a standard normal number.
//
// With four independent vectors, the squares of those parts add up to at least a χ² variable with four
// degrees of freedom, which is below t with probability at most t²/8. They add up to at most the largest
// eigenvalue of the four means' Gram matrix, whatever v is. A small one thus certifies the claim. A direction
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
	length := math.Sqrt(math.Sqrt(8 * chance)) // that the mean residuals must get below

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
	weights, dirSquared, open := kernel.All(1), squared, [2]bool{verdicts[bounds.High] == Undecided, verdicts[bounds.Low] == Undecided}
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
			case !open[side] || squared[k] < 1e-6*length*length:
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
		for k := range beta {
			if minusAlpha[k] != 0 {
				beta[k] = now[k] / squared[k]
			}
			weights[k] = 1 + beta[k]*weights[k]
		}
		next := passes.Update(dir, kernel.All(1), r, beta, dir)
		var means, lost kernel.Vec
		for k := range drifts {
			if side, size := k/kernel.Half, math.Sqrt(dirSquared[k]); minusAlpha[k] != 0 {
				off := math.Abs(forG[side])*(rounding.g.Error(inG[k], size)+strays[k]) + rounding.h.Error(inH[k], size)
				drifts[k].step(rounding, off, -minusAlpha[k], max(size, math.Sqrt(next[k])), math.Sqrt(squared[k]), math.Sqrt(now[k]))
			}
			means[k], lost[k] = math.Sqrt(next[k])/weights[k], drifts[k].total()*drifts[k].total()
		}
		squared, dirSquared = now, next

		for side := range open {
			first := side * kernel.Half
			room := length - math.Sqrt(sumOf(lost, side))
			// No eigenvalue is needed while one mean alone is too long.
			if open[side] && slices.Max(means[first:first+kernel.Half]) < room && longest(dir, weights, first) < room {
				verdicts[side], open[side] = Certified, false
			}
			open[side] = open[side] && room > 0
		}
	}
	return verdicts, nil
}

func sumOf(v kernel.Vec, side int) float64 {
	high, low := v.Sums()
	return [2]float64{high, low}[side]
}

// longest takes the four vectors of a block from first on, each divided by its weight. It bounds the length of their
// parts along any one unit vector: no eigenvalue of their Gram matrix is above its trace, or its largest row sum.
func longest(x kernel.Block, weights kernel.Vec, first int) float64 {
	gram := passes.Sweep(len(x), func(lo, hi int) passes.Sums {
		var tile kernel.Tile
		kernel.Gram(&tile, x[lo:hi], x[lo:])
		return passes.Sums(tile[first:])
	})
	var trace, largest float64
	for i, row := range gram {
		sum := 0.0
		for k := first; k < first+kernel.Half; k++ {
			sum += math.Abs(row[k]) / weights[k]
		}
		own := weights[first+i]
		trace, largest = trace+row[first+i]/own/own, max(largest, sum/own)
	}
	return math.Sqrt(min(trace, largest))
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
