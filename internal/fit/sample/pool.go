// Package sample draws edges by their scores, so that every vertex keeps nearly its degree.
package sample

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"sync/atomic"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/graph/unionfind"
	"github.com/specsparse/specsparse/internal/sys/par"
	"github.com/specsparse/specsparse/internal/sys/rng"
)

// Candidate is an edge that a sample may take.
type Candidate struct {
	csr.Edge
	Leverage float64
	// Draw is the edge's uniform number. It is the same in every pool with one key, so samples of
	// different sizes overlap as much as they can.
	Draw float64
}

// Pool holds every edge whose draw is below Reach times its leverage, and enough others to connect
// each component. Samples come from it without a further pass over the graph.
type Pool struct {
	Candidates []Candidate // in the order of their ends
	Degrees    []float64   // in the whole graph
	Reach      float64
	Components int
}

// vertex is what the pass reads for an edge's head, in one cache line.
type vertex struct {
	bound float64 // on the floor and on Of, when the other end is in the same group
	group int32
}

// NewPool makes a pool in one pass over src, or two if the candidates are not connected.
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
	vertices := make([]vertex, len(degrees))
	for v, d := range degrees {
		switch {
		case scores.Of == nil:
			vertices[v] = vertex{2 / d, 0}
		case scores.Groups != nil:
			vertices[v] = vertex{max(2/d, scores.Ceilings[v]), scores.Groups[v]}
		default:
			vertices[v] = vertex{0, int32(v)}
		}
	}
	p := &Pool{Degrees: degrees, Reach: reach}
	lanes := make([]collector, src.Lanes())
	err := par.Try(ctx, len(lanes), func(_, lane int) error {
		c := &lanes[lane]
		*c = collector{pool: p, scores: scores, key: key, found: &found, limit: limit}
		if scores.Runs != nil {
			c.run = scores.Runs()
		}
		err := src.Scan(ctx, lane, func(b *edges.Block) { c.scan(ctx, b, vertices) })
		c.flush(ctx)
		c.batch, c.cheap, c.dear = nil, nil, nil
		return cmp.Or(err, c.err)
	})
	if err != nil {
		return nil, err
	}
	if found.Load() > limit {
		return nil, &TooManyError{found.Load()}
	}
	lists := make([][]Candidate, 0, len(lanes))
	for _, c := range lanes {
		lists = append(lists, c.kept...)
	}
	p.Candidates = slices.Concat(lists...)
	if err := p.connect(ctx, src); err != nil {
		return nil, err
	}
	if !slices.IsSortedFunc(p.Candidates, byEnds) {
		slices.SortFunc(p.Candidates, byEnds)
	}
	return p, nil
}

func byEnds(a, b Candidate) int { return ByEnds(a.Edge, b.Edge) }

// collector gathers the candidates of one lane.
type collector struct {
	pool   *Pool
	scores *Scores
	run    func(*edges.Block, edges.Run) []float64
	key    rng.Key
	found  *atomic.Int64 // in all lanes
	limit  int64

	batch       []csr.Edge // that may be candidates
	cheap, dear []float64  // their estimates
	kept        [][]Candidate
	err         error
}

func (c *collector) scan(ctx context.Context, b *edges.Block, vertices []vertex) {
	key, reach := c.key, c.pool.Reach
	for _, r := range b.Runs {
		tail := vertices[r.Tail]
		var estimates []float64
		if c.run != nil {
			estimates = c.run(b, r)
		}
		for i := r.Lo; i < r.Hi; i++ {
			v, w, cheap := b.Heads[i], b.Weight(i), 0.0
			if estimates != nil {
				cheap = estimates[i-r.Lo]
			}
			head := vertices[v]
			bound := edges.Larger(cheap, edges.Larger(tail.bound, head.bound))
			if head.group != tail.group || key.Float(rng.Pair(r.Tail, v)) < reach*w*bound {
				c.batch, c.cheap = append(c.batch, csr.Edge{U: r.Tail, V: v, W: w}), append(c.cheap, cheap)
			}
		}
		if len(c.batch) >= max(c.scores.Batch, 1<<14) {
			c.flush(ctx)
		}
	}
}

func (c *collector) flush(ctx context.Context) {
	c.dear = slices.Grow(c.dear[:0], len(c.batch))[:len(c.batch)]
	if c.scores.Of != nil && c.err == nil {
		c.err = c.scores.Of(ctx, c.batch, c.dear)
	}
	count := 0
	for i, e := range c.batch {
		floor := Floor(e.W/c.pool.Degrees[e.U], e.W/c.pool.Degrees[e.V])
		leverage := edges.Larger(floor, min(1, e.W*edges.Larger(c.cheap[i], c.dear[i])))
		if c.key.Float(rng.Pair(e.U, e.V)) < c.pool.Reach*leverage {
			c.batch[count], c.cheap[count] = e, leverage
			count++
		}
	}
	if c.found.Add(int64(count)) > c.limit {
		count = 0
	}
	kept := make([]Candidate, count)
	for i, e := range c.batch[:count] {
		kept[i] = Candidate{e, c.cheap[i], c.key.Float(rng.Pair(e.U, e.V))}
	}
	c.kept, c.batch, c.cheap = append(c.kept, kept), c.batch[:0], c.cheap[:0]
}

// connect adds the heaviest edges that join the candidates' components.
func (p *Pool) connect(ctx context.Context, src edges.Source) error {
	sets := unionfind.New(len(p.Degrees))
	for _, c := range p.Candidates {
		sets.Union(c.U, c.V)
	}
	links, components, err := edges.Connect(ctx, src, sets)
	for _, e := range links {
		p.Candidates = append(p.Candidates, Candidate{e, 1, 0.5})
	}
	p.Components = components
	return err
}
