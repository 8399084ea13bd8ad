package report

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/specsparse/specsparse/internal/sys/phrase"
)

// The plotting area within a chart's 360 by 236 units. The template's frame has the same numbers.
const left, right, top, bottom = 46, 350, 22, 198

// A chart is paths over two axes.
type chart struct {
	Title, YLabel, XLabel string
	XTicks, YTicks        []label
	Layers                []layer
	Legend                []key

	x, y axis
}

type label struct{ At, Text string }

// A layer is an SVG path and its CSS classes.
type layer struct{ Class, Path string }

// A key is an entry of a legend.
type key struct{ Class, Text string }

// Swatch returns the path of the entry's sample.
func (k key) Swatch() string {
	switch kind, _, _ := strings.Cut(k.Class, " "); kind {
	case "line":
		return "M0 7h14"
	case "dots":
		return "M2 9h0M7 7h0M12 5h0"
	}
	return "M1 1h12v12H1z"
}

func newChart(title, yLabel, xLabel string, x, y axis) *chart {
	c := &chart{Title: title, YLabel: yLabel, XLabel: xLabel, x: x, y: y}
	for _, t := range x.ticks {
		c.XTicks = append(c.XTicks, label{fmt.Sprintf("%.1f", c.left(t.value)), t.label})
	}
	for _, t := range y.ticks {
		c.YTicks = append(c.YTicks, label{fmt.Sprintf("%.1f", c.top(t.value)), t.label})
	}
	return c
}

func (c *chart) left(x float64) float64 { return left + (right-left)*c.x.share(x) }
func (c *chart) top(y float64) float64  { return bottom - (bottom-top)*c.y.share(y) }

func (c *chart) add(k key, path string) {
	c.Layers, c.Legend = append(c.Layers, layer{k.Class, path}), append(c.Legend, k)
}

type point struct{ x, y float64 }

// line returns the path through some points.
func (c *chart) line(points ...point) string {
	var path strings.Builder
	path.WriteByte('M')
	for _, p := range points {
		fmt.Fprintf(&path, "%.1f %.1f ", c.left(p.x), c.top(p.y))
	}
	return path.String()
}

// dots returns a path that round line caps turn into a dot at each point.
func (c *chart) dots(points ...point) string {
	var path strings.Builder
	for _, p := range points {
		path.WriteString(c.line(p) + "h0")
	}
	return path.String()
}

// An axis is a range with ticks. The values of a logarithmic one are logarithms.
type axis struct {
	lo, hi float64
	ticks  []tick
}

type tick struct {
	value float64
	label string
}

// share returns where a value lies, from 0 to 1. What is outside the range goes to its edge.
func (a axis) share(value float64) float64 { return min(1, max(0, (value-a.lo)/(a.hi-a.lo))) }

// multiples returns those of the least round step that leaves at most six in a range.
func multiples(lo, hi, minStep float64) (values []float64) {
	step := math.Pow10(int(math.Floor(math.Log10((hi - lo) / 6))))
	for _, factor := range []float64{1, 2, 5, 10} {
		if (hi-lo)/(step*factor) < 6 || factor == 10 {
			step = max(minStep, step*factor)
			break
		}
	}
	for k := math.Ceil(lo / step); k*step <= hi; k++ {
		values = append(values, k*step+0) // adding 0 turns −0 into 0
	}
	return values
}

func linearAxis(lo, hi float64) axis {
	a := axis{lo: lo, hi: hi}
	for _, v := range multiples(lo, hi, 0) {
		a.ticks = append(a.ticks, tick{v, brief(v)})
	}
	return a
}

// countAxis runs from 1 to n.
func countAxis(n int) axis {
	margin := max(0.5, 0.015*float64(n))
	a := axis{lo: 1 - margin, hi: float64(n) + margin}
	for _, v := range multiples(1, max(float64(n), 1.5), 1) {
		a.ticks = append(a.ticks, tick{v, phrase.Grouped(int(v))})
	}
	return a
}

// logAxis covers the logarithms from lo to hi, with a margin and at least two ticks.
func logAxis(lo, hi float64) axis {
	margin := max(0.04*(hi-lo), (0.8-(hi-lo))/2)
	a := axis{lo: lo - margin, hi: hi + margin}
	mantissas := []float64{1}
	if a.hi-a.lo < 2.4 {
		mantissas = []float64{1, 2, 5}
	}
	for _, exponent := range multiples(a.lo-0.7, a.hi, 1) {
		for _, m := range mantissas {
			t := tick{exponent + math.Log10(m), fmt.Sprintf("%ge%d", m, int(exponent))}
			if math.Abs(exponent) <= 3 {
				t.label = brief(m * math.Pow10(int(exponent)))
			}
			if t.value >= a.lo && t.value <= a.hi {
				a.ticks = append(a.ticks, t)
			}
		}
	}
	return a
}

// brief writes a number that is no bound, to three digits or as a whole number.
func brief(x float64) string {
	switch {
	case math.IsInf(x, 1):
		return "∞"
	case x >= 100 && x < 1e9:
		return phrase.Grouped(int(math.Round(x)))
	}
	return strings.NewReplacer("e+0", "e", "e+", "e", "e-0", "e-").Replace(strconv.FormatFloat(x, 'g', 3, 64))
}

// briefRange writes two such numbers, or one if they would read the same.
func briefRange(lo, hi float64) string {
	if brief(lo) == brief(hi) {
		return brief(lo)
	}
	return brief(lo) + " to " + brief(hi)
}
