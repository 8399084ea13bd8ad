package partition

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"github.com/specsparse/specsparse/internal/graph/csr"
)

// Later rounds of moves add under a thousandth to the modularity.
const mostMoveRounds = 12

// moveVertices moves one vertex after another to the neighbouring part where it adds most to the modularity, and
// empties no part. Regularised eigenvectors fade away from the cores of communities, and place a far vertex poorly.
func moveVertices(ctx context.Context, g *csr.Graph, parts []int32, k int) error {
	halves := [2]csr.Half{g.Upper(), g.Upper().Lower()}
	degrees, sizes, volumes := csr.Degrees(halves), sizesOf(parts, k), make([]float64, k)
	for v, part := range parts {
		volumes[part] += degrees[v]
	}
	total, links := floats.Sum(volumes), make([]float64, k)
	var near []int32
	for round, moved := 0, len(parts); round < mostMoveRounds && float64(moved) > settledShare*float64(len(parts)); round++ {
		if moved = 0; ctx.Err() != nil {
			break
		}
		for v, own := range parts {
			if sizes[own] == 1 {
				continue
			}
			for _, h := range &halves {
				for i := h.Start[v]; i < h.Start[v+1]; i++ {
					part := parts[h.Ends[i]]
					if links[part] == 0 {
						near = append(near, part)
					}
					links[part] += h.Weight(i)
				}
			}
			volumes[own] -= degrees[v]
			best, most := own, links[own]-degrees[v]*(volumes[own]/total)
			for _, part := range near {
				if gain := links[part] - degrees[v]*(volumes[part]/total); gain > most {
					best, most = part, gain
				}
				links[part] = 0
			}
			if near, volumes[best] = near[:0], volumes[best]+degrees[v]; best != own {
				parts[v], sizes[own], sizes[best], moved = best, sizes[own]-1, sizes[best]+1, moved+1
			}
		}
	}
	return ctx.Err()
}
