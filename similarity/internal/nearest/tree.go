package nearest

import (
	"context"
	"math"
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/sys/par"
	"github.com/specsparse/specsparse/internal/sys/rng"
)

const (
	leafSize = 24 // at most; no more than the rows of a kernel's tile
	// A task searches for so many points.
	taskSize = 256
)

// Tree is a k-d tree that halves each node along its widest side. Node 1 is the root, and i has 2i and 2i+1.
type Tree struct {
	Order  []int32 // the points, leaf by leaf, and ascending in each leaf
	Sorted *Dense  // their rows
	Leaves int     // a power of two, and so the number of the first
	boxes  []float64
	first  []int32 // the earliest point of each node
}

// NewTree takes at least one point.
func NewTree(ctx context.Context, p *Dense) (*Tree, error) {
	t := &Tree{Order: csr.Identity(p.Len()), Leaves: 1}
	for p.Len() > t.Leaves*leafSize {
		t.Leaves *= 2
	}
	t.boxes, t.first = make([]float64, 4*t.Leaves*p.Dims), make([]int32, 2*t.Leaves)
	keys := make([]Neighbor, p.Len())
	for level := 1; level <= t.Leaves; level *= 2 {
		err := par.Try(ctx, level, func(i int) error {
			node := level + i
			lo, hi := t.Span(node)
			points, box := t.Order[lo:hi], t.boxes[2*node*p.Dims:][:2*p.Dims]
			widest := bound(box, p, points)
			if t.first[node] = slices.Min(points); level == t.Leaves {
				slices.Sort(points)
			} else {
				_, middle := t.Span(2 * node)
				halve(points, keys[lo:hi], middle-lo, func(v int32) float64 { return p.Row(v)[widest] })
			}
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	t.Sorted = p.gather(t.Order)
	return t, nil
}

// Span returns the places in Order of a node's points.
func (t *Tree) Span(node int) (lo, hi int) {
	level := 1 << (bits.Len(uint(node)) - 1)
	return (node - level) * len(t.Order) / level, (node - level + 1) * len(t.Order) / level
}

// Box returns the lowest and the highest coordinates of a node's points.
func (t *Tree) Box(node int) (low, high []float64) {
	dims := t.Sorted.Dims
	return t.boxes[2*node*dims:][:dims], t.boxes[(2*node+1)*dims:][:dims]
}

// bound sets the box of some points, and returns its widest side.
func bound(box []float64, p *Dense, points []int32) (widest int) {
	low, high := box[:p.Dims], box[p.Dims:]
	copy(low, p.Row(points[0]))
	copy(high, low)
	for _, v := range points {
		for j, x := range p.Row(v) {
			if x < low[j] {
				low[j] = x
			} else if x > high[j] {
				high[j] = x
			}
		}
	}
	for j := range low {
		if high[j]-low[j] > high[widest]-low[widest] {
			widest = j
		}
	}
	return widest
}

// halve moves the count points of lowest value to the front, by quickselect. Keys is scratch space.
func halve(points []int32, keys []Neighbor, count int, value func(int32) float64) {
	for i, v := range points {
		keys[i] = Neighbor{v, value(v)}
	}
	for lo, hi := 0, len(keys)-1; lo < hi; {
		pivot, i, j := keys[lo+int(rng.Key(lo).Bits(uint64(hi))%uint64(hi-lo+1))], lo, hi
		for i <= j {
			for keys[i].before(pivot) {
				i++
			}
			for pivot.before(keys[j]) {
				j--
			}
			if i <= j {
				keys[i], keys[j], i, j = keys[j], keys[i], i+1, j-1
			}
		}
		if count <= j {
			hi = j
		} else if lo = i; count < i {
			break
		}
	}
	for i, key := range keys {
		points[i] = key.Point
	}
}

// Gap returns the squared distance from a box, which may be a point, to that of a node.
func (t *Tree) Gap(low, high []float64, node int) (sum float64) {
	from, to := t.Box(node)
	for j := range from {
		if d := from[j] - high[j]; d > 0 {
			sum += float64(d * d)
		} else if d := low[j] - to[j]; d > 0 {
			sum += float64(d * d)
		}
	}
	return sum
}

// Search fills the lists exactly.
func (t *Tree) Search(ctx context.Context, lists *Lists, done func(int)) error {
	pure := t.pureGroups(lists.groups)
	return par.Try(ctx, par.Chunks(len(t.Order), taskSize), func(task int) error {
		lo, hi := task*taskSize, min(len(t.Order), (task+1)*taskSize)
		for at := lo; at < hi; at++ {
			t.descend(lists, pure, t.Order[at], t.Sorted.Row(int32(at)), Neighbor{}, 1)
		}
		done(hi - lo)
		return nil
	})
}

// descend searches a node for u's neighbours, unless the best that it could hold is not good enough.
func (t *Tree) descend(lists *Lists, pure []int32, u int32, row []float64, best Neighbor, node int) {
	if !best.before(lists.last(u)) || pure != nil && pure[node] == lists.groups[u] {
		return
	} else if node >= t.Leaves {
		worst := lists.last(u).Square
		for at, end := t.Span(node); at < end; at++ {
			if square := squaredDistance(row, t.Sorted.Row(int32(at))); square <= worst {
				lists.offer(u, t.Order[at], square)
				worst = lists.last(u).Square
			}
		}
		return
	}
	near, far := 2*node, 2*node+1
	a, b := Neighbor{t.first[near], t.Gap(row, row, near)}, Neighbor{t.first[far], t.Gap(row, row, far)}
	if b.before(a) {
		near, far, a, b = far, near, b, a
	}
	t.descend(lists, pure, u, row, a, near)
	t.descend(lists, pure, u, row, b, far)
}

// pureGroups returns the group of all points of each node, or −1 if they have several; or nil without groups.
func (t *Tree) pureGroups(groups []int32) []int32 {
	if groups == nil {
		return nil
	}
	pure := make([]int32, 2*t.Leaves)
	for node := range pure[1:] {
		lo, hi := t.Span(node + 1)
		if pure[node+1] = groups[t.Order[lo]]; slices.ContainsFunc(t.Order[lo:hi], func(v int32) bool { return groups[v] != pure[node+1] }) {
			pure[node+1] = -1
		}
	}
	return pure
}

// CountPairs returns how many pairs of points are within a squared distance.
func (t *Tree) CountPairs(ctx context.Context, square float64) (int64, error) {
	var total atomic.Int64
	err := par.Try(ctx, t.Leaves, func(i int) error {
		total.Add(t.countLater(t.Leaves+i, 1, square))
		return nil
	})
	return total.Load(), err
}

// countLater counts the pairs of a leaf's points with those of a node that come later in Order.
func (t *Tree) countLater(leaf, node int, square float64) (count int64) {
	first, end := t.Span(leaf)
	lo, hi := t.Span(node)
	low, high := t.Box(leaf)
	from, to := t.Box(node)
	farthest := 0.0
	for j := range low {
		d := max(high[j]-from[j], to[j]-low[j])
		farthest += d * d
	}
	switch {
	case hi <= first || t.Gap(low, high, node) > square:
		return 0
	case lo >= end && farthest <= square:
		return int64(end-first) * int64(hi-lo)
	case node < t.Leaves:
		return t.countLater(leaf, 2*node, square) + t.countLater(leaf, 2*node+1, square)
	}
	for at := first; at < end; at++ {
		row := t.Sorted.Row(int32(at))
		for other := max(lo, at+1); other < hi; other++ {
			count += int64(math.Float64bits(squaredDistance(row, t.Sorted.Row(int32(other)))-square) >> 63) // without a branch
		}
	}
	return count
}
