package implied

import (
	"context"

	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/linalg/kernel"
	"github.com/specsparse/specsparse/internal/sys/par"
)

// A tile's products, and the vectors at its columns, stay in the nearest caches.
const tileRows, tileColumns = 32, 256

// tiles is the engine for all pairs. A lane takes strips of columns, down to the diagonal.
type tiles struct {
	n    int
	work float64
	// fill sets the products of a tile that starts at this row and column. Those that are not of a
	// pair u < v do not count.
	fill func(out []float64, row, column int)
}

func (t *tiles) Vertices() int { return t.n }
func (t *tiles) Work() float64 { return t.work }
func (t *tiles) Lanes() int    { return max(1, min(MostLanes, par.Chunks(t.n, tileColumns)/4*2)) }

func (t *tiles) Scan(ctx context.Context, lane int, fn func(*edges.Block)) error {
	b := &edges.Block{Heads: make([]int32, tileRows*tileColumns), Weights: make([]float64, tileRows*tileColumns)}
	return eachOfLane(ctx, par.Chunks(t.n, tileColumns), t.Lanes(), lane, func(strip int) {
		first, end := strip*tileColumns, min(t.n, (strip+1)*tileColumns)
		for i := range b.Heads {
			b.Heads[i] = int32(first + i%tileColumns)
		}
		for row := 0; row < end-1 && ctx.Err() == nil; row += tileRows {
			t.fill(b.Weights, row, first)
			b.Runs, b.Rectangle = b.Runs[:0], row < first
			for u := row; u < min(row+tileRows, end-1); u++ {
				at := (u - row) * tileColumns
				b.Runs = append(b.Runs, edges.Run{Tail: int32(u), Lo: int32(at + max(0, u+1-first)), Hi: int32(at + end - first)})
			}
			fn(b)
		}
	})
}

// DenseWork is the Work of Dense.
func DenseWork(n, dims int) float64 { return pairs(n) * (2.5 + float64(dims)/20) }

// Dense returns the engine for the inner products of left(u) with right(v). Load sets both for a vertex.
func Dense(n, dims int, load func(v int, left, right []float64)) Engine {
	return dense(n, dims, load, kernel.Panel, func(column int) int { return column }, kernel.Products)
}

// Powers is Dense in float32, and raises 2 to each product, as kernel.Powers does.
func Powers(n, dims int, load func(v int, left, right []float64)) Engine {
	return dense(n, dims, load, kernel.WidePanel, kernel.WidePlace, kernel.Powers)
}

func dense[T float32 | float64](n, dims int, load func(int, []float64, []float64), width int, place func(int) int, products func([]float64, int, []T, []T)) Engine {
	padded := par.Chunks(n, tileColumns) * tileColumns
	rows, panels := make([]T, padded*dims), make([]T, padded*dims)
	left, right := make([]float64, dims), make([]float64, dims)
	for v := range padded {
		// The padding repeats a vertex, so that its weights are like the others.
		load(min(v, n-1), left, right)
		for k := range dims {
			rows[v*dims+k], panels[(v/width*dims+k)*width+place(v%width)] = T(left[k]), T(right[k])
		}
	}
	return &tiles{n, DenseWork(n, dims), func(out []float64, row, column int) {
		for j := 0; j < tileColumns; j += width {
			panel := panels[(column+j)*dims : (column+j+width)*dims]
			for i := 0; i < tileRows; i += kernel.Rows {
				products(out[i*tileColumns+j:], tileColumns, rows[(row+i)*dims:], panel)
			}
		}
	}}
}

// Each returns the engine that calls a function, of about so many steps, for each pair.
func Each(n, steps int, value func(u, v int) float64) Engine {
	return &tiles{n, pairs(n) * float64(10+steps), func(out []float64, row, column int) {
		for at := range out {
			if u, v := row+at/tileColumns, column+at%tileColumns; u < v && v < n {
				out[at] = value(u, v)
			} else {
				out[at] = 0
			}
		}
	}}
}
