package partition

import (
	"cmp"
	"slices"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/unionfind"
)

// extend gives each vertex outside the core the part and coordinates of the core vertex that the heaviest
// edges lead it to. If there is none, it joins the largest part, at the origin.
func extend(g *csr.Graph, c *candidate) *Result {
	core, parts, vectors := c.core, c.parts, c.pairs.Vectors
	anchors := slices.Repeat([]int32{-1}, g.N()) // of each set, as a place in the core
	for i, v := range core {
		anchors[v] = int32(i)
	}
	var loose []csr.Edge
	g.Each(func(_, u, v int32, w float64) {
		if anchors[u] < 0 || anchors[v] < 0 {
			loose = append(loose, csr.Edge{U: u, V: v, W: w})
		}
	})
	slices.SortStableFunc(loose, func(a, b csr.Edge) int { return cmp.Compare(b.W, a.W) })
	sets := unionfind.New(g.N())
	for _, e := range loose {
		if a, b := anchors[sets.Find(e.U)], anchors[sets.Find(e.V)]; min(a, b) < 0 {
			sets.Union(e.U, e.V)
			anchors[sets.Find(e.U)] = max(a, b)
		}
	}

	sizes := sizesOf(parts, int(slices.Max(parts))+1)
	largest, numbers, used := slices.Index(sizes, slices.Max(sizes)), make([]int, len(sizes)), 0
	result := &Result{Parts: make([]int, g.N()), Rule: c.rule, from: c}
	for range vectors {
		result.Vectors = append(result.Vectors, make([]float64, g.N()))
	}
	for v := range result.Parts {
		part := largest
		if anchor := anchors[sets.Find(int32(v))]; anchor >= 0 {
			part = int(parts[anchor])
			for i, x := range vectors {
				result.Vectors[i][v] = x[anchor]
			}
		}
		if numbers[part] == 0 {
			used++
			numbers[part] = used
		}
		result.Parts[v] = numbers[part] - 1
	}
	return result
}
