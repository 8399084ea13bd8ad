package cut

import (
	"context"
	"math"

	"github.com/specsparse/specsparse/internal/fit"
	"github.com/specsparse/specsparse/internal/fit/sample"
	"github.com/specsparse/specsparse/internal/graph/csr"
)

// sampleBy finishes a method that gives each edge the estimate 1/λ of its connectivity λ. A raw run
// keeps an edge with probability published·ln n/ε² times w/λ.
func sampleBy(ctx context.Context, job *fit.Job, opts *Options, estimates []float64, published float64) (*fit.Result, error) {
	if opts.Raw {
		return job.Independent(ctx, estimates, rawConstant(job, published))
	}
	damp(job, job.Graph, estimates)
	return job.Fit(ctx, job.Scored(sample.ByID(estimates)))
}

// rawConstant returns published·ln n/ε², or what the caller has put in its place.
func rawConstant(job *fit.Job, published float64) float64 {
	return job.RawConstant(published * math.Log(float64(max(job.Graph.N(), 2))))
}

// scoreShare is the most that the leverages w/λ may add up to, for each edge of a spanning forest.
// The sampler's floor adds up to about 1, and is nearly exact wherever the graph mixes well. Scores
// above it there only add edges.
const scoreShare = 0.3

// damp scales the estimates for g's edges down to scoreShare, by one common factor. That can starve
// a thin cut, so it is done only when a check will notice.
func damp(job *fit.Job, g *csr.Graph, estimates []float64) {
	if job.Unchecked {
		return
	}
	sum := 0.0
	for id, estimate := range estimates {
		sum += min(1, g.Weight(int32(id))*estimate)
	}
	if most := scoreShare * forestSize(job.Graph); sum > most {
		for id := range estimates {
			estimates[id] = min(estimates[id], 1/g.Weight(int32(id))) * (most / sum)
		}
	}
}

// forestSize returns the number of edges in a spanning forest.
func forestSize(g *csr.Graph) float64 {
	_, components := g.Components()
	return float64(g.N() - components)
}
