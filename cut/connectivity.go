package cut

import (
	"context"
	"math"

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
	return weightsBy(ctx, g, connectivity.ForestIndices)
}

// Certificate returns a sparse certificate of k-edge-connectivity, and the ascending ids in g of its
// edges. It is a subgraph, with g's weights, in which every cut of weight up to k has all its edges
// and every other cut weighs at least k. K must be positive.
//
// These are the edges of the first k forests of [ForestIndices], at the same cost. Without weights,
// or with whole ones, there are at most ⌈k⌉(n−1) of them.
func Certificate(ctx context.Context, g *wgraph.Graph, k float64) (h *wgraph.Graph, edgeIDs []int, err error) {
	if !(k > 0) {
		return nil, nil, &wgraph.ArgumentError{Name: "k", Value: k, Want: "positive"}
	}
	graphs, unit, err := edges.Conductances(g)
	if err != nil {
		return nil, nil, err
	}
	kept, err := connectivity.Certificate(ctx, graphs[0], max(unit.In(k), math.SmallestNonzeroFloat64))
	if err != nil {
		return nil, nil, err
	}
	edgeIDs = (*csr.Graph)(g).Locate(graphs[0].Subgraph(kept, nil))
	h, err = g.Subgraph(edgeIDs)
	return h, edgeIDs, err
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

// exactStrengthVertices bounds the number of minimum cuts that exact strengths take, and their size.
const exactStrengthVertices = 256

// Strengths returns the strength of every edge, by edge id: the largest minimum cut of any subgraph
// that holds the edge (Benczúr and Karger, "Approximating s-t minimum cuts in Õ(n²) time", 1996). An
// edge of weight zero gets 0.
//
// For a graph of at most 256 vertices the values are exact, from repeated minimum cuts, and
// Σ w/strength ≤ n−1. For a larger one they are estimates, and exact is false. An estimate is never
// above the strength, nor more than 3.125 times below it. Estimating takes O(log log(n·w_max/w_min))
// rounds, each usually a few scans like that of [ForestIndices].
func Strengths(ctx context.Context, g *wgraph.Graph) (strengths []float64, exact bool, err error) {
	measure := connectivity.EstimateStrengths
	if exact = g != nil && g.NumVertices() <= exactStrengthVertices; exact {
		measure = connectivity.ExactStrengths
	}
	strengths, err = weightsBy(ctx, g, measure)
	return strengths, exact && err == nil, err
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

// weightsBy returns a measure of each edge that scales with the weights, in the caller's unit.
func weightsBy(ctx context.Context, g *wgraph.Graph, measure func(context.Context, *csr.Graph) ([]float64, error)) ([]float64, error) {
	graphs, unit, err := edges.Conductances(g)
	if err != nil {
		return nil, err
	}
	values, err := measure(ctx, graphs[0])
	if err != nil {
		return nil, err
	}
	for i := 0; unit != 0 && i < len(values); i++ {
		values[i] = unit.Out(values[i])
	}
	return byCallersID(g, values), nil
}
