// Package robust estimates robust connectivity, the measure of Kapralov and Panigrahy ("Spectral
// sparsification via random spanners", ITCS 2012).
//
// Let G_η hold each edge with probability min(1, η·w). The κ-robust connectivity q(u,v) is the
// highest rate η at which u and v are, with probability one half, more than κ hops apart in G_η.
// Like an effective resistance R, it is small for a pair with many short paths: a bridge of weight
// w has q = 1/(2w). The estimate q̂ is at least δR/(4κ²) with high probability, and Σ w·q̂ over all
// edges is n^(1+O(1/κ)), which makes it a score to sample edges by.
//
// Weights are conductances. An estimate is a power of two divided by the lightest weight.
//
// The file algorithm2.go has ESTIMATE line by line. The functions here run a form of it that needs
// far fewer distance queries, and is tested against it.
package robust

import (
	"cmp"
	"context"
	"math"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/graph/estimate"
	"github.com/specsparse/specsparse/internal/sys/rng"
	"github.com/specsparse/specsparse/wgraph"
)

// Options are the parameters of ESTIMATE. Nil, and any zero field, means the default.
type Options struct {
	// Kappa is κ, at least 1. A pair is far when a distance oracle of stretch at most κ puts it
	// more than κ² hops apart. The default is log₂ n, or 3 if that is more. A smaller value costs
	// more time and memory.
	Kappa float64
	// Delta is δ, between 0 and 1. The estimate is the highest rate at which a share 1−δ of the
	// repetitions find the pair far. The default is 1/2.
	Delta float64
	// Repetitions is the number of independent samples at each rate, at most 100,000. The default
	// is 7(1−δ)/δ rounded up, and at least 7; it needs a δ of 0.0001 or more. With fewer than 1/δ,
	// some estimates are far too low. The paper's bounds take 80·log n/δ².
	Repetitions int
	Seed        uint64
	// Progress, if set, is told how far the work is.
	Progress func(stage string, done, total int64)
}

func (o *Options) params() estimate.Params {
	return estimate.Params{Kappa: o.Kappa, Delta: o.Delta, Repetitions: o.Repetitions, Key: rng.New(o.Seed, "estimate"), NewOracle: thorupZwick}
}

// Oracle estimates the robust connectivity of any pair of vertices (Lemma 3 of the paper). It is
// safe for concurrent use.
type Oracle struct {
	g         *csr.Graph
	unit      edges.Unit
	estimator *estimate.Estimator
}

// NewOracle samples g at every rate, in three passes over its edges. With the default κ it keeps
// O(n) edges for each repetition, and builds a Thorup-Zwick oracle when a query first needs it.
func NewOracle(ctx context.Context, g *wgraph.Graph, opts *Options) (*Oracle, error) {
	graphs, unit, err := edges.Conductances(g)
	if err != nil {
		return nil, err
	}
	p := cmp.Or(opts, &Options{}).params()
	p.KeepOracles = true
	src := edges.InMemory(graphs[0])
	survey, err := edges.Measure(ctx, src)
	if err != nil {
		return nil, err
	}
	e, err := estimate.New(ctx, src, survey, p)
	if err != nil {
		return nil, err
	}
	return &Oracle{graphs[0], unit, e}, nil
}

// Query returns q̂(u,v): 0 if u = v, +Inf between components, and NaN if u or v is no vertex. A
// connected pair that is far even in the whole graph gets the highest rate, 1/w_min.
func (o *Oracle) Query(u, v int) float64 {
	if min(u, v) < 0 || max(u, v) >= o.g.N() {
		return math.NaN()
	}
	if u == v {
		return 0
	}
	pair := []csr.Edge{{U: int32(min(u, v)), V: int32(max(u, v))}}
	if id, ok := o.g.Find(pair[0].U, pair[0].V); ok {
		pair[0].W = o.g.Weight(id)
	}
	q := []float64{math.NaN()}
	_ = o.estimator.Estimate(context.Background(), pair, q) // only the end of its context makes it fail
	o.estimator.ForCaller(pair, q, o.unit)
	return q[0]
}

// Edges returns q̂ for every edge of g, by edge id. This is ESTIMATE, Algorithm 2 of the paper. It
// gives the answers of an Oracle with the same options, in near-linear time. The default repetitions
// of a small δ take more time, but little more memory.
func Edges(ctx context.Context, g *wgraph.Graph, opts *Options) ([]float64, error) {
	opts = cmp.Or(opts, &Options{})
	return estimate.Edges(ctx, g, opts.params(), func(done, total int64) {
		if opts.Progress != nil {
			opts.Progress("scoring", done, total)
		}
	})
}
