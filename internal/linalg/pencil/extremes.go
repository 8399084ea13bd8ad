package pencil

import (
	"context"
	"math"

	"github.com/specsparse/specsparse/internal/linalg/bounds"
	"github.com/specsparse/specsparse/internal/linalg/cholesky"
	"github.com/specsparse/specsparse/internal/linalg/kernel"
	"github.com/specsparse/specsparse/internal/linalg/passes"
)

// Found is the most extreme ratio met on one side. The true extreme is at least as far out.
type Found struct {
	Ratio  float64
	Column int // of the vector that has it
}

// Extremes moves the vectors of x towards the two extremes, by preconditioned conjugate gradients
// on their ratios. It stops after the given steps, or once the last third of its steps has moved
// neither extreme by more than tolerance, or than a hundredth of the distance between them. With
// HighOnly, tolerance is a share of the extreme.
func (p *Pencil) Extremes(ctx context.Context, x kernel.Block, steps int, tolerance float64) ([2]Found, error) {
	if p.SuitsSingle(tolerance) {
		w := NewWork[float32](p, x, extremesBlocks)
		found, err := w.extremes(ctx, steps, tolerance)
		if err != nil {
			return found, err
		} else if low, high := found[bounds.Low].Ratio, found[bounds.High].Ratio; 1/singleRatio < low && low <= high && high < singleRatio {
			if w.Store(); p.Rough {
				return found, nil
			}
			steps = 0 // only to measure them in full precision
		}
	}
	return NewWork[float64](p, x, extremesBlocks).extremes(ctx, steps, tolerance)
}

const extremesBlocks = 6

func (p *Work[F]) extremes(ctx context.Context, steps int, tolerance float64) ([2]Found, error) {
	p.Load()
	x, gx, hx, dir, gd, hd, previous := p.X, p.Spare[0], p.Spare[1], p.Spare[2], p.Spare[3], p.Spare[4], p.Spare[5]
	energies, err := p.Multiply(ctx, gx, hx, x, passes.Energies(x))
	if err != nil {
		return [2]Found{}, err
	}
	clear(dir)
	clear(previous)
	var history [][2]Found
	var slope kernel.Vec
	for step := 0; ; step++ {
		g, h := energies[0], energies[1]
		found := p.outermost(g, h)
		if history = append(history, found); step == steps || step >= 9 && (p.settled(history[2*step/3], found, tolerance) || p.TooWide(found)) {
			return found, nil
		}

		// The gradient of h/(g+h), which is defined even where one of the two is zero.
		var forG, forH, beta kernel.Vec
		for k := range g {
			forG[k], forH[k] = -quotient(h[k], g[k]+h[k]), quotient(g[k], g[k]+h[k])
		}
		passes.Combine(gd, forG, gx, forH, hx)
		cholesky.Reduce(p.Factor, gd)
		sums := passes.Sweep(len(x), func(lo, hi int) passes.Sums {
			return passes.Sums{kernel.Dot(gd[lo:hi], gd[lo:]), kernel.Dot(gd[lo:hi], previous[lo:])}
		})
		for k := range beta {
			beta[k] = max(0, quotient(sums[0][k]-sums[1][k], slope[k])) // Polak-Ribière
		}
		cholesky.Expand(p.Factor, hd, gd)
		passes.Combine(dir, kernel.All(1), hd, beta, dir)
		slope, previous, gd = sums[0], gd, previous

		sums, err = p.Multiply(ctx, gd, hd, dir, func(lo, hi int, y [2][]kernel.Of[F]) passes.Sums {
			return passes.Sums{kernel.Dot(y[0], x[lo:]), kernel.Dot(y[1], x[lo:]), kernel.Dot(y[0], dir[lo:]), kernel.Dot(y[1], dir[lo:])}
		})
		if err != nil {
			return found, err
		}
		var keep, add kernel.Vec
		for k := range keep {
			keep[k], add[k] = bestMix(form{g[k], sums[0][k], sums[2][k]}, form{h[k], sums[1][k], sums[3][k]}, p.sideOf(k))
		}
		energies = passes.Sweep(len(x), func(lo, hi int) passes.Sums {
			for _, pair := range [3][2][]kernel.Of[F]{{x, dir}, {gx, gd}, {hx, hd}} {
				kernel.Combine(pair[0][lo:hi], keep, pair[0][lo:], add, pair[1][lo:])
			}
			return passes.Energies(x)(lo, hi, [2][]kernel.Of[F]{gx[lo:], hx[lo:]})
		})
	}
}

// TooWide reports whether the extremes are further apart than Widest allows.
func (p *Pencil) TooWide(found [2]Found) bool {
	return p.Widest > 0 && !(found[bounds.High].Ratio < p.Widest*found[bounds.Low].Ratio)
}

// quotient is a/b, or 0 where b has vanished.
func quotient(a, b float64) float64 {
	if !(b > 1e-200) {
		return 0
	}
	return a / b
}

func (p *Pencil) outermost(g, h kernel.Vec) [2]Found {
	found := [2]Found{{0, 0}, {math.Inf(1), kernel.Half}}
	for k := range g {
		ratio := max(0, h[k]) / max(0, g[k])
		if side := p.sideOf(k); side == bounds.High && ratio > found[bounds.High].Ratio || side == bounds.Low && ratio < found[bounds.Low].Ratio {
			found[side] = Found{ratio, k}
		}
	}
	return found
}

func (p *Pencil) settled(before, now [2]Found, tolerance float64) bool {
	if p.HighOnly {
		return !(now[bounds.High].Ratio > before[bounds.High].Ratio*(1+tolerance))
	}
	tolerance = min(tolerance, max(1e-12, math.Abs(now[bounds.High].Ratio-now[bounds.Low].Ratio)/100))
	return !(now[bounds.High].Ratio-before[bounds.High].Ratio > tolerance) && !(before[bounds.Low].Ratio-now[bounds.Low].Ratio > tolerance)
}

// form is a quadratic form on the plane of a vector x and a direction d.
type form struct{ xx, xd, dd float64 }

// bestMix returns the combination a·x + b·d with the most extreme ratio h/g, scaled to g+h = 1.
func bestMix(g, h form, side int) (a, b float64) {
	sum := form{g.xx + h.xx, g.xd + h.xd, g.dd + h.dd}
	if !(sum.xx > 0) {
		return 1, 0
	}
	// An orthonormal basis of the plane: x/√xx, and the rest of d.
	along, unit := sum.xd/sum.xx, 1/math.Sqrt(sum.xx)
	rest := sum.dd - along*sum.xd
	if !(rest > 1e-10*sum.dd && rest > 1e-26*sum.xx) {
		return unit, 0
	}
	across := 1 / math.Sqrt(rest)
	h11 := h.xx * unit * unit
	h12 := (h.xd - along*h.xx) * unit * across
	h22 := (h.dd - 2*along*h.xd + along*along*h.xx) * across * across
	if side == bounds.Low {
		h11, h12, h22 = -h11, -h12, -h22
	}
	sin, cos := math.Sincos(math.Atan2(2*h12, h11-h22) / 2)
	return cos*unit - sin*across*along, sin * across
}

// Exact is proof.Pair.Exact, with the extremes as Extremes gives them.
func (p *Pencil) Exact(ctx context.Context, x kernel.Block) (found [2]Found, proved [2]float64, err error) {
	ratios, proved, err := p.ForProof().Exact(ctx, x)
	return [2]Found{{ratios[bounds.High], 0}, {ratios[bounds.Low], kernel.Half}}, proved, err
}
