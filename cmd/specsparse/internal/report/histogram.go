package report

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

const bins = 36

func histograms(graphs *pair, g, h *profile) (charts []*chart) {
	if g == nil {
		g = &profile{}
	}
	for _, c := range []*chart{
		histogram("Edges at a vertex", "vertices", math.Log10, g.neighbors, h.neighbors),
		histogram("Edge weight", "edges", graphs.log, g.weights, h.weights),
		histogram("Weighted degree", "vertices", graphs.log, g.degrees, h.degrees),
	} {
		if c != nil {
			charts = append(charts, c)
		}
	}
	return charts
}

// histogram shows the positive values of G and H over one logarithmic axis. It is nil if there are none.
func histogram(title, of string, log func(float64) float64, g, h []float64) *chart {
	lo, hi := math.Inf(1), 0.0
	for _, values := range [][]float64{g, h} {
		for _, x := range values {
			if x > 0 && (x < lo || x > hi) {
				lo, hi = min(lo, x), max(hi, x)
			}
		}
	}
	if hi == 0 {
		return nil
	}
	x := logAxis(log(lo), log(hi))
	shares := [2][]float64{bin(g, log, x), bin(h, log, x)}
	y := linearAxis(0, 1.05*max(slices.Max(shares[0]), slices.Max(shares[1])))
	for i := range y.ticks {
		y.ticks[i].label = brief(100*y.ticks[i].value) + "%"
	}
	c := newChart(title, "share of "+of, "logarithmic scale", x, y)
	for i, series := range []key{{"bars g", "G"}, {"bars h", "H"}} {
		if slices.Max(shares[i]) == 0 {
			continue
		}
		var path strings.Builder
		for b, share := range shares[i] {
			if share > 0 { // a bar is tall enough to see, however few it stands for
				fmt.Fprintf(&path, "M%.1f %dV%.1fh%.1fV%dz", left+float64(b)*(right-left)/bins, bottom,
					min(c.top(share), bottom-1.5), float64(right-left)/bins-1, bottom)
			}
		}
		c.add(series, path.String())
	}
	return c
}

// bin returns the share of all values that falls in each part of an axis.
func bin(values []float64, log func(float64) float64, x axis) []float64 {
	shares := make([]float64, bins)
	for _, v := range values {
		if v > 0 {
			shares[min(bins-1, int(bins*x.share(log(v))))]++
		}
	}
	for b := range shares {
		shares[b] /= float64(max(1, len(values)))
	}
	return shares
}
