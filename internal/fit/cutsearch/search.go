// Package cutsearch looks for the cuts on which two graphs differ most.
//
// Up to ExactLimit vertices it tries every cut. Above that it tries single vertices, sweeps along
// given vectors, minimum cuts, sets grown from seeds, and simulated annealing. What it finds then
// bounds the worst error from below only.
package cutsearch

import (
	"context"
	"math"
	"slices"

	"github.com/specsparse/specsparse/internal/graph/connectivity"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/linalg/bounds"
	"github.com/specsparse/specsparse/internal/sys/par"
	"github.com/specsparse/specsparse/internal/sys/rng"
)

// Cut is one side of a cut, with the weight that crosses it in each graph.
type Cut struct {
	Vertices []int32
	G, H     float64
}

// Ratio is H/G. It is 1 for a cut that no edge crosses.
func (c Cut) Ratio() float64 {
	if c.G == c.H {
		return 1
	}
	return c.H / c.G
}

// beats reports whether c is further out than other, on the side with this sign.
func (c Cut) beats(other Cut, sign float64) bool {
	return c.Vertices != nil && (other.Vertices == nil || sign*c.Ratio() > sign*other.Ratio())
}

// Result holds the cuts with the highest and the lowest ratio, by bounds.High and bounds.Low.
type Result struct {
	Cuts  [2]Cut
	Exact bool
}

var signs = [2]float64{bounds.High: 1, bounds.Low: -1}

func (r *Result) offer(c Cut) {
	for side, sign := range signs {
		if c.beats(r.Cuts[side], sign) {
			r.Cuts[side] = c
		}
	}
}

// Worst returns the cut whose ratio is furthest from 1.
func (r *Result) Worst() Cut {
	if high, low := r.Cuts[bounds.High], r.Cuts[bounds.Low]; high.Ratio()-1 > 1-low.Ratio() {
		return high
	}
	return r.Cuts[bounds.Low]
}

// Deviation returns how far the ratio is from 1.
func (c Cut) Deviation() float64 { return math.Abs(c.Ratio() - 1) }

// SmallerSide returns the side that has fewer of the n vertices, in ascending order.
func (c Cut) SmallerSide(n int) []int32 {
	inside, keep := make([]bool, n), 2*len(c.Vertices) <= n
	for _, v := range c.Vertices {
		inside[v] = true
	}
	return members(n, func(v int32) bool { return inside[v] == keep })
}

func members(n int, has func(v int32) bool) []int32 {
	var set []int32
	for v := range int32(n) {
		if has(v) {
			set = append(set, v)
		}
	}
	return set
}

// Searcher compares one graph G, whose weights are positive, with any number of others.
type Searcher struct {
	graph *csr.Graph
	g     *lists
}

// New indexes g, in 16 bytes an edge, or 32 if it has weights.
func New(g *csr.Graph) *Searcher { return &Searcher{g, newLists(g)} }

// Effort multiplies the work of a search.
type Effort int

const (
	Quick    Effort = 1
	Thorough Effort = 6
)

// A unit of effort is this many edge visits for each side, or a few passes if that is more.
const baseWork = 1 << 23

// Search returns the most extreme cuts that it finds. Guides are vectors with extreme ratios, for
// each side. Known cuts, from an earlier search, are starts too.
func (s *Searcher) Search(ctx context.Context, h *csr.Graph, guides [2][][]float64, known *Result, effort Effort, key rng.Key) (*Result, error) {
	if s.graph.N() <= ExactLimit {
		return everyCut(s.graph, h), nil
	}
	pair := [2]*lists{s.g, newLists(h)}
	work := int(effort) * max(baseWork, 4*s.graph.M())
	starts, err := s.starts(ctx, h, known, effort)
	if err != nil {
		return nil, err
	}

	var tasks []func(*walker)
	var sides []int
	add := func(side int, task func(*walker)) { tasks, sides = append(tasks, task), append(sides, side) }
	for side := range signs {
		for _, x := range guides[side] {
			add(side, func(w *walker) { w.follow(x, work/len(guides[side])) })
		}
		add(side, func(w *walker) { w.growSeeds(w.seeds(guides[side]), work) })
		add(side, func(w *walker) { w.annealNeighbourhoods(w.seeds(guides[side]), work) })
		add(side, func(w *walker) {
			for _, set := range starts {
				w.moveTo(set)
				w.record()
				w.climb()
			}
		})
	}
	found := make([]Cut, len(tasks))
	err = par.Try(ctx, len(tasks), func(i int) error {
		w := newWalker(ctx, pair, signs[sides[i]], key.Sub(uint64(i)))
		tasks[i](w)
		w.refine(work / 4)
		found[i] = w.best
		return nil
	})
	result := &Result{}
	for _, c := range found {
		result.offer(c)
	}
	return result, err
}

// starts returns the known cuts and, in a thorough search, the minimum cuts.
func (s *Searcher) starts(ctx context.Context, h *csr.Graph, known *Result, effort Effort) ([][]int32, error) {
	var starts [][]int32
	if known != nil {
		starts = append(starts, known.Cuts[0].Vertices, known.Cuts[1].Vertices)
	}
	for _, g := range []*csr.Graph{s.graph, h} {
		// An exact minimum cut is not near-linear, so it is left out where it would dominate.
		if effort < Thorough || g.M() > 1<<18 {
			continue
		}
		_, side, err := connectivity.MinCuts(ctx, g)
		if err != nil {
			return nil, err
		}
		starts = append(starts, members(g.N(), func(v int32) bool { return side[v] }))
	}
	return slices.DeleteFunc(starts, func(set []int32) bool { return len(set) == 0 }), nil
}

// Report has the fields of laplacian.Cut, and converts to it.
type Report struct {
	Error            float64
	Exact            bool
	Vertices         []int
	WeightG, WeightH float64
}

// Report describes the worst cut of graphs on n vertices, whose weights are in the given unit.
func (r *Result) Report(n int, unit edges.Unit) Report {
	c := r.Worst()
	return Report{c.Deviation(), r.Exact, csr.Widen(c.SmallerSide(n)), math.Ldexp(c.G, -int(unit)), math.Ldexp(c.H, -int(unit))}
}
