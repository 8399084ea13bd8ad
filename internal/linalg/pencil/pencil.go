// Package pencil searches for the extremes of the ratio xᵀL_Hx / xᵀL_Gx. Nothing that it finds is a
// bound: package proof gives those.
//
// Nothing here solves a linear system inside an iteration: a step is one pass over each graph and
// one use of the preconditioner. It works on a block of eight vectors, of which the first half
// serve the high extreme and the second half the low one.
package pencil

import (
	"context"

	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/linalg/bounds"
	"github.com/specsparse/specsparse/internal/linalg/cholesky"
	"github.com/specsparse/specsparse/internal/linalg/kernel"
	"github.com/specsparse/specsparse/internal/linalg/passes"
	"github.com/specsparse/specsparse/internal/linalg/proof"
	"github.com/specsparse/specsparse/internal/sys/large"
	"github.com/specsparse/specsparse/internal/sys/rng"
)

// Pencil is a pair of graphs. The factor must come from a graph with the components of their union.
// It is not safe for concurrent use.
type Pencil struct {
	G, H   edges.Source
	Factor *cholesky.Factor
	// OnStep, if set, is called for each pass over G.
	OnStep func()
	// Space is scratch memory, which pencils on the same vertices may share.
	Space *passes.Multiplier
	// HighOnly makes every vector seek the high extreme.
	HighOnly bool
	// Widest, if positive, ends a search once the extremes are this many times apart.
	Widest float64
	// Rough says that no ratio will be reported, so that those from float32 will do.
	Rough bool
}

// ForProof returns the same graphs for a proof, which shares nothing else but the scratch memory.
func (p *Pencil) ForProof() *proof.Pair {
	return &proof.Pair{G: p.G, H: p.H, Factor: p.Factor, OnStep: p.OnStep, Space: p.Space}
}

// SuitsClusters reports whether a clustered factor of h is likely to be the quicker kind. Small graphs
// and those near a forest have a full factor that is cheap and exact, or nearly.
func SuitsClusters(h edges.Source) bool {
	return h.Vertices() > 1000 && 2*h.Edges() > 5*int64(h.Vertices())
}

// sideOf returns the extreme that a vector seeks.
func (p *Pencil) sideOf(column int) int {
	if p.HighOnly {
		return bounds.High
	}
	return column / kernel.Half
}

// NewBlock returns a block of zeros.
func (p *Pencil) NewBlock() kernel.Block { return large.Make[kernel.Vec](p.Factor.Vertices()) }

// Scratch returns blocks that the next call of any method may overwrite.
func (p *Pencil) Scratch(count int) []kernel.Block {
	return p.Space.Scratch(p.Factor.Vertices(), count)
}

// Multiply computes L_G·x and L_H·x, and stores them in gx and hx unless those are nil. It calls
// then, if that is set, with each span of both.
func (p *Pencil) Multiply(ctx context.Context, gx, hx, x kernel.Block, then func(lo, hi int, y [2]kernel.Block) passes.Sums) (passes.Sums, error) {
	if p.OnStep != nil {
		p.OnStep()
	}
	return p.Space.Multiply(ctx, p.Factor, x, [2]passes.Total{{Source: p.G, Into: gx}, {Source: p.H, Into: hx}}, then)
}

// Randomise sets x to random potentials with about equal energy in every direction.
func (p *Pencil) Randomise(x kernel.Block, key rng.Key) {
	passes.Gaussian(x, key)
	p.Factor.Expand(x, x)
}

// Start returns a new block of such potentials.
func (p *Pencil) Start(key rng.Key) kernel.Block {
	x := p.NewBlock()
	p.Randomise(x, key)
	return x
}

// Guides returns the vectors of x in plain coordinates, for each side.
func (p *Pencil) Guides(x kernel.Block) (guides [2][][]float64) {
	for k := range kernel.Width {
		guides[k/kernel.Half] = append(guides[k/kernel.Half], p.Factor.Potentials(x, k))
	}
	return guides
}
