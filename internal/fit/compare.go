package fit

import (
	"context"

	"github.com/specsparse/specsparse/internal/fit/cutsearch"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/linalg/bounds"
	"github.com/specsparse/specsparse/internal/linalg/certify"
)

// Measured returns h, whose weights are in the source's unit, with whatever error it has.
func (p *Problem) Measured(ctx context.Context, h *csr.Graph) (*Outcome, error) {
	out, h := p.rounded(h)
	if p.Unchecked {
		return out, nil
	}
	c, err := certify.Compare(ctx, p.Source, h, certify.Options{
		Goal: p.Epsilon, Risk: p.Risk, Key: p.Key.Sub(keyRaw), OnStep: edges.Counter("certifying", p.Progress),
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

// rounded returns the outcome with h in the caller's unit, and what that is in the source's.
func (p *Problem) rounded(h *csr.Graph) (*Outcome, *csr.Graph) {
	if p.Unit == 0 {
		return &Outcome{Graph: h}, h
	}
	out := h.MapWeights(p.Unit.Out)
	return &Outcome{Graph: out}, out.MapWeights(p.Unit.In)
}

// centre scales a certified outcome to the least error, unless its weights are near the ends of float64.
func (p *Problem) centre(out *Outcome) {
	if p.Unit == 0 {
		out.Graph, *out.Bounds = Centred(out.Graph, *out.Bounds)
	}
}

// Centred returns h times the factor that gives the least error, with bounds that allow for the rounding.
func Centred(h *csr.Graph, b bounds.Range) (*csr.Graph, bounds.Range) {
	if scale := b.Centring(); scale > 0 {
		h = h.MapWeights(func(w float64) float64 { return w * scale })
		b.Low, b.High = b.Low*scale*(1-nearOne), b.High*scale*(1+nearOne)
	}
	return h, b
}
