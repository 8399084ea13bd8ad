package fit

import (
	"context"
	"math"

	"github.com/specsparse/specsparse/internal/fit/cutsearch"
	"github.com/specsparse/specsparse/internal/linalg/bounds"
)

const (
	// searchMargin is the share of ε that is left for cuts that the search does not find.
	searchMargin = 0.07
	// quickSearchShare is about how much of a thorough search's error a quick one finds.
	quickSearchShare = 0.98
	// cutShare is about how much of the spectral error shows in a cut.
	cutShare = 0.78
)

// cutLimit is the most error that the worst cut found may have.
func (f *fitter) cutLimit() float64 {
	if f.Source.Vertices() <= cutsearch.ExactLimit {
		return f.Epsilon * (1 - 1e-9)
	}
	return f.Epsilon * (1 - searchMargin)
}

func (f *fitter) searchCuts(ctx context.Context, t *trial, effort cutsearch.Effort) (err error) {
	f.turnTo(t, "searching cuts")
	f.pair.OnStep()
	h := t.Graph(f.Source.Vertices(), t.weights)
	t.cuts, err = f.Searcher.Search(ctx, h, f.pair.Guides(t.x), t.cuts, effort, f.Key.Sub(keySearch).Sub(uint64(f.passes)))
	return err
}

// concludeBySearch searches thoroughly, and centres the ratios of the cuts found on 1.
func (f *fitter) concludeBySearch(ctx context.Context, t *trial, limit float64) (*Outcome, error) {
	if err := f.searchCuts(ctx, t, cutsearch.Thorough); err != nil {
		return nil, err
	}
	if !math.IsInf(limit, 1) && t.error() > f.cutLimit() {
		return nil, nil
	}
	low, high := t.cuts.Cuts[bounds.Low].Ratio(), t.cuts.Cuts[bounds.High].Ratio()
	f.rescale(t, low, high)
	for side := range t.cuts.Cuts {
		t.cuts.Cuts[side].H *= 2 / (low + high)
	}
	out := f.outcome(t.Sample, t.weights, nil)
	out.Cuts = t.cuts
	return out, nil
}
