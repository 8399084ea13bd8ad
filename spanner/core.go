package spanner

import "github.com/specsparse/specsparse/internal/graph/csr"

// twoCore returns what is left of g after removing, again and again, the vertices with fewer than
// two edges. The rest are renumbered in order, and ids gives the id in g of each edge left.
func twoCore(g *csr.Graph) (core *csr.Graph, ids []int32) {
	start, heads, weights := g.Rows()

	// Once a vertex is down to one neighbour, the exclusive or of its neighbours names it.
	nodes := make([]struct{ degree, neighbors int32 }, g.N())
	for u := range int32(g.N()) {
		for _, v := range heads[start[u]:start[u+1]] {
			nodes[u].degree++
			nodes[u].neighbors ^= v
			nodes[v].degree++
			nodes[v].neighbors ^= u
		}
	}
	for leaf := range int32(g.N()) {
		for nodes[leaf].degree == 1 {
			next := nodes[leaf].neighbors
			nodes[leaf].degree = 0
			nodes[next].degree--
			nodes[next].neighbors ^= leaf
			leaf = next
		}
	}

	number := make([]int32, g.N())
	coreStart := []int32{0}
	for u := range nodes {
		if nodes[u].degree == 0 {
			continue
		}
		number[u] = int32(len(coreStart) - 1)
		for id := start[u]; id < start[u+1]; id++ {
			if nodes[heads[id]].degree > 0 {
				ids = append(ids, id)
			}
		}
		coreStart = append(coreStart, int32(len(ids)))
	}
	coreHeads := make([]int32, len(ids))
	var coreWeights []float64
	for i, id := range ids {
		coreHeads[i] = number[heads[id]]
		if weights != nil {
			coreWeights = append(coreWeights, weights[id])
		}
	}
	return csr.FromRows(coreStart, coreHeads, coreWeights), ids
}
