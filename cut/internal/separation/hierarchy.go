package separation

import (
	"math/bits"
	"slices"

	"github.com/specsparse/specsparse/internal/graph/csr"
)

// hierarchy takes a partition of the vertices for each level in turn, and then tells in constant
// time which level first separated two vertices. It keeps the vertices in an order in which those
// not yet separated are adjacent, so the answer is the least level on a gap between the two.
type hierarchy struct {
	order []int32
	gaps  []uint16 // the level that separated order[i] from order[i+1]
	never uint16

	next, before []int32 // scratch for split: zero by label, and a copy of a part
}

// newHierarchy starts with all n ≥ 1 vertices together. Those that stay so get the level never, which
// must be above all others.
func newHierarchy(n, never int) *hierarchy {
	return &hierarchy{csr.Identity(n), slices.Repeat([]uint16{uint16(never)}, n-1), uint16(never), make([]int32, n), make([]int32, n)}
}

// split separates the vertices whose labels, all below n, differ. Levels must come in rising order.
func (h *hierarchy) split(labels []int32, level int) {
	for lo, hi := 0, 0; lo < len(h.order); lo = hi {
		for hi = lo + 1; hi < len(h.order) && h.gaps[hi-1] == h.never; {
			hi++
		}
		if hi-lo > 1 {
			h.group(lo, hi, labels, uint16(level))
		}
	}
}

// group brings equal labels together in order[lo:hi], by counting.
func (h *hierarchy) group(lo, hi int, labels []int32, level uint16) {
	part, next, end := append(h.before[:0], h.order[lo:hi]...), h.next, int32(lo)
	for _, v := range part {
		next[labels[v]]--
	}
	for _, v := range part {
		at := &next[labels[v]]
		if *at < 0 { // minus the count, until the label has its places
			if *at, end = end, end-*at; int(end) < hi {
				h.gaps[end-1] = level
			}
		}
		h.order[*at] = v
		*at++
	}
	for _, v := range part {
		next[labels[v]] = 0
	}
}

// table answers for a finished hierarchy.
type table struct {
	place []int32    // of each vertex in the order
	least [][]uint16 // least[k][i] is the least of the 2^k gaps from i on
}

func (h *hierarchy) table() *table {
	t := &table{h.next, [][]uint16{h.gaps}}
	for i, v := range h.order {
		t.place[v] = int32(i)
	}
	for span := 1; 2*span <= len(h.gaps); span *= 2 {
		below := t.least[len(t.least)-1]
		row := make([]uint16, len(below)-span)
		for i := range row {
			row[i] = min(below[i], below[i+span])
		}
		t.least = append(t.least, row)
	}
	return t
}

// separations sets out[i] to the level that separated u from heads[i], which is another vertex.
func (t *table) separations(u int32, heads []int32, out []uint16) {
	from := t.place[u]
	for i, v := range heads {
		to := t.place[v]
		lo := to + (from-to)&((from-to)>>31)
		hi := from + to - lo
		k := bits.Len32(uint32(hi-lo)) - 1
		out[i] = min(t.least[k][lo], t.least[k][hi-1<<k])
	}
}
