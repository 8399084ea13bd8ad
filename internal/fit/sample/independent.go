package sample

import (
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/sys/rng"
)

// Independent is the textbook sampler: it keeps each edge on its own with probability
// p = min(1, c·w·estimate), at weight w/p.
func Independent(g *csr.Graph, estimates []float64, c float64, key rng.Key) *csr.Graph {
	var ids []int32
	weights := []float64{}
	for id := range int32(g.M()) {
		w := g.Weight(id)
		if p := min(1, c*(w*estimates[id])); key.Float(uint64(id)) < p {
			ids, weights = append(ids, id), append(weights, w/p)
		}
	}
	return g.Subgraph(ids, weights)
}
