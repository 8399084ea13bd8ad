package fit

import (
	"context"

	"github.com/specsparse/specsparse/internal/csr"
	"github.com/specsparse/specsparse/internal/cutsearch"
	"github.com/specsparse/specsparse/internal/edges"
	"github.com/specsparse/specsparse/internal/pencil"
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
	c, err := pencil.Compare(ctx, p.Source, h, p.Epsilon, p.Risk, p.Key.Sub(keyRaw), edges.Counter("certifying", p.Progress))
	if err != nil {
		return nil, err
	}
	if p.Searcher != nil {
		out.Cuts, err = p.Searcher.Search(ctx, h, c.Guides(), nil, cutsearch.Thorough, p.Key.Sub(keySearch))
		return out, err
	}
	out.Bounds = &c.Bounds
	return out, nil
}
