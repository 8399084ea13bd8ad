package partition

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/specsparse/specsparse/internal/sys/par"
	"github.com/specsparse/specsparse/internal/sys/rng"
)

const (
	mostRounds = 100
	// Lloyd's rounds end when at most this share of the points has moved.
	settledShare = 2e-4
	// So many points are measured against every centre between two looks at the context.
	pointsPerLook = 16
)

// points are rows of dim coordinates, each with a weight.
type points struct {
	dim             int
	values, weights []float64
}

func (p *points) row(i int) []float64 { return p.values[i*p.dim:][:p.dim] }

func squaredDistance(a, b []float64) (sum float64) {
	for i, x := range b[:len(a)] {
		sum += (a[i] - x) * (a[i] - x)
	}
	return sum
}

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
	costs, trial, best := slices.Repeat([]float64{math.Inf(1)}, n), make([]float64, n), make([]float64, n)
	sums := floats.CumSum(make([]float64, n), p.weights)
	for range k {
		chosen, least := -1, 0.0
		for range 2 + int(math.Log(float64(k))) {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			candidate, _ := slices.BinarySearch(sums[:n-1], random.Float64()*sums[n-1])
			centre, total := p.row(candidate), 0.0
			for i, w := range p.weights {
				trial[i] = min(costs[i], w*squaredDistance(p.row(i), centre))
				total += trial[i]
			}
			if chosen < 0 || total < least {
				chosen, least, best, trial = candidate, total, trial, best
			}
		}
		centres.values, costs, best = append(centres.values, p.row(chosen)...), best, costs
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
	leads, shifts := make([]float64, n), make([]float64, k)
	for round := 0; round < mostRounds && ctx.Err() == nil; round++ {
		moved, measured, farthest := 0, 0, floats.Max(shifts)
		for i, own := range labels {
			if leads[i] -= shifts[own] + farthest; leads[i] > 0 {
				continue
			} else if measured++; measured%pointsPerLook == 0 && ctx.Err() != nil {
				return nil, 0
			}
			row, first, second := p.row(i), math.Inf(1), math.Inf(1)
			for c := range k {
				if d := squaredDistance(row, centres.row(c)); d < first {
					labels[i], first, second = int32(c), d, first
				} else if d < second {
					second = d
				}
			}
			if leads[i] = math.Sqrt(second) - math.Sqrt(first); labels[i] != own {
				moved++
			}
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

func sizesOf(labels []int32, count int) []int {
	sizes := make([]int, count)
	for _, c := range labels {
		sizes[c]++
	}
	return sizes
}
