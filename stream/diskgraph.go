package stream

import (
	"cmp"
	"context"
	"errors"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/graph/mergerule"
	"github.com/specsparse/specsparse/internal/sys/par"
	"github.com/specsparse/specsparse/stream/internal/spool"
	"github.com/specsparse/specsparse/wgraph"
)

// TempFileError reports a temporary file that could not be made, written or read, as on a full
// disk. Its field Dir is the folder, and it wraps the system's error, Err.
type TempFileError = spool.Error

// diskGraph is a stream on disk, with its repeated pairs merged. It must be closed.
type diskGraph struct {
	*spool.Graph
	warnings []string
}

// errGaveUp ends a scan that has met too many vertices even to count them.
var errGaveUp = errors.New("too many vertices")

// copyToDisk reads src once. Need gives the bytes that the caller wants for a graph of some size;
// more than the options allow is a *MemoryError. If parallel is true, repeats add.
func copyToDisk(ctx context.Context, src Source, opts *Options, parallel bool, need func(n int, m int64) int64) (*diskGraph, error) {
	w, err := spool.NewWriter(opts.TempDir, opts.Memory)
	if err != nil {
		return nil, err
	}
	defer w.Close()
	n, zeros, entries, fits := 0, 0, int64(0), true
	err = src.Scan(ctx, func(batch []wgraph.Edge) error {
		for _, e := range batch {
			if err := checkEdge(e); err != nil {
				return err
			}
			// Once the vertices cannot fit, the rest is read only to tell how much memory would do.
			if last := max(e.U, e.V); last >= n {
				if n, fits = last+1, need(last+1, 0) <= opts.Memory; !fits && int64(n) > opts.Memory/nameBytes {
					return errGaveUp
				}
			}
			if e.U == e.V {
				continue
			} else if e.Weight == 0 {
				zeros++
				continue
			}
			if entries++; fits {
				if err := w.Add(spool.Arc{U: uint32(e.U), V: uint32(e.V)}, e.Weight); err != nil {
					return err
				}
			}
		}
		return ctx.Err()
	})
	if !fits && (err == nil || errors.Is(err, errGaveUp)) {
		return nil, tooLittle(opts, need(n, entries))
	} else if err != nil {
		return nil, err
	}

	rule := mergerule.Sum
	if !parallel {
		rule = mergeRule(fileOf(src), opts)
	}
	g, found, err := w.Finish(ctx, n, rule, func(done, total int64) { opts.Progress("merging repeats", done, total) })
	if e, ok := errors.AsType[*mergerule.OverflowError](err); ok {
		return nil, &graphio.ParseError{Cause: e.Cause(fileOf(src).Names().Name), WayOut: mergerule.OverflowWayOut}
	} else if err != nil {
		return nil, err
	}
	if needed := need(n, g.Edges()); needed > opts.Memory {
		g.Close()
		return nil, tooLittle(opts, needed)
	}
	return &diskGraph{g, append(found.Warnings("stream.Options.MergeRule"), edges.WarnOfZeros(zeros)...)}, nil
}

// mergeRule returns the rule by which package graphio would merge a source that has been scanned.
func mergeRule(f *FileSource, opts *Options) mergerule.Rule {
	rule := cmp.Or(opts.MergeRule, f.opts.Merge)
	if rule == "" && (f.unweighted() || f.opts.Lengths) {
		return mergerule.Min
	}
	return mergerule.Rule(rule)
}

// The memory that work on a diskGraph keeps in use, as measured on the heap.
const (
	fixedBytes     = 8 << 20 // buffers, and the dense algebra of a small graph
	vertexBytes    = 800     // eight blocks of vectors, the estimator's forests, the factor
	laneBytes      = 64      // a vertex's partial sums in one lane
	candidateBytes = 64      // an edge of the pool, and its share of the sample
	nameBytes      = 128     // a vertex in the reader
)

// stateBytes returns the memory that a graph takes apart from the edges that may be sampled.
func stateBytes(n int, m int64) int64 {
	return fixedBytes + int64(n)*(vertexBytes+laneBytes*int64(par.Workers(edges.LanesFor(n, m))))
}

// spillBytes returns the memory that a sparsifier with this error is expected to take to make.
func spillBytes(n int, m int64, epsilon float64) int64 {
	candidates := min(float64(m), float64(n)*max(8, 3.7/(epsilon*epsilon)))
	return stateBytes(n, m) + candidateBytes*int64(candidates)
}

// compareBytes returns the memory that it takes to compare a graph with one of the given edges.
func compareBytes(n int, m int64, edgesH int) int64 {
	const sketchDegree, heldBytes = 10, 36
	return stateBytes(n, m) + candidateBytes*min(m, sketchDegree*int64(n)) + heldBytes*int64(edgesH)
}

// tooLittle asks for more than an estimate, so that a second run is not refused once its sample
// turns out a little larger.
func tooLittle(opts *Options, estimate int64) error {
	return &MemoryError{Allowed: opts.Memory, Needed: estimate + estimate/4}
}
