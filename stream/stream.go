// Package stream sparsifies graphs that do not fit in memory.
//
// [Sparsify] reads a [Source] by one of five methods. A [Merger] takes edges one at a time, and gives
// a certified sparsifier of all that it has seen at any moment. Weights are conductances.
package stream

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/internal/fit"
	"github.com/specsparse/specsparse/internal/graph/repeats"
	"github.com/specsparse/specsparse/internal/linalg/bounds"
	"github.com/specsparse/specsparse/laplacian"
	"github.com/specsparse/specsparse/wgraph"
)

// Source is a stream of edges. Vertices are numbered from 0, and their count is one more than the
// highest number met; a loop only says that a vertex exists.
type Source interface {
	// Scan calls fn with one batch of edges after another, and stops at fn's first error. A batch is
	// valid only during the call. Methods that make several passes call Scan again, and must get
	// the same edges.
	Scan(ctx context.Context, fn func([]wgraph.Edge) error) error
}

// Method is the way in which a stream is sparsified.
type Method string

const (
	// Spill copies the stream to a temporary file, and makes passes over that. Its result is as
	// small and as sure as that of package spectral. It is the default.
	Spill Method = "spill"
	// Merge makes one pass and uses no disk. It sparsifies block by block, and composes the
	// certificates; see [Merger].
	Merge Method = "merge"
	// OnePass is the cut sparsifier of Goel, Kapralov and Khanna's Algorithm 3.
	OnePass Method = "onepass"
	// TwoPass is the cut sparsifier of their Section 5.
	TwoPass Method = "twopass"
	// MultiPass is the cut sparsifier of their Algorithm 2, which makes O(log n) passes.
	MultiPass Method = "multipass"
)

// Check says what is known about the result.
type Check string

const (
	// Certify bounds the spectral error, and so that of every cut. It is the default of Spill and
	// Merge. For the other methods it takes further passes, over a temporary file.
	Certify Check = "certify"
	// None claims no ε. It is the default of OnePass, TwoPass and MultiPass.
	None Check = "none"
)

// DefaultMemory is the memory allowed unless the options say otherwise: 1 GiB.
const DefaultMemory = 1 << 30

// Options say what is wanted. Nil, and any zero field, means the default.
type Options struct {
	Method Method
	Check  Check
	// Epsilon is the error to stay within, above 0 and below 1. The default is 0.5.
	Epsilon float64
	// Memory is the most bytes to keep in use. Garbage counts only if the program sets the
	// runtime's limit to match, with debug.SetMemoryLimit.
	Memory int64
	// TempDir is the folder for temporary files. The default is the system's.
	TempDir string

	// MergeRule combines the entries of a repeated pair in Spill. The default is that of package
	// graphio. For the other methods repeats are parallel edges, whose weights add, but the two
	// triangles of a [FileSource]'s matrix are one edge unless the rule is sum.
	MergeRule graphio.Merge
	// BothDirections says that the stream lists each edge once in each direction, so that methods
	// other than Spill should count only one. A checksum of each direction checks that.
	BothDirections bool

	// FavorClusters is as in package spectral. Only Spill can, with about 600 bytes more for each vertex.
	FavorClusters bool

	// Raw runs OnePass, TwoPass or MultiPass as published, with the paper's constant.
	Raw bool
	// Oversample replaces that constant in a raw run.
	Oversample float64

	// FailureProbability is the most chance allowed that the certificate is false, from 1e-10 to
	// the default of 1e-6.
	FailureProbability float64

	Seed uint64
	// Progress, if set, is told how far the work is. A total of 0 means that it is not known.
	Progress func(stage string, done, total int64)

	instead string // the way to a method that merges repeats, if that is not Spill
}

// Repeats says which graph a result stands for, as only Spill can merge a pair's entries.
type Repeats string

const (
	// RepeatsMerged is the graph that package graphio reads: by the options' rule for Spill, and
	// otherwise by the default rule.
	RepeatsMerged = Repeats(repeats.Merged)
	// RepeatsParallel is the graph that it reads by the rule sum. The stream has repeats, or may have.
	RepeatsParallel = Repeats(repeats.Parallel)
	// RepeatsHalved is half of that graph: one of two equal directions counted. By default graphio
	// reads the same, unless a file without weights lists an entry twice in one direction.
	RepeatsHalved = Repeats(repeats.Halved)
)

// Result is a sparsifier of a stream.
type Result struct {
	Graph *wgraph.Graph
	// Bounds is what was certified, or nil.
	Bounds *laplacian.Bounds
	Method Method
	// EdgesIn counts the stream's edges: after merging for Spill, and otherwise with repeats.
	EdgesIn int64
	// Repeats says which graph Graph and Bounds are about.
	Repeats Repeats
	// Warnings are sentences for a person.
	Warnings []string
}

// MemoryError reports that the memory allowed cannot give what was asked for.
type MemoryError struct {
	Allowed int64
	// Needed is an estimate of the bytes that would do, for the stream as far as it was read.
	Needed int64
}

func (e *MemoryError) Error() string {
	const mebibyte = 1 << 20
	return fmt.Sprintf("%.4g MiB of memory is not enough for this graph and ε: allow about %.0f MiB, or ask for a larger ε",
		float64(e.Allowed)/mebibyte, math.Ceil(float64(e.Needed)/mebibyte))
}

// Sparsify returns a small graph with nearly the Laplacian, or the cuts, of a stream. Bad options
// give a *wgraph.ArgumentError, a bad edge a *wgraph.EdgeError, and too little memory a *MemoryError.
// Directions that differ, where only one was to count, give a *graphio.ParseError.
func Sparsify(ctx context.Context, src Source, opts *Options) (*Result, error) {
	opts, err := opts.resolve()
	if err != nil {
		return nil, err
	}
	var r *Result
	switch opts.Method {
	case Spill:
		r, err = bySpilling(ctx, src, opts)
	case Merge:
		r, err = withFilter(ctx, src, opts, byMerging)
	default:
		r, err = withFilter(ctx, src, opts, bySeparation)
	}
	if err != nil {
		return nil, err
	}
	r.Method = opts.Method
	return r, nil
}

// resolve returns a checked copy with the defaults filled in.
func (o *Options) resolve() (*Options, error) {
	c := *cmp.Or(o, &Options{})
	c.Method, c.Epsilon, c.Memory = cmp.Or(c.Method, Spill), cmp.Or(c.Epsilon, fit.DefaultEpsilon), cmp.Or(c.Memory, DefaultMemory)
	forCuts := c.Method == OnePass || c.Method == TwoPass || c.Method == MultiPass
	if forCuts {
		c.Check = cmp.Or(c.Check, None)
	}
	c.Check = cmp.Or(c.Check, Certify)
	c.FailureProbability = cmp.Or(c.FailureProbability, bounds.DefaultRisk)
	if c.Progress == nil {
		c.Progress = func(string, int64, int64) {}
	}
	bad := func(name string, value any, want string) (*Options, error) {
		return nil, &wgraph.ArgumentError{Name: name, Value: value, Want: want}
	}
	switch {
	case !forCuts && c.Method != Spill && c.Method != Merge:
		return bad("method", c.Method, "spill, merge, onepass, twopass or multipass")
	case c.Check != Certify && c.Check != None:
		return bad("check", c.Check, "certify or none")
	case c.Check == None && c.Method == Merge:
		return bad("check", c.Check, "certify for the method merge, whose steps share out a certified error")
	case !(c.FailureProbability >= 1e-10 && c.FailureProbability <= bounds.DefaultRisk):
		return bad("failure probability", c.FailureProbability, "between 1e-10 and 1e-6")
	case c.Memory < 0:
		return bad("memory", c.Memory, "positive")
	case c.FavorClusters && c.Method != Spill:
		return bad("method", c.Method, "spill when clusters are to be favoured")
	case c.Raw && !forCuts:
		return bad("method", c.Method, "onepass, twopass or multipass in a raw run")
	case !slices.Contains([]graphio.Merge{"", graphio.MergeSum, graphio.MergeMax, graphio.MergeMin, graphio.MergeMean}, c.MergeRule):
		return bad("merge rule", c.MergeRule, "sum, max, min or mean")
	case c.Method != Spill && c.MergeRule != "" && c.MergeRule != graphio.MergeSum:
		return bad("merge rule", c.MergeRule, "sum for any method but spill: repeats count as parallel edges")
	}
	return &c, c.goal().Validate()
}

// goal returns the options that a stream shares with a graph in memory.
func (o *Options) goal() *fit.Goal {
	return &fit.Goal{
		Epsilon: o.Epsilon, Unchecked: o.Check == None, Raw: o.Raw, Oversample: o.Oversample,
		FavorClusters: o.FavorClusters, FailureProbability: o.FailureProbability, Seed: o.Seed, Progress: o.Progress,
	}
}
