package csr

// Edge is one weighted edge. Its ends may be in either order.
type Edge struct {
	U, V int32
	W    float64
}

// FromEdges builds a graph on n vertices. Loops are dropped, and the weights of parallel edges add
// in the order given.
func FromEdges(n int, edges []Edge) *Graph {
	return Collect(n, true, func(fn func(u, v int32, w float64)) {
		for _, e := range edges {
			if e.U != e.V {
				fn(min(e.U, e.V), max(e.U, e.V), e.W)
			}
		}
	})
}

// AppendEdges appends g's edges to list, in the order of their ids.
func (g *Graph) AppendEdges(list []Edge) []Edge {
	g.Each(func(_, u, v int32, w float64) { list = append(list, Edge{u, v, w}) })
	return list
}

// Widen copies vertices or edge ids into the type that the public packages use.
func Widen(narrow []int32) []int {
	wide := make([]int, len(narrow))
	for i, x := range narrow {
		wide[i] = int(x)
	}
	return wide
}
