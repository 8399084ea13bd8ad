package graphio

import (
	"slices"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/wgraph"
)

// Align returns the graphs of a and b on the union of their vertices, matched by name. The
// vertices of a keep their numbers, and those that only b has follow in b's order. The graph g
// shares its edges with a.Graph.
func Align(a, b *Data) (g, h *wgraph.Graph, names *Names, err error) {
	if a == nil || b == nil {
		return nil, nil, nil, &wgraph.ArgumentError{Name: "data", Want: "a graph with its names"}
	}
	if names, err = a.Names.of(a.Graph); err != nil {
		return nil, nil, nil, err
	}
	others, err := b.Names.of(b.Graph)
	if err != nil {
		return nil, nil, nil, err
	}

	var extra []string
	place, moved := make([]int32, others.n), false
	for v := range place {
		name := others.Name(v)
		at, ok := names.Index(name)
		if !ok {
			at, extra = names.n+len(extra), append(extra, name)
		}
		place[v], moved = int32(at), moved || at != v
	}
	if len(extra) > csr.MaxSize-names.n {
		return nil, nil, nil, &wgraph.ArgumentError{Name: "vertex count", Value: int64(names.n) + int64(len(extra)), Want: "at most 2147483647"}
	}
	if extra != nil {
		all := make([]string, names.n, names.n+len(extra))
		for v := range all {
			all[v] = names.Name(v)
		}
		names = textNames(append(all, extra...))
	}

	g = padded(a.Graph, names.n)
	if !moved {
		return g, padded(b.Graph, names.n), names, nil
	}
	edges := (*csr.Graph)(b.Graph).AppendEdges(make([]csr.Edge, 0, b.Graph.NumEdges()))
	for i, e := range edges {
		edges[i].U, edges[i].V = place[e.U], place[e.V]
	}
	return g, (*wgraph.Graph)(csr.FromEdges(names.n, edges)), names, nil
}

// padded returns g with isolated vertices added to make n.
func padded(g *wgraph.Graph, n int) *wgraph.Graph {
	if g.NumVertices() == n {
		return g
	}
	start, heads, weights := (*csr.Graph)(g).Rows()
	start = slices.Concat(start, slices.Repeat([]int32{int32(len(heads))}, n+1-len(start)))
	return (*wgraph.Graph)(csr.FromRows(start, heads, weights))
}
