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

// Lower lists the same edges at their higher ends, in ascending rows.
func (h Half) Lower() Half { return regroup(h, nil, true, nil) }

// LowerWithPlaces is Lower with each edge's position in h instead of its weight.
func (h Half) LowerWithPlaces() (lower Half, places []int32) {
	places = large.Make[int32](len(h.Ends))
	return regroup(h, nil, true, places), places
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
	lower := regroup(g.Upper(), order, true, nil)
	upper := regroup(lower, nil, false, nil)
	return &Graph{start: upper.Start, heads: upper.Ends, weights: upper.Weights}, lower
}

// regroup reads the rows in the given order, names each vertex by its place there, and lists each
// edge under its higher or its lower end. A nil order keeps the names.
func regroup(in Half, order []int32, higher bool, ids []int32) Half {
	n, m := max(0, len(in.Start)-1), len(in.Ends)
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
	// The order is reversed by flipping bits, so that one min serves for either end.
	flip := int32(0)
	if higher {
		flip = -1
	}

	// each calls fn with the edges of a part, a batch at a time.
	each := func(part int, fn func(b *batch)) {
		b := new(batch)
		for i := bounds[part]; i < bounds[part+1]; i++ {
			for lo, hi := row(i); lo < hi; {
				ends := in.Ends[lo:min(hi, lo+int32(batchSize-b.size))]
				for j, v := range ends {
					if rank != nil {
						v = rank[v]
					}
					x, y := int32(i)^flip, v^flip
					b.edges[b.size+j] = moved{min(x, y) ^ flip, max(x, y) ^ flip, lo + int32(j)}
				}
				if lo, b.size = lo+int32(len(ends)), b.size+len(ends); b.size == batchSize {
					fn(b)
					b.size = 0
				}
			}
		}
		fn(b)
	}

	next := make([][]int32, parts)
	par.Do(parts, func(part int) {
		counts := large.Make[int32](n)
		each(part, func(b *batch) {
			for _, e := range b.edges[:b.size] {
				counts[e.under]++
			}
		})
		next[part] = counts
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
		next := next[part]
		each(part, func(b *batch) {
			// Places are taken before anything is written to them, so that the cache misses overlap.
			list := b.edges[:b.size]
			for i, e := range list {
				list[i].under = next[e.under]
				next[e.under]++
			}
			for _, e := range list {
				out.Ends[e.under] = e.other
				if out.Weights != nil {
					out.Weights[e.under] = in.Weights[e.from]
				} else if ids != nil {
					ids[e.under] = e.from
				}
			}
		})
	})
	return out
}

const batchSize = 256

// batch holds edges on their way from one listing to another.
type batch struct {
	edges [batchSize]moved
	size  int
}

type moved struct{ under, other, from int32 }
