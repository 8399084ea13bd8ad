package laplacian

import (
	"cmp"
	"context"
	"errors"

	"github.com/specsparse/specsparse/internal/fit/cutsearch"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/linalg/bounds"
	"github.com/specsparse/specsparse/internal/linalg/certify"
	"github.com/specsparse/specsparse/internal/sys/rng"
	"github.com/specsparse/specsparse/wgraph"
)

// ErrUnconverged is never returned: a side that cannot be bounded is reported as 0 or +Inf.
var ErrUnconverged = errors.New("the iteration did not converge, so nothing is certified")

// Bounds is a certificate: LambdaMin·L_G ⪯ L_H ⪯ LambdaMax·L_G.
//
// These are outer bounds. The true extremes of xᵀL_Hx / xᵀL_Gx lie between them.
type Bounds struct {
	// Epsilon is the larger of 1−LambdaMin and LambdaMax−1.
	Epsilon float64
	// LambdaMin is 0 if H splits a component of G, and LambdaMax is +Inf if H joins two.
	LambdaMin, LambdaMax float64
	// FailureProbability bounds the chance, over the seed, that the certificate is false. It is the
	// sum over the proofs that were tried: at most 1e-6, and 0 if nothing random was relied on.
	FailureProbability float64
}

// ConditionNumber returns LambdaMax/LambdaMin, an upper bound on the condition number of G when H
// preconditions it. No cut is kept more than that many times as well as another, and conjugate
// gradients take steps in proportion to its square root. It is +Inf if the components differ.
func (b Bounds) ConditionNumber() float64 { return bounds.Of(&b).Condition() }

// Witness is the vector with the most extreme ratio that was found on one side.
type Witness struct {
	// Ratio is xᵀL_Hx / xᵀL_Gx. The true extreme is at least as far from the other side.
	Ratio float64
	// Vector is x. It is nil if the graphs are the same, or if one has no edges.
	Vector []float64
	// Vertices are up to ten vertices whose edges add most to this error, the worst first.
	Vertices []int
}

// Cut is the cut with the largest error that was found.
type Cut struct {
	// Error is |WeightH/WeightG − 1|. It is +Inf if only H has edges across the cut.
	Error float64
	// Exact is true if every cut was tried. Otherwise a search found this one, and Error is only a
	// lower bound on the worst error: evidence, and no proof.
	Exact bool
	// Vertices is the smaller side, in ascending order. It is empty if the graphs are the same.
	Vertices []int
	// WeightG and WeightH are what crosses the cut in each graph.
	WeightG, WeightH float64
}

// Report is the outcome of Verify.
type Report struct {
	Bounds
	Low, High Witness
	// Cut is the worst cut found, if VerifyOptions.Cuts was set. Epsilon bounds the error of every
	// cut from above.
	Cut *Cut
}

// EpsilonFound returns the error that the witnesses show. The true error is between it and Epsilon.
func (r *Report) EpsilonFound() float64 { return max(0, 1-r.Low.Ratio, r.High.Ratio-1) }

// VerifyOptions tune Verify. Nil means the defaults.
type VerifyOptions struct {
	// Epsilon, if not 0, is the error that the caller wants to know about. When the true error is
	// just below it, Verify works longer to certify that.
	Epsilon float64
	// Cuts also looks for the worst cut: among all of them up to 24 vertices, and by a search above
	// that. The search takes up to 32 bytes an edge.
	Cuts bool
	Seed uint64
	// Progress, if set, is told how far the work is. A total of 0 means that it is not known.
	Progress func(stage string, done, total int64)
}

// Verify bounds how far the Laplacian of h is from that of g. They may be any two graphs on the
// same vertices: h need not be a subgraph, and their components and scales may differ. A side
// that cannot be bounded gets 0 or +Inf; only bad arguments and the context give an error.
//
// Graphs of up to 200 vertices are solved densely. For larger ones the bounds are usually 0.004
// outside the true extremes, after one to three hundred passes over the edges. From 250,000 edges they
// take about a hundred, and Epsilon is up to 0.012 above the true error.
func Verify(ctx context.Context, g, h *wgraph.Graph, opts *VerifyOptions) (*Report, error) {
	opts = cmp.Or(opts, &VerifyOptions{})
	if !(opts.Epsilon >= 0) {
		return nil, &wgraph.ArgumentError{Name: "epsilon", Value: opts.Epsilon, Want: "positive"}
	}
	graphs, unit, err := edges.Conductances(g, h)
	if err != nil {
		return nil, err
	}
	if g.NumVertices() != h.NumVertices() {
		return nil, &wgraph.ArgumentError{Name: "vertex count of h", Value: h.NumVertices(), Want: "that of g"}
	}
	if graphs[0].Equal(graphs[1]) {
		r := &Report{Bounds: Bounds{LambdaMin: 1, LambdaMax: 1}, Low: Witness{Ratio: 1}, High: Witness{Ratio: 1}}
		if opts.Cuts {
			r.Cut = &Cut{Exact: true}
		}
		return r, nil
	}
	c, err := certify.CompareGraphs(ctx, graphs[0], graphs[1], certify.Options{
		Goal: opts.Epsilon, Risk: bounds.NewRisk(0), Key: rng.New(opts.Seed, "verify"), OnStep: edges.Counter("certifying", opts.Progress),
	})
	if err != nil {
		return nil, err
	}
	r := &Report{Bounds: Bounds(*c.Public())}
	if err := certify.Witnesses(ctx, c, &r.High, &r.Low); err != nil {
		return nil, err
	}
	if opts.Cuts {
		edges.Counter("searching cuts", opts.Progress)()
		found, err := cutsearch.New(graphs[0]).Search(ctx, graphs[1], c.Guides(), nil, cutsearch.Thorough, rng.New(opts.Seed, "cuts"))
		if err != nil {
			return nil, err
		}
		r.Cut = new(Cut(found.Report(g.NumVertices(), unit)))
	}
	return r, nil
}
