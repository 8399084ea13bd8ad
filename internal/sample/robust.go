package sample

import (
	"context"
	"math"

	"github.com/specsparse/specsparse/internal/csr"
	"github.com/specsparse/specsparse/internal/edges"
	"github.com/specsparse/specsparse/internal/estimate"
	"github.com/specsparse/specsparse/internal/rng"
)

// Robust scores edges by ESTIMATE with δ = 1/2. Across a thin cut of total weight W the resistance
// is about 1/W and q is ln 2/W, so q̂ serves as a resistance as it is.
func Robust(ctx context.Context, src edges.Source, survey *edges.Survey, kappa float64, key rng.Key) (*Scores, error) {
	e, err := estimate.New(ctx, src, survey, estimate.Params{Kappa: kappa, Delta: 0.5, Repetitions: estimate.DefaultRepetitions, Key: key})
	if err != nil {
		return nil, err
	}
	s := &Scores{Of: e.Estimate, Batch: e.BatchSize()}
	s.Groups, s.Ceilings = e.Ceilings()
	return s, nil
}

// sketchOversampling gives an error of about 0.6, which is as good as the factor made from it.
const sketchOversampling = 5

// Sketch returns the edges of a sparse graph with src's components and roughly its Laplacian, to
// build a preconditioner from. A sparse src is its own sketch.
func Sketch(ctx context.Context, src edges.Source, key rng.Key) ([]csr.Edge, error) {
	if src.Edges() <= max(1<<15, 3*sketchOversampling*int64(src.Vertices())) {
		return edges.Load(ctx, src)
	}
	survey, err := edges.Measure(ctx, src)
	if err != nil {
		return nil, err
	}
	scores, err := Robust(ctx, src, survey, math.Inf(1), key.Sub(0))
	if err != nil {
		return nil, err
	}
	pool, err := NewPool(ctx, src, survey.Degrees, scores, 2*sketchOversampling, key.Sub(1))
	if err != nil {
		return nil, err
	}
	s := pool.Select(sketchOversampling)
	for i, w := range s.Weights() {
		s.Edges[i].W = w
	}
	return s.Edges, nil
}
