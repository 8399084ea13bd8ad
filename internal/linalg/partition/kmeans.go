package partition

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/sys/par"
	"github.com/specsparse/specsparse/internal/sys/rng"
)

const (
	mostRounds = 100
	// Lloyd's rounds end when at most this share of the points has moved.
	settledShare = 2e-4
)

// kMeans splits at least k points into k clusters, none empty: the best of several runs.
func kMeans(ctx context.Context, p *points, k, restarts int, key rng.Key) ([]int32, error) {
	labels, costs := make([][]int32, restarts), make([]float64, restarts)
	err := par.Try(ctx, restarts, func(run int) error {
		centres, err := seed(ctx, p, k, key.Sub(uint64(run)).Stream())
		if err == nil {
			labels[run], costs[run] = lloyd(ctx, p, centres)
		}
		return err
	})
	return labels[floats.MinIdx(costs)], err
}

// seed is greedy k-means++: each centre is the best of a few points, drawn by what they cost so far.
func seed(ctx context.Context, p *points, k int, random *rand.Rand) (*points, error) {
	n := len(p.weights)
	centres := &points{dim: p.dim, weights: make([]float64, k)}
	all, costs, trials := csr.Identity(n), slices.Repeat([]float64{math.Inf(1)}, n), make([][]float64, 2+int(math.Log(float64(k))))
	for t := range trials {
		trials[t] = make([]float64, n)
	}
	sums := floats.CumSum(make([]float64, n), p.weights)
	for range k {
		candidates, totals := &points{dim: p.dim}, make([]float64, len(trials))
		for range trials {
			i, _ := slices.BinarySearch(sums[:n-1], random.Float64()*sums[n-1])
			candidates.values = append(candidates.values, p.row(i)...)
		}
		err := p.measure(ctx, all, candidates, func(i int32, squares []float64) {
			for t, square := range squares {
				trials[t][i] = min(costs[i], p.weights[i]*square)
				totals[t] += trials[t][i]
			}
		})
		if err != nil {
			return nil, err
		}
		best := floats.MinIdx(totals)
		centres.values, costs, trials[best] = append(centres.values, candidates.row(best)...), trials[best], costs
		floats.CumSum(sums, costs)
	}
	return centres, nil
}

// lloyd moves points to their nearest centres, and centres to their points' means, and returns the labels
// and their cost. Hamerly's bounds spare most distances: a point stays while its own centre cannot have
// lost its lead over the second nearest.
func lloyd(ctx context.Context, p, centres *points) (labels []int32, cost float64) {
	n, k := len(p.weights), len(centres.weights)
	labels = make([]int32, n)
	leads, shifts, unsure := make([]float64, n), make([]float64, k), make([]int32, 0, n)
	for round := 0; round < mostRounds && ctx.Err() == nil; round++ {
		moved, farthest, unsure := 0, floats.Max(shifts), unsure[:0]
		for i, own := range labels {
			if leads[i] -= shifts[own] + farthest; !(leads[i] > 0) {
				unsure = append(unsure, int32(i))
			}
		}
		err := p.measure(ctx, unsure, centres, func(i int32, squares []float64) {
			own, first, second := labels[i], math.Inf(1), math.Inf(1)
			for c, d := range squares {
				if d < first {
					labels[i], first, second = int32(c), d, first
				} else if d < second {
					second = d
				}
			}
			if leads[i] = math.Sqrt(second) - math.Sqrt(first); labels[i] != own {
				moved++
			}
		})
		if err != nil {
			return nil, 0
		}
		fillEmpty(ctx, p, centres, labels, leads)
		means := meansOf(p, labels, k)
		for c := range shifts {
			shifts[c] = math.Sqrt(squaredDistance(means.row(c), centres.row(c)))
		}
		if centres = means; round > 0 && float64(moved) <= settledShare*float64(n) {
			break
		}
	}
	for i, c := range labels {
		cost += p.weights[i] * squaredDistance(p.row(i), centres.row(int(c)))
	}
	return labels, cost
}

// fillEmpty gives each empty cluster the costliest point that is not alone.
func fillEmpty(ctx context.Context, p, centres *points, labels []int32, leads []float64) {
	sizes := sizesOf(labels, len(centres.weights))
	for empty, size := range sizes {
		if size > 0 || ctx.Err() != nil {
			continue
		}
		chosen, most := -1, 0.0
		for i, c := range labels {
			if cost := p.weights[i] * squaredDistance(p.row(i), centres.row(int(c))); sizes[c] > 1 && (chosen < 0 || cost > most) {
				chosen, most = i, cost
			}
		}
		sizes[labels[chosen]]--
		labels[chosen], leads[chosen], sizes[empty] = int32(empty), 0, 1
	}
}

func meansOf(p *points, labels []int32, k int) *points {
	means := &points{p.dim, make([]float64, k*p.dim), make([]float64, k)}
	for i, c := range labels {
		floats.AddScaled(means.row(int(c)), p.weights[i], p.row(i))
		means.weights[c] += p.weights[i]
	}
	for c, w := range means.weights {
		floats.Scale(1/w, means.row(c))
	}
	return means
}

func sizesOf[T int | int32](labels []T, count int) []int {
	sizes := make([]int, count)
	for _, c := range labels {
		sizes[c]++
	}
	return sizes
}
