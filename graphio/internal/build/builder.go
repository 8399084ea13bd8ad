// Package build turns entries into a graph. It numbers the vertices, and then merges repeated pairs
// or passes the edges on one batch at a time.
package build

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/specsparse/specsparse/graphio/internal/entry"
	"github.com/specsparse/specsparse/graphio/internal/fault"
	"github.com/specsparse/specsparse/graphio/internal/naming"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/mergerule"
	"github.com/specsparse/specsparse/internal/sys/advice"
	"github.com/specsparse/specsparse/internal/sys/large"
	"github.com/specsparse/specsparse/internal/sys/par"
	"github.com/specsparse/specsparse/wgraph"
)

// Builder is the sink that keeps a copy of every block and makes a graph of them.
type Builder struct {
	packer
	blocks   []*packed
	arcs     int
	stated   bool // some entry has a weight
	weighted bool // and some weight is not 1
	diagonal diagonal
	memory   fault.Budget

	Directions mergerule.Directions // of the arcs, once the graph is built, if they are capacities
}

func (b *Builder) Add(s *entry.Scanner, next *entry.Block) error {
	if len(next.Ends) == 0 {
		return nil
	}
	if len(next.Ends)/2 > csr.MaxSize-b.arcs {
		return fault.New("sparsify it with "+advice.OnDisk+", which has no such limit", "the file has more entries than the limit of %d", csr.MaxSize)
	}
	if s.Opts.AskedLaplacian {
		b.diagonal.take(next)
	}
	block := b.pack(next)
	b.blocks, b.arcs = append(b.blocks, block), b.arcs+block.arcs
	b.stated, b.weighted = b.stated || len(next.Weights) > 0, b.weighted || block.weights != nil
	return b.checkMemory(0)
}

// checkMemory makes sure that there is room to build a graph on n vertices from the arcs so far.
func (b *Builder) checkMemory(n int) error {
	perArc := int64(8)
	if b.weighted {
		perArc = 24
	}
	return b.memory.Check(perArc*int64(b.arcs), 8*int64(n))
}

// Build returns the graph of a finished scan, and how many entries it merged into earlier ones.
func (b *Builder) Build(s *entry.Scanner) (_ *csr.Graph, names *naming.List, duplicates int, _ error) {
	if names = s.Declared; names == nil {
		blocks := b.blocks
		if s.Attrs != nil && len(s.Attrs.Ends) > 0 { // their keys become vertices too
			blocks = append(blocks, &packed{keys: s.Attrs.Ends})
		}
		if len(b.diagonal.keys) > 0 {
			blocks = append(blocks, &packed{keys: b.diagonal.keys})
		}
		names = numberVertices(blocks, b.arcs, s.Keys.Names)
	}
	if names.Len() > s.Opts.MaxVertices {
		return nil, nil, 0, fault.TooManyVertices(s.Opts.MaxVertices)
	}
	if err := cmp.Or(mergerule.Admit(s.Ctx, names.Len()), b.checkMemory(names.Len())); err != nil {
		return nil, nil, 0, err
	}
	r, err := b.bucket(s.Ctx, names.Len())
	if err != nil {
		return nil, nil, 0, err
	}
	b.blocks, b.packer = nil, packer{}
	r.Unweighted = !b.stated || s.Tally.NoneStated()
	if r.Capacities = s.Opts.Capacities; r.Capacities {
		b.Directions = r.Directions()
	}
	entries := len(r.Heads)
	found, err := r.Merge(s.Ctx, s.Opts.Merge)
	if e, ok := errors.AsType[*mergerule.OverflowError](err); ok {
		return nil, nil, 0, &fault.Error{Cause: e.Cause(names.Name), WayOut: mergerule.OverflowWayOut}
	}
	if err != nil {
		return nil, nil, 0, err
	}
	s.Warnings = append(s.Warnings, found.Warnings("ReadOptions.Merge")...)
	g := csr.FromRows(r.Start, r.Heads, r.Weights)
	warnOfErrorValues(s, names, func() []int { return edgeCounts(g) })
	if err := settle(s, b.diagonal.excess(s, g.Degrees), names); err != nil {
		return nil, nil, 0, err
	}
	g, names, err = finish(s, g, names)
	return g, names, entries - len(r.Heads), err
}

// bucket puts each arc but the loops in the row of its lower end, keeping the order of the file.
// It is a counting sort in which each core takes one run of blocks; as the sort is stable, the
// result does not depend on how many there are.
func (b *Builder) bucket(ctx context.Context, n int) (*mergerule.Rows, error) {
	// Each part has a counter for each vertex. Together they take at most 2 bytes an arc.
	parts := par.Workers(min(len(b.blocks), b.arcs/2/max(n, 1)))
	next := make([][]int32, parts)
	eachBlock := func(fn func(next []int32, block *packed, scratch *[]entry.Key)) error {
		par.Do(parts, func(p int) {
			var scratch []entry.Key
			for _, block := range b.blocks[len(b.blocks)*p/parts : len(b.blocks)*(p+1)/parts] {
				if ctx.Err() == nil {
					fn(next[p], block, &scratch)
				}
			}
		})
		return ctx.Err()
	}
	for p := range next {
		next[p] = make([]int32, n)
	}
	if err := eachBlock(countArcs); err != nil {
		return nil, err
	}
	r, total := &mergerule.Rows{Start: make([]int32, n+1)}, int32(0)
	for u := range n {
		for _, counts := range next {
			counts[u], total = total, total+counts[u]
		}
		r.Start[u+1] = total
	}
	if r.Heads = large.Make[int32](int(total)); b.weighted {
		r.Weights = large.Make[float64](int(total))
	}
	return r, eachBlock(func(next []int32, block *packed, scratch *[]entry.Key) {
		if block.rows {
			placeRows(r, next, block)
		} else {
			place(r, next, block.unpack(scratch), block.weights)
		}
	})
}

func countArcs(counts []int32, block *packed, scratch *[]entry.Key) {
	if block.rows = block.isRows(); block.rows {
		block.eachRow(func(lower entry.Key, higher []entry.Key, _ int) { counts[lower] += int32(len(higher)) })
		return
	}
	for ends := block.unpack(scratch); len(ends) >= 2; ends = ends[2:] {
		if u, v := ends[0], ends[1]; u != v {
			lower, _ := mergerule.Orient(u, v)
			counts[lower]++
		}
	}
}

func placeRows(r *mergerule.Rows, next []int32, block *packed) {
	down := uint32(block.column)
	block.eachRow(func(lower entry.Key, higher []entry.Key, first int) {
		at := int(next[lower])
		next[lower] += int32(len(higher))
		heads := r.Heads[at:][:len(higher)]
		for i, v := range higher {
			heads[i] = int32(v<<1 | down)
		}
		if block.weights != nil {
			copy(r.Weights[at:], block.weights[first:first+len(higher)])
		} else if r.Weights != nil {
			for i := range higher {
				r.Weights[at+i] = 1
			}
		}
	})
}

func place(r *mergerule.Rows, next []int32, ends []entry.Key, given []float64) {
	heads, weights := r.Heads, r.Weights
	for i := range len(ends) / 2 {
		u, v := ends[2*i], ends[2*i+1]
		if u == v {
			continue
		}
		lower, slot := mergerule.Orient(u, v)
		at := next[lower]
		next[lower], heads[at] = at+1, int32(slot)
		if given != nil {
			weights[at] = given[i]
		} else if weights != nil {
			weights[at] = 1
		}
	}
}

// Forwarder is the sink that keeps no block.
type Forwarder struct {
	Send     func([]wgraph.Edge) error
	First    func(*entry.Scanner) // is called before the first batch
	Seen     appearances
	batch    []wgraph.Edge
	Weighted bool

	diagonal diagonal
	sums     []float64 // of the weights at each vertex of a Laplacian
	upwards  int       // its arcs to a higher vertex, less those to a lower

	counts []int // of the edges at each vertex, from the first name that is text
}

func (f *Forwarder) Add(s *entry.Scanner, b *entry.Block) error {
	if len(b.Ends) == 0 {
		return nil
	}
	if f.batch == nil {
		f.First(s)
	}
	if s.Named {
		// Integer names index a table while that takes at most 64 bytes a vertex.
		f.Seen.tableSize = entry.Key(min(16*int64(len(f.Seen.Keys))+1<<18, int64(entry.FirstTextKey)))
		if f.Seen.number(b.Ends); len(f.Seen.Keys) > s.Opts.MaxVertices {
			return fault.TooManyVertices(s.Opts.MaxVertices)
		}
	}
	if s.Named && len(s.Keys.Names) > 0 {
		f.countEdges(b)
	}
	if s.Opts.AskedLaplacian {
		f.addUp(b)
	}
	tail := 0
	if s.Lower {
		tail = 1
	}
	f.batch = slices.Grow(f.batch[:0], len(b.Ends)/2)[:len(b.Ends)/2]
	for i := range f.batch {
		f.batch[i] = wgraph.Edge{U: int(b.Ends[2*i+tail]), V: int(b.Ends[2*i+1-tail]), Weight: 1}
	}
	for i, w := range b.Weights {
		f.batch[i].Weight = w
	}
	f.Weighted = f.Weighted || len(b.Weights) > 0
	return f.Send(f.batch)
}
