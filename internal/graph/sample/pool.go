// Package sample draws edges by their scores, so that every vertex keeps nearly its degree.
package sample

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/graph/unionfind"
	"github.com/specsparse/specsparse/internal/sys/large"
	"github.com/specsparse/specsparse/internal/sys/par"
	"github.com/specsparse/specsparse/internal/sys/rng"
)

// Candidate is an edge that a sample may take.
type Candidate struct {
	csr.Edge
	Leverage float32
	// Draw is the edge's uniform number. It is the same in every pool with one key, so samples of
	// different sizes overlap as much as they can.
	Draw float32
}

// Pool holds every edge whose draw is below Reach times its leverage, and enough others to connect
// each component. Samples come from it without a further pass over the graph.
type Pool struct {
	Degrees    []float64 // in the whole graph
	Reach      float64
	Components int

	tiles tiles
}

// Size returns the number of candidates.
func (p *Pool) Size() int { return p.tiles.size }

// Candidates yields them all.
func (p *Pool) Candidates(yield func(Candidate) bool) {
	for part := range p.tiles.all {
		for _, e := range part.candidates {
			if !yield(e) {
				return
			}
		}
	}
}

// vertex is what the pass reads for an edge's head.
type vertex struct {
	inverse float64 // of the degree
	ceiling float32 // on Of as a multiple of that, when the other end is in the same group
	group   int32
}

// NewPool makes a pool in one pass over src, or more if the candidates are not connected.
func NewPool(ctx context.Context, src edges.Source, degrees []float64, scores *Scores, reach float64, key rng.Key) (*Pool, error) {
	return NewPoolWithin(ctx, src, degrees, scores, reach, key, 0)
}

// TooManyError reports a pool that was given up for its size.
type TooManyError struct{ Candidates int64 }

func (e *TooManyError) Error() string {
	return fmt.Sprintf("the sample needs room for %d edges", e.Candidates)
}

// NewPoolWithin is NewPool that holds at most limit candidates, unless that is 0. It only counts any
// further ones, and gives a *TooManyError.
func NewPoolWithin(ctx context.Context, src edges.Source, degrees []float64, scores *Scores, reach float64, key rng.Key, limit int64) (*Pool, error) {
	limit = cmp.Or(limit, math.MaxInt64)
	var found atomic.Int64
	vertices := large.Make[vertex](len(degrees))
	for v, d := range degrees {
		at := &vertices[v]
		if at.inverse = 1 / d; scores.Groups != nil {
			at.ceiling, at.group = float32(scores.Ceilings[v]*d*(1+1e-6)), scores.Groups[v]
		} else if scores.Of != nil {
			at.group = int32(v)
		}
	}
	expected := min(float64(src.Edges()), reach*float64(len(degrees))) // leverages add up to about 1 a vertex
	p, parts := &Pool{Degrees: degrees, Reach: reach, tiles: newTiles(len(degrees), expected)}, src
	if scores.Batch <= listSize { // larger batches pay for something that each part would build again
		parts = edges.Split(src)
	}
	lanes := make([][][]Candidate, parts.Lanes())
	collectors := slices.Repeat([]collector{{tiles: &p.tiles, vertices: vertices, reach: reach, scores: scores, key: key, found: &found, limit: limit}}, par.Workers(len(lanes)))
	err := par.TryWith(ctx, collectors, len(lanes), func(shared *collector, lane int) error {
		c := *shared // apart from the other workers' cache lines
		defer func() { *shared, shared.kept = c, nil }()
		if scores.Runs != nil && c.run == nil {
			c.run = scores.Runs()
		}
		err := parts.Scan(ctx, lane, func(b *edges.Block) { c.scan(ctx, b) })
		c.ask(ctx)
		c.flush()
		lanes[lane] = c.kept
		return cmp.Or(err, c.err)
	})
	if err != nil {
		return nil, err
	}
	if found.Load() > limit {
		return nil, &TooManyError{found.Load()}
	}
	for _, list := range slices.Concat(lanes...) {
		p.tiles.add(list)
	}
	return p, p.connect(ctx, src)
}

// collector gathers the candidates of one lane after another.
type collector struct {
	tiles    *tiles
	vertices []vertex
	reach    float64
	scores   *Scores
	run      func(*edges.Block, edges.Run) []float64
	key      rng.Key
	found    *atomic.Int64 // in all lanes
	limit    int64

	likely      []int32    // positions in a run
	batch       []csr.Edge // to ask Of about
	cheap, dear []float64  // their estimates
	fresh       []Candidate
	kept        [][]Candidate
	err         error
}

func (c *collector) scan(ctx context.Context, b *edges.Block) {
	key, reach, vertices := c.key, c.reach, c.vertices
	for _, r := range b.Runs {
		var estimates []float64
		if c.run != nil {
			estimates = c.run(b, r)
		}
		tail, heads := vertices[r.Tail], b.Heads[r.Lo:r.Hi]
		// A first loop without branches leaves out the edges that have no chance.
		c.likely = slices.Grow(c.likely[:0], len(heads))
		likely, count, atTail := c.likely[:len(heads)], 0, tail.inverse*float64(tail.ceiling)
		for i, v := range heads {
			head := &vertices[v]
			bound := edges.Larger(tail.inverse+head.inverse, edges.Larger(atTail, head.inverse*float64(head.ceiling)))
			if estimates != nil {
				bound = edges.Larger(bound, estimates[i])
			}
			likely[count] = int32(i)
			count += oneIf(head.group != tail.group) | oneIf(key.Float(rng.Pair(r.Tail, v)) < reach*b.Weight(r.Lo+int32(i))*bound)
		}
		for _, i := range likely[:count] {
			e, head, cheap := csr.Edge{U: r.Tail, V: heads[i], W: b.Weight(r.Lo + i)}, &vertices[heads[i]], 0.0
			if estimates != nil {
				cheap = estimates[i]
			}
			if head.group != tail.group || edges.Larger(atTail, head.inverse*float64(head.ceiling)) > c.scores.Least*(tail.inverse+head.inverse) {
				c.batch, c.cheap = append(c.batch, e), append(c.cheap, cheap)
			} else {
				c.offer(e, cheap)
			}
		}
		if len(c.batch) >= max(c.scores.Batch, listSize) {
			c.ask(ctx)
		}
	}
}

func oneIf(b bool) int {
	if b {
		return 1
	}
	return 0
}

// listSize is how many candidates are stored in one piece.
const listSize = 1 << 13

// ask offers the batch with its dear estimates.
func (c *collector) ask(ctx context.Context) {
	c.dear = slices.Grow(c.dear[:0], len(c.batch))[:len(c.batch)]
	if len(c.batch) > 0 && c.err == nil {
		c.err = c.scores.Of(ctx, c.batch, c.dear)
	}
	for i, e := range c.batch {
		c.offer(e, edges.Larger(c.cheap[i], c.dear[i]))
	}
	c.batch, c.cheap = c.batch[:0], c.cheap[:0]
}

// leastLeverage stays clear of the end of float32.
const leastLeverage = 1e-30

func (c *collector) offer(e csr.Edge, estimate float64) {
	leverage := Floor(e.W*c.vertices[e.U].inverse, e.W*c.vertices[e.V].inverse)
	if estimate *= e.W; estimate > leverage {
		leverage = min(1, estimate)
	}
	if draw := c.key.Float(rng.Pair(e.U, e.V)); draw < c.reach*leverage {
		// A draw must stay below 1, or a certain edge could be left out.
		c.fresh = append(c.fresh, Candidate{e, float32(leverage + leastLeverage), float32(draw * (1 - 0x1p-23))})
		if len(c.fresh) == listSize {
			c.flush()
		}
	}
}

func (c *collector) flush() {
	if c.found.Add(int64(len(c.fresh))) <= c.limit {
		c.kept = append(c.kept, c.tiles.sorted(c.fresh))
	}
	c.fresh = c.fresh[:0]
}

// connect adds the heaviest edges that join the candidates' components.
func (p *Pool) connect(ctx context.Context, src edges.Source) (err error) {
	sets, _ := p.components(nil)
	var used []csr.Edge
	used, p.Components, err = edges.Connect(ctx, src, sets)
	links := make([]Candidate, len(used))
	for i, e := range used {
		links[i] = Candidate{e, 1, 0.5}
	}
	p.tiles.add(p.tiles.sorted(links))
	return err
}

// components returns those of the candidates, or of the ones that are taken if there are choices.
func (p *Pool) components(choices []choice) (sets unionfind.Sets, count int) {
	t := &p.tiles
	sets, joined := unionfind.New(len(p.Degrees)), make([]int, t.bands)
	// The sets of a band's own tile stay within it. In a graph whose neighbours have nearby numbers, that is most of the work.
	par.Do(t.bands, func(i int) {
		for _, own := range t.pieces[i*t.bands+i] {
			joined[i] += join(sets, own, choices)
		}
	})
	count = len(sets)
	for _, n := range joined {
		count -= n
	}
	for other := range t.all {
		if c := &other.candidates[0]; count > 1 && t.bandOf(c.U) != t.bandOf(c.V) {
			count -= join(sets, other, choices)
		}
	}
	return sets, count
}

// join adds a piece to the components, and returns how many fewer they have become.
func join(sets unionfind.Sets, p piece, choices []choice) (count int) {
	const batch = 64
	candidates := p.candidates
	for lo := 0; lo < len(candidates); lo += batch {
		// One step up shows that most edges add nothing. It has no branch, so its reads overlap.
		open := uint64(0)
		for i := lo; i < min(len(candidates), lo+batch); i++ {
			apart := oneIf(sets.Parent(candidates[i].U) != sets.Parent(candidates[i].V))
			if choices != nil {
				apart &= oneIf(choices[p.first+i].taken())
			}
			open |= uint64(apart) << ((i - lo) % batch)
		}
		for ; open != 0; open &= open - 1 {
			e := &candidates[lo+bits.TrailingZeros64(open)]
			count += oneIf(sets.Union(e.U, e.V))
		}
	}
	return count
}
