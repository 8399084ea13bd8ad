package graphio

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/specsparse/specsparse/internal/par"
)

// rows holds arcs by their lower ends. Until merge makes them the rows of a graph, heads holds
// slots (see orient), in the order of the file.
type rows struct {
	start   []int32
	heads   []int32
	weights []float64 // nil if all are 1
}

// mergeCounts counts the pairs of which the default rule's outcome may come as a surprise.
type mergeCounts struct {
	added, unequal int
}

func (c mergeCounts) warnings() (list []string) {
	const wayOut = "; --merge sum, max, min or mean sets another rule"
	if c.added > 0 {
		list = append(list, "added up the weights of "+count(c.added, "pair", "pairs")+" repeated in the same direction"+wayOut)
	}
	if c.unequal > 0 {
		list = append(list, "kept the heavier direction of "+count(c.unequal, "pair", "pairs")+" whose two directions differ in weight"+wayOut)
	}
	return list
}

// merge sorts the rows and makes one edge of each pair's arcs.
func (r *rows) merge(ctx context.Context, rule Merge, names *Names) (mergeCounts, error) {
	// A span of rows is one task. It packs its edges to the front of its own arcs.
	const spanArcs = 1 << 15
	type span struct {
		lo, hi   int
		from, to int32
	}
	var spans []span
	for lo, hi, n := 0, 1, len(r.start)-1; hi <= n; hi++ {
		if r.start[hi]-r.start[lo] >= spanArcs || hi == n {
			spans, lo = append(spans, span{lo, hi, r.start[lo], r.start[lo]}), hi
		}
	}
	mergers := make([]merger, par.Workers(len(spans)))
	err := par.Try(ctx, len(spans), func(worker, task int) error {
		m, s := mergers[worker], spans[task]
		for u, from := s.lo, s.from; u < s.hi; u++ {
			to, first := r.start[u+1], s.to
			s.to = m.mergeRow(r, from, to, first, rule)
			r.start[u+1], from = s.to, to
			if m.overflow {
				v := r.heads[int(first)+slices.Index(r.weights[first:s.to], math.Inf(1))]
				return fault("scale the weights down", "the weights between %q and %q add up to more than 64-bit floating point holds", names.Name(u), names.Name(int(v)))
			}
		}
		mergers[worker], spans[task] = m, s
		return nil
	})
	if err != nil {
		return mergeCounts{}, err
	}

	edges := int32(0)
	for _, s := range spans {
		if s.from > edges {
			if copy(r.heads[edges:], r.heads[s.from:s.to]); r.weights != nil {
				copy(r.weights[edges:], r.weights[s.from:s.to])
			}
			for u := s.lo; u < s.hi; u++ {
				r.start[u+1] -= s.from - edges
			}
		}
		edges += s.to - s.from
	}
	if r.heads = shrink(r.heads, int(edges)); r.weights != nil {
		r.weights = shrink(r.weights, int(edges))
	}
	var total mergeCounts
	for _, m := range mergers {
		total.added += m.added
		total.unequal += m.unequal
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

// merger is one worker's scratch space and counts.
type merger struct {
	mergeCounts
	overflow     bool
	items, spare []uint64 // a slot in the upper half, its place in the row in the lower
	weights      []float64
}

// mergeRow turns the arcs in [from, to) into edges from out on, and returns where those end.
func (m *merger) mergeRow(r *rows, from, to, out int32, rule Merge) int32 {
	slots := r.heads[from:to]
	if isSimple(slots) {
		heads := r.heads[out:][:len(slots)]
		for i, slot := range slots {
			heads[i] = int32(uint32(slot) >> 1)
		}
		if r.weights != nil && out < from {
			copy(r.weights[out:], r.weights[from:to])
		}
		return out + to - from
	}

	items := m.sort(slots)
	if r.weights != nil {
		m.weights = append(m.weights[:0], r.weights[from:to]...)
	}
	for i := 0; i < len(items); out++ {
		first, head := i, items[i]>>33
		for i++; i < len(items) && items[i]>>33 == head; {
			i++
		}
		switch r.heads[out] = int32(head); {
		case r.weights == nil:
		case i == first+1:
			r.weights[out] = m.weights[uint32(items[first])]
		default:
			r.weights[out] = m.combine(items[first:i], rule)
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

// combine returns the weight of the pair that has the given items.
func (m *merger) combine(items []uint64, rule Merge) (w float64) {
	var sum [2]float64 // by direction
	var seen [2]int
	least, most, mean := math.Inf(1), 0.0, 0.0
	for i, item := range items {
		w, down := m.weights[uint32(item)], item>>32&1
		sum[down] += w
		seen[down]++
		least, most, mean = min(least, w), max(most, w), mean+(w-mean)/float64(i+1)
	}
	switch rule {
	case MergeSum:
		w = sum[0] + sum[1]
	case MergeMax:
		w = most
	case MergeMin:
		w = least
	case MergeMean:
		w = mean
	default:
		w = max(sum[0], sum[1])
		if max(seen[0], seen[1]) > 1 {
			m.added++
		}
		if min(seen[0], seen[1]) > 0 && sum[0] != sum[1] {
			m.unequal++
		}
	}
	m.overflow = m.overflow || math.IsInf(w, 1)
	return w
}
