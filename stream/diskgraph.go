package stream

import (
	"cmp"
	"context"
	"errors"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/internal/graph/mergerule"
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
	n, entries, fits := 0, int64(0), true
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
			if e.U == e.V || e.Weight == 0 {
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
		rule = mergeRule(src, opts)
	}
	g, found, err := w.Finish(ctx, n, rule, func(done, total int64) { opts.Progress("merging repeats", done, total) })
	if e, ok := errors.AsType[*mergerule.OverflowError](err); ok {
		return nil, &graphio.ParseError{Cause: e.Cause(namesOf(src).Name), WayOut: mergerule.OverflowWayOut}
	} else if err != nil {
		return nil, err
	}
	if needed := need(n, g.Edges()); needed > opts.Memory {
		g.Close()
		return nil, tooLittle(opts, needed)
	}
	return &diskGraph{g, found.Warnings()}, nil
}

// mergeRule returns the rule by which package graphio would merge a source that has been scanned.
func mergeRule(src Source, opts *Options) mergerule.Rule {
	rule := opts.MergeRule
	if f, ok := src.(*FileSource); ok {
		if rule = cmp.Or(rule, f.opts.Merge); rule == "" && (!f.scanned.Weighted || f.opts.Lengths) {
			return mergerule.Min
		}
	}
	return mergerule.Rule(rule)
}

// namesOf returns the names of a source that has been scanned, or nil if it has only numbers.
func namesOf(src Source) *graphio.Names {
	if f, ok := src.(*FileSource); ok {
		return f.Names()
	}
	return nil
}
