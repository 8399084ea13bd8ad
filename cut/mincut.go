package cut

import (
	"context"

	"github.com/specsparse/specsparse/internal/graph/connectivity"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/wgraph"
)

// MinCut returns the weight of a minimum cut of g, and the vertices of its smaller side, ascending.
// If the edges of positive weight do not connect g, the weight is 0 and the cut parts vertex 0's
// component from the rest. A graph of fewer than two vertices has no cut, which is an error.
//
// The answer is exact (Nagamochi, Ono and Ibaraki, "Implementing an efficient minimum capacity cut
// algorithm", 1994). It usually takes a few scans like that of [ForestIndices], and at worst n.
func MinCut(ctx context.Context, g *wgraph.Graph) (weight float64, side []int, err error) {
	graphs, unit, err := edges.Conductances(g)
	if err != nil {
		return 0, nil, err
	}
	if n := g.NumVertices(); n < 2 {
		return 0, nil, &wgraph.ArgumentError{Name: "the number of vertices", Value: n, Want: "at least 2 for there to be a cut"}
	}
	if labels, count := graphs[0].Components(); count > 1 {
		return 0, smallerShore(len(labels), func(v int) bool { return labels[v] == 0 }), nil
	}
	values, marked, err := connectivity.MinCuts(ctx, graphs[0])
	if err != nil {
		return 0, nil, err
	}
	return unit.Out(values[0]), smallerShore(len(marked), func(v int) bool { return marked[v] == marked[0] }), nil
}

// smallerShore lists the vertices that are inside, or the others if they are fewer.
func smallerShore(n int, inside func(v int) bool) []int {
	var in, out []int
	for v := range n {
		if inside(v) {
			in = append(in, v)
		} else {
			out = append(out, v)
		}
	}
	if len(out) < len(in) {
		return out
	}
	return in
}
