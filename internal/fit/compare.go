package fit

import (
	"context"

	"github.com/specsparse/specsparse/internal/fit/cutsearch"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/linalg/certify"
)

// Measured returns h, whose weights are in the source's unit, with whatever error it has.
func (p *Problem) Measured(ctx context.Context, h *csr.Graph) (*Outcome, error) {
	out := &Outcome{Graph: h}
	if p.Unit != 0 {
		out.Graph = h.MapWeights(p.Unit.Out)
		h = out.Graph.MapWeights(p.Unit.In)
	}
	if p.Unchecked {
		return out, nil
	}
	c, err := certify.Compare(ctx, p.Source, h, certify.Options{
		Goal: p.Epsilon, Risk: p.Risk, Key: p.Key.Sub(keyRaw), Sketch: p.Sketch, OnStep: edges.Counter("certifying", p.Progress),
	})
	if err != nil {
		return nil, err
	}
	if p.Searcher != nil {
		out.Cuts, err = p.Searcher.Search(ctx, h, c.Guides(), nil, cutsearch.Thorough, p.Key.Sub(keySearch))
		return out, err
	}
	out.Bounds = &c.Range
	return out, nil
}
