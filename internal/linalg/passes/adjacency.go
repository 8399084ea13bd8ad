package passes

import (
	"context"

	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/linalg/kernel"
)

// Laplace adds to y the currents that the plain potentials x drive through a block's edges.
func Laplace(y, x []kernel.Vec, b *edges.Block) {
	if b.Rectangle {
		kernel.LaplaceRectangle(y, x, b)
	} else {
		kernel.Laplace(y, x, b.Runs, b.Heads, b.Weights)
	}
}

// Adjacency multiplies vectors by the matrix of a graph's weights, in one pass for every eight.
func Adjacency(ctx context.Context, src edges.Source, degrees []float64, vectors [][]float64) (products [][]float64, err error) {
	var summer Summer
	x, currents := make([]kernel.Vec, len(degrees)), make([]kernel.Vec, len(degrees))
	for len(products) < len(vectors) {
		batch := vectors[len(products):min(len(vectors), len(products)+kernel.Width)]
		for k, vector := range batch {
			for v := range x {
				x[v][k] = vector[v]
			}
		}
		if err := summer.Sum(ctx, func(y []kernel.Vec, b *edges.Block) { Laplace(y, x, b) }, Total{src, currents}); err != nil {
			return nil, err
		}
		for k := range batch {
			y := make([]float64, len(x))
			for v, d := range degrees {
				y[v] = d*x[v][k] - currents[v][k]
			}
			products = append(products, y)
		}
	}
	return products, nil
}
