// Package certify finds and bounds the extremes of xᵀL_Hx / xᵀL_Gx.
//
// Nothing here solves a linear system inside an iteration: a step is one pass over each graph and
// one use of the preconditioner. It works on a block of eight vectors, of which the first half
// serve the high extreme and the second half the low one.
package certify

import (
	"context"

	"github.com/specsparse/specsparse/internal/graph/edges"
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
	// Risk bounds the chance that any claim which Certify passes is false. Zero means bounds.DefaultRisk.
	Risk float64

	highOnly bool // every vector seeks the high extreme
	givesUp  bool // on extremes that are too far apart
	summer   passes.Summer
	work     [6]Block
	attempts int // certificates tried, which share one failure probability
}

// sideOf returns the extreme that a vector seeks.
func (p *Pair) sideOf(column int) int {
	if p.highOnly {
		return High
	}
	return column / half
}

// NewBlock returns a block of zeros.
func (p *Pair) NewBlock() Block { return large.Make[kernel.Vec](p.Factor.Vertices()) }

// scratch returns blocks that the next call of an exported method may overwrite.
func (p *Pair) scratch() *[6]Block {
	if p.work[0] == nil {
		for i := range p.work {
			p.work[i] = p.NewBlock()
		}
	}
	return &p.work
}

// Multiply sets gx to L_G·x and hx to L_H·x. Either may be nil.
func (p *Pair) Multiply(ctx context.Context, gx, hx, x Block) error {
	if p.OnStep != nil && gx != nil {
		p.OnStep()
	}
	laplace := func(y Block, b *edges.Block) { p.Factor.Laplace(y, x, b) }
	return p.summer.Sum(ctx, laplace, passes.Total{Source: p.G, Into: gx}, passes.Total{Source: p.H, Into: hx})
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
