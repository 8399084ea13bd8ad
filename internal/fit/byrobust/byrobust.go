// Package byrobust is the default method, for graphs in memory and on disk alike: it samples edges
// by their robust connectivity.
package byrobust

import (
	"context"
	"math"

	"github.com/specsparse/specsparse/internal/fit"
	"github.com/specsparse/specsparse/internal/graph/estimate"
	"github.com/specsparse/specsparse/internal/graph/score"
	"github.com/specsparse/specsparse/internal/sys/rng"
	"github.com/specsparse/specsparse/oracle"
	"github.com/specsparse/specsparse/wgraph"
)

// Method scores the job's edges.
func Method(ctx context.Context, job *fit.Job, params estimate.Params) (fit.Method, error) {
	// A finite κ adds only light shortcuts between distant places, which a check finds too, and on a
	// long sparse graph its oracles are dear. See bench/results.md.
	if params.Kappa == 0 && !job.Unchecked {
		params.Kappa = math.Inf(1)
	}
	params.Key, params.OnlyNotable = rng.New(job.Seed, "estimate"), !job.Unchecked
	params.NewOracle = func(ctx context.Context, g *wgraph.Graph, stretch float64, seed uint64) (estimate.Oracle, error) {
		return oracle.New(ctx, g, &oracle.Options{Stretch: stretch, Seed: seed})
	}
	scores, err := score.Robust(ctx, job.Source, job.Survey, params)
	return job.Scored(scores), err
}
