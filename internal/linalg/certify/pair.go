// Package certify finds and bounds the extremes of xᵀL_Hx / xᵀL_Gx.
//
// Nothing here solves a linear system inside an iteration: a step is one pass over each graph and
// one use of the preconditioner. It works on a block of eight vectors, of which the first half
// serve the high extreme and the second half the low one.
package certify

import (
	"context"

	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/linalg/bounds"
	"github.com/specsparse/specsparse/internal/linalg/cholesky"
	"github.com/specsparse/specsparse/internal/linalg/kernel"
	"github.com/specsparse/specsparse/internal/linalg/passes"
	"github.com/specsparse/specsparse/internal/sys/large"
	"github.com/specsparse/specsparse/internal/sys/par"
	"github.com/specsparse/specsparse/internal/sys/rng"
)

// The two extremes, as indices.
const (
	High = iota
	Low
)

// half is the number of vectors that serve one extreme.
const half = kernel.Width / 2

// Block is eight vectors over the vertices.
type Block = []kernel.Vec

// Pair is a pair of graphs. The factor must come from a graph with the components of their union.
// It is not safe for concurrent use.
type Pair struct {
	G, H   edges.Source
	Factor *cholesky.Factor
	// OnStep, if set, is called for each pass over G.
	OnStep func()
	// Risk is what Certify spends.
	Risk *bounds.Risk
	// HighOnly makes every vector seek the high extreme.
	HighOnly bool

	givesUp    bool // on extremes that are too far apart
	multiplier passes.Multiplier
	work       []Block
}

// SuitsClusters reports whether a clustered factor of h is likely to be the quicker kind. Small graphs
// and those near a forest have a full factor that is cheap and exact, or nearly.
func SuitsClusters(h edges.Source) bool {
	return h.Vertices() > 1000 && 2*h.Edges() > 5*int64(h.Vertices())
}

// sideOf returns the extreme that a vector seeks.
func (p *Pair) sideOf(column int) int {
	if p.HighOnly {
		return High
	}
	return column / half
}

// NewBlock returns a block of zeros.
func (p *Pair) NewBlock() Block { return large.Make[kernel.Vec](p.Factor.Vertices()) }

// Scratch returns blocks that the next call of any method may overwrite.
func (p *Pair) Scratch(count int) []Block {
	for len(p.work) < count {
		p.work = append(p.work, p.NewBlock())
	}
	return p.work[:count]
}

// Multiply computes L_G·x and L_H·x, and stores them in gx and hx unless those are nil. It calls
// then, if that is set, with each span of both.
func (p *Pair) Multiply(ctx context.Context, gx, hx, x Block, then func(lo, hi int, y [2]Block) passes.Sums) (passes.Sums, error) {
	if p.OnStep != nil {
		p.OnStep()
	}
	return p.multiplier.Multiply(ctx, p.Factor, x, [2]passes.Total{{Source: p.G, Into: gx}, {Source: p.H, Into: hx}}, then)
}

// MultiplyH sets hx to L_H·x.
func (p *Pair) MultiplyH(ctx context.Context, hx, x Block) error {
	_, err := p.multiplier.Multiply(ctx, p.Factor, x, [2]passes.Total{{}, {Source: p.H, Into: hx}}, nil)
	return err
}

// Energies returns a function for Multiply that collects xᵀL_Gx and xᵀL_Hx.
func Energies(x Block) func(lo, hi int, y [2]Block) passes.Sums {
	return func(lo, hi int, y [2]Block) passes.Sums {
		return passes.Sums{kernel.Dot(x[lo:hi], y[0]), kernel.Dot(x[lo:hi], y[1])}
	}
}

var one = kernel.All(1)

// Gaussian fills the free entries of z with independent standard normal numbers.
func (p *Pair) Gaussian(z Block, key rng.Key) {
	const size = 1 << 12
	par.Ranges(len(z), size, func(lo, hi int) {
		random := key.Sub(uint64(lo / size)).Stream()
		for i := lo; i < hi; i++ {
			for k := range z[i] {
				z[i][k] = random.NormFloat64()
			}
		}
	})
	p.Factor.Ground(z)
}

// Start returns random potentials with about equal energy in every direction.
func (p *Pair) Start(key rng.Key) Block {
	x := p.NewBlock()
	p.Gaussian(x, key)
	p.Factor.Expand(x, x)
	return x
}
