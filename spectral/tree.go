package spectral

import (
	"context"

	"github.com/specsparse/specsparse/internal/fit"
	"github.com/specsparse/specsparse/internal/fit/byrobust"
	"github.com/specsparse/specsparse/internal/graph/estimate"
)

// byTree starts from a forest of low stretch. It adds a few edges where the error is worst, or draws many.
func byTree(ctx context.Context, job *fit.Job, _ *Options) (*fit.Result, error) {
	if beyond, err := job.BeyondTree(ctx); err != nil {
		return nil, err
	} else if !beyond {
		return job.NearTree(ctx)
	}
	method, err := byrobust.Method(ctx, job, estimate.Params{})
	if err != nil {
		return nil, err
	}
	return job.OnForest(ctx, method)
}
