package stream

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/specsparse/specsparse/internal/fit"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/linalg/bounds"
	"github.com/specsparse/specsparse/internal/sys/rng"
	"github.com/specsparse/specsparse/laplacian"
	"github.com/specsparse/specsparse/spectral"
	"github.com/specsparse/specsparse/wgraph"
)

// Merger is a spectral sparsifier to which edges are added one at a time, in any order and without
// a known end. It uses no disk, and is not safe for concurrent use.
//
// When its memory fills, it sparsifies the edges that have come since the last time. When such
// sparsifiers fill it, it sparsifies their sum. Every step is certified, and the bounds are composed.
// Each level takes a share of ε, so for a given memory a stream can be too long; Add then says how
// much memory would do. Edges added twice are parallel, and their weights add.
type Merger struct {
	opts   *Options
	budget float64 // the spread that all levels share
	risk   bounds.Risk

	vertices int
	edges    int64
	zeros    int // edges left out for their weight
	fresh    edgeBuffer
	parts    []part
	held     int64   // the bytes of parts
	store    float64 // the most bytes that fresh and parts may take
	steps    int
	err      error // that has cost it edges
}

// NewMerger returns an empty Merger. Of the options it uses Epsilon, Memory, FailureProbability, Seed
// and Progress.
func NewMerger(opts *Options) (*Merger, error) {
	own := *cmp.Or(opts, &Options{})
	own.Method = Merge
	opts, err := own.resolve()
	if err != nil {
		return nil, err
	}
	return &Merger{opts: opts, budget: bounds.Budget(opts.Epsilon), risk: *bounds.NewRisk(opts.FailureProbability)}, nil
}

func (m *Merger) plan() mergePlan { return mergePlan{m.opts.Memory, m.vertices} }

// Add takes one more edge. A loop, or an edge of weight zero, only says that its ends exist. Most
// calls return at once, and now and then one sparsifies a memory's worth of edges.
//
// After a *wgraph.EdgeError or a *MemoryError the edge has not been added, and the Merger still holds
// all others. After any other error, such as the end of ctx during a step, it is unusable.
func (m *Merger) Add(ctx context.Context, e wgraph.Edge) error {
	if err := cmp.Or(m.err, checkEdge(e)); err != nil {
		return err
	}
	return m.add(ctx, csr.Edge{U: int32(min(e.U, e.V)), V: int32(max(e.U, e.V)), W: e.Weight})
}

func (m *Merger) add(ctx context.Context, e csr.Edge) error {
	if int(e.V) >= m.vertices {
		grown := mergePlan{m.opts.Memory, int(e.V) + 1}
		if grown.store() <= 0 {
			return grown.shortage(m.budget, m.edges+1)
		}
		m.vertices, m.store = grown.vertices, min(grown.store(), pairBytes*csr.MaxSize)
	}
	if e.U == e.V {
		return nil
	} else if e.W == 0 {
		m.zeros++
		return nil
	}
	for float64(m.fresh.bytes+m.held) >= m.store {
		if err := m.makeRoom(ctx); err != nil {
			return err
		}
	}
	m.fresh.add(e)
	m.edges++
	return nil
}

// makeRoom takes one step: on the fresh edges if they hold most of the memory, and otherwise on
// them and the lowest levels that together do.
func (m *Merger) makeRoom(ctx context.Context) error {
	slices.SortStableFunc(m.parts, func(a, b part) int { return b.level - a.level })
	first, bytes, bounds := len(m.parts), m.fresh.bytes, bounds.Exact
	for first > 0 && (2*bytes < m.fresh.bytes+m.held || first < len(m.parts) && m.parts[first-1].level == m.parts[first].level) {
		first--
		bytes, bounds = bytes+m.parts[first].bytes(), bounds.Beside(m.parts[first].bounds)
	}
	spread, ok := m.plan().spread(m.budget - bounds.Spread())
	if !ok || 1.25*keptBytes*m.plan().kept(spread) > float64(bytes) {
		return m.plan().shortage(m.budget, m.edges+1)
	}

	total := sumParts(m.vertices, &m.fresh, m.parts[first:])
	m.fresh, m.parts = edgeBuffer{}, slices.Delete(m.parts, first, len(m.parts))
	m.steps++
	smaller, err := m.step(ctx, total, spread, &m.risk, spectral.Fast, uint64(m.steps))
	if err == nil {
		smaller, err = smaller.scaled(smaller.bounds.Nesting())
	}
	if m.err = err; err != nil {
		return err
	}
	m.parts, m.held = append(m.parts, smaller), 0
	for _, p := range m.parts {
		m.held += p.bytes()
	}
	if smaller.bytes() >= bytes {
		return m.plan().shortage(m.budget, m.edges+1)
	}
	return nil
}

// step sparsifies a part, and adds at most the given spread.
func (m *Merger) step(ctx context.Context, p part, spread float64, risk *bounds.Risk, effort spectral.Effort, number uint64) (part, error) {
	if err := checkOverflow(p.graph); err != nil {
		return p, err
	}
	r, err := spectral.Sparsify(ctx, (*wgraph.Graph)(p.graph), &spectral.Options{
		Epsilon: bounds.Epsilon(spread), Effort: effort, FailureProbability: risk.Spend(),
		Seed: rng.New(m.opts.Seed, "merge").Bits(number), Progress: m.opts.Progress,
	})
	if err != nil {
		return p, err
	}
	return part{(*csr.Graph)(r.Graph), p.bounds.Then(bounds.Of(r.Bounds)), p.level + 1}, nil
}

// scaled multiplies all weights by a factor near 1. The bounds allow for the rounding, which is
// large for subnormal weights.
func (p part) scaled(factor float64) (part, error) {
	if factor == 1 {
		return p, checkOverflow(p.graph)
	}
	change := bounds.Range{Low: factor, High: factor}
	p.graph = p.graph.MapWeights(func(w float64) float64 {
		scaled := max(w*factor, math.SmallestNonzeroFloat64)
		change.Low, change.High = min(change.Low, scaled/w), max(change.High, scaled/w)
		return scaled
	})
	p.bounds = p.bounds.Then(change)
	return p, checkOverflow(p.graph)
}

// Result returns a sparsifier of all the edges added so far. It takes one more step, with all of ε
// that is left, and changes nothing: more edges may follow.
func (m *Merger) Result(ctx context.Context) (*Result, error) {
	if m.err != nil {
		return nil, m.err
	}
	total, plan := sumParts(m.vertices, &m.fresh, m.parts), m.plan()
	r := &Result{Method: Merge, EdgesIn: m.edges, Repeats: RepeatsParallel, Warnings: edges.WarnOfZeros(m.zeros)}
	left, edges := m.budget-total.bounds.Spread(), float64(total.graph.M())
	var err error
	switch {
	case left > 0 && (left >= plan.leastSpread() || edges <= plan.kept(plan.leastSpread())):
		if total, err = m.step(ctx, total, left, new(m.risk), spectral.Default, uint64(m.edges)<<20); err != nil {
			return nil, err
		}
	case m.steps == 0 && edges > 0:
		return nil, plan.shortage(m.budget, m.edges)
	case edges > 0:
		r.Warnings = append(r.Warnings, "memory left no room for a last step: more would give a smaller result")
	}
	if total, err = total.scaled(total.bounds.Centring()); err != nil {
		return nil, err
	}
	r.Graph, r.Bounds = (*wgraph.Graph)(total.graph), (*laplacian.Bounds)(total.bounds.Public())
	if r.Bounds.Epsilon > m.opts.Epsilon {
		return nil, &wgraph.ArgumentError{Name: "the lightest weight", Value: "subnormal", Want: "above 1e-300 for the method merge; scale the weights up, or use spill"}
	}
	if r.Bounds.Epsilon == 0 {
		r.Warnings = append(r.Warnings, fit.WhyWhole(m.opts.Epsilon, false))
	}
	return r, nil
}

func byMerging(ctx context.Context, src Source, opts *Options) (*Result, error) {
	m, err := NewMerger(opts)
	if err != nil {
		return nil, err
	}
	f, short := &edgeFilter{src: src, opts: opts}, false
	take := func(err error) error {
		// The rest of the stream is only counted, so that the error can say what all of it needs.
		if short = errors.As(err, new(*MemoryError)); short {
			m.fresh, m.parts = edgeBuffer{}, nil
			return nil
		}
		return err
	}
	err = f.scan(ctx, func(batch []csr.Edge) error {
		for i := 0; i < len(batch) && !short; i++ {
			if err := m.add(ctx, batch[i]); err != nil {
				return take(err)
			}
		}
		return nil
	})
	if last := int32(f.vertices - 1); err == nil && !short && last >= 0 {
		err = take(m.add(ctx, csr.Edge{U: last, V: last}))
	}
	if err != nil {
		return nil, err
	}
	if short {
		return nil, mergePlan{opts.Memory, f.vertices}.shortage(m.budget, f.edges)
	}
	r, err := m.Result(ctx)
	if err != nil {
		return nil, err
	}
	r.Repeats, r.Warnings = f.repeats, append(f.warnings, r.Warnings...)
	return r, nil
}
