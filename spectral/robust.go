package spectral

import (
	"context"
	"math"

	"github.com/specsparse/specsparse/internal/fit"
	"github.com/specsparse/specsparse/internal/fit/byrobust"
	"github.com/specsparse/specsparse/internal/graph/estimate"
	"github.com/specsparse/specsparse/robust"
	"github.com/specsparse/specsparse/wgraph"
)

// byRobustConnectivity is Algorithm 3: keep each edge with a probability in proportion to w·q̂.
func byRobustConnectivity(ctx context.Context, job *fit.Job, opts *Options) (*fit.Result, error) {
	if opts.Raw {
		q, err := opts.scores(ctx, job, 0.5)
		if err != nil {
			return nil, err
		}
		return job.Independent(ctx, q, job.RawConstant(logCubed(job.Graph.N())))
	}
	method, err := byrobust.Method(ctx, job, estimate.Params{Kappa: opts.Kappa, Repetitions: opts.Repetitions})
	if err != nil {
		return nil, err
	}
	return job.Fit(ctx, method)
}

// scores returns q̂ for every edge of the job's graph.
func (o *Options) scores(ctx context.Context, job *fit.Job, delta float64) ([]float64, error) {
	return robust.Edges(ctx, (*wgraph.Graph)(job.Graph), &robust.Options{Kappa: o.Kappa, Delta: delta, Repetitions: o.Repetitions, Seed: o.Seed, Progress: o.Progress})
}

// logCubed is the paper's log³n. It is held above 20 so that the bound means something for tiny n.
func logCubed(n int) float64 { return math.Pow(math.Log(float64(max(n, 16))), 3) }
