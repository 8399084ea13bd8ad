package certify

import (
	"context"
	"math"
	"slices"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/linalg/bounds"
	"github.com/specsparse/specsparse/internal/linalg/kernel"
	"github.com/specsparse/specsparse/internal/linalg/pencil"
	"github.com/specsparse/specsparse/internal/linalg/proof"
	"github.com/specsparse/specsparse/internal/sys/rng"
)

// bracket claims bounds a little outside the ratios found, and moves them out until they are
// certified. It leaves a side at its limit if that fails, or if its slack is 0.
func (c *Comparison) bracket(ctx context.Context, p *pencil.Pencil, x kernel.Block, slack [2]float64, claim func(side int, found [2]pencil.Found, slack float64) float64, key rng.Key) (found [2]pencil.Found, proved [2]float64, err error) {
	if p.ForProof().Small() {
		if found, proved, err = p.Exact(ctx, x); err != nil || proved != bounds.Nothing || p.Widest > 0 {
			return found, proved, err
		}
	}
	const attempts, steps, mostSlack = 16, 2000, 8
	proved, searchSteps, tolerance := bounds.Nothing, 120, max(firstSlack, slack[bounds.High])/8
	if slack[bounds.Low] == largeSlack {
		searchSteps, tolerance = largeSearch, firstSlack/8
	}
	for attempt := 0; attempt < attempts && slack != [2]float64{}; attempt++ {
		if found, err = p.Extremes(ctx, x, searchSteps, tolerance); err != nil || p.TooWide(found) {
			break
		}
		trial := bounds.Nothing
		for side := range trial {
			if slack[side] > 0 {
				trial[side] = claim(side, found, slack[side])
			}
		}
		var verdicts [2]proof.Verdict
		if verdicts, err = p.ForProof().Certify(ctx, trial, x, proof.StepsFor(p.Factor, firstSlack), c.opts.Risk, key); err != nil {
			break
		}
		for side, verdict := range verdicts {
			switch {
			case slack[side] == 0:
			case verdict == proof.Certified:
				proved[side], slack[side] = trial[side], 0
			case slack[side] > mostSlack || verdict == proof.Undecided && p.Factor.Clustered():
				slack[side] = 0
			case verdict == proof.Undecided:
				slack[side] *= 8
			case attempt >= 4:
				slack[side] *= 2
			}
		}
		searchSteps = min(steps, 2*searchSteps)
	}
	return found, proved, err
}

// normalise multiplies H by a power of two that brings the highest ratio near enough to 1, and returns the
// exponent. The vectors must be random, as from Start.
func normalise(ctx context.Context, p *pencil.Pencil, x kernel.Block) (exponent int, err error) {
	// The edge with the most energy gives the ratio to within a factor of the edge count.
	lanes := slices.Repeat([]int{math.MinInt32}, p.H.Lanes())
	err = p.Factor.EachDistance(ctx, p.H, x, func(lane int, e csr.Edge, squares [2]float64) {
		lanes[lane] = max(lanes[lane], math.Ilogb(e.W)+math.Ilogb(squares[0]+squares[1]))
	})
	if err != nil {
		return 0, err
	}
	h := p.H
	exponent = unlessSmall(-slices.Max(lanes))
	p.H = edges.Scaled(h, exponent)
	found, err := p.Extremes(ctx, x, 4, 0)
	if ratio := found[bounds.High].Ratio; ratio > 0 && ratio < math.Inf(1) {
		exponent = unlessSmall(exponent - math.Ilogb(ratio))
	}
	p.H = edges.Scaled(h, exponent)
	return exponent, err
}

// unlessSmall drops an exponent that would save few digits, as passes over a scaled graph are slow.
func unlessSmall(exponent int) int {
	if max(exponent, -exponent) <= 12 {
		return 0
	}
	return exponent
}
