package spectral

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/linalg/bounds"
	"github.com/specsparse/specsparse/internal/linalg/kron"
	"github.com/specsparse/specsparse/internal/linalg/proof"
	"github.com/specsparse/specsparse/internal/sys/phrase"
	"github.com/specsparse/specsparse/internal/sys/rng"
	"github.com/specsparse/specsparse/laplacian"
	"github.com/specsparse/specsparse/wgraph"
)

// ReduceOptions tune Reduce. Nil, and any zero field, means the default.
type ReduceOptions struct {
	// Epsilon, above 0 and below 1, asks for a sparse result within that error. By default the result is exact, and
	// usually has an edge between every two terminals.
	Epsilon float64
	// Effort is as for Sparsify, if there is an Epsilon.
	Effort Effort
	Seed   uint64
	// Progress, if set, is told how far the work is. A total of 0 means that it is not known.
	Progress func(stage string, done, total int64)
}

// Reduction is a graph as its terminals see it.
type Reduction struct {
	// Graph has a vertex for each terminal, in their order.
	Graph *wgraph.Graph
	// Bounds compare it with the true Schur complement. Those of an exact result allow for its rounding.
	Bounds laplacian.Bounds
	// Method chose the edges. It is empty for an exact result.
	Method Method
	// DroppedComponents counts those without a terminal, and DroppedVertices their vertices.
	DroppedComponents, DroppedVertices int
	Warnings                           []string
}

const (
	// The bound on an exact result's rounding aims at one error, and must be within another. Where an error is asked
	// for, they are shares of that.
	exactAim, exactError, aimedShare, allowedShare = 1e-6, 1e-3, 0.002, 0.05
	// mostExactEdges take a gigabyte as text.
	mostExactEdges = 1 << 25
	// Up to so many terminals, a solve for each costs no more than confirming a sample does.
	fewTerminals = 1000
	// A sample of the reduction has the fineness standInFineness/ε², and is given this share of the spread. One that is
	// refuted is followed by a finer one with a larger share.
	standInFineness, standInShare = 16, 0.1
	finer, largerShare, attempts  = 2, 1.6, 4
)

// Reduce returns the Kron reduction of g: a graph on the terminals alone, whose Laplacian is the Schur complement of g's.
// It has the same effective resistances among them, and draws the same currents from any potentials held there.
//
// With an Epsilon it is sparse, and certified against the true complement. For over a thousand terminals that is
// never formed, and time and memory are near-linear. A terminal that is repeated or is no vertex gives a
// *wgraph.ArgumentError.
func Reduce(ctx context.Context, g *wgraph.Graph, terminals []int, opts *ReduceOptions) (*Reduction, error) {
	opts = cmp.Or(opts, &ReduceOptions{})
	inner := Options{Epsilon: opts.Epsilon, Effort: opts.Effort, Seed: opts.Seed, Progress: opts.Progress}
	graphs, unit, err := edges.Conductances(g)
	if err = cmp.Or(inner.Validate(), err); err != nil {
		return nil, err
	}
	listed, err := edges.Distinct("terminal", terminals, g.NumVertices())
	if err != nil {
		return nil, err
	} else if len(listed) == 0 {
		return nil, &wgraph.ArgumentError{Name: "the number of terminals", Value: 0, Want: "at least 1"}
	}
	n := kron.New(graphs[0], listed, rng.New(opts.Seed, "reduce"), opts.Progress)
	var r *Result
	switch size := n.Edges(); {
	case opts.Epsilon == 0 && size > mostExactEdges:
		return nil, &wgraph.ArgumentError{Name: "the exact reduction's size", Value: "up to " + phrase.Grouped(int(size)) + " edges",
			Want: "at most " + phrase.Grouped(mostExactEdges) + ": ask for a sparse one with spectral.ReduceOptions.Epsilon"}
	case opts.Epsilon == 0 || size <= fewTerminals*fewTerminals/2:
		r, err = reduceExactly(ctx, n, inner)
	default:
		r, err = reduceBySample(ctx, n, inner)
	}
	if err != nil {
		return nil, err
	}
	h, b := inCallersUnit((*csr.Graph)(r.Graph), bounds.Of(r.Bounds), unit)
	return &Reduction{(*wgraph.Graph)(h), laplacian.Bounds(*b.Public()), r.Method, n.DroppedComponents, n.DroppedVertices,
		append(r.Warnings, edges.WarnOfZeros(g.NumEdges()-graphs[0].M())...)}, nil
}

// inCallersUnit allows for the weights that are rounded at the ends of float64.
func inCallersUnit(h *csr.Graph, b bounds.Range, unit edges.Unit) (*csr.Graph, bounds.Range) {
	if unit == 0 {
		return h, b
	}
	rounding := bounds.Exact
	h = h.MapWeights(func(w float64) float64 {
		ratio := unit.In(unit.Out(w)) / w
		rounding = rounding.Beside(bounds.Range{Low: ratio, High: ratio})
		return unit.Out(w)
	})
	return h, b.Then(rounding)
}

// reduceExactly sparsifies the exact reduction, if an error is asked for.
func reduceExactly(ctx context.Context, n *kron.Network, inner Options) (*Result, error) {
	allowed := cmp.Or(allowedShare*inner.Epsilon, exactError)
	h, exact, err := n.Exact(ctx, cmp.Or(aimedShare*inner.Epsilon, exactAim), allowed)
	if err != nil {
		return nil, err
	}
	r := &Result{Graph: (*wgraph.Graph)(h), Bounds: (*laplacian.Bounds)(bounds.Exact.Public())}
	// The two errors multiply, and that is rounded.
	if inner.Epsilon -= 2*min(allowed, exact.Epsilon()) + 0x1p-50; inner.Epsilon > 0 && h.M() > 0 {
		if r, err = Sparsify(ctx, r.Graph, &inner); err != nil {
			return nil, err
		}
	}
	// Its warnings would speak of the reduction as the input.
	if r.Bounds, r.Warnings = (*laplacian.Bounds)(new(exact.Then(bounds.Of(r.Bounds))).Public()), nil; exact.Epsilon() > allowed {
		r.Warnings = []string{"rounding has widened the certified ε" + narrowerWeights}
	}
	return r, nil
}

const narrowerWeights = ": if the weights span many orders of magnitude, merge the ends of the heaviest edges, or drop the lightest"

// reduceBySample sparsifies a stand-in for the reduction, and confirms the result against the true one.
func reduceBySample(ctx context.Context, n *kron.Network, inner Options) (r *Result, err error) {
	asked, risk := inner.Epsilon, bounds.NewRisk(0)
	claim := bounds.Range{Low: math.Nextafter(1-asked, 1), High: math.Nextafter(1+asked, 1)}
	fineness, share, verdict := standInFineness/(asked*asked), standInShare, proof.Refuted
	for attempt := 0; attempt < attempts && verdict == proof.Refuted; attempt++ {
		standIn, err := n.Sampled(ctx, fineness)
		if err != nil {
			return nil, err
		}
		inner.Epsilon = bounds.Epsilon((1 - share) * bounds.Budget(asked))
		if r, err = Sparsify(ctx, (*wgraph.Graph)(standIn), &inner); err != nil {
			return nil, err
		}
		// Both sides get the same room.
		scale := bounds.Of(r.Bounds).Nesting() / claim.Nesting()
		h := (*csr.Graph)(r.Graph).MapWeights(func(w float64) float64 { return w * scale })
		r.Graph, r.Warnings = (*wgraph.Graph)(h), nil
		if verdict, err = n.Confirm(ctx, h, claim, risk); err != nil {
			return nil, err
		}
		fineness, share = finer*fineness, largerShare*share
	}
	if verdict == proof.Certified {
		r.Bounds = (*laplacian.Bounds)(new(risk.Proved(claim.Low, claim.High)).Public())
	} else if n.Edges() <= mostExactEdges {
		inner.Epsilon = asked
		return reduceExactly(ctx, n, inner)
	} else {
		r.Bounds = (*laplacian.Bounds)(new(bounds.Range{High: math.Inf(1)}).Public())
		r.Warnings = []string{fmt.Sprintf("the result was made for ε = %g, but nothing could be certified", asked) + narrowerWeights}
	}
	return r, nil
}
