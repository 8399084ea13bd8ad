package graphio

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/mergerule"
	"github.com/specsparse/specsparse/internal/sys/large"
	"github.com/specsparse/specsparse/internal/sys/par"
	"github.com/specsparse/specsparse/wgraph"
)

// builder is the sink that keeps every block and makes a graph of them.
type builder struct {
	opts     *ReadOptions
	blocks   []*block
	arcs     int
	weighted bool
	memory   memoryBudget
}

func (b *builder) add(_ *scanner, next *block) error {
	if len(next.ends) == 0 {
		return nil
	}
	if len(next.ends)/2 > csr.MaxSize-b.arcs {
		return fault("sparsify it with `specsparse stream`, which has no such limit", "the file has more entries than the limit of %d", csr.MaxSize)
	}
	b.blocks, b.arcs, b.weighted = append(b.blocks, next), b.arcs+len(next.ends)/2, b.weighted || len(next.weights) > 0
	return b.checkMemory(0)
}

// checkMemory makes sure that there is room to build a graph on n vertices from the arcs so far.
func (b *builder) checkMemory(n int) error {
	perArc := int64(12)
	if b.weighted {
		perArc = 28
	}
	return b.memory.check(perArc*int64(b.arcs), 8*int64(n))
}

// build returns the graph of a finished scan.
func (b *builder) build(ctx context.Context, s *scanner) (*Data, error) {
	if s.tally.noneStated() {
		b.weighted = false
		for _, block := range b.blocks {
			block.weights = nil
		}
	}
	names := s.declared
	if names == nil {
		names = numberVertices(b.blocks, b.arcs, s.keys.names)
	}
	if names.n > b.opts.MaxVertices {
		return nil, tooManyVertices(b.opts.MaxVertices)
	}
	if err := cmp.Or(mergerule.Admit(ctx, names.n), b.checkMemory(names.n)); err != nil {
		return nil, err
	}
	r, err := b.bucket(ctx, names.n)
	if err != nil {
		return nil, err
	}
	b.blocks = nil
	if !b.weighted && b.opts.Merge == MergeSum {
		r.Weights = slices.Repeat([]float64{1}, len(r.Heads))
	}
	entries := len(r.Heads)
	found, err := r.Merge(ctx, mergerule.Rule(b.opts.Merge))
	if e, ok := errors.AsType[*mergerule.OverflowError](err); ok {
		return nil, &ParseError{Cause: e.Cause(names.Name), WayOut: mergerule.OverflowWayOut}
	}
	if err != nil {
		return nil, err
	}
	return &Data{
		Graph:      (*wgraph.Graph)(csr.FromRows(r.Start, r.Heads, r.Weights)),
		Names:      names,
		Format:     s.format,
		SelfLoops:  s.tally.loops,
		Duplicates: entries - len(r.Heads),
		Warnings:   append(s.warnings, found.Warnings()...),
	}, nil
}

// bucket puts each arc but the loops in the row of its lower end, keeping the order of the file.
// It is a counting sort in which each core takes one run of blocks; as the sort is stable, the
// result does not depend on how many there are.
func (b *builder) bucket(ctx context.Context, n int) (*mergerule.Rows, error) {
	// Each part has a counter for each vertex. Together they take at most 2 bytes an arc.
	parts := par.Workers(min(len(b.blocks), b.arcs/2/max(n, 1)))
	next := make([][]int32, parts)
	eachBlock := func(fn func(next []int32, b *block)) error {
		par.Do(parts, func(_, p int) {
			for _, block := range b.blocks[len(b.blocks)*p/parts : len(b.blocks)*(p+1)/parts] {
				if ctx.Err() == nil {
					fn(next[p], block)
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
	return r, eachBlock(func(next []int32, b *block) { place(r, next, b) })
}

func countArcs(counts []int32, b *block) {
	for ends := b.ends; len(ends) >= 2; ends = ends[2:] {
		if u, v := ends[0], ends[1]; u != v {
			lower, _ := mergerule.Orient(u, v)
			counts[lower]++
		}
	}
}

func place(r *mergerule.Rows, next []int32, b *block) {
	ends, heads, weights := b.ends, r.Heads, r.Weights
	for i := range len(ends) / 2 {
		u, v := ends[2*i], ends[2*i+1]
		if u == v {
			continue
		}
		lower, slot := mergerule.Orient(u, v)
		at := next[lower]
		next[lower], heads[at] = at+1, int32(slot)
		if len(b.weights) > 0 {
			weights[at] = b.weights[i]
		} else if weights != nil { // the file's first weight came after this block
			weights[at] = 1
		}
	}
}
