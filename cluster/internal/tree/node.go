package tree

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"hash/fnv"
	"math"
	"slices"
	"strings"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/repeats"
	"github.com/specsparse/specsparse/internal/linalg/bounds"
	"github.com/specsparse/specsparse/internal/sys/phrase"
	"github.com/specsparse/specsparse/internal/sys/rng"
	"github.com/specsparse/specsparse/spectral"
	"github.com/specsparse/specsparse/stream"
	"github.com/specsparse/specsparse/wgraph"
)

// maxWarnings keeps a habit that thousands of files share from burying the summary.
const maxWarnings = 10

// part is a node's result: a sparsifier of all the input below it.
type part struct {
	Names    []string      // in the order of compareNames
	Edges    []wgraph.Edge // nil in a part that was loaded
	EdgesOut int           // counts them there
	Bounds   bounds.Range

	Leaves   int
	EdgesIn  int64
	Repeats  repeats.Tally
	Reading  repeats.Reading // if the input is one matrix, which settles it alone
	ReadAs   graphio.ReadAs  // of the first file
	Moves    bool            // under KeepIDs, some file is not in rows from 1 already
	Warnings []string
	Unshown  int // warnings beyond maxWarnings

	Fault string // in the part at the place fault

	// Needed is 0 unless a leaf ran out of memory. The part then has no graph, and this is the most
	// that a leaf below asks for. Were the first such leaf to fail the job, the next could ask for more.
	Needed int64
}

// leaf is a share of the input.
type leaf struct {
	Index  int
	Pieces []piece
}

// compareNames puts plain integers in ascending order, and any names in one that all nodes agree on.
func compareNames(a, b string) int { return cmp.Or(len(a)-len(b), strings.Compare(a, b)) }

// join returns the union of lists of names, and where each name of each list is in it.
func join(lists [][]string) (union []string, places [][]int) {
	union = slices.Concat(lists...)
	slices.SortFunc(union, compareNames)
	union = slices.Compact(union)
	for _, names := range lists {
		at := make([]int, len(names))
		for v, name := range names {
			at[v], _ = slices.BinarySearchFunc(union, name, compareNames)
		}
		places = append(places, at)
	}
	return union, places
}

// makeLeaf stores a leaf's part, unless an earlier try has.
func (p *plan) makeLeaf(ctx context.Context, l leaf) error {
	at := place{0, l.Index}
	if done, err := p.isDone(ctx, at); done || err != nil {
		return err
	}
	err := p.produce(ctx, at, need{likely: p.Memory}, func(ctx context.Context) (*part, error) { return p.runLeaf(ctx, l) })
	if errors.As(err, new(*graphio.ParseError)) {
		return p.store(ctx, fault, &part{Fault: err.Error()})
	}
	return err
}

// makeInner is that for an inner node.
func (p *plan) makeInner(ctx context.Context, at place) error {
	if done, err := p.isDone(ctx, at); done || err != nil {
		return err
	}
	var children []*part
	vertices, edges := 0, 0
	for _, i := range p.children(at) {
		child, err := p.load(ctx, place{at.Level - 1, i}, nil)
		if err != nil {
			return err
		}
		children, vertices, edges = append(children, child), max(vertices, len(child.Names)), edges+child.EdgesOut
	}
	n := need{leastEdgeBytes * int64(edges), innerMemory(float64(vertices), float64(edges))}
	return p.produce(ctx, at, n, func(ctx context.Context) (*part, error) { return p.runInner(ctx, at, children) })
}

// runLeaf reads its pieces twice: for the names, which say what a pair and its direction are in
// every leaf alike, and then for the edges.
func (p *plan) runLeaf(ctx context.Context, l leaf) (*part, error) {
	out, lists := &part{Leaves: 1, Repeats: repeats.New(p.Memory)}, make([][]string, len(l.Pieces))
	surveys, alone := make([]*survey, len(l.Pieces)), p.top() == 0 && len(l.Pieces) == 1
	for i, piece := range l.Pieces {
		s, err := p.survey(ctx, piece, alone)
		if err != nil {
			return nil, err
		}
		if surveys[i], lists[i] = s, s.names; alone {
			out.Reading = s.reading
		}
		out.Repeats.Unweighted = out.Repeats.Unweighted || s.unweighted
		out.Moves = out.Moves || s.moves
		out.warn(s.warnings)
		out.noteReading(s.readAs)
	}
	src := &leafSource{plan: p, pieces: l.Pieces, surveys: surveys, out: out}
	out.Names, src.places = join(lists)
	r, err := stream.Sparsify(ctx, src, &stream.Options{
		Method: stream.Merge, MergeRule: graphio.MergeSum, Epsilon: bounds.Epsilon(p.allowance(0)), Memory: p.Memory,
		FailureProbability: p.risk(), Seed: p.seed(place{0, l.Index}),
	})
	if short, ok := errors.AsType[*stream.MemoryError](err); ok {
		return &part{Leaves: 1, Needed: short.Needed}, nil
	} else if err != nil {
		return nil, err
	}
	out.EdgesIn, out.Bounds = r.EdgesIn, bounds.Of(r.Bounds)
	return out, p.finish(out, r.Graph, 0)
}

// leafSource is the edges of a leaf that count, between places in out.Names. A scan tallies all into out.Repeats.
type leafSource struct {
	plan    *plan
	pieces  []piece
	surveys []*survey
	places  [][]int // of each piece's vertices
	out     *part
}

func (s *leafSource) Scan(ctx context.Context, fn func([]wgraph.Edge) error) error {
	hashes, policy := hashNames(s.out.Names), s.plan.policy()
	var kept []wgraph.Edge
	for i, piece := range s.pieces {
		places := s.places[i]
		_, _, err := piece.scan(ctx, s.plan.Read, func(batch []wgraph.Edge) error {
			kept = kept[:0]
			for _, e := range batch {
				if max(e.U, e.V) >= len(places) {
					return fmt.Errorf("%s changed while it was read: run the job again once the file is complete", piece.Path)
				}
				if e.U == e.V || e.Weight == 0 || s.surveys[i].leavesOut(e) {
					continue
				}
				e.U, e.V = places[e.U], places[e.V]
				pair := rng.Key(hashes[min(e.U, e.V)]).Bits(hashes[max(e.U, e.V)])
				counts := s.out.Repeats.Add(e, pair, policy)
				if s.plan.BothDirections && s.surveys[i].triangle { // the entry stands for both directions
					s.out.Repeats.Add(wgraph.Edge{U: e.V, V: e.U, Weight: e.Weight}, pair, policy)
				} else if !counts {
					continue
				}
				kept = append(kept, e)
			}
			return fn(kept)
		})
		if err != nil {
			return err
		}
	}
	return nil
}

func hashNames(names []string) []uint64 {
	hashes, h := make([]uint64, len(names)), fnv.New64a()
	for v, name := range names {
		h.Reset()
		h.Write([]byte(name))
		hashes[v] = rng.Key(0).Bits(h.Sum64())
	}
	return hashes
}

// runInner sparsifies the sum of a node's children, which are in the order of their places.
func (p *plan) runInner(ctx context.Context, at place, children []*part) (*part, error) {
	out, lists, count := &part{Bounds: bounds.Exact, Repeats: repeats.New(p.Memory)}, make([][]string, len(children)), 0
	for i, child := range children {
		lists[i], count = child.Names, count+child.EdgesOut
		out.Bounds = out.Bounds.Beside(child.Bounds)
		out.Leaves, out.EdgesIn, out.Unshown = out.Leaves+child.Leaves, out.EdgesIn+child.EdgesIn, out.Unshown+child.Unshown
		out.Repeats.Merge(&child.Repeats)
		out.warn(child.Warnings)
		out.noteReading(child.ReadAs)
		out.Needed, out.Moves = max(out.Needed, child.Needed), out.Moves || child.Moves
	}
	if out.Needed > 0 {
		return &part{Leaves: out.Leaves, Needed: out.Needed}, nil
	}
	if count > csr.MaxSize {
		return nil, fmt.Errorf("%v would add up %s edges, and holds under 2³¹: give a lower --fan-in", at, phrase.Grouped(count))
	}
	var places [][]int
	out.Names, places = join(lists)
	edges := make([]wgraph.Edge, 0, count)
	for i, child := range p.children(at) {
		add := func(e wgraph.Edge) {
			edges = append(edges, wgraph.Edge{U: places[i][e.U], V: places[i][e.V], Weight: e.Weight})
		}
		if _, err := p.load(ctx, place{at.Level - 1, child}, add); err != nil {
			return nil, err
		}
	}
	sum, err := wgraph.New(len(out.Names), edges)
	if err != nil {
		return nil, err
	}
	r, err := spectral.Sparsify(ctx, sum, &spectral.Options{
		Epsilon: bounds.Epsilon(p.allowance(at.Level) - out.Bounds.Spread()), FailureProbability: p.risk(), Seed: p.seed(at),
	})
	if err != nil {
		return nil, err
	}
	out.Bounds = out.Bounds.Then(bounds.Of(r.Bounds))
	return out, p.finish(out, r.Graph, at.Level)
}

// finish gives a part the edges of g, scaled for its parent or, at the root, for the least ε.
func (p *plan) finish(out *part, g *wgraph.Graph, level int) error {
	factor := out.Bounds.Nesting()
	if level == p.top() {
		factor = out.Bounds.Centring()
	}
	out.Bounds, out.Edges = out.Bounds.Scaled(factor), make([]wgraph.Edge, 0, g.NumEdges())
	for _, e := range g.Edges() {
		// Outside this range, rounding would move a weight by more than the bounds allow for.
		if e.Weight *= factor; factor != 1 && !(e.Weight >= 0x1p-1022 && e.Weight <= math.MaxFloat64) {
			return fmt.Errorf("the weight between %s and %s is too near the limits of float64: scale all weights towards 1", out.Names[e.U], out.Names[e.V])
		}
		out.Edges = append(out.Edges, e)
	}
	return nil
}

// noteReading keeps how the first file was read, and warns if another was read otherwise.
func (out *part) noteReading(r graphio.ReadAs) {
	first, warning := cmp.Or(out.ReadAs, r), ""
	switch out.ReadAs = first; {
	case r.Format != "" && (r.Format == graphio.Dense) != (first.Format == graphio.Dense):
		warning = `some files were read as dense matrices, and others not: ReadOptions{Format: "dense"} or ReadOptions{Source: "1", Target: "2"} reads all alike`
	case r.Weighted && first.Weighted && r.Weight != "" && first.Weight != "" && r.Weight != first.Weight:
		warning = fmt.Sprintf("the weights are the column %q in some files, and %q in others", first.Weight, r.Weight)
	}
	if warning != "" && !slices.Contains(out.Warnings, warning) {
		out.warn([]string{warning})
	}
}

func (out *part) warn(warnings []string) {
	shown := min(len(warnings), maxWarnings-len(out.Warnings))
	out.Warnings, out.Unshown = append(out.Warnings, warnings[:shown]...), out.Unshown+len(warnings)-shown
}
