// Package separation finds the sampling rate at which refinement separates the ends of each edge.
//
// Level l of refinement sampling has the rate 2^−l/w_min, and a sample at that level holds an edge
// with probability min(1, w·rate). REFINE splits each part of a partition into the components that a
// fresh sample gives it. Each level starts from the whole graph and refines K times.
//
// No level reads all edges. They are grouped by weight, to within a factor 2, and a sample jumps
// from one edge of a group to the next that it takes. The groups that a level holds for certain are
// stood for by a spanning forest. So all levels together look at O(K·m) edges.
package separation

import (
	"context"
	"math"
	"slices"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/graph/unionfind"
	"github.com/specsparse/specsparse/internal/sys/large"
	"github.com/specsparse/specsparse/internal/sys/par"
	"github.com/specsparse/specsparse/internal/sys/rng"
)

// Levels tells for each edge the first level that separates its ends, or the last level if none does.
type Levels struct {
	of    []uint16  // by edge id
	rates []float64 // by level
}

// Fill returns the rates of the levels of the edges lo to hi-1, in the buffer's memory.
func (l *Levels) Fill(buffer []float64, lo, hi int) []float64 {
	buffer = slices.Grow(buffer[:0], hi-lo)[:hi-lo]
	for i, level := range l.of[lo:hi] {
		buffer[i] = l.rates[level]
	}
	return buffer
}

type splitter struct {
	graph    *csr.Graph
	tails    *tails
	lightest float64
	classes  []weightClass
	whole    []int32 // labels of the graph's components
	parts    int     // their number
}

// Find takes O(rounds·(m + n·levels)) time, where the levels span the lightest weight to twice the
// largest degree.
func Find(ctx context.Context, g *csr.Graph, survey *edges.Survey, rounds int, key rng.Key) (*Levels, error) {
	if g.M() == 0 {
		return &Levels{}, nil
	}
	r := newSplitter(g, survey.MinWeight)
	last := r.octave(slices.Max(survey.Degrees)) + 2
	splits := newHierarchy(g.N(), last)
	const batch = 16 // levels whose partitions are held at once
	partitions := make([][]int32, min(batch, last-1))
	workers := par.Scratch[sampler](len(partitions))
	for first := 1; first < last; first += batch {
		count := min(batch, last-first)
		err := par.TryWith(ctx, workers, count, func(s *sampler, i int) error {
			partitions[i] = append(partitions[i][:0], r.whole...)
			return r.split(ctx, s, partitions[i], first+i, rounds, key.Sub(uint64(first+i)))
		})
		if err != nil {
			return nil, err
		}
		for i, parts := range partitions[:count] {
			splits.split(parts, first+i)
		}
	}

	levels := &Levels{of: large.Make[uint16](g.M())}
	for level := range last + 1 {
		levels.rates = append(levels.rates, r.rate(level))
	}
	table := splits.table()
	start, heads, _ := g.Rows()
	par.Ranges(g.N(), 1<<8, func(lo, hi int) {
		for u := lo; u < hi; u++ {
			table.separations(int32(u), heads[start[u]:start[u+1]], levels.of[start[u]:start[u+1]])
		}
	})
	return levels, nil
}

func newSplitter(g *csr.Graph, lightest float64) *splitter {
	r := &splitter{graph: g, tails: newTails(g), lightest: lightest}
	r.whole, r.parts = g.Components()
	_, heads, weights := g.Rows()
	if weights == nil {
		r.classes = []weightClass{{count: g.M(), heaviest: 1}}
		return r // no level is certain of any edge
	}
	for _, w := range weights {
		i := r.octave(w)
		for i >= len(r.classes) {
			r.classes = append(r.classes, weightClass{})
		}
		c := &r.classes[i]
		c.count, c.heaviest = c.count+1, edges.Larger(c.heaviest, w)
	}
	ids := large.Make[int32](g.M())
	for i := range r.classes {
		c := &r.classes[i]
		c.ids, ids = ids[:0], ids[c.count:]
	}
	for id, w := range weights {
		c := &r.classes[r.octave(w)]
		c.ids = append(c.ids, int32(id))
	}
	sets, joins := unionfind.New(g.N()), g.N()-r.parts
	for i := len(r.classes) - 1; i > 0; i-- {
		c := &r.classes[i]
		for k := 0; k < c.count && joins > 0; k++ {
			if e := (pair{r.tails.of(c.ids[k]), heads[c.ids[k]]}); sets.Union(e.u, e.v) {
				c.forest, joins = append(c.forest, e), joins-1
			}
		}
	}
	return r
}

// octave returns ⌊log₂(w/w_min)⌋, though the ratio itself may overflow. The allowance keeps a whole
// ratio in its class when a change of unit rounds it down.
func (r *splitter) octave(w float64) int {
	return int((math.Float64bits(w*(1+1e-9)) - math.Float64bits(r.lightest)) >> 52)
}

func (r *splitter) rate(level int) float64 { return math.Ldexp(1/r.lightest, -level) }

// split divides the parts, which begin as the graph's components, by rounds of REFINE at one level.
func (r *splitter) split(ctx context.Context, s *sampler, parts []int32, level, rounds int, key rng.Key) error {
	uncertain := min(level, len(r.classes))
	s.certain = slices.Grow(s.certain[:0], len(parts))[:len(parts)]
	s.certain.Reset()
	most, count := len(parts), r.parts
	for _, c := range r.classes[uncertain:] {
		for _, e := range c.forest {
			s.certain.Union(e.u, e.v)
		}
		most -= len(c.forest)
	}
	s.graph, s.tails, s.parts, s.rate = r.graph, r.tails, parts, r.rate(level)
	for round := 0; round < rounds && count < most; round++ {
		if err := ctx.Err(); err != nil {
			return err
		}
		s.sets, s.joins = append(s.sets[:0], s.certain...), most-count
		for i := uncertain - 1; i >= 0 && s.joins > 0; i-- {
			s.sample(&r.classes[i], key.Sub(uint64(round)).Sub(uint64(i)))
		}
		if s.joins > 0 {
			for v := range parts {
				parts[v] = s.sets.Find(int32(v))
			}
			count += s.joins
		}
	}
	return nil
}
