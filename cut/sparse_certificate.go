package cut

import (
	"context"
	"math"

	"github.com/specsparse/specsparse/internal/graph/connectivity"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/wgraph"
)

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
