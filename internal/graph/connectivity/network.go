// Package connectivity measures how firmly the ends of each edge are joined: forest indices,
// strengths and minimum cuts. Weights must be positive, and safe to add up (see edges.Conductances).
//
// Everything here is deterministic. Bounds on real weights hold up to the rounding of their sums.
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

// rows is a multigraph without loops that lists each edge at one of its ends, in any order.
type rows struct {
	start, to []int32
	w         []float64 // nil if every weight is 1
}

func rowsOf(g *csr.Graph) rows {
	start, to, w := g.Rows()
	if len(start) == 0 {
		start = []int32{0}
	}
	return rows{start, to, w}
}

func (g *rows) n() int { return len(g.start) - 1 }

func (g *rows) row(v int32) []int32 { return g.to[g.start[v]:g.start[v+1]] }

func (g *rows) weight(at int32) float64 {
	if g.w == nil {
		return 1
	}
	return g.w[at]
}

// degrees returns the weighted degrees.
func (g *rows) degrees() []float64 {
	degree := make([]float64, g.n())
	for u := range int32(g.n()) {
		sum := 0.0
		for at := g.start[u]; at < g.start[u+1]; at++ {
			w := g.weight(at)
			sum += w
			degree[g.to[at]] += w
		}
		degree[u] += sum
	}
	return degree
}

// A network lists each edge at both ends: in its first rows as given, in its second at the other
// end. Without edge ids, that adds 4 bytes for an edge and 8 for its weight.
type network [2]rows

func newNetwork(ctx context.Context, g rows) (*network, error) {
	back, _, err := transpose(ctx, g)
	return &network{g, back}, err
}

func (g *network) n() int { return g[0].n() }

// each calls fn for every edge at u.
func (g *network) each(u int32, fn func(v int32, w float64)) {
	for side := range g {
		for at := g[side].start[u]; at < g[side].start[u+1]; at++ {
			fn(g[side].to[at], g[side].weight(at))
		}
	}
}

// count returns the number of edges at u.
func (g *network) count(u int32) int { return len(g[0].row(u)) + len(g[1].row(u)) }

// offsets returns where each key below n starts once keys is sorted. Negative keys are left out.
func offsets(n int, keys []int32) []int32 {
	start := make([]int32, n+1)
	for _, k := range keys {
		if k >= 0 {
			start[k+1]++
		}
	}
	for k := range n {
		start[k+1] += start[k]
	}
	return start
}

// members lists, in row l, the positions that have label l. Negative labels are left out.
func members(labels []int32, count int) rows {
	start := offsets(count, labels)
	list, next := make([]int32, start[count]), append([]int32(nil), start...)
	for v, l := range labels {
		if l >= 0 {
			list[next[l]] = int32(v)
			next[l]++
		}
	}
	return rows{start: start, to: list}
}
