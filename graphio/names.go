package graphio

import (
	"slices"

	"github.com/specsparse/specsparse/graphio/internal/naming"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/wgraph"
)

// Names holds the distinct names of a graph's vertices. It is immutable and safe for concurrent
// use. A nil *Names calls the vertices of any graph "0", "1", "2" and so on.
//
// Names that are ascending integers take 8 bytes each, or none if they are consecutive.
type Names naming.List

// NewNames returns the Names that calls vertex v names[v]. An empty or repeated name gives a
// *wgraph.ArgumentError.
func NewNames(names []string) (*Names, error) {
	ns, err := naming.New(names)
	return (*Names)(ns), err
}

// Len returns the number of names, which is 0 for a nil *Names.
func (ns *Names) Len() int { return ns.list().Len() }

// Name returns the name of vertex v, which must be in [0, Len()) unless ns is nil.
func (ns *Names) Name(v int) string { return ns.list().Name(v) }

// Index returns the vertex with the given name, if there is one.
func (ns *Names) Index(name string) (int, bool) { return ns.list().Index(name) }

func (ns *Names) list() *naming.List { return (*naming.List)(ns) }

// Align returns the graphs of a and b on the union of their vertices, matched by name. The
// vertices of a keep their numbers, and those that only b has follow in b's order. The graph g
// shares its edges with a.Graph.
func Align(a, b *Data) (g, h *wgraph.Graph, names *Names, err error) {
	if a == nil || b == nil {
		return nil, nil, nil, &wgraph.ArgumentError{Name: "data", Want: "a graph with its names"}
	}
	union, err := a.Names.list().Of(a.Graph)
	if err != nil {
		return nil, nil, nil, err
	}
	others, err := b.Names.list().Of(b.Graph)
	if err != nil {
		return nil, nil, nil, err
	}

	var extra []string
	place, moved := make([]int32, others.Len()), false
	for v := range place {
		name := others.Name(v)
		at, ok := union.Index(name)
		if !ok {
			at, extra = union.Len()+len(extra), append(extra, name)
		}
		place[v], moved = int32(at), moved || at != v
	}
	if len(extra) > csr.MaxSize-union.Len() {
		return nil, nil, nil, &wgraph.ArgumentError{Name: "vertex count", Value: int64(union.Len()) + int64(len(extra)), Want: "at most 2147483647"}
	}
	if extra != nil {
		all := make([]string, union.Len(), union.Len()+len(extra))
		for v := range all {
			all[v] = union.Name(v)
		}
		union = naming.FromText(append(all, extra...))
	}

	g = padded(a.Graph, union.Len())
	if !moved {
		return g, padded(b.Graph, union.Len()), (*Names)(union), nil
	}
	edges := (*csr.Graph)(b.Graph).AppendEdges(make([]csr.Edge, 0, b.Graph.NumEdges()))
	for i, e := range edges {
		edges[i].U, edges[i].V = place[e.U], place[e.V]
	}
	return g, (*wgraph.Graph)(csr.FromEdges(union.Len(), edges)), (*Names)(union), nil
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
