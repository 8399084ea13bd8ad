package stream

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/graph/repeats"
	"github.com/specsparse/specsparse/internal/sys/rng"
	"github.com/specsparse/specsparse/wgraph"
)

// checkEdge refuses what no graph can hold.
func checkEdge(e wgraph.Edge) error {
	switch {
	case min(e.U, e.V) < 0 || max(e.U, e.V) >= csr.MaxSize:
		return &wgraph.EdgeError{Edge: e, Reason: "a vertex must be between 0 and 2147483646"}
	case !(e.Weight >= 0 && e.Weight <= math.MaxFloat64):
		return &wgraph.EdgeError{Edge: e, Reason: "a weight must be finite and not negative"}
	}
	return nil
}

// checkOverflow refuses a graph in which a weight has been summed or scaled to infinity.
func checkOverflow(g *csr.Graph) error {
	_, _, weights := g.Rows()
	if id := slices.Index(weights, math.Inf(1)); id >= 0 {
		return &wgraph.EdgeError{Edge: (*wgraph.Graph)(g).Edge(id), Reason: "the weights of this pair overflow; scale them down"}
	}
	return nil
}

// edgeFilter is a source for the methods that cannot merge repeats. It checks each edge, and leaves out
// loops, zeros, and the mirror image of a matrix or of a list that has both directions.
type edgeFilter struct {
	src  Source
	opts *Options

	// Of the last pass. Vertices and edges are kept up to date during it.
	vertices int
	edges    int64
	repeats  Repeats
	warnings []string
}

// scan makes one pass. The edges that fn gets have their lower end first, and it may change them. If
// what was left out proves to be no mirror image, the error is a *repeats.Error.
func (f *edgeFilter) scan(ctx context.Context, fn func([]csr.Edge) error) error {
	f.edges = 0
	tally := repeats.New(f.opts.Memory)
	var kept []csr.Edge
	zeros := 0
	err := f.src.Scan(ctx, func(batch []wgraph.Edge) error {
		kept = kept[:0]
		policy := f.policy()
		for _, e := range batch {
			if err := checkEdge(e); err != nil {
				return err
			}
			u, v := int32(min(e.U, e.V)), int32(max(e.U, e.V))
			if f.vertices = max(f.vertices, int(v)+1); u != v && e.Weight != 0 && tally.Add(e, rng.Pair(u, v), policy) {
				kept = append(kept, csr.Edge{U: u, V: v, W: e.Weight})
			} else if u != v && e.Weight == 0 {
				zeros++
			}
		}
		if f.edges += int64(len(kept)); ctx.Err() != nil {
			return ctx.Err()
		}
		return fn(kept)
	})
	if err != nil {
		return err
	}
	tally.Unweighted = fileOf(f.src).unweighted()
	reading, warnings, err := tally.Judge(f.policy(), f.summed(), cmp.Or(f.opts.instead, `use stream.Options{Method: "spill"}`))
	f.repeats, f.warnings = Repeats(reading), append(warnings, edges.WarnOfZeros(zeros)...)
	return err
}

// Scan gives the edges that count, as a source.
func (f *edgeFilter) Scan(ctx context.Context, fn func([]wgraph.Edge) error) error {
	var batch []wgraph.Edge
	return f.scan(ctx, func(kept []csr.Edge) error {
		batch = batch[:0]
		for _, e := range kept {
			batch = append(batch, wgraph.Edge{U: int(e.U), V: int(e.V), Weight: e.W})
		}
		if last := f.vertices - 1; last >= 0 {
			batch = append(batch, wgraph.Edge{U: last, V: last})
		}
		return fn(batch)
	})
}

// policy is known from the first entry on.
func (f *edgeFilter) policy() repeats.Policy {
	return repeats.Choose(fileOf(f.src).matrix, f.opts.BothDirections, f.summed())
}

func (f *edgeFilter) summed() bool {
	return cmp.Or(f.opts.MergeRule, fileOf(f.src).opts.Merge) == graphio.MergeSum
}

// fileOf returns the file or pipe that a source reads. For any other source it returns a blank
// one, with no names, no options and no matrix.
func fileOf(src Source) *FileSource {
	if r, ok := src.(*replay); ok {
		src = r.pipe
	}
	file, _ := src.(*FileSource)
	return cmp.Or(file, &FileSource{})
}

// A method reads a source with resolved options.
type method func(context.Context, Source, *Options) (*Result, error)

// withFilter runs a method that reads through an edgeFilter. A matrix that turns out to have each edge
// in one triangle or the other is read again, if it can be, with every entry counting.
func withFilter(ctx context.Context, src Source, opts *Options, run method) (*Result, error) {
	r, err := run(ctx, src, opts)
	e, ok := errors.AsType[*repeats.Error](err)
	if !ok {
		return r, err
	}
	file := fileOf(src)
	if e.Disjoint && !opts.BothDirections && file.rereadable() {
		all := *opts
		all.MergeRule = graphio.MergeSum
		return run(ctx, src, &all)
	}
	return nil, &graphio.ParseError{File: file.name, Cause: e.Cause, WayOut: e.WayOut}
}
