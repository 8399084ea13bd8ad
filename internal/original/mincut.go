package original

import (
	"context"

	"github.com/specsparse/specsparse/cut"
	"github.com/specsparse/specsparse/internal/graph/connectivity"
	"github.com/specsparse/specsparse/laplacian"
	"github.com/specsparse/specsparse/wgraph"
)

// A Cut is a light cut of a graph, with its accuracy.
type Cut struct {
	Side       []bool  // marks the smaller side, or that of the first end
	Weight     float64 // in the graph
	LowerBound float64 // on the minimum; Weight if the cut is exact
}

// MinCut finds a minimum cut of h, which parts the two ends if there are any, and weighs it in g. H is a
// sparsifier with the bounds b or, if those are nil, g itself. Unlike [cut.ApproximateMinCut], it
// takes a sparsifier that is already made, of either kind of graph.
func MinCut(ctx context.Context, g Graph, h *wgraph.Graph, b *laplacian.Bounds, ends *[2]int) (c Cut, err error) {
	var least float64
	var side []int
	if ends == nil {
		least, side, err = cut.MinCut(ctx, h)
	} else {
		least, side, err = cut.MinCutBetween(ctx, h, ends[0], ends[1])
	}
	if err != nil {
		return c, err
	}
	c = Cut{connectivity.Mark(h.NumVertices(), side), least, least}
	if b != nil {
		c.Weight, err = g.CutWeight(ctx, c.Side)
		c.LowerBound = connectivity.LowerBound(least, b.LambdaMax, c.Weight)
	}
	return c, err
}
