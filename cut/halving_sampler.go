package cut

import (
	"context"
	"math"

	"github.com/specsparse/specsparse/internal/fit"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/graph/sample"
)

// Outside a raw run, the halving methods compress their skeleton with the sampler that all methods
// share. The papers tie the rate of that step to ρ, which makes the size jump by up to a factor 4
// whenever a round is added. Here ρ moves in steps, so a skeleton serves many samples, and the rate
// is whatever gives the size asked for.

// edgesPerRho is the oversampling constant c divided by ρ. With a smaller ρ, halving is too
// noisy at vertices of low degree.
const edgesPerRho = 4

// skeletonSampler draws samples of any size from the skeletons that build makes.
type skeletonSampler struct {
	job   *fit.Job
	build func(ctx context.Context, rho float64) (*skeleton, error)
	pools map[float64]*sample.Pool // by ρ
}

func fitSkeletons(ctx context.Context, job *fit.Job, build func(context.Context, float64) (*skeleton, error)) (*fit.Result, error) {
	s := &skeletonSampler{job, build, map[float64]*sample.Pool{}}
	return job.Fit(ctx, job.Procedure(s.draw))
}

// draw returns about c edges a vertex. When nothing checks or limits the size, it takes an edge with
// probability c·w/λ instead, as the other methods do.
func (s *skeletonSampler) draw(ctx context.Context, c float64) (*sample.Sample, error) {
	g, sized := s.job.Graph, !s.job.Unchecked || s.job.HasBudget()
	size := min(c*forestSize(g), float64(g.M()))
	// F₀ has at least one forest, so every skeleton has the graph's components.
	rho := min(max(0.5, math.Exp2(math.Round(math.Log2(c/edgesPerRho)))), float64(g.N()))
	pool, err := s.pool(ctx, rho)
	for err == nil && sized && float64(pool.Size()) < size {
		rho *= 2
		pool, err = s.pool(ctx, rho)
	}
	if err != nil {
		return nil, err
	}
	if sized {
		c = constantFor(pool, size)
	}
	chosen := pool.Select(c)
	for i, e := range chosen.Edges {
		id, _ := g.Find(e.U, e.V)
		chosen.Edges[i].W = g.Weight(id)
		chosen.Chance[i] *= g.Weight(id) / e.W
	}
	return chosen, nil
}

// pool returns all edges of the skeleton for ρ, with their leverages.
func (s *skeletonSampler) pool(ctx context.Context, rho float64) (*sample.Pool, error) {
	if pool := s.pools[rho]; pool != nil {
		return pool, nil
	}
	s.job.Report("halving", 0, 0)
	k, err := s.build(ctx, rho)
	if err != nil {
		return nil, err
	}
	estimates := make([]float64, 0, k.size)
	h := k.subgraph(func(_ int32, set int, w float64) float64 {
		estimates = append(estimates, 1/(k.rho*float64(uint64(1)<<set)*w))
		return w
	})
	scores := damped(s.job, h, listed(estimates))
	pool, err := sample.NewPool(ctx, edges.InMemory(h), s.job.Survey.Degrees, scores, math.Inf(1), s.job.Key)
	s.pools[rho] = pool
	return pool, err
}

// constantFor returns the oversampling constant at which a sample is expected to have the given size.
func constantFor(pool *sample.Pool, size float64) float64 {
	// The size is concave in the constant, so Newton's method rises to the answer from 0.
	c := 0.0
	for range 50 {
		certain, slope := 0.0, 0.0
		for e := range pool.Candidates {
			if c*float64(e.Leverage) >= 1 {
				certain++
			} else {
				slope += float64(e.Leverage)
			}
		}
		if slope == 0 || certain+c*slope >= size*(1-1e-9) {
			break
		}
		c = min((size-certain)/slope*(1+1e-12), 1e15)
	}
	return c
}
