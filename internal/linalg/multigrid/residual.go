package multigrid

import "github.com/specsparse/specsparse/internal/graph/csr"

// Residual sets left to b − L·x, in float64 and g's own numbering.
func Residual(left []float64, g *csr.Graph, x, b []float64) {
	start, heads, weights := g.Rows()
	copy(left, b)
	for u, at := range x {
		total := 0.0
		for id := start[u]; id < start[u+1]; id++ {
			flow := at - x[heads[id]]
			if weights != nil {
				flow *= weights[id]
			}
			left[heads[id]] += flow
			total += flow
		}
		left[u] -= total
	}
}
