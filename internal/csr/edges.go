package csr

// Edge is one weighted edge. Its ends may be in either order.
type Edge struct {
	U, V int32
	W    float64
}

// FromEdges builds a graph on n vertices in O(n + len(edges)). Loops are dropped, and the weights
// of parallel edges add in the order given.
func FromEdges(n int, edges []Edge) *Graph {
	byHead := sortByVertex(n, edges, func(e Edge) int32 { return max(e.U, e.V) })
	sorted := sortByVertex(n, byHead, func(e Edge) int32 { return min(e.U, e.V) })
	start := make([]int32, n+1)
	heads, weights := make([]int32, 0, len(edges)), make([]float64, 0, len(edges))
	for _, e := range sorted {
		u, v := min(e.U, e.V), max(e.U, e.V)
		switch {
		case u == v:
		case start[u+1] > 0 && heads[len(heads)-1] == v:
			weights[len(weights)-1] += e.W
		default:
			heads, weights = append(heads, v), append(weights, e.W)
			start[u+1]++
		}
	}
	for u := range n {
		start[u+1] += start[u]
	}
	return FromRows(start, heads, weights)
}

// sortByVertex returns a stably sorted copy.
func sortByVertex(n int, edges []Edge, vertex func(Edge) int32) []Edge {
	next := make([]int32, n+1)
	for _, e := range edges {
		next[vertex(e)+1]++
	}
	for v := range n {
		next[v+1] += next[v]
	}
	sorted := make([]Edge, len(edges))
	for _, e := range edges {
		v := vertex(e)
		sorted[next[v]] = e
		next[v]++
	}
	return sorted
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
