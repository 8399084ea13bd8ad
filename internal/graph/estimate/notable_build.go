package estimate

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/sys/par"
	"github.com/specsparse/specsparse/internal/sys/rng"
)

const (
	vertexChunk = 1 << 12
	// batchEdges is how many edges a goroutine gathers before it takes a repetition's lock.
	batchEdges = 1 << 12
	pieceEdges = 1 << 10
)

// builder finds the components of up to eight repetitions, and stores no edges. Its first pass adds
// the local edges: those that are in the own level of one of their ends. Any other edge is only in
// denser levels than that, where its ends are nearly always connected already. The second pass adds
// the few for which that is not known.
type builder struct {
	scale
	last   int16
	own    []int16   // the level of each vertex
	limits []float64 // 256 times the rate of each level
	coins  []Coins
	used   uint64 // the top bits of the repetitions
	reps   []nested
	locks  [sharing]sync.Mutex

	moorings []mooring // after the first pass
	marks    []int32   // the anchor, if all repetitions reach it just before the own level; else unique
}

// batch is what one goroutine has gathered.
type batch struct {
	drawn  [batchEdges + pieceEdges]drawn
	count  int // of drawn
	chosen [batchEdges + pieceEdges]uint16
	lists  [sharing][]ranked
}

// drawn is an edge that some repetitions are to be given.
type drawn struct {
	pair uint64
	word uint64 // of leading bytes
	into uint64 // the top bit of byte j is set for repetition j
	w    float64
}

func newBuilder(e *Notable, own []int16, p Params, first int) *builder {
	b := &builder{scale: e.scale, last: e.last, own: own}
	for level := range int32(e.last) + 1 {
		b.limits = append(b.limits, 256*e.rate(level))
	}
	for j := first; j < min(first+sharing, p.Repetitions); j++ {
		b.coins, b.used = append(b.coins, p.Coins(j)), b.used<<8|0x80
	}
	b.reps = newNested(len(b.coins), own)
	return b
}

func (b *builder) build(ctx context.Context, src edges.Source) error {
	batches := make([]batch, par.Workers(src.Lanes()))
	if err := b.pass(ctx, src, batches, b.drawLocal); err != nil {
		return err
	}
	b.moor()
	b.marks = make([]int32, len(b.own))
	for v, m := range b.moorings {
		if b.marks[v] = m.anchor; b.unsettled(m, m) != 0 {
			b.marks[v] = ^int32(v)
		}
	}
	return b.pass(ctx, src, batches, b.drawLinks)
}

// pass adds the edges that draw puts into a batch from each piece of a row.
func (b *builder) pass(ctx context.Context, src edges.Source, batches []batch, draw func(s *batch, u int32, heads []int32, weights []float64)) error {
	err := par.Try(ctx, src.Lanes(), func(worker, lane int) error {
		s := &batches[worker]
		defer b.flush(s)
		return src.Scan(ctx, lane, func(block *edges.Block) {
			for _, run := range block.Runs {
				for lo := int(run.Lo); lo < int(run.Hi); lo += pieceEdges {
					hi, weights := min(lo+pieceEdges, int(run.Hi)), block.Weights
					if weights != nil {
						weights = weights[lo:hi]
					}
					if draw(s, run.Tail, block.Heads[lo:hi], weights); s.count >= batchEdges {
						b.flush(s)
					}
				}
			}
		})
	})
	par.Do(len(b.reps), func(_, j int) { b.reps[j].flatten() })
	return err
}

// drawLocal takes the edges whose leading byte may make them local. Like the other loops here, it
// writes every edge and counts only those that it takes, since a branch would often be mispredicted.
func (b *builder) drawLocal(s *batch, u int32, heads []int32, weights []float64) {
	coarse, used, own, limits, level, count := b.coins[0].coarse, b.used, b.own, b.limits, b.own[u], s.count
	for i, v := range heads {
		w, pair := weightAt(weights, i), rng.Pair(u, v)
		// A byte is below the limit if adding 256 less the limit carries nothing out of it.
		limit := math.Float64frombits(min(math.Float64bits(w*limits[min(level, own[v])]), math.Float64bits(256)))
		x, y := coarse.Bits(pair), uint64(min(255, int64(256-limit)))*ones
		into := used &^ (x&y | (x|y)&(x&lowBits+y&lowBits))
		s.drawn[count] = drawn{pair, x, into, w}
		count += one(into != 0)
	}
	s.count = count
}

func weightAt(weights []float64, i int) float64 {
	if i < len(weights) {
		return weights[i]
	}
	return 1
}

// drawLinks takes the edges that may join two components though they are not local.
func (b *builder) drawLinks(s *batch, u int32, heads []int32, weights []float64) {
	marks, mark, count := b.marks, b.marks[u], 0
	for i, v := range heads {
		s.chosen[count] = uint16(i)
		count += one(marks[v] != mark)
	}
	for _, i := range s.chosen[:count] {
		pair, into := rng.Pair(u, heads[i]), b.unsettled(b.moorings[u], b.moorings[heads[i]])
		s.drawn[s.count] = drawn{pair, b.coins[0].coarse.Bits(pair), into, weightAt(weights, int(i))}
		s.count += one(into != 0)
	}
}

// unsettled returns the repetitions in which an edge that is not local may join two components.
func (b *builder) unsettled(u, v mooring) uint64 {
	level := min(u.own, v.own) - 1
	return b.used &^ u.together(v, b.last-level) &^ uint64(level>>15)
}

// flush adds a batch to the repetitions, first to those that no other goroutine holds.
func (b *builder) flush(s *batch) {
	for j := range b.reps {
		b.list(s, j)
	}
	s.count = 0
	for _, wait := range [...]bool{false, false, true} {
		for j, f := range b.reps {
			if len(s.lists[j]) == 0 {
				continue
			}
			if wait {
				b.locks[j].Lock()
			} else if !b.locks[j].TryLock() {
				continue
			}
			f.addAll(s.lists[j])
			b.locks[j].Unlock()
			s.lists[j] = s.lists[j][:0]
		}
	}
}

// list gives the edges of repetition j their depths.
func (b *builder) list(s *batch, j int) {
	count, bit := 0, uint(8*j+7)%64
	for i := range s.drawn[:s.count] {
		s.chosen[count] = uint16(i)
		count += int(s.drawn[i].into >> bit & 1)
	}
	coins, scale, last, list := b.coins[j], b.scale, int32(b.last), slices.Grow(s.lists[j], count)[:count]
	for k, i := range s.chosen[:count] {
		e := &s.drawn[i]
		list[k] = ranked{int32(e.pair >> 32), int32(e.pair), min(last, scale.depth(coins.refine(e.pair, e.word), e.w))}
	}
	s.lists[j] = list
}
