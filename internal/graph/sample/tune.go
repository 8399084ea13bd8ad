package sample

import (
	"math"

	"github.com/specsparse/specsparse/internal/sys/large"
	"github.com/specsparse/specsparse/internal/sys/par"
)

// Sampling by leverage makes each edge's worst case the same. But once degrees are balanced, the error
// is the norm of a random matrix, and that is set by the variances s_uv = w²(1/p − 1)/(d_u·d_v). By the
// matrix Dyson equation it is at most ε if there are numbers γ > 0 with
//
//	1/γ_u + Σ_v s_uv·γ_v ≤ ε at every vertex u.
//
// The fewest edges that allow this have p = w·√((μ_u·γ_v + μ_v·γ_u)/(d_u·d_v)), where μ_u is the price
// of u's constraint. Where degrees differ, that takes a tenth fewer than leverages do.

// The equation knows nothing of cuts or of rare events, so a probability stays within these multiples
// of what its leverage asks.
const (
	leastShare, mostShare = 0.85, 1.5
	// tightShare is added to the least at a vertex whose other edges are all certain. It moves as one
	// with its neighbours, so its few uncertain edges are all that the group has.
	tightShare = 0.8
)

const (
	// The rounds end once the predicted error is within a share of the one asked for.
	leastRounds, mostRounds, nearEnough = 3, 5, 0.03
	mostStep                            = 2.0
	mostGamma                           = 6 // times 1/ε; a vertex without variance would ask for any
)

// tuned is the state of one vertex.
type tuned struct {
	inverseRoot float64 // of the degree
	mu, gamma   float32
	least       float32 // share

	// Sums over its candidates, each standing for the edges that did not become one.
	byGamma, byMu, degree, certain float32
}

// tally is summed over the uncertain candidates of a tile.
type tally struct{ chances, leverages, squares, variances float32 }

func (t tally) plus(o tally) tally {
	return tally{t.chances + o.chances, t.leverages + o.leverages, t.squares + o.squares, t.variances + o.variances}
}

// step returns the factor on all chances that divides the error by excess. The error is the root of the variances, and
// those are the squares over the chances, less the squares.
func (t tally) step(excess float64) float64 {
	step := float64(t.variances+t.squares) / (float64(t.variances)/(excess*excess) + float64(t.squares))
	if !(step > 1/mostStep) { // also where all are certain
		return 1 / mostStep
	}
	return min(mostStep, step)
}

// Tune changes the leverages so that the given error takes the fewest edges. What a leverage has
// beyond the degrees' share stands for a thin cut, and gets as many edges as a vertex would. It returns the constant
// that is predicted to give that error, starting from a guess. It can be called once.
func (p *Pool) Tune(epsilon, c float64) float64 {
	vertices := large.Make[tuned](len(p.Degrees))
	for v, d := range p.Degrees {
		vertices[v] = tuned{inverseRoot: 1 / math.Sqrt(d), mu: 1, gamma: float32(2 / epsilon), least: leastShare}
	}
	// These first prices give about the probabilities that the floor does.
	p.tiles.each(func(_ int, part piece) {
		for _, e := range part.candidates {
			u, v, w := &vertices[e.U], &vertices[e.V], e.W/float64(smaller(1, float32(p.Reach)*e.Leverage))
			u.mu, v.mu = u.mu+float32(w*v.inverseRoot*v.inverseRoot), v.mu+float32(w*u.inverseRoot*u.inverseRoot)
		}
	})
	for v := range vertices {
		vertices[v].mu *= float32(c * c * epsilon / 2)
	}
	least := c / 16
	tallies := make([]tally, len(p.tiles.pieces))
	excess, forCuts := 1.0, 2/(epsilon*epsilon)
	for round := 1; ; round++ {
		last := round == mostRounds || round >= leastRounds && math.Abs(excess-1) < nearEnough
		clear(tallies)
		p.tiles.each(func(tile int, part piece) {
			tallies[tile] = tallies[tile].plus(p.tuneTile(part.candidates, vertices, float32(c), float32(forCuts), last))
		})
		var total tally
		for _, t := range tallies {
			total = total.plus(t)
		}
		// Prices change alike in all places only slowly, so they all take the step that the whole needs.
		excess = updatePrices(vertices, float32(epsilon)) / epsilon
		step := total.step(excess)
		if last {
			return c * step
		}
		for v := range vertices {
			vertices[v].mu *= float32(step * step)
		}
		if total.leverages > 0 {
			c = float64(total.chances / total.leverages)
		}
		c = max(least, c*step)
	}
}

// tuneTile adds up the variances. The last round replaces the leverages.
func (p *Pool) tuneTile(candidates []Candidate, vertices []tuned, c, forCuts float32, last bool) (t tally) {
	reach := float32(p.Reach)
	for i := range candidates {
		if i%fetchedAtOnce == 0 {
			fetch(candidates[i:min(len(candidates), i+fetchedAtOnce)], vertices)
		}
		e := &candidates[i]
		u, v := &vertices[e.U], &vertices[e.V]
		a, b := float32(e.W*u.inverseRoot*u.inverseRoot), float32(e.W*v.inverseRoot*v.inverseRoot)
		entry, local := float32(e.W*u.inverseRoot*v.inverseRoot), smaller(e.Leverage, a+b)
		tunedPart := entry * float32(math.Sqrt(float64(u.mu*v.gamma+v.mu*u.gamma)))
		tunedPart = smaller(larger(tunedPart, larger(u.least, v.least)*c*local), mostShare*c*local)
		chance := tunedPart + forCuts*(e.Leverage-local)
		stands := 1 / smaller(1, reach*e.Leverage)
		if last {
			e.Leverage = chance / c
		}
		uncertain := float32(oneIf(chance < 1))
		variance := entry * stands * (entry/chance - entry) * uncertain
		a, b = a*stands, b*stands
		u.byGamma, u.byMu, u.degree, u.certain = u.byGamma+variance*v.gamma, u.byMu+variance*v.mu, u.degree+a, u.certain+a-a*uncertain
		v.byGamma, v.byMu, v.degree, v.certain = v.byGamma+variance*u.gamma, v.byMu+variance*u.mu, v.degree+b, v.certain+b-b*uncertain
		stands *= uncertain
		t = t.plus(tally{tunedPart * stands, local * stands, entry * entry * stands, variance})
	}
	return t
}

const fetchedAtOnce = 128

// fetch brings the candidates' ends into the cache. In a loop that does nothing else, the misses overlap.
//
//go:noinline
func fetch(candidates []Candidate, vertices []tuned) (unused uint32) {
	for i := range candidates {
		u, v := &vertices[candidates[i].U], &vertices[candidates[i].V]
		unused ^= math.Float32bits(u.certain) ^ math.Float32bits(v.certain) ^ uint32(math.Float64bits(v.inverseRoot))
	}
	return unused
}

// larger and smaller are max and min for numbers that are not negative, as edges.Larger is.
func larger(a, b float32) float32 {
	return math.Float32frombits(max(math.Float32bits(a), math.Float32bits(b)))
}

func smaller(a, b float32) float32 {
	return math.Float32frombits(min(math.Float32bits(a), math.Float32bits(b)))
}

// updatePrices moves γ towards its best value, and μ by how its constraint stands beside the others.
// It returns the mean of the constraints' left sides at their prices, which is the predicted error.
func updatePrices(vertices []tuned, epsilon float32) float64 {
	const size = 1 << 12
	sums := make([][2]float64, par.Chunks(len(vertices), size))
	root := func(x float32) float32 { return float32(math.Sqrt(float64(x))) }
	par.Ranges(len(vertices), size, func(lo, hi int) {
		for i := lo; i < hi; i++ {
			if v := &vertices[i]; v.byMu > 0 {
				best := smaller(mostGamma/epsilon, root(v.mu*v.degree/v.byMu))
				v.gamma = larger(1.05/epsilon, root(v.gamma*best))
				v.byGamma = 1/v.gamma + v.byGamma/v.degree
				sums[lo/size][0] += float64(v.mu * v.byGamma)
				sums[lo/size][1] += float64(v.mu)
			}
		}
	})
	left, prices := 0.0, math.SmallestNonzeroFloat64
	for _, s := range sums {
		left, prices = left+s[0], prices+s[1]
	}
	mean := float32(left / prices)
	par.Ranges(len(vertices), size, func(lo, hi int) {
		for i := lo; i < hi; i++ {
			v := &vertices[i]
			if v.byMu > 0 {
				excess, tight := v.byGamma/mean, v.certain/v.degree
				v.mu *= smaller(2, larger(0.5, excess*root(excess)))
				v.least = leastShare + tightShare*tight*tight
			}
			v.byGamma, v.byMu, v.degree, v.certain = 0, 0, 0, 0
		}
	})
	return left / prices
}
