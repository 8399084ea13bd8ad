package stream

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/specsparse/specsparse/cut"
	"github.com/specsparse/specsparse/internal/fit"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/linalg/bounds"
	"github.com/specsparse/specsparse/internal/sys/phrase"
	"github.com/specsparse/specsparse/internal/sys/rng"
	"github.com/specsparse/specsparse/stream/internal/separation"
	"github.com/specsparse/specsparse/wgraph"
)

const (
	// The share of ε that the shrinking step may use: after a first stage with an error of its own,
	// and after one that kept every edge.
	shrinkShare      = 0.6
	exactShrinkShare = 0.95

	// A result that fails its check is made again from a sample this many times as large.
	retryBoost   = 3
	mostAttempts = 3

	// What building, balancing and shrinking the sample take.
	shrinkBytesPerEdge   = 120
	shrinkBytesPerVertex = 1000
)

// bySeparation runs one of the methods of Goel, Kapralov and Khanna, and checks it if asked.
func bySeparation(ctx context.Context, src Source, opts *Options) (*Result, error) {
	return withPasses(ctx, src, opts, sampleUntilCertified)
}

func sampleUntilCertified(ctx context.Context, src Source, opts *Options) (*Result, error) {
	var best *Result
	risk := bounds.NewRisk(opts.FailureProbability)
	for attempt := range mostAttempts {
		r, err := sampleOnce(ctx, src, opts, attempt)
		if err == nil && opts.Check == Certify {
			check := *opts
			check.Seed += uint64(attempt)
			r.Bounds, err = measureAgainst(ctx, src, r.Graph, &check, risk)
		}
		if _, full := errors.AsType[*MemoryError](err); full && best != nil {
			break
		} else if err != nil {
			return nil, err
		} else if r.Bounds == nil {
			return r, nil
		}
		if r.Bounds.Epsilon <= opts.Epsilon {
			return r, nil
		}
		if best == nil || r.Bounds.Epsilon < best.Bounds.Epsilon {
			best = r
		}
		if opts.Raw {
			break
		}
	}
	advice := "use the method spill, or allow more memory"
	if opts.Raw {
		advice = "raise the oversampling constant"
	}
	best.Warnings = append(best.Warnings, fmt.Sprintf("the result is certified only to ε = %s, not %g; %s", phrase.Above(best.Bounds.Epsilon), opts.Epsilon, advice))
	return best, nil
}

// sampleOnce samples the stream and shrinks the sample.
func sampleOnce(ctx context.Context, src Source, opts *Options, attempt int) (*Result, error) {
	f, boost := &edgeFilter{src: src, opts: opts}, math.Pow(retryBoost, float64(attempt))
	g, exact, err := separationSample(ctx, f, boost, rng.New(opts.Seed, "refinement").Sub(uint64(attempt)))
	if err != nil {
		return nil, err
	}

	// Corollary 4.5. Its bound is against the sample, and says nothing certain about the stream.
	shrink := &cut.Options{Method: cut.Strength, Epsilon: opts.Epsilon, Seed: opts.Seed + uint64(attempt), Progress: opts.Progress}
	switch {
	case opts.Raw:
		shrink.Raw, shrink.Oversample, shrink.Check = true, opts.Oversample, cut.None
	case exact && attempt == 0:
		shrink.Epsilon *= exactShrinkShare
	default:
		shrink.Epsilon *= shrinkShare / math.Pow(boost, 0.25)
	}
	small, err := cut.Sparsify(ctx, g, shrink)
	if err != nil {
		return nil, err
	}
	r := &Result{Graph: small.Graph, EdgesIn: f.edges, Repeats: f.repeats, Warnings: f.warnings}
	if exact && g.NumEdges() > 0 && small.Graph.NumEdges() == g.NumEdges() {
		why := fit.WhyWhole(opts.Epsilon, false)
		if opts.Raw {
			why = fit.WhyWholeRaw
		}
		r.Warnings = append(r.Warnings, why)
	}
	return r, nil
}

// separationSample is the streaming stage. Exact says that its result is the whole stream.
func separationSample(ctx context.Context, f *edgeFilter, boost float64, key rng.Key) (g *wgraph.Graph, exact bool, err error) {
	opts, run := f.opts, separation.OnePass
	switch opts.Method {
	case TwoPass:
		run = separation.TwoPass
	case MultiPass:
		run = separation.MultiPass
	}
	var partitions, kept int64
	// The partitions are gone before the shrinking step starts, so the two share their memory.
	fits := func() error {
		needed := max(partitions, shrinkBytesPerVertex*int64(f.vertices)) + shrinkBytesPerEdge*kept
		if needed > opts.Memory {
			return &MemoryError{Allowed: opts.Memory, Needed: 2 * needed}
		}
		return nil
	}
	s, err := run(samePasses(ctx, f), &separation.Config{
		Epsilon: opts.Epsilon, Raw: opts.Raw, Oversample: opts.Oversample, Boost: boost, Key: key,
		Reserve: func(bytes int64) error { partitions += bytes; return fits() },
		Keep:    func(edges int) error { kept = int64(edges); return fits() },
	})
	if err == nil {
		err = fits()
	}
	if err != nil {
		return nil, false, err
	}
	build := s.Balanced
	if opts.Raw {
		build = s.Unbiased
	}
	sampled := build(f.vertices)
	return (*wgraph.Graph)(sampled), s.Exact, checkOverflow(sampled)
}

// samePasses reports the progress of each pass over an edgeFilter, and refuses one that differs
// in length from the first.
func samePasses(ctx context.Context, f *edgeFilter) separation.Pass {
	passes := 0
	return func(fn func([]csr.Edge) error) error {
		passes++
		stage, edges, vertices := fmt.Sprintf("pass %d", passes), f.edges, f.vertices
		err := f.scan(ctx, func(batch []csr.Edge) error {
			f.opts.Progress(stage, f.edges, edges)
			return fn(batch)
		})
		if err == nil && passes > 1 && (f.edges != edges || f.vertices != vertices) {
			return &wgraph.ArgumentError{
				Name:  "the stream",
				Value: fmt.Sprintf("%d edges on %d vertices in %s", f.edges, f.vertices, stage),
				Want:  fmt.Sprintf("the same in every pass: the first had %d on %d", edges, vertices),
			}
		}
		return err
	}
}
