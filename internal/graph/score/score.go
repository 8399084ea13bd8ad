// Package score joins ESTIMATE to the sampler, so that neither knows of the other. It builds no
// distance oracle of its own, so a verifier can use it.
package score

import (
	"context"
	"math"
	"slices"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/graph/estimate"
	"github.com/specsparse/specsparse/internal/graph/sample"
	"github.com/specsparse/specsparse/internal/sys/rng"
)

// An edge with this share of an end's degree is all but certain to be kept for its floor alone.
// Leaving it unscored spares the oracles of a large sparse graph, which cost more than all the rest.
const sureShare = 0.25

type estimator interface {
	Estimate(ctx context.Context, list []csr.Edge, out []float64) error
	BatchSize() int
	Ceilings() (groups []int32, ceilings []float64)
}

// Robust scores edges by ESTIMATE. Across a thin cut of total weight W the resistance is about 1/W,
// and at the default δ = 1/2, q is ln 2/W, so q̂ serves as a resistance as it is.
//
// With p.OnlyNotable, a score that is not notable, as estimate.IsNotable has it, is given as 0.
func Robust(ctx context.Context, src edges.Source, survey *edges.Survey, p estimate.Params) (*sample.Scores, error) {
	var e estimator
	var err error
	if p.OnlyNotable && math.IsInf(p.Kappa, 1) {
		e, err = estimate.NewNotable(ctx, src, survey, p)
	} else {
		e, err = estimate.New(ctx, src, survey, p)
	}
	if err != nil {
		return nil, err
	}
	of := func(ctx context.Context, batch []csr.Edge, out []float64) error {
		sure := func(x csr.Edge) bool { return x.W >= sureShare*min(survey.Degrees[x.U], survey.Degrees[x.V]) }
		asked := batch
		if slices.ContainsFunc(batch, sure) {
			asked = slices.DeleteFunc(slices.Clone(batch), sure)
		}
		err := e.Estimate(ctx, asked, out[:len(asked)])
		for i, next := len(batch)-1, len(asked)-1; i > next; i-- {
			if out[i] = 0; !sure(batch[i]) {
				out[i], next = out[next], next-1
			}
		}
		for i, x := range batch {
			if p.OnlyNotable && out[i] > 0 && !estimate.IsNotable(out[i], survey.Degrees[x.U], survey.Degrees[x.V]) {
				out[i] = 0
			}
		}
		return err
	}
	s := &sample.Scores{Of: of, Batch: e.BatchSize()}
	if s.Groups, s.Ceilings = e.Ceilings(); p.OnlyNotable {
		s.Least = estimate.NotableFactor
	}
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
	return SketchWith(ctx, src, sketchOversampling, key)
}

// SketchWith is Sketch with about c edges a vertex, however sparse src is.
func SketchWith(ctx context.Context, src edges.Source, c float64, key rng.Key) ([]csr.Edge, error) {
	survey, err := edges.Measure(ctx, src)
	if err != nil {
		return nil, err
	}
	s, err := Sample(ctx, src, survey, c, 2*c, key)
	if err != nil {
		return nil, err
	}
	for i, w := range s.Weights() {
		s.Edges[i].W = w
	}
	return s.Edges, nil
}

// Sample draws about c edges a vertex with src's components, from a pool of about reach. It takes three
// passes, or a few more where the graph nearly falls apart.
func Sample(ctx context.Context, src edges.Source, survey *edges.Survey, c, reach float64, key rng.Key) (*sample.Sample, error) {
	scores, err := Robust(ctx, src, survey, estimate.Params{Kappa: math.Inf(1), OnlyNotable: true, Key: key.Sub(0)})
	if err != nil {
		return nil, err
	}
	pool, err := sample.NewPool(ctx, src, survey.Degrees, scores, reach, key.Sub(1))
	if err != nil {
		return nil, err
	}
	return pool.Select(c), nil
}
