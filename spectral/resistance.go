package spectral

import (
	"context"
	"math"

	"github.com/specsparse/specsparse/internal/fit"
	"github.com/specsparse/specsparse/internal/linalg/solve"
	"github.com/specsparse/specsparse/internal/sys/rng"
	"github.com/specsparse/specsparse/laplacian"
	"github.com/specsparse/specsparse/wgraph"
)

// samplingProjections leaves the scores within about a fifth, which costs a sample under 2%.
const samplingProjections = 32

// byResistance is Spielman and Srivastava's method: keep each edge with a probability in proportion
// to w·R.
func byResistance(ctx context.Context, job *fit.Job, opts *Options) (*fit.Result, error) {
	if opts.Raw {
		r, err := laplacian.Resistances(ctx, (*wgraph.Graph)(job.Graph), &laplacian.ResistanceOptions{Seed: opts.Seed, Progress: opts.Progress})
		if err != nil {
			return nil, err
		}
		return job.Independent(ctx, r, job.RawConstant(4*math.Log(float64(job.Graph.N()))))
	}
	r, err := solve.Estimate(ctx, job.Source, samplingProjections, solve.Options{Degrees: job.Survey.Degrees, Key: rng.New(opts.Seed, "resistance")})
	if err != nil {
		return nil, err
	}
	return job.Fit(ctx, job.ByResistance(r))
}
