package report

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/sys/phrase"
)

// profile is what the tables and histograms need of one graph.
type profile struct {
	neighbors, degrees []float64 // each vertex's edges: their number and their total weight
	weights            []float64 // of the edges; a single 1 stands for any number of them
	components         int
}

// newProfile returns nil for a nil graph.
func newProfile(ctx context.Context, g *csr.Graph) (*profile, error) {
	if g == nil {
		return nil, nil
	}
	src := edges.InMemory(g)
	weighted, err := edges.Measure(ctx, src)
	if err != nil {
		return nil, err
	}
	counted, err := edges.Measure(ctx, src.WithWeights(nil))
	if err != nil {
		return nil, err
	}
	p := &profile{neighbors: counted.Degrees, degrees: weighted.Degrees}
	if _, _, p.weights = g.Rows(); p.weights == nil && g.M() > 0 {
		p.weights = []float64{1}
	}
	_, p.components = g.Components()
	return p, nil
}

func sizes(in *Input, graphs *pair, g, h *profile) []row {
	const none = "–"
	span := func(values []float64, out func(float64) float64) string {
		if len(values) == 0 {
			return none
		}
		return briefRange(out(slices.Min(values)), out(slices.Max(values)))
	}
	weight := func(w float64) float64 {
		if w == 0 {
			return 0
		}
		return graphs.unit.Out(w)
	}
	rows := []row{{"Edges", phrase.Grouped(in.edgesOfG()), phrase.Grouped(in.H.NumEdges())}}
	add := func(label string, figure func(*profile) string) {
		r := row{label, "not known", figure(h)}
		if g != nil {
			r.G = figure(g)
		}
		rows = append(rows, r)
	}
	add("Components", func(p *profile) string { return phrase.Grouped(p.components) })
	add("Isolated vertices", func(p *profile) string {
		return phrase.Grouped(floats.Count(func(d float64) bool { return d == 0 }, p.neighbors))
	})
	add("Edges at a vertex", func(p *profile) string { return span(p.neighbors, func(d float64) float64 { return d }) })
	add("Weighted degree", func(p *profile) string { return span(p.degrees, weight) })
	add("Edge weight", func(p *profile) string { return span(p.weights, weight) })
	add("Total weight", func(p *profile) string {
		total := 0.0
		for _, d := range p.degrees {
			total += d / 2
		}
		return brief(weight(total))
	})
	return rows
}

const bins = 36

func histograms(graphs *pair, g, h *profile) []*chart {
	if g == nil {
		g = &profile{}
	}
	charts := []*chart{
		histogram("Edges at a vertex", "vertices", math.Log10, g.neighbors, h.neighbors),
		histogram("Edge weight", "edges", graphs.log, g.weights, h.weights),
		histogram("Weighted degree", "vertices", graphs.log, g.degrees, h.degrees),
	}
	return slices.DeleteFunc(charts, func(c *chart) bool { return c == nil })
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
