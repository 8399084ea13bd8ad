package csr

import (
	"slices"

	"github.com/specsparse/specsparse/internal/sys/large"
	"github.com/specsparse/specsparse/internal/sys/par"
)

// Collect builds a graph on n vertices, with no memory beyond that of the result. It calls each
// twice, and must get the same edges, with their lower ends first. The weights of parallel edges add
// in the order given. If weighted is false, every weight is 1.
func Collect(n int, weighted bool, each func(fn func(u, v int32, w float64))) *Graph {
	start := make([]int32, n+2)
	each(func(u, _ int32, _ float64) { start[u+2]++ })
	for u := range n {
		start[u+2] += start[u+1]
	}
	g := &Graph{start: start[:n+1], heads: large.Make[int32](int(start[n+1]))}
	if weighted {
		g.weights = large.Make[float64](len(g.heads))
	}
	each(func(u, v int32, w float64) {
		if g.heads[start[u+1]] = v; weighted {
			g.weights[start[u+1]] = w
		}
		start[u+1]++
	})
	par.Ranges(n, 64, g.sortRows)
	g.addParallelEdges()
	return FromRows(g.start, g.heads, g.weights)
}

// sortRows sorts rows stably.
func (g *Graph) sortRows(lo, hi int) {
	var keys []uint64
	var weights []float64
	for u := lo; u < hi; u++ {
		first, row := int(g.start[u]), g.heads[g.start[u]:g.start[u+1]]
		if g.weights == nil || slices.IsSorted(row) {
			slices.Sort(row)
			continue
		}
		keys, weights = keys[:0], append(weights[:0], g.weights[first:first+len(row)]...)
		for i, v := range row {
			keys = append(keys, uint64(v)<<32|uint64(i))
		}
		slices.Sort(keys)
		for i, key := range keys {
			row[i], g.weights[first+i] = int32(key>>32), weights[uint32(key)]
		}
	}
}

// addParallelEdges makes one edge of each run of equal heads in the sorted rows.
func (g *Graph) addParallelEdges() {
	from, to := int32(0), int32(0)
	for u := range g.N() {
		for first := to; from < g.start[u+1]; from++ {
			if to > first && g.heads[to-1] == g.heads[from] {
				if g.weights == nil {
					g.weights = slices.Repeat([]float64{1}, len(g.heads))
				}
				g.weights[to-1] += g.weights[from]
				continue
			}
			if g.heads[to] = g.heads[from]; g.weights != nil {
				g.weights[to] = g.weights[from]
			}
			to++
		}
		g.start[u+1] = to
	}
	if g.heads = g.heads[:to]; g.weights != nil {
		g.weights = g.weights[:to]
	}
}

// Merged returns the graph on so many vertices in which vertex v of g is place[v]. Parallel edges add up. An edge
// within one place is dropped, and so is one with an end whose place is negative.
func (g *Graph) Merged(place []int32, vertices int, weighted bool) *Graph {
	return Collect(vertices, weighted, func(fn func(u, v int32, w float64)) {
		g.Each(func(_, u, v int32, w float64) {
			if u, v = place[u], place[v]; u != v && min(u, v) >= 0 {
				fn(min(u, v), max(u, v), w)
			}
		})
	})
}
