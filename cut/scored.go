package cut

import (
	"context"
	"math"
	"slices"

	"github.com/specsparse/specsparse/internal/fit"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/graph/sample"
	"github.com/specsparse/specsparse/internal/sys/par"
)

// fillFunc returns the estimates 1/λ of the connectivities λ of the edges lo to hi-1. It may use the
// buffer, which is the last slice that it gave.
type fillFunc func(buffer []float64, lo, hi int) []float64

// listed gives estimates from an array by edge id.
func listed(estimates []float64) fillFunc {
	return func(_ []float64, lo, hi int) []float64 { return estimates[lo:hi] }
}

// sampleBy finishes a method that estimates connectivities. A raw run keeps an edge with probability
// published·ln n/ε² times w/λ.
func sampleBy(ctx context.Context, job *fit.Job, opts *Options, fill fillFunc, published float64) (*fit.Result, error) {
	if opts.Raw {
		return job.Independent(ctx, fill(nil, 0, job.Graph.M()), rawConstant(job, published))
	}
	return job.Fit(ctx, job.Scored(damped(job, job.Graph, fill)))
}

// rawConstant returns published·ln n/ε², or what the caller has put in its place.
func rawConstant(job *fit.Job, published float64) float64 {
	return job.RawConstant(published * math.Log(float64(max(job.Graph.N(), 2))))
}

// scoreShare is the most that the leverages w/λ may add up to, for each edge of a spanning forest.
// The sampler's floor adds up to about 1, and is nearly exact wherever the graph mixes well. Scores
// above it there only add edges.
const scoreShare = 0.3

// damped returns the estimates for g's edges, scaled down to scoreShare by one common factor.
func damped(job *fit.Job, g *csr.Graph, fill fillFunc) *sample.Scores {
	factor := damping(job, g, fill)
	return &sample.Scores{Runs: func() func(*edges.Block, edges.Run) []float64 {
		var estimates, scaled []float64
		return func(_ *edges.Block, r edges.Run) []float64 {
			if estimates = fill(estimates, int(r.Lo), int(r.Hi)); factor == 1 {
				return estimates
			}
			scaled = slices.Grow(scaled[:0], len(estimates))[:len(estimates)]
			for i, estimate := range estimates {
				if w := g.Weight(r.Lo + int32(i)); w*estimate > 1 {
					estimate = 1 / w
				}
				scaled[i] = estimate * factor
			}
			return scaled
		}
	}}
}

// damping returns that factor. It can starve a thin cut, so it is 1 unless a check will notice.
func damping(job *fit.Job, g *csr.Graph, fill fillFunc) float64 {
	if job.Unchecked {
		return 1
	}
	const chunk = 1 << 12
	sums := make([]float64, par.Chunks(g.M(), chunk))
	par.DoWith(par.Scratch[[]float64](len(sums)), len(sums), func(buffer *[]float64, i int) {
		*buffer = fill(*buffer, i*chunk, min(g.M(), (i+1)*chunk))
		sum := 0.0
		for k, estimate := range *buffer {
			sum += edges.Smaller(1, g.Weight(int32(i*chunk+k))*estimate)
		}
		sums[i] = sum
	})
	sum := 0.0
	for _, part := range sums {
		sum += part
	}
	if most := scoreShare * forestSize(job.Graph); sum > most {
		return most / sum
	}
	return 1
}

// forestSize returns the number of edges in a spanning forest.
func forestSize(g *csr.Graph) float64 {
	_, components := g.Components()
	return float64(g.N() - components)
}
