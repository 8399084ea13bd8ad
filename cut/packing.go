package cut

import (
	"context"
	"math"

	"github.com/specsparse/specsparse/internal/fit"
	"github.com/specsparse/specsparse/internal/graph/connectivity"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/sys/rng"
)

// The constants of de Vos's Appendix A, with c = 1.
const (
	// packingConstant is the ρ of the last repetition, which runs at ε/4, without its ln n/ε².
	packingConstant = 16 * 8 * 1352 / 0.38
	packingRate     = 384.0 / 169 // a copy of an edge of F_i is kept with this probability over 4^i
)

// byPacking is Appendix A of de Vos, repeated as in Theorem 3.2.
func byPacking(ctx context.Context, job *fit.Job, opts *Options) (*fit.Result, error) {
	key := rng.New(opts.Seed, "packing")
	if opts.Raw {
		h, err := repeatPacking(ctx, job.Graph, rawConstant(job, packingConstant), 0, key)
		if err != nil {
			return nil, err
		}
		return job.AsIs(ctx, h)
	}
	return fitSkeletons(ctx, job, func(ctx context.Context, rho float64) (*skeleton, error) {
		h, err := repeatPacking(ctx, job.Graph, rho, 1, key)
		if err != nil {
			return nil, err
		}
		return halve(ctx, h, rho, weakByForests, key.Sub(0))
	})
}

// repeatPacking runs Appendix A log*(m/ρn) times, each on the result of the one before. The
// repetitions are numbered down to 0, and number j has the constant ρ·4^j, for an error of 2^−j times
// the last one's. It stops after the one numbered until.
func repeatPacking(ctx context.Context, g *csr.Graph, rho float64, until int, key rng.Key) (*csr.Graph, error) {
	density := func(rho float64) float64 { return min(float64(g.M())/float64(max(1, g.N()))/rho, math.MaxFloat64) }
	repetitions := 0
	for x := density(rho); x > 1; x = math.Log2(x) {
		repetitions++
	}
	for j := repetitions - 1; j >= until; j-- {
		rho := math.Ldexp(rho, 2*j)
		if x := density(rho); x <= 4*max(1, math.Log2(x)) {
			continue // line 2: sparse enough already
		}
		s, err := halve(ctx, g, rho, weakByForests, key.Sub(uint64(2*j)))
		if err != nil {
			return nil, err
		}
		g = s.compress(packingRate, key.Sub(uint64(2*j+1)))
	}
	return g, nil
}

// weakByForests sets aside a packing of k maximum spanning forests. With equal weights any forests
// will do, and take linear time.
func weakByForests(ctx context.Context, g *csr.Graph, ids []int32, k float64) ([]bool, error) {
	forests := int(min(k, float64(g.N())))
	if equalWeights(g) {
		weak, _, err := multigraph{graph: g, ids: ids, n: g.N()}.pack(ctx, forests)
		return weak, err
	}
	if ids != nil {
		g = g.Subgraph(ids, nil)
	}
	indices, err := connectivity.MSFIndices(ctx, g)
	weak := make([]bool, len(indices))
	for i, index := range indices {
		weak[i] = int(index) <= forests
	}
	return weak, err
}
