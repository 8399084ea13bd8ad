package cut

import (
	"context"

	"github.com/specsparse/specsparse/internal/graph/connectivity"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/wgraph"
)

// ForestIndices returns the Nagamochi-Ibaraki index of every edge, by edge id. Without weights, the
// edges of index i are a spanning forest of those of index i or more. An edge of weight w lies in w
// consecutive forests, and its index is the last. No cut between an edge's ends is lighter than its
// index. An edge of weight zero gets 0.
//
// One scan finds all forests, in O(n + m) time, or O(m log n) with weights (Nagamochi and Ibaraki,
// "A linear-time algorithm for finding a sparse k-connected spanning subgraph of a k-connected
// graph", 1992).
func ForestIndices(ctx context.Context, g *wgraph.Graph) ([]float64, error) {
	graphs, unit, err := edges.Conductances(g)
	if err != nil {
		return nil, err
	}
	indices, err := connectivity.ForestIndices(ctx, graphs[0])
	if err != nil {
		return nil, err
	}
	return byCallersID(g, inCallersUnit(unit, indices)), nil
}

// MSFIndices returns the maximum-spanning-forest index of every edge, by edge id: the edges of index
// f, from 1, are a maximum spanning forest of those of index f or more. Of equal weights the lower id
// goes first. No cut between an edge's ends is lighter than f·w. An edge of weight zero gets 0.
//
// It takes O(m α(n) log n) time and O(n + m) memory, however many forests there are (Forster and
// de Vos, "Faster cut sparsification of weighted graphs", 2021).
func MSFIndices(ctx context.Context, g *wgraph.Graph) ([]int, error) {
	graphs, _, err := edges.Conductances(g)
	if err != nil {
		return nil, err
	}
	indices, err := connectivity.MSFIndices(ctx, graphs[0])
	if err != nil {
		return nil, err
	}
	return byCallersID(g, csr.Widen(indices)), nil
}

// byCallersID spreads the values of g's edges of positive weight over all its edges, with 0 between.
func byCallersID[T any](g *wgraph.Graph, values []T) []T {
	if len(values) == g.NumEdges() {
		return values
	}
	all := make([]T, g.NumEdges())
	for id, e := range g.Edges() {
		if e.Weight > 0 {
			all[id], values = values[0], values[1:]
		}
	}
	return all
}

// inCallersUnit converts working weights in place.
func inCallersUnit(unit edges.Unit, weights []float64) []float64 {
	if unit != 0 {
		for i, w := range weights {
			weights[i] = unit.Out(w)
		}
	}
	return weights
}
