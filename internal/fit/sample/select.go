package sample

import (
	"cmp"
	"math"
	"slices"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/unionfind"
	"github.com/specsparse/specsparse/internal/sys/large"
)

// Independent sampling fails first at the vertex whose degree came out worst. Here an edge of
// probability p is taken when logit(draw) < logit(p) + tilt. With no tilt that is independent
// sampling. The tilt is the fall in the squared relative degree errors of its two ends, times a
// stiffness that rises from sweep to sweep; so the edges that change sides are the marginal ones,
// and both ends of every edge get their fair share.

// undecided is a candidate whose probability is below 1.
type undecided struct {
	u, v   int32
	a, b   float32 // what it adds to the relative degrees of u and v
	margin float32 // logit(p) − logit(draw)
	index  int32
	taken  bool
}

// Select draws a sample with oversampling constant c, which should be at most half of the pool's
// reach. The sample has the components of the graph.
func (p *Pool) Select(c float64) *Sample {
	chance := func(i int) float64 { return min(1, c*p.Candidates[i].Leverage) }
	excess := slices.Repeat([]float32{-1}, len(p.Degrees))
	taken := make([]bool, len(p.Candidates))
	open := large.Make[undecided](len(p.Candidates))[:0]
	for i, e := range p.Candidates {
		q := chance(i)
		a, b := float32(e.W/q/p.Degrees[e.U]), float32(e.W/q/p.Degrees[e.V])
		if q < 1 {
			open = append(open, undecided{e.U, e.V, a, b, roughLog(q * (1 - e.Draw) / ((1 - q) * e.Draw)), int32(i), e.Draw < q})
		}
		if taken[i] = e.Draw < q; taken[i] {
			excess[e.U] += a
			excess[e.V] += b
		}
	}
	// An edge adds about 1/2c to a relative degree, so the last sweep makes a vertex that is one edge
	// off outweigh any margin but a near certainty.
	// A constant beyond 1,024 is for edges too light to matter to a degree.
	for stiffness, k := 2*min(c, 1024), min(c, 1024); stiffness > 0 && stiffness <= 16*k*k; stiffness *= 1.7 {
		sweep(open, excess, float32(stiffness))
	}
	count := len(taken) - len(open)
	for _, e := range open {
		if taken[e.index] = e.taken; e.taken {
			count++
		}
	}
	count += p.reconnect(taken)
	s := &Sample{make([]csr.Edge, 0, count), make([]float64, 0, count)}
	for i, e := range p.Candidates {
		if taken[i] {
			s.Edges, s.Chance = append(s.Edges, e.Edge), append(s.Chance, chance(i))
		}
	}
	return s
}

func sweep(open []undecided, excess []float32, stiffness float32) {
	for i := range open {
		e := &open[i]
		half := float32(0.5)
		if e.taken {
			half = -0.5
		}
		tilt := e.a*(excess[e.u]+half*e.a) + e.b*(excess[e.v]+half*e.b)
		if take := e.margin > stiffness*tilt; take != e.taken {
			e.taken = take
			excess[e.u] += 2 * half * e.a
			excess[e.v] += 2 * half * e.b
		}
	}
}

// roughLog is the natural logarithm to within 0.06, read off the bits of x. It has the right sign.
func roughLog(x float64) float32 {
	return float32(int64(math.Float64bits(x)-math.Float64bits(1))) * (math.Ln2 / (1 << 52))
}

// reconnect takes the heaviest candidates that join the components of the taken ones, and returns
// how many.
func (p *Pool) reconnect(taken []bool) int {
	sets, components := unionfind.New(len(p.Degrees)), len(p.Degrees)
	for i, e := range p.Candidates {
		if taken[i] && sets.Union(e.U, e.V) {
			if components--; components == p.Components {
				return 0
			}
		}
	}
	var links []int
	for i, e := range p.Candidates {
		if sets.Find(e.U) != sets.Find(e.V) {
			links = append(links, i)
		}
	}
	slices.SortStableFunc(links, func(i, j int) int { return cmp.Compare(p.Candidates[j].W, p.Candidates[i].W) })
	for _, i := range links {
		taken[i] = sets.Union(p.Candidates[i].U, p.Candidates[i].V)
	}
	return components - p.Components
}
