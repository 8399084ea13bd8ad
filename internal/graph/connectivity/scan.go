package connectivity

// A scan visits the vertices in maximum-adjacency order: next is always the one most firmly attached
// to those before it. Nagamochi and Ibaraki showed that no cut between a vertex and the one visited
// last is lighter than that attachment, which everything in this package but MSFIndices rests on.

import (
	"context"
	"slices"
)

// An ordering is the outcome of a scan.
type ordering struct {
	order    []int32
	attached []float64 // by vertex: the weight of its edges to earlier vertices
}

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
func (g *rows) ahead(u int32, waits []uint8, buf []arc) []arc {
	row, first, kept := g.row(u), g.start[u], 0
	buf = slices.Grow(buf[:0], len(row))[:len(row)]
	for i, v := range row {
		buf[kept] = arc{first + int32(i), v}
		kept += int(waits[v])
	}
	return buf[:kept]
}

// scanUnit scans a network of unit weights, without the vertices marked out, in linear time.
//
// If before is given, it receives for each arc the attachment of its far end just before the arc is
// added, or 0 if that end was visited first. It may share memory with g, which it then destroys.
func scanUnit(ctx context.Context, g *network, out []bool, before *[2][]int32) (ordering, error) {
	// The bucket queue is the unvisited part of order, kept sorted by falling attachment. Bucket r
	// begins at first[r], or right after the visited part if that is later.
	type entry struct{ attached, place int32 }
	waits, order := waiting(g.n(), out)
	state, most := make([]entry, g.n()), 0
	for i, v := range order {
		state[v].place, most = int32(i), max(most, g.count(v))
	}
	first, poll := make([]int32, most+1), poller{ctx: ctx}
	var arcs []arc
	for i := range order {
		u := order[i]
		waits[u] = 0
		if err := poll.after(g.count(u)); err != nil {
			return ordering{}, err
		}
		for side := range g {
			arcs = g[side].ahead(u, waits, arcs)
			var record []int32
			if before != nil {
				record = before[side]
				clear(record[g[side].start[u]:g[side].start[u+1]])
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
	attached := make([]float64, g.n())
	for v, e := range state {
		attached[v] = float64(e.attached)
	}
	return ordering{order, attached}, nil
}

// scanWeighted is scanUnit for real weights, in O(m log n). An attachment stops growing once it
// reaches enough, which saves heap work and leaves the bound on cuts true up to that value.
func scanWeighted(ctx context.Context, g *network, out []bool, enough float64, before *[2][]float64) (ordering, error) {
	waits, list := waiting(g.n(), out)
	queue, poll := newHeap(g.n(), list), poller{ctx: ctx}
	order, attached := list[:0], make([]float64, g.n())
	var arcs []arc
	var seen []float64
	for len(queue.items) > 0 {
		u := queue.pop()
		waits[u], order = 0, append(order, u)
		if err := poll.after(g.count(u)); err != nil {
			return ordering{}, err
		}
		for side := range g {
			arcs, seen = g[side].ahead(u, waits, arcs), seen[:0]
			for _, a := range arcs {
				r := attached[a.to]
				seen = append(seen, r)
				if r < enough {
					attached[a.to] = min(r+g[side].w[a.at], enough)
					queue.raise(a.to, attached[a.to])
				}
			}
			if before != nil {
				clear(before[side][g[side].start[u]:g[side].start[u+1]])
				for i, a := range arcs {
					before[side][a.at] = seen[i]
				}
			}
		}
	}
	return ordering{order, attached}, nil
}
