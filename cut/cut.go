// Package cut makes cut sparsifiers: small reweighted subgraphs H of a graph G in which every cut
// has its weight in G to within a factor 1 ± ε.
//
// That is all that minimum cuts, maximum flows and partitions need, and it is less than package
// spectral promises. The methods' constants are not trusted but found by measuring, unless the
// caller asks for speed alone.
//
// The package also gives what the methods are built from: forest indices, sparse certificates of
// connectivity, edge strengths and minimum cuts, global or between two vertices.
package cut

import (
	"cmp"
	"context"

	"github.com/specsparse/specsparse/internal/fit"
	"github.com/specsparse/specsparse/laplacian"
	"github.com/specsparse/specsparse/wgraph"
)

// Method is the algorithm that chooses edges. All but NI take any weights.
type Method string

const (
	// Auto is the default, and Result.Method says what ran. It stands for Refine, which takes any
	// weights and is near the best in both size and time on every graph measured (see bench/results.md).
	Auto Method = "auto"
	// NI halves the graph repeatedly, and sets aside what Nagamochi-Ibaraki forests show to be weakly
	// connected (Hariharan and Panigrahi, "A linear-time algorithm for sparsification of unweighted
	// graphs"). It takes O(m) time. All weights must be equal.
	NI Method = "ni"
	// MSF samples edges by their maximum-spanning-forest indices (de Vos, "Not-as-fast cut
	// sparsification of weighted graphs", Section 2), in O(m log n) time.
	MSF Method = "msf"
	// Packing halves the graph repeatedly, and sets aside packings of maximum spanning forests (de
	// Vos, Appendix A and Theorem 3.2). It takes O(m) time for equal weights, else O(m log n).
	Packing Method = "packing"
	// Strength samples edges by estimates of their strengths (Benczúr and Karger, STOC 1996).
	Strength Method = "strength"
	// Uniform samples each component at one rate, set by its minimum cut (Karger, SODA 1993). It
	// suits graphs without thin cuts. A raw run finds the exact minimum cut, in up to n scans.
	Uniform Method = "uniform"
	// Refine samples edges by the rate at which random subgraphs separate their ends (Goel, Kapralov
	// and Khanna, "Graph sparsification via refinement sampling", Algorithm 1), in near-linear time.
	Refine Method = "refine"
)

// Check says what is known about the result.
type Check string

const (
	// Certify bounds the spectral error, and with it the error of every cut. It is the default.
	Certify Check = "certify"
	// Search sizes the result by the worst cut that a search finds, with a safety margin. That gives
	// fewer edges, and is evidence but no proof.
	Search Check = "search"
	// None measures nothing and claims no ε. It samples with the oversampling constant 4/ε².
	None Check = "none"
)

// Effort trades time for size. A check is as strict at every effort.
type Effort string

const (
	// Fast takes the first sample that passes.
	Fast Effort = "fast"
	// Default tries a few sizes, and improves the weights where that is cheap or needed.
	Default Effort = "default"
	// Best improves the weights for hundreds of passes, at several sizes.
	Best Effort = "best"
)

// Options say what is wanted. Nil, and any zero field, means the default.
type Options struct {
	Method Method
	Check  Check
	Effort Effort

	// At most one of the next three sets the size. The default is an Epsilon of 0.5.

	// Epsilon is the error to stay within, above 0 and below 1.
	Epsilon float64
	// Edges is the most edges to keep. It must allow a spanning forest.
	Edges int
	// Keep is Edges as a fraction of the graph's edges.
	Keep float64

	// Raw runs the algorithm as published: independent choices, unbiased weights, and the paper's
	// constant, which keeps every edge of all but very dense graphs. The result has whatever error
	// it has, which may be above Epsilon.
	Raw bool
	// Oversample replaces the paper's constant in a raw run. For NI it is ρ, and for Packing the ρ
	// of the last repetition. For the others it is the whole factor on w/λ, where λ is the method's
	// measure of an edge's connectivity.
	Oversample float64

	Seed uint64
	// Progress, if set, is told how far the work is. A total of 0 means that it is not known.
	Progress func(stage string, done, total int64)
}

// Validate returns the *wgraph.ArgumentError that Sparsify gives for these options on any graph, or nil.
func (o *Options) Validate() error {
	switch o = cmp.Or(o, &Options{}); {
	case methods[o.method()] == nil:
		return &wgraph.ArgumentError{Name: "method", Value: o.Method, Want: "auto, ni, msf, packing, strength, uniform or refine"}
	case o.Check != "" && o.Check != Certify && o.Check != Search && o.Check != None:
		return &wgraph.ArgumentError{Name: "check", Value: o.Check, Want: "certify, search or none"}
	}
	return o.goal().Validate()
}

func (o *Options) method() Method {
	if o.Method == "" || o.Method == Auto {
		return Refine
	}
	return o.Method
}

func (o *Options) goal() *fit.Goal {
	return &fit.Goal{
		Epsilon: o.Epsilon, Edges: o.Edges, Keep: o.Keep, Unchecked: o.Check == None, Search: o.Check == Search,
		Raw: o.Raw, Oversample: o.Oversample, Effort: fit.Effort(o.Effort), Seed: o.Seed, Progress: o.Progress,
	}
}

// Result is a sparsifier.
type Result struct {
	// Graph is the sparsifier, on the same vertices as the input.
	Graph *wgraph.Graph
	// EdgeIDs gives, for each edge of Graph, its id in the input. That is no index into the slice
	// that wgraph.New was given: Graph.IndicesIn finds those.
	EdgeIDs []int
	// Bounds is what was certified. It is nil unless the check was Certify.
	Bounds *laplacian.Bounds
	// WorstCut is the worst cut found, if the check was Search. A worse one may exist.
	WorstCut *laplacian.Cut
	// Method is the method that ran. It is never Auto.
	Method Method
	// Warnings are sentences for a person, such as that no smaller graph was found.
	Warnings []string
}

var methods = map[Method]func(context.Context, *fit.Job, *Options) (*fit.Result, error){
	NI:       byNI,
	MSF:      byMSF,
	Packing:  byPacking,
	Strength: byStrength,
	Uniform:  byUniform,
	Refine:   byRefinement,
}

// Sparsify returns a subgraph of g with as few edges as it can find for the error asked, or with as
// small an error as it can find for the edges allowed. If nothing smaller passes, the answer is g
// itself. Weights are capacities.
//
// A check adds up to a few hundred passes over the edges to the cost of the method. The same build,
// input and options give the same result at any thread count. Bad options, and the method NI on a graph
// whose weights differ, give a *wgraph.ArgumentError.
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
	r, err := job.Do(ctx, func() (*fit.Result, error) { return methods[method](ctx, job, opts) })
	if err != nil {
		return nil, err
	}
	return &Result{r.Graph, r.EdgeIDs, (*laplacian.Bounds)(r.Bounds), (*laplacian.Cut)(r.WorstCut), method, r.Warnings}, nil
}
