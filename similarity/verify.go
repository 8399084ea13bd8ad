package similarity

import (
	"cmp"
	"context"
	"slices"

	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/linalg/bounds"
	"github.com/specsparse/specsparse/internal/linalg/certify"
	"github.com/specsparse/specsparse/internal/sys/rng"
	"github.com/specsparse/specsparse/laplacian"
	"github.com/specsparse/specsparse/wgraph"
)

// Verify is [laplacian.Verify] for an implied graph, in one to three hundred passes over its pairs.
// The option Cuts is an error, as that search needs every edge at hand.
func Verify(ctx context.Context, g *Graph, h *wgraph.Graph, opts *laplacian.VerifyOptions) (*laplacian.Report, error) {
	opts = cmp.Or(opts, &laplacian.VerifyOptions{})
	switch {
	case g == nil || h == nil:
		return nil, &wgraph.ArgumentError{Name: "graph", Value: nil, Want: "a graph"}
	case h.NumVertices() != g.NumVertices():
		return nil, &wgraph.ArgumentError{Name: "vertex count of h", Value: h.NumVertices(), Want: "the number of rows"}
	case opts.Cuts:
		return nil, &wgraph.ArgumentError{Name: "cuts", Value: true, Want: "left out for a graph that a kernel implies; the certified ε bounds every cut too"}
	case !(opts.Epsilon >= 0):
		return nil, &wgraph.ArgumentError{Name: "epsilon", Value: opts.Epsilon, Want: "positive"}
	}
	g, err := g.screened(ctx, cmp.Or(min(opts.Epsilon, 0.01), 0.01), opts.Progress)
	if err != nil {
		return nil, err
	}
	graphs, unit, err := edges.ConductancesBeside(g.source.survey.MinWeight, slices.Max(append([]float64{0}, g.source.survey.Degrees...)), renumbered(h, g.order))
	if err != nil {
		return nil, err
	}
	c, err := certify.Compare(ctx, edges.Scaled(g.source, int(unit)), graphs[0], certify.Options{
		Goal: max(0, opts.Epsilon-4*g.inexact), Risk: bounds.NewRisk(0), Key: rng.New(opts.Seed, "verify"), OnStep: edges.Counter("certifying", opts.Progress),
	})
	if err != nil {
		return nil, err
	}
	r := &laplacian.Report{Bounds: laplacian.Bounds(*new(g.allowing(c.Range)).Public())}
	err = certify.Witnesses(ctx, c, &r.High, &r.Low)
	for _, w := range []*laplacian.Witness{&r.High, &r.Low} {
		w.Vector = permuted(w.Vector, g.places())
		for i := 0; g.order != nil && i < len(w.Vertices); i++ {
			w.Vertices[i] = int(g.order[w.Vertices[i]])
		}
	}
	// A witness shows only what would be left of its ratio against the exact weights.
	r.High.Ratio, r.Low.Ratio = r.High.Ratio*(1-g.inexact), r.Low.Ratio/(1-g.inexact)
	return r, err
}
