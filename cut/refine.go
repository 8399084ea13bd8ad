package cut

import (
	"context"
	"math"

	"github.com/specsparse/specsparse/cut/internal/separation"
	"github.com/specsparse/specsparse/internal/fit"
	"github.com/specsparse/specsparse/internal/sys/rng"
)

// refineConstant is φ = 4ρ of Goel, Kapralov and Khanna's Theorem 3.3, without its ln n.
const refineConstant = 4 * strengthConstant

// refineRounds is the strengthening parameter K outside a raw run. The paper's log n rounds guard
// against weak edges between vertices of low degree, which the sampler's floor covers.
const refineRounds = 4

// byRefinement is Algorithm 1 of Goel, Kapralov and Khanna: 1/λ is the highest sampling rate at
// which K rounds of refinement separate the edge's ends.
func byRefinement(ctx context.Context, job *fit.Job, opts *Options) (*fit.Result, error) {
	rounds := refineRounds
	if opts.Raw {
		rounds = 1 + int(math.Log(float64(max(job.Graph.N(), 2)))/math.Log(4.0/3))
	}
	levels, err := separation.Find(ctx, job.Graph, job.Survey, rounds, rng.New(opts.Seed, "refine"))
	if err != nil {
		return nil, err
	}
	return sampleBy(ctx, job, opts, levels.Fill, refineConstant)
}
