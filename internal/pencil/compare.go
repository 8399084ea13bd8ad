package pencil

import (
	"context"
	"math"
	"slices"

	"github.com/specsparse/specsparse/internal/cholesky"
	"github.com/specsparse/specsparse/internal/csr"
	"github.com/specsparse/specsparse/internal/edges"
	"github.com/specsparse/specsparse/internal/rng"
	"github.com/specsparse/specsparse/internal/sample"
)

// Bounds are certified limits on the ratio.
type Bounds struct {
	Low, High          float64
	FailureProbability float64
}

// Identical are the bounds of a graph against itself.
var Identical = Bounds{Low: 1, High: 1}

// Epsilon returns the error that the bounds allow.
func (b Bounds) Epsilon() float64 { return max(1-b.Low, b.High-1) }

// Comparison is the outcome of Compare.
type Comparison struct {
	Bounds
	Found [2]Found
	// Pencil and X hold the vectors that were found. Pencil is nil if neither graph has an edge.
	Pencil *Pencil
	X      Block

	h     *csr.Graph // in the caller's scale
	split [2]bool    // High: H joins components of G. Low: H splits one. The extreme is then exact.
}

// The bounds of Compare are first tried this far outside the ratios found.
const firstSlack = 0.004

// Compare bounds the ratio for any two graphs on the same vertices. If goal is positive, it works
// harder to certify an error of at most goal when the ratios it finds are within that. Risk is as in Pencil.
func Compare(ctx context.Context, g edges.Source, h *csr.Graph, goal, risk float64, key rng.Key, onStep func()) (*Comparison, error) {
	n := g.Vertices()
	c := &Comparison{Bounds: Identical, Found: [2]Found{{Ratio: 1}, {Ratio: 1}}, h: h}
	p := &Pencil{G: g, H: edges.InMemory(h), OnStep: onStep, Risk: risk}
	var sketches [2][]csr.Edge
	for i, src := range []edges.Source{p.G, p.H} {
		var err error
		if sketches[i], err = sample.Sketch(ctx, src, key.Sub(uint64(i))); err != nil {
			return nil, err
		}
	}
	if g.Edges() == 0 && h.M() == 0 {
		return c, nil
	}
	scale := alignScale(p, h, sketches)
	union := csr.FromEdges(n, slices.Concat(sketches[:]...))
	var pieces [2][]bool
	for side, part := range []*csr.Graph{csr.FromEdges(n, sketches[0]), h} {
		pieces[side] = loosePiece(part, union)
		c.split[side] = pieces[side] != nil
	}
	var err error
	if p.Factor, err = cholesky.New(ctx, union, key.Sub(2)); err != nil {
		return nil, err
	}
	c.Pencil, c.X = p, p.Start(key.Sub(3))

	var bounds [2]float64
	if g.Edges() == 0 { // every ratio is infinite
		c.Found[Low], bounds[Low] = Found{math.Inf(1), half}, math.Inf(1)
	} else if p.Small() {
		c.Found, bounds, err = p.Exact(ctx, c.X)
	} else {
		c.FailureProbability = p.FailureProbability()
		bounds, err = c.bracket(ctx, scale, goal, key.Sub(4))
	}
	for side, limit := range limits {
		if c.split[side] {
			c.Found[side].Ratio, bounds[side] = limit, limit
			c.setIndicator(side, pieces[side])
		}
		c.Found[side].Ratio /= scale
	}
	c.High, c.Low = bounds[High]/scale, min(bounds[Low]/scale, math.MaxFloat64)
	return c, err
}

var limits = [2]float64{High: math.Inf(1), Low: 0}

// alignScale multiplies H and its sketch by a power of two, if H is far heavier or lighter than G,
// so that neither is lost to rounding in their sum. It returns the factor.
func alignScale(p *Pencil, h *csr.Graph, sketches [2][]csr.Edge) float64 {
	var degrees [2][]float64
	for i, sketch := range sketches {
		degrees[i] = make([]float64, h.N())
		for _, e := range sketch {
			degrees[i][e.U] += e.W
			degrees[i][e.V] += e.W
		}
	}
	var shifts []int
	for v, d := range degrees[0] {
		if d > 0 && degrees[1][v] > 0 {
			shifts = append(shifts, math.Ilogb(d)-math.Ilogb(degrees[1][v]))
		}
	}
	slices.Sort(shifts)
	if len(shifts) == 0 || max(shifts[len(shifts)/2], -shifts[len(shifts)/2]) <= 2 {
		return 1
	}
	scale := math.Ldexp(1, min(1000, max(-1000, shifts[len(shifts)/2])))
	weights := make([]float64, h.M())
	for id := range weights {
		weights[id] = h.Weight(int32(id)) * scale
	}
	for i := range sketches[1] {
		sketches[1][i].W *= scale
	}
	p.H = edges.InMemory(h).WithWeights(weights)
	return scale
}

// bracket claims bounds a little outside the ratios found, and moves them out until they are
// certified. All its ratios are those of the pencil, in which H is multiplied by scale.
func (c *Comparison) bracket(ctx context.Context, scale, goal float64, key rng.Key) ([2]float64, error) {
	const attempts, steps = 24, 2000
	p, claims := c.Pencil, limits
	done := c.split
	slack, searchSteps := [2]float64{firstSlack, firstSlack}, 120
	for attempt := range attempts {
		var err error
		if c.Found, err = p.Extremes(ctx, c.X, searchSteps, firstSlack/8); err != nil {
			return claims, err
		}
		trial := limits
		for side, sign := range [2]float64{High: 1, Low: -1} {
			if done[side] {
				continue
			}
			// A slack is absolute, until the ratio is too large for float64 to resolve that.
			ratio := c.Found[side].Ratio
			trial[side] = max(0, ratio+sign*slack[side]*max(min(1, scale), ratio/250))
			if edge := scale * (1 + sign*goal); goal > 0 && slack[side] == firstSlack && sign*(edge-ratio) > 0 && sign*(trial[side]-edge) > 0 {
				trial[side] = edge
			}
		}
		verdicts, err := p.Certify(ctx, trial, c.X, steps, key)
		if err != nil {
			return claims, err
		}
		for side, verdict := range verdicts {
			switch {
			case done[side]:
			case verdict == Certified:
				done[side], claims[side] = true, trial[side]
			case verdict == Undecided:
				slack[side] *= 4
			case attempt >= 4:
				slack[side] *= 1.5
			}
		}
		if done[High] && done[Low] {
			return claims, nil
		}
		searchSteps = min(steps, 2*searchSteps)
	}
	return claims, ErrUnconverged
}
