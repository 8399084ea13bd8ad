package cut

import (
	"context"
	"fmt"

	"github.com/specsparse/specsparse/internal/graph/connectivity"
	"github.com/specsparse/specsparse/internal/graph/csr"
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

// MinCutBetween returns the weight of a lightest cut that parts s from t, which is the value of a
// maximum flow between them, and the vertices on the side of s, ascending. Other components lie on
// the side of t. If no path of positive weights joins the two, the weight is 0.
//
// The answer is exact up to rounding in proportion to the cut's own weight, however heavy other edges
// are. It takes a few passes over the edges on most graphs, and O(n²√m) steps a flow at worst (Goldberg
// and Tarjan, "A new approach to the maximum-flow problem", 1988).
func MinCutBetween(ctx context.Context, g *wgraph.Graph, s, t int) (weight float64, side []int, err error) {
	if err := checkEnds(g, s, t); err != nil {
		return 0, nil, err
	}
	graphs, unit, err := edges.Conductances(g)
	if err != nil {
		return 0, nil, err
	}
	weight, marked, err := connectivity.MinCutBetween(ctx, graphs[0], int32(s), int32(t))
	if err != nil {
		return 0, nil, err
	}
	if weight > 0 {
		weight = unit.Out(weight)
	}
	side, _ = shores(len(marked), func(v int) bool { return marked[v] })
	return weight, side, nil
}

func checkEnds(g *wgraph.Graph, s, t int) error {
	if g == nil {
		return &wgraph.ArgumentError{Name: "graph", Value: nil, Want: "a graph"}
	}
	if n := g.NumVertices(); s == t || min(s, t) < 0 || max(s, t) >= n {
		return &wgraph.ArgumentError{Name: "the pair to part", Value: [2]int{s, t}, Want: fmt.Sprintf("two different vertices of the graph's %d", n)}
	}
	return nil
}

// Approximation is a minimum cut of a sparsifier, weighed in the graph itself.
type Approximation struct {
	// Side is one side of the cut, as [MinCut] or [MinCutBetween] gives it.
	Side []int
	// Weight is the cut's true weight in the graph. It is at most Sparsifier.Bounds.ConditionNumber()
	// times the minimum.
	Weight float64
	// LowerBound is a weight that the minimum is not below: the sparsifier's minimum over its LambdaMax.
	// It is 0 if the sparsifier was not certified.
	LowerBound float64
	// Sparsifier is where the cut was found.
	Sparsifier *Result
}

// ApproximateMinCut runs [MinCut] on the result of [Sparsify], as Benczúr and Karger propose. To certify
// a sparsifier usually takes longer than to find one exact cut, so for speed alone call MinCut.
func ApproximateMinCut(ctx context.Context, g *wgraph.Graph, opts *Options) (*Approximation, error) {
	return approximate(ctx, g, opts, func(h *wgraph.Graph) (float64, []int, error) { return MinCut(ctx, h) })
}

// ApproximateMinCutBetween is [ApproximateMinCut] for the cuts that part s from t.
func ApproximateMinCutBetween(ctx context.Context, g *wgraph.Graph, s, t int, opts *Options) (*Approximation, error) {
	if err := checkEnds(g, s, t); err != nil {
		return nil, err
	}
	return approximate(ctx, g, opts, func(h *wgraph.Graph) (float64, []int, error) { return MinCutBetween(ctx, h, s, t) })
}

func approximate(ctx context.Context, g *wgraph.Graph, opts *Options, exact func(*wgraph.Graph) (float64, []int, error)) (*Approximation, error) {
	r, err := Sparsify(ctx, g, opts)
	if err != nil {
		return nil, err
	}
	least, side, err := exact(r.Graph)
	if err != nil {
		return nil, err
	}
	a := &Approximation{Side: side, Weight: connectivity.CutWeight((*csr.Graph)(g), connectivity.Mark(g.NumVertices(), side)), Sparsifier: r}
	if r.Bounds != nil {
		a.LowerBound = connectivity.LowerBound(least, r.Bounds.LambdaMax, a.Weight)
	}
	return a, nil
}

// shores lists the vertices that are inside, and the others.
func shores(n int, inside func(v int) bool) (in, out []int) {
	for v := range n {
		if inside(v) {
			in = append(in, v)
		} else {
			out = append(out, v)
		}
	}
	return in, out
}

// smallerShore lists the vertices that are inside, or the others if they are fewer.
func smallerShore(n int, inside func(v int) bool) []int {
	in, out := shores(n, inside)
	if len(out) < len(in) {
		return out
	}
	return in
}
