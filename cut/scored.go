package cut

import (
	"context"
	"math"

	"github.com/specsparse/specsparse/internal/fit"
	"github.com/specsparse/specsparse/internal/fit/sample"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/sys/par"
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
	dampBy(damping(job, g, func(_ []float64, lo, hi int) []float64 { return estimates[lo:hi] }), g, 0, estimates)
}

// damping returns damp's factor. Fill gives the estimates of the edges lo to hi-1, and may use the
// buffer, which is the last slice that it gave.
func damping(job *fit.Job, g *csr.Graph, fill func(buffer []float64, lo, hi int) []float64) float64 {
	if job.Unchecked {
		return 1
	}
	const chunk = 1 << 12
	sums := make([]float64, par.Chunks(g.M(), chunk))
	buffers := make([][]float64, par.Workers(len(sums)))
	par.Do(len(sums), func(worker, i int) {
		buffers[worker] = fill(buffers[worker], i*chunk, min(g.M(), (i+1)*chunk))
		sum := 0.0
		for k, estimate := range buffers[worker] {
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

// dampBy applies the factor to the estimates of g's edges from the given one on.
func dampBy(factor float64, g *csr.Graph, first int, estimates []float64) {
	if factor == 1 {
		return
	}
	for i, estimate := range estimates {
		if w := g.Weight(int32(first + i)); w*estimate > 1 {
			estimate = 1 / w
		}
		estimates[i] = estimate * factor
	}
}

// forestSize returns the number of edges in a spanning forest.
func forestSize(g *csr.Graph) float64 {
	_, components := g.Components()
	return float64(g.N() - components)
}
