package similarity

import (
	"slices"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/wgraph"
)

// places returns the source's vertex for each row, or nil if they are the same.
func (g *Graph) places() []int32 {
	places := slices.Clone(g.order)
	for v, row := range g.order {
		places[row] = int32(v)
	}
	return places
}

// permuted returns x[order[i]] for each i. A nil order changes nothing.
func permuted[T any](x []T, order []int32) []T {
	if order == nil || x == nil {
		return x
	}
	y := make([]T, len(x))
	for i, at := range order {
		y[i] = x[at]
	}
	return y
}

// renumbered is permuted for the vertices of a graph.
func renumbered(h *wgraph.Graph, order []int32) *wgraph.Graph {
	if order == nil {
		return h
	}
	return (*wgraph.Graph)((*csr.Graph)(h).Renumber(order))
}
