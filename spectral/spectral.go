// Package spectral makes spectral sparsifiers: small reweighted subgraphs H of a graph G with
//
//	(1−ε)·L_G ⪯ L_H ⪯ (1+ε)·L_G.
//
// Such an H has every cut and every Laplacian eigenvalue of G to within 1 ± ε, and its effective
// resistances are between 1/(1+ε) and 1/(1−ε) times G's. The main methods are those of Kapralov and Panigrahy ("Spectral sparsification via random
// spanners", ITCS 2012). Their constants are not trusted but found by measuring, and the ε that is
// reported is certified for the very graph that is returned.
package spectral

import (
	"cmp"
	"context"

	"github.com/specsparse/specsparse/internal/fit"
	"github.com/specsparse/specsparse/internal/graph/estimate"
	"github.com/specsparse/specsparse/laplacian"
	"github.com/specsparse/specsparse/spanner"
	"github.com/specsparse/specsparse/wgraph"
)

// Method is the algorithm that chooses edges.
type Method string

const (
	// Robust samples edges by their robust connectivity (Algorithm 3).
	Robust Method = "robust"
	// Spanner takes a union of spanners of random subgraphs (Algorithms 4 and 5).
	Spanner Method = "spanner"
	// Resistance samples edges by their effective resistance (Spielman and Srivastava, 2008).
	Resistance Method = "resistance"
	// Tree takes a spanning forest of low stretch, adds edges where the error is worst, and reweights
	// them. It is for sizes of up to about three edges a vertex, where a sample is poor. Well above that,
	// it draws the further edges as Robust does.
	Tree Method = "tree"
)

// Check says what is known about the result.
type Check string

const (
	// Certify measures the error and bounds it. It is the default.
	Certify Check = "certify"
	// None measures nothing and claims no ε. It samples with the oversampling constant 4/ε², which
	// gives about that many edges a vertex.
	None Check = "none"
)

// Effort trades time for size. A check is as strict at every effort.
type Effort string

const (
	// Fast takes the first sample that passes.
	Fast Effort = "fast"
	// Default tries a few sizes, and improves the weights where that is cheap or needed. On a graph of up to
	// about a hundred thousand edges it also lets the weights drop edges, which takes a few seconds.
	Default Effort = "default"
	// Best does that on any graph, and for up to ten times as long.
	Best Effort = "best"
)

// Options say what is wanted. Nil, and any zero field, means the default.
type Options struct {
	// Method is Robust by default, or Tree where that suits the graph and the size.
	Method Method
	Check  Check
	Effort Effort

	// At most one of the next five sets the size. The default is an Epsilon of 0.5.

	// Epsilon is the error to stay within, above 0 and below 1.
	Epsilon float64
	// Edges is the most edges to keep. It must allow a spanning forest.
	Edges int
	// Keep is Edges as a fraction of the graph's edges.
	Keep float64
	// Extra, if not nil, allows a spanning forest and this many edges a vertex more: new(0.1) is a
	// tenth more than a tree, and new(0.0) the bare forest.
	Extra *float64
	// Condition is the condition number to stay within, above 1: see [laplacian.Bounds.ConditionNumber].
	Condition float64

	// KeepWeights gives a plain subgraph, with the input's weights. Only Tree can.
	KeepWeights bool

	// FavorClusters spends the part of the error that a sample leaves unused on making clusters clearer, so
	// that they can be found in the result. The certificate is the same. The lowest eigenvalues fall,
	// within it, and the result has up to half as many edges again. It needs Robust or Resistance, and a check.
	FavorClusters bool

	// Raw runs the algorithm as published: independent choices, unbiased weights, and the paper's
	// constant, which keeps every edge of all but huge graphs. The result has whatever error it
	// has, which may be above Epsilon.
	Raw bool
	// Oversample replaces the paper's constant in a raw run. For Robust it is the whole factor on
	// w·q̂, in place of ln³n/ε². For Spanner it is the number of rounds Z, rounded up. For Resistance it is
	// the factor on w·R, in place of 4·ln n/ε².
	Oversample float64

	// Kappa and Repetitions are the parameters of ESTIMATE, with the meanings and defaults that they
	// have in package robust. The method Robust runs it at δ = 1/2. Unless the run is raw or
	// unchecked, its default κ is +Inf, which needs no distance oracle but may keep a few percent
	// more edges than log₂ n. So does Spanner, but at δ = ε in a raw run; κ, or else log₂ n, is
	// the stretch of its spanners. With other methods they are an error.
	Kappa       float64
	Repetitions int

	// Spanner is the routine that the method Spanner calls, one call at a time, on unweighted
	// graphs. The default is Baswana-Sen. Other methods do not call it.
	Spanner spanner.Func

	// FailureProbability is the most chance allowed that the certificate is false, from 1e-24 to the
	// default of 1e-6. Lower it when the bounds of many results are to be combined.
	FailureProbability float64

	Seed uint64
	// Progress, if set, is told how far the work is. A total of 0 means that it is not known.
	Progress func(stage string, done, total int64)
}

// Validate returns the *wgraph.ArgumentError that Sparsify gives for these options on any graph, or nil.
func (o *Options) Validate() error {
	o = cmp.Or(o, &Options{})
	switch method := o.method(); {
	case o.KeepWeights && method != Tree:
		return &wgraph.ArgumentError{Name: "method", Value: method, Want: "tree when the weights are to be kept"}
	case methods[method] == nil:
		return &wgraph.ArgumentError{Name: "method", Value: method, Want: "robust, spanner, resistance or tree"}
	case o.Check != "" && o.Check != Certify && o.Check != None:
		return &wgraph.ArgumentError{Name: "check", Value: o.Check, Want: "certify or none"}
	case o.FavorClusters && method != Robust && method != Resistance:
		return &wgraph.ArgumentError{Name: "method", Value: method, Want: "robust or resistance when clusters are to be favoured"}
	case o.tuned() && method != Robust && method != Spanner:
		return &wgraph.ArgumentError{Name: "method", Value: method, Want: "robust or spanner when kappa or repetitions is set"}
	}
	_, err := estimate.Params{Kappa: o.Kappa, Repetitions: o.Repetitions}.WithDefaults(0)
	return cmp.Or(o.goal().Validate(), err)
}

func (o *Options) method() Method {
	if o.KeepWeights {
		return cmp.Or(o.Method, Tree)
	}
	return cmp.Or(o.Method, Robust)
}

// tuned reports whether a parameter of ESTIMATE is set.
func (o *Options) tuned() bool { return o.Kappa != 0 || o.Repetitions != 0 }

func (o *Options) goal() *fit.Goal {
	return &fit.Goal{
		Epsilon: o.Epsilon, Edges: o.Edges, Keep: o.Keep, Extra: o.Extra, Condition: o.Condition,
		Tree: o.method() == Tree, KeepWeights: o.KeepWeights, FavorClusters: o.FavorClusters,
		Unchecked: o.Check == None, Raw: o.Raw, Oversample: o.Oversample,
		Effort: fit.Effort(o.Effort), FailureProbability: o.FailureProbability, Seed: o.Seed, Progress: o.Progress,
	}
}

// Result is a sparsifier.
type Result struct {
	// Graph is the sparsifier, on the same vertices as the input.
	Graph *wgraph.Graph
	// EdgeIDs gives, for each edge of Graph, its id in the input. That is no index into the slice
	// that wgraph.New was given: Graph.IndicesIn finds those.
	EdgeIDs []int
	// Bounds is what was certified. It is nil if the check was None.
	Bounds *laplacian.Bounds
	// Method is the one that chose the edges.
	Method Method
	// Warnings are sentences for a person, such as that no smaller graph was found.
	Warnings []string
}

var methods = map[Method]func(context.Context, *fit.Job, *Options) (*fit.Result, error){
	Robust:     byRobustConnectivity,
	Spanner:    bySpanners,
	Resistance: byResistance,
	Tree:       byTree,
}

// Sparsify returns a subgraph of g with as few edges as it can find for the error asked, or with as
// small an error as it can find for the edges allowed. If nothing smaller passes, the answer is g
// itself with ε = 0. Weights are conductances.
//
// The default method takes about a hundred passes over the edges, and memory in proportion to
// the result. The same build, input and options give the same result at any thread count. Bad options
// give a *wgraph.ArgumentError.
func Sparsify(ctx context.Context, g *wgraph.Graph, opts *Options) (*Result, error) {
	opts = cmp.Or(opts, &Options{})
	if err := opts.Validate(); err != nil {
		return nil, err
	}
	method := opts.method()
	job, err := fit.NewJob(ctx, g, opts.goal())
	if err != nil {
		return nil, err
	}
	named := func() (*fit.Result, error) { return methods[method](ctx, job, opts) }
	var r *fit.Result
	isTree := false
	if opts.Method == "" && method == Robust && !opts.tuned() && !opts.FavorClusters && job.MaySuitTree() {
		r, isTree, err = job.TreeOrSample(ctx, named)
	} else {
		r, err = job.Do(ctx, named)
	}
	if err == nil {
		err = job.WarnOfFaintClusters(ctx, r)
	}
	if err != nil {
		return nil, err
	} else if isTree {
		method = Tree
	}
	return &Result{r.Graph, r.EdgeIDs, (*laplacian.Bounds)(r.Bounds), method, r.Warnings}, nil
}
