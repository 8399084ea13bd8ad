package connectivity

// A scan visits the vertices in maximum-adjacency order: next is always the one most firmly attached
// to those before it. Nagamochi and Ibaraki showed that no cut between a vertex and the one visited
// last is lighter than that attachment, which everything in this package but MSFIndices rests on.

import (
	"context"
	"slices"

	"github.com/specsparse/specsparse/internal/graph/csr"
)

// waiting marks with 1 the vertices that are not left out, and lists them. Out may be nil.
func waiting(n int, out []bool) (waits []uint8, list []int32) {
	waits, list = make([]uint8, n), make([]int32, 0, n)
	for v := range int32(n) {
		if out == nil || !out[v] {
			waits[v], list = 1, append(list, v)
		}
	}
	return waits, list
}

// An arc is a position in some rows, and the vertex there.
type arc struct{ at, to int32 }

// ahead returns the arcs from u to vertices that wait, reusing buf. Half of all arcs do, in no
// pattern that a processor could predict, so the loop has no branch.
func ahead(g *csr.Half, u int32, waits []uint8, buf []arc) []arc {
	row, first, kept := g.Row(u), g.Start[u], 0
	buf = slices.Grow(buf[:0], len(row))[:len(row)]
	for i, v := range row {
		buf[kept] = arc{first + int32(i), v}
		kept += int(waits[v])
	}
	return buf[:kept]
}

// scanUnit scans a network of unit weights, without the vertices marked out, in linear time. It
// returns the order of the visits, and for each vertex the weight of its edges to earlier ones.
//
// If before is given, it receives for each arc the attachment of its far end just before the arc is
// added, or 0 if that end was visited first. It may share memory with g, which it then destroys.
func scanUnit(ctx context.Context, g *network, out []bool, before *[2][]int32) ([]int32, []float64, error) {
	// The bucket queue is the unvisited part of order, kept sorted by falling attachment. Bucket r
	// begins at first[r], or right after the visited part if that is later.
	type entry struct{ attached, place int32 }
	waits, order := waiting(g.N(), out)
	state, most := make([]entry, g.N()), 0
	for i, v := range order {
		state[v].place, most = int32(i), max(most, g.count(v))
	}
	first, poll := make([]int32, most+1), poller{ctx: ctx}
	var arcs []arc
	for i := range order {
		u := order[i]
		waits[u] = 0
		if err := poll.after(g.count(u)); err != nil {
			return nil, nil, err
		}
		for side := range g {
			arcs = ahead(&g[side], u, waits, arcs)
			var record []int32
			if before != nil {
				record = before[side]
				clear(record[g[side].Start[u]:g[side].Start[u+1]])
			}
			for _, a := range arcs {
				e := state[a.to]
				front := max(first[e.attached], int32(i+1))
				other := order[front]
				order[e.place], state[other].place = other, e.place
				order[front], state[a.to] = a.to, entry{e.attached + 1, front}
				first[e.attached] = front + 1
				if record != nil {
					record[a.at] = e.attached
				}
			}
		}
	}
	attached := make([]float64, g.N())
	for v, e := range state {
		attached[v] = float64(e.attached)
	}
	return order, attached, nil
}

// scanWeighted is scanUnit for real weights, in O(m log n). An attachment stops growing once it
// reaches enough, which saves heap work and leaves the bound on cuts true up to that value.
func scanWeighted(ctx context.Context, g *network, out []bool, enough float64, before *[2][]float64) ([]int32, []float64, error) {
	waits, list := waiting(g.N(), out)
	queue, poll := newHeap(g.N(), list), poller{ctx: ctx}
	order, attached := list[:0], make([]float64, g.N())
	var arcs []arc
	var seen []float64
	for len(queue.items) > 0 {
		u := queue.pop()
		waits[u], order = 0, append(order, u)
		if err := poll.after(g.count(u)); err != nil {
			return nil, nil, err
		}
		for side := range g {
			arcs, seen = ahead(&g[side], u, waits, arcs), seen[:0]
			for _, a := range arcs {
				r := attached[a.to]
				seen = append(seen, r)
				if r < enough {
					attached[a.to] = min(r+g[side].Weights[a.at], enough)
					queue.raise(a.to, attached[a.to])
				}
			}
			if before != nil {
				clear(before[side][g[side].Start[u]:g[side].Start[u+1]])
				for i, a := range arcs {
					before[side][a.at] = seen[i]
				}
			}
		}
	}
	return order, attached, nil
}

// heapArity is wide because a scan raises keys far more often than it pops.
const heapArity = 8

type heapItem struct {
	key float64
	v   int32
}

// A heap hands out the vertex with the largest key.
type heap struct {
	items []heapItem
	place []int32
}

// newHeap holds the listed vertices, all below n, with key 0.
func newHeap(n int, list []int32) *heap {
	h := &heap{make([]heapItem, len(list)), make([]int32, n)}
	for i, v := range list {
		h.put(i, heapItem{v: v})
	}
	return h
}

func (h *heap) put(i int, x heapItem) { h.items[i], h.place[x.v] = x, int32(i) }

// raise gives v a key that is no smaller than its last.
func (h *heap) raise(v int32, key float64) {
	i := int(h.place[v])
	for i > 0 {
		parent := (i - 1) / heapArity
		if h.items[parent].key >= key {
			break
		}
		h.put(i, h.items[parent])
		i = parent
	}
	h.put(i, heapItem{key, v})
}

func (h *heap) pop() int32 {
	n := len(h.items) - 1
	top, last, i := h.items[0].v, h.items[n], 0
	for {
		best, key := i, last.key
		for c := heapArity*i + 1; c < min(heapArity*(i+1)+1, n); c++ {
			if h.items[c].key > key {
				best, key = c, h.items[c].key
			}
		}
		if best == i {
			break
		}
		h.put(i, h.items[best])
		i = best
	}
	h.put(i, last)
	h.items = h.items[:n]
	return top
}
