package connectivity

import (
	"context"
	"math/bits"
	"slices"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/sys/par"
)

// A transposition moves values from the order of edges to the order of their heads, and back. Done
// in one step, that would miss the cache at every edge of a large graph. So values go first to one
// of a few hundred blocks of heads, and then to their place within the block.
type transposition struct {
	start []int32  // where each head's edges begin
	shift int      // a block has 1<<shift heads
	low   []uint16 // between the two steps: each value's head, counted from its block's first
}

// transpose lists each edge of g at its other end.
func transpose(ctx context.Context, g csr.Half) (csr.Half, *transposition, error) {
	t := &transposition{
		start: csr.Offsets(g.N(), g.Ends),
		shift: min(max(bits.Len(uint(g.N()))-8, 6), 16),
		low:   make([]uint16, len(g.Ends)),
	}
	back := csr.Half{Start: t.start, Ends: make([]int32, len(g.Ends))}
	if g.Weights != nil {
		back.Weights = make([]float64, len(g.Weights))
	}
	next, mask, poll := t.blockStarts(), int32(1)<<t.shift-1, poller{ctx: ctx}
	for u := range int32(g.N()) {
		row := g.Row(u)
		if err := poll.after(len(row)); err != nil {
			return csr.Half{}, nil, err
		}
		for i, v := range row {
			at := next[v>>t.shift]
			next[v>>t.shift]++
			back.Ends[at], t.low[at] = u, uint16(v&mask)
			if g.Weights != nil {
				back.Weights[at] = g.Weights[int(g.Start[u])+i]
			}
		}
	}
	err := withinBlocks(ctx, t, back.Ends, false)
	if err == nil && g.Weights != nil {
		err = withinBlocks(ctx, t, back.Weights, false)
	}
	return back, t, err
}

func (t *transposition) blockStarts() (starts []int32) {
	for v := 0; v < len(t.start)-1; v += 1 << t.shift {
		starts = append(starts, t.start[v])
	}
	return starts
}

// withinBlocks does the second step in place, or undoes it.
func withinBlocks[T any](ctx context.Context, t *transposition, values []T, undo bool) error {
	n := len(t.start) - 1
	blocks := par.Chunks(n, 1<<t.shift)
	return par.TryWith(ctx, par.Scratch[[]T](blocks), blocks, func(scratch *[]T, b int) error {
		first, end := b<<t.shift, min((b+1)<<t.shift, n)
		next, lo, hi := slices.Clone(t.start[first:end]), t.start[first], t.start[end]
		block := values[lo:hi]
		old := append((*scratch)[:0], block...)
		*scratch = old
		for i, v := range t.low[lo:hi] {
			if at := next[v] - lo; undo {
				block[i] = old[at]
			} else {
				block[at] = old[i]
			}
			next[v]++
		}
		return nil
	})
}

// gather adds up the values of each edge's two arcs, by edge. It reuses their memory.
func gather[T int32 | float64](ctx context.Context, g *network, t *transposition, values [2][]T) ([]T, error) {
	next, sum, back := t.blockStarts(), values[0], values[1]
	if err := withinBlocks(ctx, t, back, true); err != nil {
		return nil, err
	}
	for id, v := range g[0].Ends {
		if id%pollEvery == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		sum[id] += back[next[v>>t.shift]]
		next[v>>t.shift]++
	}
	return sum, ctx.Err()
}
