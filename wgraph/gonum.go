package wgraph

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/simple"
)

// NodeIDs holds the gonum node id of each vertex, in strictly ascending order.
type NodeIDs []int64

// Vertex returns the vertex that has the given node id, if there is one, in O(log n).
func (ids NodeIDs) Vertex(id int64) (v int, ok bool) {
	if v, ok := slices.BinarySearch(ids, id); ok {
		return v, true
	}
	return 0, false
}

// FromGonum copies a gonum graph. Its nodes, isolated ones included, become vertices in the order
// of their ids, which may be any int64.
//
// An edge that is a graph.WeightedEdge keeps its weight, and any other has weight 1. For a weighted
// multigraph that is the weight that the graph itself gives to a pair's lines, by default their
// sum. Loops are dropped. Where a directed graph has both directions of a pair, the heavier wins.
// A weight that is negative or not finite gives an *EdgeError, whose ends are node ids.
func FromGonum(src graph.Graph) (*Graph, NodeIDs, error) {
	var ids NodeIDs
	for nodes := src.Nodes(); nodes.Next(); {
		ids = append(ids, nodes.Node().ID())
	}
	slices.Sort(ids)

	var edges []Edge
	for u, from := range ids {
		for nodes := src.From(from); nodes.Next(); {
			to := nodes.Node().ID()
			if to == from {
				continue
			}
			w := gonumWeight(src, from, to)
			v, ok := ids.Vertex(to)
			if !ok {
				return nil, nil, &EdgeError{Edge{int(from), int(to), w}, "an end is not a node of the graph"}
			}
			if !(w >= 0) || math.IsInf(w, 1) {
				return nil, nil, &EdgeError{Edge{int(from), int(to), w}, "a weight must be finite and not negative"}
			}
			edges = append(edges, Edge{min(u, v), max(u, v), w})
		}
	}
	// Put the heavier direction of each pair first, and keep only that.
	slices.SortFunc(edges, func(a, b Edge) int {
		return cmp.Or(cmp.Compare(a.U, b.U), cmp.Compare(a.V, b.V), cmp.Compare(b.Weight, a.Weight))
	})
	edges = slices.CompactFunc(edges, func(a, b Edge) bool { return a.U == b.U && a.V == b.V })
	g, err := New(len(ids), edges)
	if err != nil {
		return nil, nil, err
	}
	return g, ids, nil
}

func gonumWeight(src graph.Graph, from, to int64) float64 {
	if weighted, ok := src.(graph.Weighted); ok {
		w, _ := weighted.Weight(from, to)
		return w
	}
	if e, ok := src.Edge(from, to).(graph.WeightedEdge); ok {
		return e.Weight()
	}
	return 1
}

// ToGonum copies g into a gonum graph, in which vertex v is the node ids[v], or the node v if ids
// is nil. Its Weight method gives 0 from a node to itself and +Inf for an absent edge. The copy is
// made of maps and takes many times g's memory, so it suits a sparsifier better than its input.
//
// Mind that NewLaplacian and its kin in gonum's graph/spectral ignore weights, and a sparsifier
// without its weights approximates nothing. Use laplacian.Dense or laplacian.Sparse instead.
func (g *Graph) ToGonum(ids NodeIDs) (*simple.WeightedUndirectedGraph, error) {
	if ids != nil && len(ids) != g.NumVertices() {
		return nil, &ArgumentError{"node id count", len(ids), "the number of vertices"}
	}
	node := func(v int) simple.Node {
		if ids == nil {
			return simple.Node(v)
		}
		return simple.Node(ids[v])
	}
	dst := simple.NewWeightedUndirectedGraph(0, math.Inf(1))
	for v := range g.NumVertices() {
		if v > 0 && node(v) <= node(v-1) {
			return nil, &ArgumentError{"node id", node(v).ID(), "above the id before it"}
		}
		dst.AddNode(node(v))
	}
	for _, e := range g.Edges() {
		dst.SetWeightedEdge(simple.WeightedEdge{F: node(e.U), T: node(e.V), W: e.Weight})
	}
	return dst, nil
}
