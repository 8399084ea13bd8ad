package cut

import (
	"context"

	"github.com/specsparse/specsparse/internal/fit"
	"github.com/specsparse/specsparse/internal/graph/connectivity"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/wgraph"
)

// strengthConstant is Benczúr and Karger's 16(d+2), for a failure probability of n^−d with d = 1.
const strengthConstant = 48

// byStrength is Benczúr-Karger sampling: λ is an underestimate of the edge's strength.
func byStrength(ctx context.Context, job *fit.Job, opts *Options) (*fit.Result, error) {
	estimates, err := connectivity.EstimateStrengths(ctx, job.Graph)
	if err != nil {
		return nil, err
	}
	for id, strength := range estimates {
		estimates[id] = 1 / strength
	}
	return sampleBy(ctx, job, opts, estimates, strengthConstant)
}

// exactStrengthVertices bounds the number of minimum cuts that exact strengths take, and their size.
const exactStrengthVertices = 256

// Strengths returns the strength of every edge, by edge id: the largest minimum cut of any subgraph
// that holds the edge (Benczúr and Karger, "Approximating s-t minimum cuts in Õ(n²) time", 1996). An
// edge of weight zero gets 0.
//
// For a graph of at most 256 vertices the values are exact, from repeated minimum cuts, and
// Σ w/strength ≤ n−1. For a larger one they are estimates, and exact is false. An estimate is never
// above the strength, nor more than 3.125 times below it. Estimating takes O(log log(n·w_max/w_min))
// rounds, each usually a few scans like that of [ForestIndices].
func Strengths(ctx context.Context, g *wgraph.Graph) (strengths []float64, exact bool, err error) {
	graphs, unit, err := edges.Conductances(g)
	if err != nil {
		return nil, false, err
	}
	compute := connectivity.EstimateStrengths
	if exact = g.NumVertices() <= exactStrengthVertices; exact {
		compute = connectivity.ExactStrengths
	}
	if strengths, err = compute(ctx, graphs[0]); err != nil {
		return nil, false, err
	}
	return byCallersID(g, inCallersUnit(unit, strengths)), exact, nil
}
