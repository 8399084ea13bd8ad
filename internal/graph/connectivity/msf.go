package connectivity

import (
	"context"
	"math"

	"github.com/specsparse/specsparse/internal/graph/csr"
)

// MSFIndices returns each edge's place in a packing of maximum spanning forests, by id and from 1:
// forest f is a maximum spanning forest of what the forests before it leave. Of equal weights, the
// lower id goes first. It takes O(m α(n) log n) time and O(n + m) memory.
func MSFIndices(ctx context.Context, g *csr.Graph) ([]int32, error) {
	r := g.Upper()
	p, indices := newPacking(r), make([]int32, g.M())
	if !g.Weighted() {
		poll := poller{ctx: ctx}
		for u := range int32(g.N()) {
			if err := poll.after(len(r.Row(u))); err != nil {
				return nil, err
			}
			for id := r.Start[u]; id < r.Start[u+1]; id++ {
				indices[id] = p.add(u, r.Ends[id])
			}
		}
		return indices, ctx.Err()
	}
	sorted, err := g.SortedBy(ctx, func(_ int32, w float64) uint64 { return ^math.Float64bits(w) }) // heaviest first
	if err != nil {
		return nil, err
	}
	for i, e := range sorted {
		if i%pollEvery == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		indices[e.ID] = p.add(e.Tail, r.Ends[e.ID])
	}
	return indices, nil
}

// A packing runs Kruskal's algorithm for all forests at once. What one forest connects, all before it
// do too. So a vertex has edges in the first few forests only, no more of them than its degree, and
// needs a union-find entry in those alone.
type packing struct {
	vertices []packed
	parent   []int32 // at first+f: a vertex's parent in forest f, from 0, or minus a root's size
}

type packed struct {
	first   uint32
	forests int32
}

func newPacking(g csr.Half) *packing {
	p := &packing{make([]packed, g.N()), make([]int32, 2*len(g.Ends))}
	back := csr.Offsets(g.N(), g.Ends)
	for v := range p.vertices {
		p.vertices[v].first = uint32(g.Start[v]) + uint32(back[v])
	}
	return p
}

func (p *packing) entry(v, f int32) *int32 { return &p.parent[p.vertices[v].first+uint32(f)] }

func (p *packing) find(v, f int32) int32 {
	for {
		e := p.entry(v, f)
		if *e < 0 {
			return v
		}
		up := *p.entry(*e, f)
		if up < 0 {
			return *e
		}
		*e, v = up, up
	}
}

// add puts an edge into the first forest where it closes no cycle, and returns that forest, from 1.
func (p *packing) add(u, v int32) int32 {
	// That forest is between lo and f, and mostly near f, so the search takes growing steps down.
	lo, f := int32(0), min(p.vertices[u].forests, p.vertices[v].forests)
	for step := int32(1); lo < f; step = min(2*step, 1<<29) {
		if try := max(f-step, lo+(f-lo)/2); p.find(u, try) == p.find(v, try) {
			lo = try + 1
		} else {
			f = try
		}
	}
	for _, end := range [2]int32{u, v} {
		if p.vertices[end].forests == f {
			p.vertices[end].forests++
			*p.entry(end, f) = -1
		}
	}
	u, v = p.find(u, f), p.find(v, f)
	if *p.entry(u, f) > *p.entry(v, f) {
		u, v = v, u
	}
	*p.entry(u, f) += *p.entry(v, f)
	*p.entry(v, f) = u
	return f + 1
}
