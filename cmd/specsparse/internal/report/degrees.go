package report

import (
	"context"
	"slices"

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
