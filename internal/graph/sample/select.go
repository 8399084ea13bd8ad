package sample

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/sys/large"
	"github.com/specsparse/specsparse/internal/sys/par"
)

// Independent sampling fails first at the vertex whose degree came out worst. Here an edge of
// probability p is taken when logit(draw) < logit(p) + tilt. With no tilt that is independent
// sampling. The tilt is the fall in the squared relative degree errors of its two ends, times a
// stiffness that rises from sweep to sweep; so the edges that change sides are the marginal ones,
// and both ends of every edge get their fair share.

// stiffening is the growth of that factor from sweep to sweep. Gentler ones leave no smaller error.
const stiffening = 3

// choice is the state of one candidate.
type choice struct {
	a, b   float32 // what it adds to the relative degrees of its ends
	margin float32 // logit(p) − logit(draw); +Inf if it is certain
	half   float32 // ½ if it is left out and −½ if it is taken
}

func (c *choice) taken() bool { return c.half < 0 }

func (c *Candidate) chance(constant float64) float64 {
	if p := constant * float64(c.Leverage); p < 1 {
		return p
	}
	return 1
}

// Select draws a sample with oversampling constant c, which should be at most half of the pool's
// reach. The sample has the components of the graph.
func (p *Pool) Select(c float64) *Sample {
	excess, choices := slices.Repeat([]float32{-1}, len(p.Degrees)), large.Make[choice](p.Size())
	p.tiles.each(func(_ int, part piece) {
		choices := choices[part.first:]
		for i := range part.candidates {
			e := &part.candidates[i]
			q, draw := e.chance(c), float64(e.Draw)
			taken := float32(oneIf(draw < q))
			a, b := float32(e.W/(q*p.Degrees[e.U])), float32(e.W/(q*p.Degrees[e.V]))
			choices[i] = choice{a, b, roughLog(q*(1-draw)) - roughLog((1-q)*draw), 0.5 - taken}
			if q == 1 {
				choices[i].margin = float32(math.Inf(1))
			} else if q == 0 {
				choices[i], a, b = choice{margin: -1, half: 0.5}, 0, 0
			}
			excess[e.U] += taken * a
			excess[e.V] += taken * b
		}
	})
	// An edge adds about 1/2c to a relative degree, so the last sweep makes a vertex that is one edge
	// off outweigh any margin but a near certainty.
	// A constant beyond 1,024 is for edges too light to matter to a degree.
	for stiffness, k := 2*min(c, 1024), min(c, 1024); stiffness > 0 && stiffness <= 16*k*k; stiffness *= stiffening {
		p.tiles.each(func(_ int, part piece) {
			sweep(part.candidates, choices[part.first:][:len(part.candidates)], excess, float32(stiffness))
		})
	}
	p.reconnect(choices)
	return p.sampleOf(choices, c)
}

func sweep(candidates []Candidate, choices []choice, excess []float32, stiffness float32) {
	for i := range choices {
		e, u, v := &choices[i], &excess[candidates[i].U], &excess[candidates[i].V]
		tilt := e.a*(*u+e.half*e.a) + e.b*(*v+e.half*e.b)
		if e.half*(e.margin-stiffness*tilt) > 0 {
			*u += 2 * e.half * e.a
			*v += 2 * e.half * e.b
			e.half = -e.half
		}
	}
}

// roughLog is the natural logarithm to within 0.06, read off the bits of x. It keeps the order.
func roughLog(x float64) float32 {
	return float32(int64(math.Float64bits(x)-math.Float64bits(1))) * (math.Ln2 / (1 << 52))
}

// reconnect takes the heaviest candidates that join the components of the taken ones.
func (p *Pool) reconnect(choices []choice) {
	sets, count := p.components(choices)
	if count == p.Components {
		return
	}
	type link struct {
		csr.Edge
		at int
	}
	var links []link
	for part := range p.tiles.all {
		for i, e := range part.candidates {
			if sets.Find(e.U) != sets.Find(e.V) {
				links = append(links, link{e.Edge, part.first + i})
			}
		}
	}
	slices.SortStableFunc(links, func(a, b link) int { return cmp.Compare(b.W, a.W) })
	for _, l := range links {
		if sets.Union(l.U, l.V) {
			choices[l.at].half = -0.5
		}
	}
}

// sampleOf lists the taken candidates in the order of their ends.
func (p *Pool) sampleOf(choices []choice, c float64) *Sample {
	start := make([]int32, len(p.Degrees)+2)
	p.tiles.eachByBand(func(part piece) {
		for i := range part.candidates {
			start[part.candidates[i].U+2] += int32(oneIf(choices[part.first+i].taken()))
		}
	})
	for u := range p.Degrees {
		start[u+2] += start[u+1]
	}
	count := int(start[len(start)-1])
	s := &Sample{large.Make[csr.Edge](count), large.Make[float64](count)}
	p.tiles.eachByBand(func(part piece) {
		for i := range part.candidates {
			if e := &part.candidates[i]; choices[part.first+i].taken() {
				at := &start[e.U+1]
				s.Edges[*at], s.Chance[*at] = e.Edge, e.chance(c)
				*at++
			}
		}
	})
	par.Ranges(len(p.Degrees), 1<<8, func(lo, hi int) {
		for u := lo; u < hi; u++ {
			if row := s.Edges[start[u]:start[u+1]]; !slices.IsSortedFunc(row, ByEnds) {
				sort.Sort(byEnds{row, s.Chance[start[u]:start[u+1]]})
			}
		}
	})
	return s
}

// byEnds sorts a part of a sample.
type byEnds Sample

func (s byEnds) Len() int           { return len(s.Edges) }
func (s byEnds) Less(i, j int) bool { return ByEnds(s.Edges[i], s.Edges[j]) < 0 }
func (s byEnds) Swap(i, j int) {
	s.Edges[i], s.Edges[j], s.Chance[i], s.Chance[j] = s.Edges[j], s.Edges[i], s.Chance[j], s.Chance[i]
}
