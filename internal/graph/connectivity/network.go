// Package connectivity measures how firmly the ends of each edge are joined: forest indices,
// strengths and minimum cuts. Weights must be positive, and safe to add up (see edges.Conductances).
//
// A csr.Half is here a multigraph without loops, with each edge at either end and in any order.
// Everything is deterministic. Bounds on real weights hold up to the rounding of their sums.
package connectivity

import (
	"context"

	"github.com/specsparse/specsparse/internal/graph/csr"
)

// pollEvery is how many edges a loop handles between two looks at its context.
const pollEvery = 1 << 16

// A poller looks at a context once in every pollEvery units of work.
type poller struct {
	ctx  context.Context
	left int
}

func (p *poller) after(work int) error {
	if p.left -= work + 1; p.left > 0 {
		return nil
	}
	p.left = pollEvery
	return p.ctx.Err()
}

// degrees returns the weighted degrees.
func degrees(g csr.Half) []float64 {
	degree := make([]float64, g.N())
	for u := range int32(g.N()) {
		sum := 0.0
		for at := g.Start[u]; at < g.Start[u+1]; at++ {
			w := g.Weight(at)
			sum += w
			degree[g.Ends[at]] += w
		}
		degree[u] += sum
	}
	return degree
}

// A network lists each edge at both ends: in its first rows as given, in its second at the other
// end. Without edge ids, that adds 4 bytes for an edge and 8 for its weight.
type network [2]csr.Half

func newNetwork(ctx context.Context, g csr.Half) (*network, error) {
	back, _, err := transpose(ctx, g)
	return &network{g, back}, err
}

func (g *network) N() int { return g[0].N() }

// each calls fn for every edge at u.
func (g *network) each(u int32, fn func(v int32, w float64)) {
	for side := range g {
		for at := g[side].Start[u]; at < g[side].Start[u+1]; at++ {
			fn(g[side].Ends[at], g[side].Weight(at))
		}
	}
}

// count returns the number of edges at u.
func (g *network) count(u int32) int { return len(g[0].Row(u)) + len(g[1].Row(u)) }
