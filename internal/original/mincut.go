package original

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/specsparse/specsparse/cut"
	"github.com/specsparse/specsparse/internal/graph/connectivity"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/mergerule"
	"github.com/specsparse/specsparse/internal/graph/unionfind"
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
//
// An exact cut has no edge that is [mergerule.Uncuttable]. If every cut has one, the error is ErrNoFiniteCut.
func MinCut(ctx context.Context, g Graph, h *wgraph.Graph, b *laplacian.Bounds, ends *[2]int) (Cut, error) {
	if b == nil && HasUncuttable(h) {
		return minFiniteCut(ctx, (*csr.Graph)(h), ends)
	}
	c, err := exactCut(ctx, h, ends)
	if least := c.Weight; b != nil && err == nil {
		c.Weight, err = g.CutWeight(ctx, c.Side)
		c.LowerBound = connectivity.LowerBound(least, b.LambdaMax, c.Weight)
	}
	return c, err
}

func exactCut(ctx context.Context, h *wgraph.Graph, ends *[2]int) (c Cut, err error) {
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
	return Cut{connectivity.Mark(h.NumVertices(), side), least, least}, nil
}

// ErrNoFiniteCut says that uncuttable edges join the two ends or, without ends, all vertices.
var ErrNoFiniteCut = errors.New("no cut is finite")

// HasUncuttable reports whether some edge of g stands for an infinite capacity.
func HasUncuttable(g *wgraph.Graph) bool {
	_, _, weights := (*csr.Graph)(g).Rows()
	return slices.Contains(weights, mergerule.Uncuttable)
}

// minFiniteCut contracts the uncuttable edges, so that their weight enters no sum.
func minFiniteCut(ctx context.Context, g *csr.Graph, ends *[2]int) (Cut, error) {
	sets := unionfind.New(g.N())
	g.Each(func(_, u, v int32, w float64) {
		if w == mergerule.Uncuttable {
			sets.Union(u, v)
		}
	})
	labels, count := sets.Labels()
	if ends != nil {
		ends = &[2]int{int(labels[ends[0]]), int(labels[ends[1]])}
	}
	if count == 1 || ends != nil && ends[0] == ends[1] {
		return Cut{}, ErrNoFiniteCut
	}
	contracted := g.Merged(labels, count, true).MapWeights(func(sum float64) float64 { return min(sum, math.MaxFloat64) })
	c, err := exactCut(ctx, (*wgraph.Graph)(contracted), ends)
	if err != nil {
		return c, err
	}
	marked := 0
	for _, l := range labels {
		if c.Side[l] {
			marked++
		}
	}
	side, flip := make([]bool, g.N()), ends == nil && 2*marked > g.N()
	for v, l := range labels {
		side[v] = c.Side[l] != flip
	}
	return Cut{side, c.Weight, c.LowerBound}, nil
}
