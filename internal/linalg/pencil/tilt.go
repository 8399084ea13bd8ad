package pencil

import (
	"context"
	"math"

	"github.com/specsparse/specsparse/internal/linalg/kernel"
	"github.com/specsparse/specsparse/internal/linalg/passes"
	"github.com/specsparse/specsparse/internal/sys/rng"
)

// Inverse returns the pencil of G against H.
func (p Pencil) Inverse() Pencil {
	p.G, p.H = p.H, p.G
	return p
}

// RandomSigns is Randomise from signs, which are quicker to draw and give each vector exactly the same
// energy in the factor.
func (p *Pencil) RandomSigns(x kernel.Block, key rng.Key) {
	passes.Sweep(len(x), func(lo, hi int) (_ passes.Sums) {
		for v := lo; v < hi; v++ {
			x[v] = *kernel.Signs(byte(key.Bits(uint64(v))))
		}
		return
	})
	p.Factor.Expand(x, x)
}

// Tilt takes the factor for H, and sets y to a multiple of L_H⁻¹·L_G·x whose eight vectors together have
// the energy 1 in H. That favours the directions in which H is weakest. It returns about G's strength
// over H's in them. The blocks may be the same.
func (p *Pencil) Tilt(ctx context.Context, y, x kernel.Block) (ratio float64, err error) {
	currents, onlyG := p.Scratch(1)[0], *p
	onlyG.H = nil
	sums, err := onlyG.Multiply(ctx, currents, nil, x, func(lo, hi int, y [2]kernel.Block) passes.Sums {
		return passes.Sums{kernel.Dot(x[lo:hi], y[0])}
	})
	if err != nil {
		return 0, err
	}
	p.Factor.Reduce(currents)
	energy := total(passes.Dot(currents, currents))
	passes.Combine(currents, kernel.All(1/math.Sqrt(energy)), currents, kernel.Vec{}, currents)
	p.Factor.Expand(y, currents)
	return energy / total(sums[0]), nil
}

func total(v kernel.Vec) float64 {
	first, second := v.Sums()
	return first + second
}
