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
	"github.com/specsparse/specsparse/internal/sys/par"
	"github.com/specsparse/specsparse/internal/sys/rng"
)

// weightClass holds the edges with 2^i ≤ w/w_min < 2^(i+1), for some i.
type weightClass struct {
	ends     [][2]int32
	weights  []float64 // nil in an unweighted graph
	heaviest float64
	forest   [][2]int32 // the edges that join components of the heavier classes
}

type refiner struct {
	graph    *csr.Graph
	lightest float64
	classes  []weightClass
}

// Rates returns for each edge the rate of the first level that separates its ends, or of
// the last level if none does. It takes O(rounds·(m + n·levels)) time, where the levels span the
// lightest weight to twice the largest degree.
func Rates(ctx context.Context, g *csr.Graph, survey *edges.Survey, rounds int, key rng.Key) ([]float64, error) {
	if g.M() == 0 {
		return nil, nil
	}
	r := newRefiner(g, survey.MinWeight)
	last := r.octave(slices.Max(survey.Degrees)) + 2
	splits := newHierarchy(g.N(), last)
	const batch = 16 // levels whose partitions are held at once
	for first := 1; first < last; first += batch {
		partitions := make([][]int32, min(batch, last-first))
		err := par.Try(ctx, len(partitions), func(_, i int) (err error) {
			partitions[i], err = r.partition(ctx, first+i, rounds, key.Sub(uint64(first+i)))
			return err
		})
		if err != nil {
			return nil, err
		}
		for i, labels := range partitions {
			splits.split(labels, first+i)
		}
	}

	rates := make([]float64, last+1)
	for level := range rates {
		rates[level] = r.rate(level)
	}
	separation, estimates := splits.separation(), make([]float64, g.M())
	start, heads, _ := g.Rows()
	par.Ranges(g.N(), 1<<8, func(lo, hi int) {
		for u := lo; u < hi; u++ {
			for id := start[u]; id < start[u+1]; id++ {
				estimates[id] = rates[separation(int32(u), heads[id])]
			}
		}
	})
	return estimates, nil
}

func newRefiner(g *csr.Graph, lightest float64) *refiner {
	r := &refiner{graph: g, lightest: lightest}
	if _, _, weights := g.Rows(); weights == nil {
		ends := make([][2]int32, g.M())
		g.Each(func(id, u, v int32, _ float64) { ends[id] = [2]int32{u, v} })
		r.classes = []weightClass{{ends: ends, heaviest: 1}}
		return r // no level is certain of any edge
	}
	g.Each(func(_, u, v int32, w float64) {
		i := r.octave(w)
		for i >= len(r.classes) {
			r.classes = append(r.classes, weightClass{})
		}
		c := &r.classes[i]
		c.ends, c.weights, c.heaviest = append(c.ends, [2]int32{u, v}), append(c.weights, w), edges.Larger(c.heaviest, w)
	})
	sets := unionfind.New(g.N())
	for i := len(r.classes) - 1; i > 0; i-- {
		c := &r.classes[i]
		for _, e := range c.ends {
			if sets.Union(e[0], e[1]) {
				c.forest = append(c.forest, e)
			}
		}
	}
	return r
}

// octave returns ⌊log₂(w/w_min)⌋, though the ratio itself may overflow. The allowance keeps a whole
// ratio in its class when a change of unit rounds it down.
func (r *refiner) octave(w float64) int {
	return int((math.Float64bits(w*(1+1e-9)) - math.Float64bits(r.lightest)) >> 52)
}

func (r *refiner) rate(level int) float64 { return math.Ldexp(1/r.lightest, -level) }

// partition returns a label for each vertex, after the given rounds of REFINE at one level.
func (r *refiner) partition(ctx context.Context, level, rounds int, key rng.Key) ([]int32, error) {
	n, uncertain := r.graph.N(), min(level, len(r.classes))
	certain := unionfind.New(n)
	for _, c := range r.classes[uncertain:] {
		for _, e := range c.forest {
			certain.Union(e[0], e[1])
		}
	}
	_, most := certain.Labels()
	labels, parts := r.graph.Components()
	sets, rate := unionfind.New(n), r.rate(level)
	for round := 0; round < rounds && parts < most; round++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		copy(sets, certain)
		// A sample that has made these joins has connected every part, and can stop.
		joins := most - parts
		for i := uncertain - 1; i >= 0 && joins > 0; i-- {
			joins = r.classes[i].join(sets, labels, rate, joins, key.Sub(uint64(round)).Sub(uint64(i)))
		}
		if joins > 0 {
			labels, parts = sets.Labels()
		}
	}
	return labels, nil
}

// join unites the sets along a sample of the class, within the parts that the labels give. It stops
// after the given number of joins, and returns how many of them are left.
//
// The sample is the union of independent ones of growing density, so a level that is far denser
// than connectivity needs is seldom drawn in full.
func (c *weightClass) join(sets unionfind.Sets, labels []int32, rate float64, joins int, key rng.Key) int {
	count, p := float64(len(c.ends)), min(c.heaviest*rate, 1-1e-15)
	// An edge is left out with probability exp(−intensity), and the intensities of the samples add up.
	left, step := -math.Log1p(-p), 4*float64(joins)/count
	for draw := uint64(1); left > 0 && count > 0; left, step = left-step, 2*step {
		step = min(step, left)
		for at := -1.0; ; {
			draw++
			if at += 1 + math.Floor(-math.Log(key.Float(draw))/step); at >= count {
				break
			}
			i := int(at)
			// Lighter edges are thinned by one coin each, whichever sample meets them.
			if c.weights != nil && key.Float(^uint64(i))*c.heaviest > c.weights[i] {
				continue
			}
			if e := c.ends[i]; labels[e[0]] == labels[e[1]] && sets.Union(e[0], e[1]) {
				if joins--; joins == 0 {
					return 0
				}
			}
		}
	}
	return joins
}
