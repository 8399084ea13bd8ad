package cut

import (
	"context"

	"github.com/specsparse/specsparse/internal/fit"
	"github.com/specsparse/specsparse/internal/graph/connectivity"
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
	return sampleBy(ctx, job, opts, listed(estimates), strengthConstant)
}
