package csr

import (
	"github.com/specsparse/specsparse/internal/sys/large"
	"github.com/specsparse/specsparse/internal/sys/par"
)

// Renumber returns the graph whose vertex i is g's vertex order[i], in linear time.
func (g *Graph) Renumber(order []int32) *Graph {
	same, rank := make([]int32, len(order)), make([]int32, len(order))
	for i, v := range order {
		same[i], rank[v] = int32(i), int32(i)
	}
	// Listing the edges under their higher ends, and those lists in turn under the lower ends,
	// leaves every row sorted.
	return g.regroup(order, rank, true).regroup(same, same, false)
}

// regroup reads g's rows in the given order, renames both ends of each edge by rank, and lists the
// edge under its higher or its lower end. The result need not be a valid Graph.
func (g *Graph) regroup(order, rank []int32, higher bool) *Graph {
	n := g.N()
	parts := max(1, min(8, g.M()/(32*n+1)))
	bounds, seen := make([]int, parts+1), int64(0)
	for i, u := range order {
		seen += int64(g.start[u+1] - g.start[u])
		for part := seen*int64(parts)/int64(g.M()+1) + 1; part <= int64(parts); part++ {
			bounds[part] = i + 1
		}
	}
	// The order is reversed by flipping bits, so that one min serves for either end.
	flip := int32(0)
	if higher {
		flip = -1
	}

	next := make([][]int32, parts)
	par.Do(parts, func(_, part int) {
		counts := make([]int32, n)
		for _, u := range order[bounds[part]:bounds[part+1]] {
			a := rank[u] ^ flip
			for _, v := range g.heads[g.start[u]:g.start[u+1]] {
				counts[min(a, rank[v]^flip)^flip]++
			}
		}
		next[part] = counts
	})
	out := &Graph{start: make([]int32, n+1), heads: large.Make[int32](g.M())}
	if g.weights != nil {
		out.weights = large.Make[float64](g.M())
	}
	for v := range n {
		at := out.start[v]
		for _, counts := range next {
			counts[v], at = at, at+counts[v]
		}
		out.start[v+1] = at
	}
	par.Do(parts, func(_, part int) {
		next, heads, weights := next[part], out.heads, out.weights
		for _, u := range order[bounds[part]:bounds[part+1]] {
			a, lo := rank[u]^flip, g.start[u]
			for i, v := range g.heads[lo:g.start[u+1]] {
				b := rank[v] ^ flip
				row := min(a, b) ^ flip
				at := next[row]
				next[row], heads[at] = at+1, max(a, b)^flip
				if weights != nil {
					weights[at] = g.weights[int(lo)+i]
				}
			}
		}
	})
	return out
}
