// Package certify bounds the ratio xᵀL_Hx / xᵀL_Gx for any two graphs. It chooses a factor, lets package
// pencil find the extremes, and has package proof test claims a little outside them.
package certify

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/specsparse/specsparse/internal/graph/coarsen"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/graph/score"
	"github.com/specsparse/specsparse/internal/linalg/bounds"
	"github.com/specsparse/specsparse/internal/linalg/cholesky"
	"github.com/specsparse/specsparse/internal/linalg/kernel"
	"github.com/specsparse/specsparse/internal/linalg/passes"
	"github.com/specsparse/specsparse/internal/linalg/pencil"
	"github.com/specsparse/specsparse/internal/linalg/proof"
	"github.com/specsparse/specsparse/internal/linalg/support"
	"github.com/specsparse/specsparse/internal/sys/rng"
)

// Comparison is the outcome of Compare.
type Comparison struct {
	bounds.Range
	// Found holds the most extreme ratios that were met.
	Found [2]float64

	opts     Options
	slack    float64 // of the first claims, if the graphs are alike
	g, h     edges.Source
	order    []int32 // the caller's vertex for each of the graphs'; nil if they are the same
	sketches [2]*csr.Graph
	proved   [2]float64
	vectors  [2]vectors
}

const (
	// firstSlack is how far outside the ratios found the bounds are first tried.
	firstSlack = 0.004
	// Graphs with largePair edges get largeSlack instead, and a first search of only so many steps, which
	// usually ends within half of it. That nearly halves the passes.
	largePair, largeSlack, largeSearch = 250_000, 0.012, 30
	// Without a goal, the errors that people ask for then stand in for one: the multiples of 1/roundErrors.
	roundErrors = 20.0
	// widest is the greatest quotient of the two extremes that one factor serves for both.
	widest = 100
)

// Options are what Compare needs beside the graphs.
type Options struct {
	// Goal, if positive, is an error to work harder to certify when the ratios found are within it.
	Goal float64
	// Slack, if positive, is how far each bound may be from the truth, as a share of it. The graphs are
	// then taken to be unlike.
	Slack float64
	// KnownHigh, if positive, is the high extreme, which the caller has proved.
	KnownHigh float64

	Risk   *bounds.Risk
	Key    rng.Key
	OnStep func()
}

// Compare bounds the ratio for any two graphs on the same vertices. A side that cannot be bounded
// gets 0 or +Inf.
func Compare(ctx context.Context, g edges.Source, h *csr.Graph, opts Options) (*Comparison, error) {
	c := &Comparison{Range: bounds.Exact, Found: [2]float64{1, 1}, opts: opts, slack: firstSlack, g: g, h: edges.ForPasses(h), proved: bounds.Nothing}
	if cholesky.NearForest(h) {
		c.sketches[1] = h
	}
	if g.Edges() >= largePair {
		c.slack = largeSlack
	}
	if g.Edges() == 0 && h.M() == 0 {
		return c, nil
	}
	if err := c.bound(ctx, opts.Key); err != nil {
		return nil, err
	}
	c.Range = opts.Risk.Proved(c.proved[bounds.Low], c.proved[bounds.High])
	// Paths in a forest are exact for a hair's difference, and finite where iterations fail.
	if h.N() <= proof.DenseLimit || c.unbounded(bounds.High) || c.unbounded(bounds.Low) || max(c.Found[bounds.High]-1, 1-c.Found[bounds.Low]) < firstSlack {
		low, high, err := support.Bound(ctx, g, h)
		if err != nil {
			return nil, err
		}
		c.Low, c.High = max(c.Low, low), min(c.High, high)
	}
	for side, ratio := range c.Found { // a ratio that was found has rounding errors of its own
		c.Found[side] = min(max(ratio, c.Low), c.High)
	}
	if g.Edges() == 0 {
		c.High, c.Found = math.Inf(1), [2]float64{math.Inf(1), math.Inf(1)}
	}
	return c, nil
}

// CompareGraphs is Compare for two graphs in memory. It first leaves out their faint edges, which
// would slow every pass and hardly move a ratio, and puts neighbours near each other in memory.
func CompareGraphs(ctx context.Context, g, h *csr.Graph, opts Options) (*Comparison, error) {
	budget := 1e-12 * cmp.Or(min(opts.Goal, 1), 1)
	g, lostG, errG := support.Prune(ctx, g, budget)
	h, lostH, errH := support.Prune(ctx, h, budget)
	if err := cmp.Or(errG, errH); err != nil {
		return nil, err
	}
	order := coarsen.LocalOrder(g)
	if order != nil {
		h = h.Renumber(order)
	}
	_, src := edges.Reordered(g, order)
	c, err := Compare(ctx, src, h, opts)
	if err == nil {
		c.Range, c.order = c.Lowered(lostG).Raised(lostH), order
	}
	return c, err
}

func (c *Comparison) sources() [2]edges.Source { return [2]edges.Source{c.g, c.h} }

// sketch returns a sparse stand-in for one of the sources, to be factored.
func (c *Comparison) sketch(ctx context.Context, i int) (*csr.Graph, error) {
	if c.sketches[i] == nil {
		list, err := score.Sketch(ctx, c.sources()[i], c.opts.Key.Sub(uint64(i)))
		if err != nil {
			return nil, err
		}
		c.sketches[i] = csr.FromEdges(c.g.Vertices(), list)
	}
	return c.sketches[i], nil
}

// unbounded reports whether a side has no bound yet, although the components allow one.
func (c *Comparison) unbounded(side int) bool {
	return c.proved[side] == bounds.Nothing[side] && c.vectors[side].piece == nil
}

func (c *Comparison) bound(ctx context.Context, key rng.Key) error {
	// High is infinite if H joins components of G, and Low is zero if H splits one.
	for side, src := range c.sources() {
		piece, err := loosePiece(ctx, src, c.sources()[1-side])
		if err != nil {
			return err
		} else if piece != nil {
			c.vectors[side].piece, c.Found[side] = piece, bounds.Nothing[side]
		}
	}
	if high := c.opts.KnownHigh; high > 0 {
		c.Found[bounds.High], c.proved[bounds.High] = high, high
	}
	if c.unbounded(bounds.High) && c.unbounded(bounds.Low) && c.opts.Slack == 0 {
		if err := c.boundTogether(ctx, key.Sub(2)); err != nil {
			return err
		}
	}
	for side := range c.sketches {
		if c.unbounded(side) {
			if err := c.boundAlone(ctx, side, key.Sub(uint64(3+side))); err != nil {
				return err
			}
		}
	}
	return nil
}

// tolerable is how much a factor may amplify rounding errors.
func (c *Comparison) tolerable() float64 {
	return proof.Tolerable(c.g.Edges()+c.h.Edges(), min(firstSlack, cmp.Or(c.opts.Goal/8, 1)))
}

func (c *Comparison) newPencil(g, h edges.Source, factor *cholesky.Factor) *pencil.Pencil {
	return &pencil.Pencil{G: g, H: h, Factor: factor, OnStep: c.opts.OnStep, Space: new(passes.Multiplier)}
}

// boundTogether bounds both sides at once, if the graphs are alike: with a clustered factor of H if
// that serves, and else with a full factor of their sum.
func (c *Comparison) boundTogether(ctx context.Context, key rng.Key) error {
	exponent, alike, err := c.alignment(ctx)
	if !alike || err != nil {
		return err
	}
	if h, ok := c.h.(*edges.TwoWay); ok && pencil.SuitsClusters(h) {
		factor, err := cholesky.Clustered(ctx, h, c.tolerable(), key.Sub(0))
		if factor != nil {
			alike, err = c.boundWith(ctx, factor, exponent, key.Sub(1))
		}
		if err != nil || !alike || !c.unbounded(bounds.High) && !c.unbounded(bounds.Low) {
			return err
		}
	}
	g, errG := c.sketch(ctx, 0)
	h, errH := c.sketch(ctx, 1)
	if err := cmp.Or(errG, errH); err != nil {
		return err
	}
	sum := g.AppendEdges(nil)
	h.Each(func(_, u, v int32, w float64) { sum = append(sum, csr.Edge{U: u, V: v, W: math.Ldexp(w, exponent)}) })
	factor, err := cholesky.New(ctx, csr.FromEdges(h.N(), sum), c.tolerable(), key.Sub(2))
	if err == nil {
		_, err = c.boundWith(ctx, factor, exponent, key.Sub(3))
	}
	return err
}

// boundWith works on G and 2^exponent·H. It gives up if their extremes turn out far apart.
func (c *Comparison) boundWith(ctx context.Context, factor *cholesky.Factor, exponent int, key rng.Key) (alike bool, err error) {
	p, scale := c.newPencil(c.g, edges.Scaled(c.h, exponent), factor), math.Ldexp(1, exponent)
	p.Widest = widest
	x := p.Start(key.Sub(1))
	claim := func(side int, found [2]pencil.Found, slack float64) float64 {
		// A slack is absolute, unless that is out of proportion to the ratio or to the error.
		sign, ratio := float64(1-2*side), found[side].Ratio
		spread := max(1e-6, found[bounds.High].Ratio-found[bounds.Low].Ratio)
		room := slack * min(max(min(1, scale), ratio/250), 4*ratio, 16*spread)
		if behind := sign * (2*scale - found[bounds.High].Ratio - found[bounds.Low].Ratio); slack == largeSlack {
			room += min(room, max(0, behind)) // which costs no ε, as the other side decides that
		}
		claim := ratio + sign*room
		return c.towardsGoal(side, ratio/scale, claim/scale, slack) * scale
	}
	found, proved, err := c.bracket(ctx, p, x, [2]float64{c.slack, c.slack}, claim, key.Sub(2))
	if err != nil || p.TooWide(found) {
		return false, err
	}
	for side, f := range found {
		c.record(side, p, x, f.Column, f.Ratio/scale, proved[side]/scale)
	}
	return true, nil
}

// alignment returns the power of two that brings H's degrees near G's, and whether there is one.
func (c *Comparison) alignment(ctx context.Context) (exponent int, ok bool, err error) {
	var degrees [2][]float64
	for i, src := range c.sources() {
		survey, err := edges.Measure(ctx, src)
		if err != nil {
			return 0, false, err
		}
		degrees[i] = survey.Degrees
	}
	var shifts []int
	for v, d := range degrees[0] {
		if d > 0 {
			shifts = append(shifts, math.Ilogb(d)-math.Ilogb(degrees[1][v]))
		}
	}
	slices.Sort(shifts)
	exponent = shifts[len(shifts)/2]
	size := max(exponent, -exponent)
	if size <= 2 {
		exponent = 0
	}
	// The weights' unit leaves 60 bits to spare at either end of float64.
	return exponent, size <= 60 && float64(shifts[len(shifts)-1]-shifts[0]) <= math.Log2(widest)+2, nil
}

// towardsGoal pulls a first claim in to the goal, if that lies between it and the ratio found. So a graph that
// was certified for a round error is not reported a hair above it.
func (c *Comparison) towardsGoal(side int, ratio, claim, slack float64) float64 {
	sign := float64(1 - 2*side)
	goal := c.opts.Goal
	if e := sign*(ratio-1) + firstSlack/2; goal == 0 && c.slack == largeSlack && e < 1-1/roundErrors {
		goal = math.Ceil(e*roundErrors) / roundErrors
	}
	if edge := 1 + sign*goal; goal > 0 && slack <= c.slack && sign*(edge-ratio) > 0 && sign*(claim-edge) > 0 {
		return edge
	}
	return claim
}

// boundAlone bounds one side as the greatest ratio of one graph to the other, with a factor of the
// divisor. That problem is well conditioned however unlike the graphs are.
func (c *Comparison) boundAlone(ctx context.Context, side int, key rng.Key) error {
	divisor, dividend := c.sources()[side], c.sources()[1-side]
	// callers turns a ratio of the pair into one of H to G.
	exponent := 0
	callers := func(ratio float64) float64 {
		if side == bounds.High {
			return math.Ldexp(ratio, -exponent)
		}
		return math.Ldexp(1/ratio, exponent)
	}
	if dividend.Edges() == 0 {
		c.Found[side], c.proved[side] = callers(0), min(callers(0), math.MaxFloat64)
		return nil
	}
	sketch, err := c.sketch(ctx, side)
	if err != nil {
		return err
	}
	factor, err := cholesky.ForShape(sketch)(ctx, sketch, c.tolerable(), key.Sub(0))
	if err != nil {
		return err
	}
	p := c.newPencil(divisor, dividend, factor)
	p.HighOnly = true
	x := p.Start(key.Sub(1))
	if exponent, err = normalise(ctx, p, x); err != nil {
		return err
	}
	claim := func(_ int, found [2]pencil.Found, slack float64) float64 {
		ratio := found[bounds.High].Ratio
		loose := ratio * (1 + slack)
		return loose * relative(side, c.towardsGoal(side, callers(ratio), callers(loose), slack), callers(loose))
	}
	// An extreme that stands apart is found at once, and is as quickly bounded closely.
	slack := cmp.Or(c.opts.Slack, firstSlack)
	if !p.ForProof().Small() && c.opts.Slack == 0 {
		before, errBefore := p.Extremes(ctx, x, 30, firstSlack/8)
		after, errAfter := p.Extremes(ctx, x, 9, 0)
		if err := cmp.Or(errBefore, errAfter); err != nil {
			return err
		}
		if after[bounds.High].Ratio < before[bounds.High].Ratio*(1+1e-7) {
			slack /= 256
		}
	}
	found, proved, err := c.bracket(ctx, p, x, [2]float64{bounds.High: slack}, claim, key.Sub(2))
	// The conversion rounds, and may leave the range of float64.
	c.record(side, p, x, found[bounds.High].Column, callers(found[bounds.High].Ratio), math.Nextafter(callers(proved[bounds.High]), bounds.Nothing[side]))
	return err
}

// relative is the factor that takes a ratio of the pair for one side from that of b to that of a.
func relative(side int, a, b float64) float64 {
	if a == b {
		return 1
	} else if side == bounds.High {
		return a / b
	}
	return b / a
}

// record keeps what a pair has shown about one side.
func (c *Comparison) record(side int, p *pencil.Pencil, x kernel.Block, column int, found, bound float64) {
	c.vectors[side], c.proved[side] = vectors{factor: p.Factor, x: x, column: column}, bound
	if c.Found[side] = found; math.IsNaN(found) {
		c.Found[side] = bounds.Nothing[1-side]
	}
}
