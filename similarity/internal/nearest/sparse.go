package nearest

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/sys/par"
)

// Sparse is rows without their zeros, with ascending columns in each.
type Sparse struct {
	csr.Half
	Dims int
}

func (p *Sparse) Len() int { return p.N() }

// Values returns those of a row that are stored. They may be changed.
func (p *Sparse) Values(v int) []float64 { return p.Weights[p.Start[v]:p.Start[v+1]] }

func (p *Sparse) Subset(list []int32) Points {
	sub := &Sparse{csr.Half{Start: make([]int32, 1, len(list)+1), Weights: []float64{}}, p.Dims}
	for _, v := range list {
		sub.Ends, sub.Weights = append(sub.Ends, p.Row(v)...), append(sub.Weights, p.Values(int(v))...)
		sub.Start = append(sub.Start, int32(len(sub.Ends)))
	}
	return sub
}

func (p *Sparse) Work() float64 {
	counts := make([]float64, p.Dims)
	for _, column := range p.Ends {
		counts[column]++
	}
	return float64(p.N())*float64(p.N()) + floats.Dot(counts, counts)
}

// Search adds up each row's inner products with all others, column by column.
func (p *Sparse) Search(ctx context.Context, lists *Lists, done func(int)) error {
	n, terms := p.N(), 0
	columns := csr.Collect(p.Dims, true, func(add func(u, v int32, w float64)) {
		for v := range int32(n) {
			for i, column := range p.Row(v) {
				add(column, v, p.Values(int(v))[i])
			}
		}
	}).Upper()
	lengths := make([]float64, n)
	for v := range n {
		terms = max(terms, len(p.Values(v)))
	}
	for v := range n {
		lengths[v] = shrunk(floats.Dot(p.Values(v), p.Values(v)), 2*terms) - underflow
	}
	return par.TryWith(ctx, par.Scratch[[]float64](n), n, func(products *[]float64, u int) error {
		if *products == nil {
			*products = make([]float64, n)
		}
		sums := *products
		for i, column := range p.Row(int32(u)) {
			for at, x := columns.Start[column], p.Values(u)[i]; at < columns.Start[column+1]; at++ {
				sums[columns.Ends[at]] += x * columns.Weight(at)
			}
		}
		for v, product := range sums {
			if lists.wants(int32(u), int32(v), max(0, lengths[u]+lengths[v]-2*product)) {
				lists.offer(int32(u), int32(v), p.SquaredDistance(u, v, 1))
			}
		}
		clear(sums)
		done(1)
		return nil
	})
}

// SquaredDistance subtracts the rows first, which is slow and accurate. It squares in the given unit, so
// that what overflows or underflows is far from that.
func (p *Sparse) SquaredDistance(u, v int, unit float64) (sum float64) {
	i, j := p.Start[u], p.Start[v]
	for endU, endV := p.Start[u+1], p.Start[v+1]; i < endU || j < endV; {
		var d float64
		switch {
		case j == endV || i < endU && p.Ends[i] < p.Ends[j]:
			d, i = p.Weights[i], i+1
		case i == endU || p.Ends[j] < p.Ends[i]:
			d, j = p.Weights[j], j+1
		default:
			d, i, j = p.Weights[i]-p.Weights[j], i+1, j+1
		}
		d /= unit
		sum = math.FMA(d, d, sum)
	}
	return sum
}
