package similarity

import (
	"context"
	"slices"

	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/linalg/passes"
	"github.com/specsparse/specsparse/wgraph"
)

// Multiply returns the product of the matrix of weights with each vector, in one pass over the pairs for
// every eight. It serves as the option Original of [laplacian.Embed] and [laplacian.Partition].
func (g *Graph) Multiply(ctx context.Context, vectors [][]float64) ([][]float64, error) {
	for _, x := range vectors {
		if len(x) != g.NumVertices() {
			return nil, &wgraph.ArgumentError{Name: "length of a vector", Value: len(x), Want: "the number of rows"}
		}
	}
	vectors = slices.Clone(vectors)
	for i, x := range vectors {
		vectors[i] = permuted(x, g.order)
	}
	products, err := passes.Adjacency(ctx, g.source, g.source.survey.Degrees, vectors)
	places := g.places()
	for i, y := range products {
		products[i] = permuted(y, places)
	}
	return products, err
}

// Cuts returns, for each part of a partition, the weight of the edges that leave it and the sum of its
// weighted degrees. Parts gives each vertex's part, counted from 0. It takes one pass over the pairs.
func (g *Graph) Cuts(ctx context.Context, parts []int) (leaving, volumes []float64, err error) {
	n := g.NumVertices()
	if len(parts) != n || slices.ContainsFunc(parts, func(part int) bool { return part < 0 || part > n }) {
		return nil, nil, &wgraph.ArgumentError{Name: "parts", Value: len(parts), Want: "a number from 0 to n for each of the n rows"}
	} else if n == 0 {
		return nil, nil, nil
	}
	parts = permuted(parts, g.order)
	count := slices.Max(parts) + 1
	lanes := make([][]float64, g.source.Lanes())
	for i := range lanes {
		lanes[i] = make([]float64, count)
	}
	err = edges.Pass(ctx, g.source, func(lane int, b *edges.Block) {
		for _, r := range b.Runs {
			own, sum := parts[r.Tail], 0.0
			for i := r.Lo; i < r.Hi; i++ {
				if other := parts[b.Heads[i]]; other != own {
					sum += b.Weights[i]
					lanes[lane][other] += b.Weights[i]
				}
			}
			lanes[lane][own] += sum
		}
	})
	leaving, volumes = make([]float64, count), make([]float64, count)
	for _, lane := range lanes {
		for part, w := range lane {
			leaving[part] += w
		}
	}
	for v, part := range parts {
		volumes[part] += g.source.survey.Degrees[v]
	}
	return leaving, volumes, err
}
