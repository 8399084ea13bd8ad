package partition

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"github.com/specsparse/specsparse/internal/linalg/kernel"
	"github.com/specsparse/specsparse/internal/sys/par"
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

// measure calls fn with the squared distances from each listed point to all centres. They come from inner
// products, for a batch of points and eight centres at a time.
func (p *points) measure(ctx context.Context, list []int32, centres *points, fn func(i int32, squares []float64)) error {
	const batch, width = 64, kernel.Width
	k := len(centres.values) / p.dim
	across, down := par.Chunks(k, width), par.Chunks(p.dim, width)
	tiles, lengths, squares := make([]kernel.Tile, across*down), make([]float64, k), make([]float64, k)
	for c := range k {
		for j, x := range centres.row(c) {
			tiles[c/width*down+j/width][j%width][c%width] = -2 * x
			lengths[c] += x * x
		}
	}
	rows, products := make([][batch]kernel.Vec, down), make([][batch]kernel.Vec, across)
	for ; len(list) > 0 && ctx.Err() == nil; list = list[min(batch, len(list)):] {
		some := list[:min(batch, len(list))]
		for at, i := range some {
			row := p.row(int(i))
			for j := range p.dim / width {
				rows[j][at] = kernel.Vec(row[j*width:])
			}
			copy(rows[down-1][at][:p.dim%width], row[p.dim/width*width:])
		}
		clear(products)
		for t := range tiles {
			kernel.Mix(products[t/down][:len(some)], rows[t%down][:len(some)], &tiles[t])
		}
		for at, i := range some {
			own := floats.Dot(p.row(int(i)), p.row(int(i)))
			for c, length := range lengths {
				if squares[c] = own + length + products[c/width][at][c%width]; squares[c] < 0 {
					squares[c] = 0
				}
			}
			fn(i, squares)
		}
	}
	return ctx.Err()
}
