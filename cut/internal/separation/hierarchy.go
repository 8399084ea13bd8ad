package separation

import (
	"cmp"
	"math/bits"
	"slices"
)

// hierarchy takes a partition of the vertices for each level in turn, and then tells in constant
// time which level first separated two vertices. It keeps the vertices in an order in which those
// not yet separated are adjacent, so the answer is the least level on a gap between the two.
type hierarchy struct {
	order []int32
	gaps  []uint16 // the level that separated order[i] from order[i+1]
	never uint16
}

// newHierarchy starts with all n ≥ 1 vertices together. Those that stay so get the level never, which
// must be above all others.
func newHierarchy(n, never int) *hierarchy {
	h := &hierarchy{make([]int32, n), slices.Repeat([]uint16{uint16(never)}, n-1), uint16(never)}
	for v := range h.order {
		h.order[v] = int32(v)
	}
	return h
}

// split separates the vertices whose labels differ. Levels must come in rising order.
func (h *hierarchy) split(labels []int32, level int) {
	for lo, hi := 0, 0; lo < len(h.order); lo = hi {
		for hi = lo + 1; hi < len(h.order) && h.gaps[hi-1] == h.never; {
			hi++
		}
		part := h.order[lo:hi]
		slices.SortFunc(part, func(u, v int32) int { return cmp.Compare(labels[u], labels[v]) })
		for i := range len(part) - 1 {
			if labels[part[i]] != labels[part[i+1]] {
				h.gaps[lo+i] = uint16(level)
			}
		}
	}
}

// separation returns the function that gives the level for two different vertices.
func (h *hierarchy) separation() func(u, v int32) uint16 {
	place := make([]int32, len(h.order))
	for i, v := range h.order {
		place[v] = int32(i)
	}
	// least[k][i] is the least of the 2^k gaps from i on.
	least := [][]uint16{h.gaps}
	for span := 1; 2*span <= len(h.gaps); span *= 2 {
		below := least[len(least)-1]
		row := make([]uint16, len(below)-span)
		for i := range row {
			row[i] = min(below[i], below[i+span])
		}
		least = append(least, row)
	}
	return func(u, v int32) uint16 {
		lo, hi := min(place[u], place[v]), max(place[u], place[v])
		k := bits.Len32(uint32(hi-lo)) - 1
		return min(least[k][lo], least[k][hi-1<<k])
	}
}
