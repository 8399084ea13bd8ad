// Package implied gives the graph that a table of rows implies as passes over its edges, which compute
// the weights anew each time.
//
// Every built-in kernel is a function of an inner product. An engine makes the products of many pairs
// at a time, from dense or from sparse rows, and a Finish turns them into weights.
package implied

import (
	"context"
	"math"

	"github.com/specsparse/specsparse/internal/graph/edges"
)

// Faintest is the least weight of an edge. Sums and reciprocals of such weights stay within float64.
const Faintest = 1e-250

// Finish turns products into weights, in place, and reports whether all are edges. Their number is a
// multiple of kernel.Width.
type Finish func(values []float64) (full bool)

// An Engine hands out the products of pairs u < v in a lane, as blocks that fn may change. It may
// leave out pairs whose product is zero if that is no edge.
type Engine interface {
	Vertices() int
	// Work is about the nanoseconds of a pass, on one core.
	Work() float64
	Lanes() int
	Scan(ctx context.Context, lane int, fn func(*edges.Block)) error
}

// Source is an edges.Source.
type Source struct {
	Engine
	Finish Finish
	// Review, if set, sees a block's products, and adds to the list those that Finish is not to be trusted with.
	Review func(b *edges.Block, list []Correction) []Correction
}

// Correction is the weight for a position in a block.
type Correction struct {
	At     int32
	Weight float64
}

// Edges gives the number of pairs, which a pass may find to be too high.
func (s *Source) Edges() int64 { return int64(pairs(s.Vertices())) }

func (s *Source) Scan(ctx context.Context, lane int, fn func(*edges.Block)) error {
	var kept edges.Block
	var corrections []Correction
	return s.Engine.Scan(ctx, lane, func(b *edges.Block) {
		if s.Review != nil {
			corrections = s.Review(b, corrections[:0])
		}
		full := s.Finish(b.Weights)
		for _, c := range corrections {
			b.Weights[c.At], full = c.Weight, full && c.Weight >= Faintest
		}
		if full {
			fn(b)
			return
		}
		if len(kept.Heads) < len(b.Weights) {
			kept.Heads = make([]int32, len(b.Weights))
		}
		kept.Runs, kept.Weights = kept.Runs[:0], b.Weights
		at := int32(0)
		for _, r := range b.Runs {
			first := at
			for i := r.Lo; i < r.Hi; i++ {
				w := b.Weights[i]
				kept.Heads[at], kept.Weights[at] = b.Heads[i], w
				at += int32(1 - (math.Float64bits(math.Abs(w))-math.Float64bits(Faintest))>>63) // without a branch
			}
			if at > first {
				kept.Runs = append(kept.Runs, edges.Run{Tail: r.Tail, Lo: first, Hi: at})
			}
		}
		fn(&kept)
	})
}

// MostLanes is as for graphs in memory.
const MostLanes = 16

// eachOfLane deals items whose cost rises or falls steadily to the lanes, back and forth, and calls
// fn with those of one.
func eachOfLane(ctx context.Context, items, lanes, lane int, fn func(item int)) error {
	for item := 0; item < items && ctx.Err() == nil; item++ {
		if at := item % (2 * lanes); min(at, 2*lanes-1-at) == lane {
			fn(item)
		}
	}
	return ctx.Err()
}

// pairs returns the number of pairs among n things.
func pairs(n int) float64 { return float64(n) * float64(n-1) / 2 }
