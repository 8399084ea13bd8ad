package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/specsparse/specsparse/internal/linalg/eigen"
	"github.com/specsparse/specsparse/internal/sys/phrase"
)

const (
	maxDots  = 1000 // of more pairs than this, a chart shows a selection
	maxRatio = 4    // the top of the chart of ratios
)

// denseLimit is the size of the largest single component whose eigenvalues are all computed.
const denseLimit = 700

// A spectrum is what the charts of eigenvalues show. If there is no G, both lists are of H.
type spectrum struct{ eigen.Spectra }

// band returns the ε that the charts shade and its name, or 0.
func band(in *Input) (float64, string) {
	switch {
	case in.G == nil:
	case in.Asked > 0 && !math.IsInf(in.Asked, 1):
		return in.Asked, fmt.Sprintf("±%g asked", in.Asked)
	case in.Bounds != nil && in.Bounds.Epsilon < 1:
		return in.Bounds.Epsilon, "±" + phrase.Above(in.Bounds.Epsilon)
	}
	return 0, ""
}

// shown returns the pairs to plot: all, or the lowest and highest ratio of each stretch.
func (s *spectrum) shown() (ranks []int) {
	stride := (2*len(s.G) + maxDots - 1) / maxDots
	for first := 0; first < len(s.G); first += stride {
		lo, hi := first, first
		for k := first; k < min(len(s.G), first+stride); k++ {
			if s.ratio(k) < s.ratio(lo) {
				lo = k
			}
			if s.ratio(k) >= s.ratio(hi) {
				hi = k
			}
		}
		ranks = append(ranks, min(lo, hi), max(lo, hi))
	}
	return slices.Compact(ranks)
}

func (s *spectrum) ratio(k int) float64 { return s.H[k] / s.G[k] }

func (s *spectrum) noun() string {
	if s.Exact {
		return "eigenvalue"
	}
	return "Ritz value"
}

const rankLabel = "rank, from large parts to single vertices"

func (s *spectrum) charts(in *Input, graphs *pair) []*chart {
	if len(s.G) == 0 {
		return nil
	}
	if in.G == nil {
		return []*chart{s.values(in, graphs)}
	}
	return []*chart{s.values(in, graphs), s.ratios(in)}
}

// values charts both spectra, with the band around G's.
func (s *spectrum) values(in *Input, graphs *pair) *chart {
	epsilon, name := band(in)
	up, down := math.Log10(1+epsilon), math.Log10(max(0, 1-epsilon))
	x := countAxis(len(s.G))
	lo, hi := math.Inf(1), math.Inf(-1)
	var g, h []point
	for _, k := range s.shown() {
		a, b := graphs.log(s.G[k]), graphs.log(s.H[k])
		g, h = append(g, point{float64(k + 1), a}), append(h, point{float64(k + 1), b})
		if lo, hi = min(lo, a+max(down, -1)), max(hi, a+up, b); s.H[k] > 0 {
			lo = min(lo, b)
		}
	}
	if len(g) == 1 {
		g = []point{{x.lo, g[0].y}, {x.hi, g[0].y}}
	}
	c := newChart("Laplacian "+s.noun()+"s", "logarithmic scale", rankLabel, x, logAxis(lo, hi))
	if epsilon > 0 {
		outline := make([]point, 2*len(g))
		for i, p := range g {
			outline[i], outline[len(outline)-1-i] = point{p.x, p.y + up}, point{p.x, p.y + down}
		}
		c.add(key{"band", name}, c.line(outline...)+"z")
	}
	if in.G != nil {
		c.add(key{"line g", "G"}, c.line(g...))
	}
	c.add(key{dotClass(len(h)), "H"}, c.dots(h...))
	return c
}

// ratios charts each value of H over that of G, with the band and the certified limits.
func (s *spectrum) ratios(in *Input) *chart {
	epsilon, name := band(in)
	lo, hi := 1-max(epsilon, 0.02), 1+max(epsilon, 0.02)
	var limits []float64
	if b := in.Bounds; b != nil {
		limits = slices.DeleteFunc([]float64{b.LambdaMin, b.LambdaMax}, func(l float64) bool { return l > maxRatio })
	}
	for _, limit := range limits {
		lo, hi = min(lo, limit), max(hi, limit)
	}
	var points []point
	for _, k := range s.shown() {
		points = append(points, point{float64(k + 1), s.ratio(k)})
		lo, hi = min(lo, s.ratio(k)), max(hi, s.ratio(k))
	}
	yLabel := "ratio"
	if hi > maxRatio {
		hi, yLabel = maxRatio, "ratio; those off the scale are drawn at its top"
	}
	x, margin := countAxis(len(s.G)), 0.08*(hi-max(0, lo))
	c := newChart("Ratio of "+s.noun()+"s, H / G", yLabel, rankLabel, x, linearAxis(max(0, lo-margin), hi+margin))
	level := func(y float64) string { return c.line(point{x.lo, y}, point{x.hi, y}) }
	if epsilon > 0 {
		c.add(key{"band", name}, c.line(point{x.lo, 1 - epsilon}, point{x.hi, 1 - epsilon}, point{x.hi, 1 + epsilon}, point{x.lo, 1 + epsilon})+"z")
	}
	if len(limits) > 0 {
		c.add(key{"line limit", "certified"}, level(limits[0])+level(limits[len(limits)-1]))
	}
	c.add(key{"line g", "G"}, level(1))
	c.add(key{dotClass(len(points)), "H"}, c.dots(points...))
	return c
}

func dotClass(dots int) string {
	if dots > 120 {
		return "dots fine h"
	}
	return "dots h"
}

// describe says what the charts show, and what they do not.
func (s *spectrum) describe(in *Input) string {
	text := "Eigenvalues measure how tightly a graph holds together: the lowest between its large parts, the highest around single vertices. "
	switch {
	case len(s.G) == 0 && s.Unresolved == 0:
		return "There is no nonzero eigenvalue to plot."
	case in.G == nil && s.Exact:
		text += "The nonzero eigenvalues of H. G was streamed and is not in memory, so it cannot be set beside them."
	case in.G == nil:
		text += "Ritz values of H in a subspace that reaches across its spectrum; they are not its eigenvalues. G was streamed and is not in memory, so it cannot be set beside them."
	case s.Exact:
		text += "The nonzero eigenvalues of G, each beside the eigenvalue of H of the same rank, from a dense solve."
	default:
		text += "The graphs are too large for a dense solve. These are Ritz values: the eigenvalues of both Laplacians within one subspace, which reaches across the spectrum of G."
	}
	if in.G != nil && len(s.G) > 0 {
		lo, hi := math.Inf(1), 0.0
		for k := range s.G {
			lo, hi = min(lo, s.ratio(k)), max(hi, s.ratio(k))
		}
		text += " Their ratio is " + briefRange(lo, hi) + ". That illustrates the error and does not bound it: the hardest test can be further out."
	}
	if len(s.shown()) < len(s.G) {
		text += " Of " + phrase.Grouped(len(s.G)) + " values, those with the most extreme ratios in each stretch are drawn."
	}
	if s.Unresolved > 0 {
		text += " Values too small beside the largest to compute are left out: " + phrase.Grouped(s.Unresolved) + "."
	}
	return text
}
