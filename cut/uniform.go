package cut

import (
	"context"
	"math"
	"slices"

	"github.com/specsparse/specsparse/internal/fit"
	"github.com/specsparse/specsparse/internal/graph/connectivity"
	"github.com/specsparse/specsparse/internal/graph/csr"
)

// byUniform is Karger's sampling: λ is the minimum cut of the edge's component. No strength is below
// that, so the constant of Benczúr and Karger serves.
func byUniform(ctx context.Context, job *fit.Job, opts *Options) (*fit.Result, error) {
	g := job.Graph
	cuts, err := leastCuts(ctx, g, opts.Raw)
	if err != nil {
		return nil, err
	}
	labels, _ := g.Components()
	estimates := make([]float64, g.M())
	g.Each(func(id, u, _ int32, _ float64) { estimates[id] = 1 / cuts[labels[u]] })
	return sampleBy(ctx, job, opts, listed(estimates), strengthConstant)
}

// leastCuts returns each component's minimum cut, or else an underestimate by a constant factor. The
// exact value can take n scans of the graph. It is the least strength of an edge, and strengths can be
// estimated in a few.
func leastCuts(ctx context.Context, g *csr.Graph, exact bool) ([]float64, error) {
	if exact {
		cuts, _, err := connectivity.MinCuts(ctx, g)
		return cuts, err
	}
	strengths, err := connectivity.EstimateStrengths(ctx, g)
	if err != nil {
		return nil, err
	}
	labels, components := g.Components()
	cuts := slices.Repeat([]float64{math.Inf(1)}, components)
	g.Each(func(id, u, _ int32, _ float64) { cuts[labels[u]] = min(cuts[labels[u]], strengths[id]) })
	return cuts, nil
}
