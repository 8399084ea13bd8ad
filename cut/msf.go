package cut

import (
	"context"

	"github.com/specsparse/specsparse/internal/fit"
	"github.com/specsparse/specsparse/internal/graph/connectivity"
)

// msfConstant is 16(c+7)γ/0.38 of de Vos's Theorem 1.4, with c = 1 and the overlap γ = 4 of Lemma 2.4.
const msfConstant = 16 * 8 * 4 / 0.38

// byMSF is Section 2 of de Vos. An edge in the f-th maximum spanning forest has f disjoint paths of
// edges at least as heavy between its ends, so λ = f·w is at most its connectivity.
func byMSF(ctx context.Context, job *fit.Job, opts *Options) (*fit.Result, error) {
	indices, err := connectivity.MSFIndices(ctx, job.Graph)
	if err != nil {
		return nil, err
	}
	estimates := make([]float64, len(indices))
	for id, f := range indices {
		estimates[id] = 1 / (float64(f) * job.Graph.Weight(int32(id)))
	}
	return sampleBy(ctx, job, opts, listed(estimates), msfConstant)
}
