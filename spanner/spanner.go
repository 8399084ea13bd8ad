// Package spanner finds sparse subgraphs that keep distances, and measures how well a graph keeps
// another's. A weight is a length, and zero is a length like any other.
//
// A spanner of G with stretch t is a subgraph H with d_H(u,v) ≤ t·d_G(u,v) for all u and v.
// [BaswanaSen] finds one in linear time. [Greedy] is slower and finds a smaller one. [Stretch]
// checks the result.
package spanner

import (
	"context"

	"github.com/specsparse/specsparse/wgraph"
)

// Func is a spanner algorithm. It returns the ids of the edges that it keeps, ascending, as
// [wgraph.Graph.Subgraph] takes them.
//
// The functions of this package accept any stretch from 1 to +Inf, at which they keep a spanning
// forest. The same build and arguments give the same result. Their error is the context's, or a
// [*wgraph.ArgumentError] for a stretch that is below 1 or NaN.
type Func func(ctx context.Context, g *wgraph.Graph, stretch float64, seed uint64) (edgeIDs []int, err error)

// fate is what an algorithm has decided about an edge.
type fate uint8

const (
	undecided fate = 0
	dropped   fate = 1
	kept      fate = 3 // includes dropped's bit, so that setting that bit never undoes keeping
)

// keptIDs returns the ids of the kept edges, ascending.
func keptIDs(fates []fate) []int {
	count := 0
	for _, f := range fates {
		if f == kept {
			count++
		}
	}
	ids := make([]int, 0, count)
	for id, f := range fates {
		if f == kept {
			ids = append(ids, id)
		}
	}
	return ids
}

// spansAnyway reports whether stretch is so large that a minimum spanning forest has it.
func spansAnyway(g *wgraph.Graph, stretch float64) bool {
	return stretch >= float64(g.NumVertices()-1)
}
