package estimate

import (
	"context"
	"math/bits"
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
	// pieceEdges is how many edges of a row are sifted at once, into the bits of a word.
	pieceEdges = 64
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
	spares []uint8   // by vertex, of the limit of its own level
	coins  []Coins
	used   uint64 // the top bits of the repetitions
	reps   []nested
	locks  [sharing]sync.Mutex

	anchorLinks []anchorLink // after the first pass
	marks       []int32      // the anchor, if all repetitions reach it just before the own level; else unique
}

// batch is what one goroutine has gathered.
type batch struct {
	drawn  [batchEdges + pieceEdges]drawn
	count  int // of drawn
	chosen [batchEdges + pieceEdges]uint16
	lists  [sharing][]ranked

	into [pieceEdges]uint64 // of the piece being sifted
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
	b.spares = make([]uint8, len(own))
	for v, level := range own {
		b.spares[v] = uint8(spareOf(b.limits[level]))
	}
	b.reps = newNested(len(b.coins), own)
	return b
}

func (b *builder) build(ctx context.Context, src edges.Source) error {
	batches := par.Scratch[batch](src.Lanes())
	if err := b.pass(ctx, src, batches, b.drawLocal); err != nil {
		return err
	}
	b.linkAnchors()
	b.marks = make([]int32, len(b.own))
	for v, m := range b.anchorLinks {
		if b.marks[v] = m.anchor; b.unsettled(m, m) != 0 {
			b.marks[v] = ^int32(v)
		}
	}
	return b.pass(ctx, src, batches, b.drawLinks)
}

// pass adds the edges that draw puts into a batch from each piece of a row.
func (b *builder) pass(ctx context.Context, src edges.Source, batches []batch, draw func(s *batch, u int32, heads []int32, weights []float64)) error {
	err := par.TryWith(ctx, batches, src.Lanes(), func(s *batch, lane int) error {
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
	par.Do(len(b.reps), func(j int) { b.reps[j].flatten() })
	return err
}

// drawLocal takes the edges whose leading byte may make them local. The loops here have no branch
// that depends on the data, and one job each, so that they stay in registers and their reads overlap.
func (b *builder) drawLocal(s *batch, u int32, heads []int32, weights []float64) {
	into := s.into[:len(heads)]
	if weights == nil {
		spares, spare := b.spares, b.spares[u]
		for i, v := range heads {
			into[i] = min(uint64(spare), uint64(spares[v])) * ones
		}
	} else {
		limits, own, level, weights := b.limits, b.own, b.own[u], weights[:len(heads)]
		for i, v := range heads {
			into[i] = spareOf(weights[i]*limits[min(level, own[v])]) * ones
		}
	}
	b.take(s, u, heads, weights, below(b.coins[0].coarse, u, heads, into, b.used))
}

// spareOf returns what can be added to every byte below a limit, without a carry out of it.
func spareOf(limit float64) uint64 { return uint64(min(255, int64(256-edges.Smaller(256, limit)))) }

// below replaces the spares of edges by the repetitions in which their leading bytes carry nothing.
// It returns a bit for each edge that has any.
func below(coarse rng.Key, u int32, heads []int32, spares []uint64, used uint64) (some uint64) {
	spares = spares[:len(heads)]
	for i := len(heads) - 1; i >= 0; i-- {
		x, y := coarse.Bits(rng.Pair(u, heads[i])), spares[i]
		into := used &^ (x&y | (x|y)&(x&lowBits+y&lowBits))
		spares[i], some = into, 2*some+uint64(one(into != 0))
	}
	return some
}

// take puts the edges that have a bit into the batch, each for the repetitions that s.into has.
func (b *builder) take(s *batch, u int32, heads []int32, weights []float64, taken uint64) {
	coarse, count := b.coins[0].coarse, s.count
	for ; taken != 0; taken, count = taken&(taken-1), count+1 {
		i := bits.TrailingZeros64(taken) & 63
		pair, w := rng.Pair(u, heads[i]), 1.0
		if weights != nil {
			w = weights[i]
		}
		s.drawn[count] = drawn{pair, coarse.Bits(pair), s.into[i], w}
	}
	s.count = count
}

// drawLinks takes the edges that may join two components though they are not local.
func (b *builder) drawLinks(s *batch, u int32, heads []int32, weights []float64) {
	marks, mark, open := b.marks, b.marks[u], uint64(0)
	for i := len(heads) - 1; i >= 0; i-- {
		open = 2*open + uint64(one(marks[heads[i]] != mark))
	}
	taken := uint64(0)
	for ; open != 0; open &= open - 1 {
		i := bits.TrailingZeros64(open) & 63
		s.into[i] = b.unsettled(b.anchorLinks[u], b.anchorLinks[heads[i]])
		taken |= uint64(one(s.into[i] != 0)) << i
	}
	b.take(s, u, heads, weights, taken)
}

// unsettled returns the repetitions in which an edge that is not local may join two components.
func (b *builder) unsettled(u, v anchorLink) uint64 {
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
			func() {
				defer b.locks[j].Unlock()
				f.addAll(s.lists[j])
			}()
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
		list[k] = ranked{int32(e.pair >> 32), int32(e.pair), min(last, scale.depth(coins.complete(e.pair, e.word), e.w))}
	}
	s.lists[j] = list
}
