package connectivity

import "github.com/specsparse/specsparse/internal/graph/csr"

// Mark returns which of n vertices are listed.
func Mark[V int | int32](n int, vertices []V) []bool {
	marked := make([]bool, n)
	for _, v := range vertices {
		marked[v] = true
	}
	return marked
}

// CutWeight returns the weight of the edges with one end marked.
func CutWeight(g *csr.Graph, side []bool) (weight float64) {
	g.Each(func(_, u, v int32, w float64) {
		if side[u] != side[v] {
			weight += w
		}
	})
	return weight
}

// LowerBound returns a weight that a graph's minimum cut is not below. Least is the minimum in a
// sparsifier that makes no cut more than lambdaMax times heavier, and found is any cut of the graph.
func LowerBound(least, lambdaMax, found float64) float64 {
	if least == 0 {
		return 0
	}
	return min(least/lambdaMax, found)
}
