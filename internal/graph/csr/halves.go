package csr

import (
	"github.com/specsparse/specsparse/internal/sys/large"
	"github.com/specsparse/specsparse/internal/sys/par"
)

// Half lists each edge of a graph at one of its ends. Row v is Ends[Start[v]:Start[v+1]].
type Half struct {
	Start   []int32
	Ends    []int32
	Weights []float64 // nil if every weight is 1
}

// Upper returns the graph's own rows, which list each edge at its lower end.
func (g *Graph) Upper() Half { return Half{g.start, g.heads, g.weights} }

// N returns the number of rows.
func (h *Half) N() int { return max(0, len(h.Start)-1) }

// Row returns the other ends of the edges that are listed at v.
func (h *Half) Row(v int32) []int32 { return h.Ends[h.Start[v]:h.Start[v+1]] }

// Weight returns the weight at position i of Ends.
func (h *Half) Weight(i int32) float64 {
	if h.Weights == nil {
		return 1
	}
	return h.Weights[i]
}

// Each calls fn with the row, the other end and the weight of every edge.
func (h Half) Each(fn func(u, v int32, w float64)) {
	for u := range int32(len(h.Start) - 1) {
		for i := h.Start[u]; i < h.Start[u+1]; i++ {
			fn(u, h.Ends[i], h.Weight(i))
		}
	}
}

// Lower lists the edges of an upper half at their higher ends, in ascending rows.
func (h Half) Lower() Half { return regroup(h, nil, nil) }

// LowerWithPlaces is Lower with each edge's position in h instead of its weight.
func (h Half) LowerWithPlaces() (lower Half, places []int32) {
	places = large.Make[int32](len(h.Ends))
	return regroup(h, nil, places), places
}

// Degrees returns the total weight at each vertex of the graph with these two halves. Loops do not count.
func Degrees(halves [2]Half) []float64 {
	degrees := make([]float64, len(halves[0].Start)-1)
	par.Ranges(len(degrees), 1<<12, func(lo, hi int) {
		for _, h := range &halves {
			for u := int32(lo); u < int32(hi); u++ {
				first, end := h.Span(u)
				if h.Weights == nil {
					degrees[u] += float64(end - first)
					continue
				}
				for _, w := range h.Weights[first:end] {
					degrees[u] += w
				}
			}
		}
	})
	return degrees
}

// Renumber returns the graph whose vertex i is g's vertex order[i], in linear time.
func (g *Graph) Renumber(order []int32) *Graph {
	renumbered, _ := g.RenumberWithLower(order)
	return renumbered
}

// RenumberWithLower is Renumber that also returns the lower half, with rows in no particular order.
func (g *Graph) RenumberWithLower(order []int32) (*Graph, Half) {
	// Listing the edges under their higher ends, and those lists in turn under the lower ends,
	// leaves every row sorted.
	lower := regroup(g.Upper(), order, nil)
	upper := regroup(lower, nil, nil)
	return &Graph{start: upper.Start, heads: upper.Ends, weights: upper.Weights}, lower
}

// regroup lists each edge at its other end. With an order, it reads the rows in that order, names each vertex by
// its place there, and lists each edge at its higher end.
func regroup(in Half, order []int32, ids []int32) Half {
	n, m := max(0, len(in.Start)-1), len(in.Ends)
	if n == 0 {
		return Half{Start: []int32{0}, Ends: []int32{}}
	}
	var rank []int32
	if order != nil {
		rank = large.Make[int32](n)
		for i, v := range order {
			rank[v] = int32(i)
		}
	}
	row := func(i int) (lo, hi int32) {
		if order != nil {
			i = int(order[i])
		}
		return in.Start[i], in.Start[i+1]
	}
	// Each part counts for itself, which takes an array over all vertices. The result is the same
	// for any number of parts.
	parts := par.Workers(min(m>>15, m/(2*n+1)))
	bounds, seen := make([]int, parts+1), int64(0)
	for i := range n {
		lo, hi := row(i)
		seen += int64(hi - lo)
		for part := seen*int64(parts)/int64(m+1) + 1; part <= int64(parts); part++ {
			bounds[part] = i + 1
		}
	}

	next := make([][]int32, parts)
	par.Do(parts, func(part int) {
		counts := large.Make[int32](n)
		if next[part] = counts; rank == nil {
			for _, v := range in.Ends[in.Start[bounds[part]]:in.Start[bounds[part+1]]] {
				counts[v]++
			}
			return
		}
		for i := bounds[part]; i < bounds[part+1]; i++ {
			if i%FetchedRows == 0 {
				in.Fetch(order[i:])
			}
			for _, v := range in.Row(order[i]) {
				counts[max(int32(i), rank[v])]++
			}
		}
	})
	out := Half{Start: make([]int32, n+1), Ends: large.Make[int32](m)}
	if in.Weights != nil && ids == nil {
		out.Weights = large.Make[float64](m)
	}
	for v := range n {
		at := out.Start[v]
		for _, counts := range next {
			counts[v], at = at, at+counts[v]
		}
		out.Start[v+1] = at
	}
	par.Do(parts, func(part int) {
		b := batch{next: next[part], in: &in, out: &out, ids: ids}
		for i := bounds[part]; i < bounds[part+1]; i++ {
			if order != nil && i%FetchedRows == 0 {
				in.Fetch(order[i:])
			}
			for lo, hi := row(i); lo < hi; {
				end := min(hi, lo+int32(batchSize-b.size))
				b.add(int32(i), lo, end, rank)
				if lo = end; b.size == batchSize {
					b.write()
				}
			}
		}
		b.write()
	})
	return out
}

const batchSize = 256

// batch holds edges on their way from one listing to another.
type batch struct {
	in, out   *Half
	next, ids []int32
	edges     [batchSize]moved
	size      int
}

type moved struct{ under, other, from int32 }

// add takes a piece of the row that is named u.
func (b *batch) add(u, lo, hi int32, rank []int32) {
	ends := b.in.Ends[lo:hi]
	list := b.edges[b.size:][:len(ends)]
	if b.size += len(ends); rank == nil {
		for j, v := range ends {
			list[j] = moved{v, u, lo + int32(j)}
		}
		return
	}
	for j, v := range ends {
		v = rank[v]
		list[j] = moved{max(u, v), min(u, v), lo + int32(j)}
	}
}

// write empties the batch. Places are taken before anything is written to them, so that the cache misses overlap.
func (b *batch) write() {
	list, next, ends := b.edges[:b.size], b.next, b.out.Ends
	for i := range list {
		at := &next[list[i].under]
		list[i].under = *at
		*at++
	}
	for _, e := range list {
		ends[e.under] = e.other
	}
	if from, to := b.in.Weights, b.out.Weights; to != nil {
		for _, e := range list {
			to[e.under] = from[e.from]
		}
	} else if ids := b.ids; ids != nil {
		for _, e := range list {
			ids[e.under] = e.from
		}
	}
	b.size = 0
}
