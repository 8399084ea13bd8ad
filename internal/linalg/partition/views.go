package partition

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/sys/rng"
)

// A view is a way to show the vertices to k-means.
type view struct {
	restarts int
	// add appends a vertex, given its coordinates, the last of which is that of the constant eigenvector.
	add func(p *points, row []float64, degree float64)
}

var (
	// byPosition counts each vertex by its degree, which suits the normalised cut. It finds a clear part
	// however small that is, but favours small fringes where no part is clear.
	byPosition = view{4, func(p *points, row []float64, degree float64) {
		p.values, p.weights = append(p.values, row...), append(p.weights, degree)
	}}
	// byDirection scales each row to length 1, as Ng, Jordan and Weiss do. Its parts are more even.
	byDirection = view{10, func(p *points, row []float64, _ float64) {
		length := max(floats.Norm(row, 2), math.SmallestNonzeroFloat64)
		for i := range row {
			row[i] /= length
		}
		p.values, p.weights = append(p.values, row...), append(p.weights, 1)
	}}
)

// restartsFor gives fewer restarts to many clusters, whose runs are dearer and differ less.
func (v view) restartsFor(k int) int {
	const allRestartsUpTo = 16
	return max(1, v.restarts*allRestartsUpTo/max(k, allRestartsUpTo))
}

// cluster runs k-means in each component, for one part and one more for each eigenvector that lies on it.
func cluster(ctx context.Context, g *csr.Graph, vectors [][]float64, view view, key rng.Key) (parts []int32, err error) {
	labels, count := g.Components()
	degrees, volumes := g.Degrees(), make([]float64, count)
	for v, c := range labels {
		volumes[c] += degrees[v]
	}
	rows, claims, row := make([]points, count), make([]float64, count), make([]float64, len(vectors)+1)
	for v, c := range labels {
		for i, x := range vectors {
			row[i] = x[v]
			claims[c] += degrees[v] * x[v] * x[v]
		}
		row[len(vectors)], rows[c].dim = 1/math.Sqrt(volumes[c]), len(row)
		view.add(&rows[c], row, degrees[v])
	}
	shares := slices.Repeat([]int{1}, count)
	for range vectors {
		c := floats.MaxIdx(claims)
		shares[c], claims[c] = shares[c]+1, claims[c]-1
	}
	clusters, first := make([][]int32, count), int32(0)
	for c, share := range shares {
		if clusters[c] = make([]int32, len(rows[c].weights)); share > 1 {
			if clusters[c], err = kMeans(ctx, &rows[c], share, view.restartsFor(share), key.Sub(3).Sub(uint64(c))); err != nil {
				return nil, err
			}
		}
		for i := range clusters[c] {
			clusters[c][i] += first
		}
		first += int32(share)
	}
	parts = make([]int32, g.N())
	for v, c := range labels {
		parts[v], clusters[c] = clusters[c][0], clusters[c][1:]
	}
	return parts, nil
}

// clusterRegularized runs k-means on the directions of regularised eigenvectors.
func clusterRegularized(ctx context.Context, vectors [][]float64, key rng.Key) ([]int32, error) {
	rows, row := &points{dim: len(vectors)}, make([]float64, len(vectors))
	for v := range vectors[0] {
		for i, x := range vectors {
			row[i] = x[v]
		}
		byDirection.add(rows, row, 1)
	}
	return kMeans(ctx, rows, len(row), byDirection.restartsFor(len(row)), key.Sub(4))
}
