// Package mergerule makes the edges of a graph from arcs that may name a pair more than once.
package mergerule

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/specsparse/specsparse/internal/sys/par"
)

// Rows holds arcs by their lower ends. Until Merge makes them the rows of a graph, Heads holds
// slots (see Orient), in the order of the file.
type Rows struct {
	Start   []int32
	Heads   []int32
	Weights []float64 // nil if all are 1; Merge then makes them only if repeats add up to another

	Unweighted bool // no weight was given, so that by the default rule a repeated pair weighs 1
	Capacities bool // an arc that is Uncuttable makes its pair so, by every rule but Min
}

// Orient returns an arc's lower end and its slot: twice the higher end, plus 1 if the arc points
// downward. It has no branch, which would be mispredicted on shuffled files.
func Orient(u, v uint32) (lower, slot uint32) {
	down := (v - u) >> 31
	swap := (u ^ v) & -down
	return u ^ swap, (v^swap)<<1 | down
}

// Merge sorts the rows and makes one edge of each pair's arcs. It may give an *OverflowError.
func (r *Rows) Merge(ctx context.Context, rule Rule) (Counts, error) {
	// A span of rows is one task. It packs its edges to the front of its own arcs.
	const spanArcs = 1 << 15
	type span struct {
		lo, hi   int
		from, to int32
		repeats  []repeat
	}
	var spans []span
	for lo, hi, n := 0, 1, len(r.Start)-1; hi <= n; hi++ {
		if r.Start[hi]-r.Start[lo] >= spanArcs || hi == n {
			spans, lo = append(spans, span{lo: lo, hi: hi, from: r.Start[lo], to: r.Start[lo]}), hi
		}
	}
	mergers := par.Scratch[merger](len(spans))
	err := par.TryWith(ctx, mergers, len(spans), func(kept *merger, task int) error {
		m, s := *kept, spans[task]
		for u, from := s.lo, s.from; u < s.hi; u++ {
			to, first := r.Start[u+1], s.to
			s.to = m.mergeRow(r, from, to, first, rule)
			r.Start[u+1], from = s.to, to
			if m.overflow {
				v := r.Heads[int(first)+slices.Index(r.Weights[first:s.to], math.Inf(1))]
				return &OverflowError{u, int(v)}
			}
		}
		s.repeats, m.repeats = m.repeats, nil
		*kept, spans[task] = m, s
		return nil
	})
	if err != nil {
		return Counts{}, err
	}

	edges := int32(0)
	for _, s := range spans {
		if s.from > edges {
			if copy(r.Heads[edges:], r.Heads[s.from:s.to]); r.Weights != nil {
				copy(r.Weights[edges:], r.Weights[s.from:s.to])
			}
			for u := s.lo; u < s.hi; u++ {
				r.Start[u+1] -= s.from - edges
			}
		}
		for i := range s.repeats {
			s.repeats[i].edge -= s.from - edges
		}
		edges += s.to - s.from
	}
	if r.Heads = shrink(r.Heads, int(edges)); r.Weights != nil {
		r.Weights = shrink(r.Weights, int(edges))
	}
	for _, s := range spans {
		for _, e := range s.repeats {
			if r.Weights == nil {
				r.Weights = slices.Repeat([]float64{1}, int(edges))
			}
			r.Weights[e.edge] = float64(e.weight)
		}
	}
	var total Counts
	for _, m := range mergers {
		total.Add(m.Counts)
	}
	return total, nil
}

// shrink returns s[:n], in a new array if that frees much.
func shrink[T any](s []T, n int) []T {
	if n < len(s)-len(s)/4 {
		return slices.Clone(s[:n])
	}
	return s[:n:n]
}

// A repeat is an edge that arcs of weight 1 have made heavier.
type repeat struct{ edge, weight int32 }

// merger is one worker's scratch space and counts.
type merger struct {
	Counts
	overflow     bool
	items, spare []uint64 // a slot in the upper half, its place in the row in the lower
	weights      []float64
	repeats      []repeat
}

// mergeRow turns the arcs in [from, to) into edges from out on, and returns where those end.
func (m *merger) mergeRow(r *Rows, from, to, out int32, rule Rule) int32 {
	slots := r.Heads[from:to]
	if isSimple(slots) {
		heads := r.Heads[out:][:len(slots)]
		for i, slot := range slots {
			heads[i] = int32(uint32(slot) >> 1)
		}
		if r.Weights != nil && out < from {
			copy(r.Weights[out:], r.Weights[from:to])
		}
		return out + to - from
	}

	items := m.sort(slots)
	if r.Weights != nil {
		m.weights = append(m.weights[:0], r.Weights[from:to]...)
	}
	adds := rule == Sum || rule == Default && !r.Unweighted
	for i := 0; i < len(items); out++ {
		first, head := i, items[i]>>33
		for i++; i < len(items) && items[i]>>33 == head; {
			i++
		}
		switch r.Heads[out] = int32(head); {
		case r.Weights == nil && (i == first+1 || !adds):
		case r.Weights == nil:
			var p Pair
			for _, item := range items[first:i] {
				p.Add(uint32(item>>32), 1)
			}
			if w := p.Weight(rule, &m.Counts); w != 1 {
				m.repeats = append(m.repeats, repeat{out, int32(w)})
			}
		case i == first+1:
			r.Weights[out] = m.weights[uint32(items[first])]
		default:
			var p Pair
			for _, item := range items[first:i] {
				p.Add(uint32(item>>32), m.weights[uint32(item)])
			}
			if r.Weights[out] = p.Weight(rule, &m.Counts); r.Capacities && p.most == Uncuttable && rule != Min {
				r.Weights[out] = Uncuttable
			}
			m.overflow = m.overflow || math.IsInf(r.Weights[out], 1)
		}
	}
	return out
}

// isSimple reports whether a row is sorted and has no pair twice.
func isSimple(slots []int32) bool {
	for i := 1; i < len(slots); i++ {
		if uint32(slots[i-1])|1 >= uint32(slots[i]) {
			return false
		}
	}
	return true
}

// sort returns a row's items, stably sorted by higher end.
func (m *merger) sort(slots []int32) []uint64 {
	const radixFrom = 32 // a shorter row does not repay the counters
	m.items = slices.Grow(m.items[:0], len(slots))
	items, varying := m.items[:len(slots)], uint32(0)
	for i, slot := range slots {
		items[i] = uint64(uint32(slot))<<32 | uint64(i)
		varying |= uint32(slot ^ slots[0])
	}
	if len(items) < radixFrom {
		for i, item := range items {
			for ; i > 0 && items[i-1]>>33 > item>>33; i-- {
				items[i] = items[i-1]
			}
			items[i] = item
		}
		return items
	}
	m.spare = slices.Grow(m.spare[:0], len(slots))
	spare := m.spare[:len(slots)]
	for shift := 33; shift < 32+bits.Len32(varying); shift += 8 {
		var next [256]int32
		for _, item := range items {
			next[byte(item>>(shift&63))]++
		}
		total := int32(0)
		for digit := range next {
			next[digit], total = total, total+next[digit]
		}
		for _, item := range items {
			digit := byte(item >> (shift & 63))
			spare[next[digit]] = item
			next[digit]++
		}
		items, spare = spare, items
	}
	return items
}

type admitKey struct{}

// WithAdmission returns a context under which a reader asks admit before it builds rows for so many
// vertices. A short file can declare enough of them to take seconds and gigabytes, which are wasted
// if the caller will refuse the graph.
func WithAdmission(ctx context.Context, admit func(vertices int) error) context.Context {
	return context.WithValue(ctx, admitKey{}, admit)
}

// Admit returns the objection, if any, of the function given to WithAdmission.
func Admit(ctx context.Context, vertices int) error {
	if admit, ok := ctx.Value(admitKey{}).(func(int) error); ok {
		return admit(vertices)
	}
	return nil
}
