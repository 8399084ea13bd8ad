package nearest

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/specsparse/specsparse/internal/linalg/cholesky"
	"github.com/specsparse/specsparse/internal/linalg/kernel"
	"github.com/specsparse/specsparse/internal/sys/par"
)

// So many rows stay in the nearest cache while the panels pass.
const tileRows = 64

// tiles is some points as panels for kernel.Products. With two more coordinates, the product of a row u and a
// column v is half of the room that v leaves: u's worst squared distance, less theirs. So a sign picks the candidates.
type tiles struct {
	points  *Dense
	columns []int32
	centre  []float64 // the terms cancel, so rows had best lie around 0
	panels  []float64
}

// shrunk returns a squared length, less all that rounding can add to a squared distance by way of it.
func shrunk(square float64, terms int) float64 {
	return square * (1 - float64(8*(terms+8))*cholesky.Roundoff)
}

// underflow is more than a product can lose to it.
const underflow = 1e-290

func (p *Dense) tilesOf(columns []int32) *tiles {
	const width = kernel.Panel
	dims, padded := p.Dims+2, par.Chunks(len(columns), width)*width
	t := &tiles{p, columns, make([]float64, p.Dims), make([]float64, padded*dims)}
	for _, v := range columns {
		floats.AddScaled(t.centre, 1/float64(len(columns)), p.Row(v))
	}
	row := make([]float64, dims)
	for at := range padded {
		row[p.Dims], row[p.Dims+1] = -t.load(row, columns[min(at, len(columns)-1)])/2, 1
		for j, x := range row {
			t.panels[(at/width*dims+j)*width+at%width] = x
		}
	}
	return t
}

// load writes a centred row, and returns its shrunk squared length.
func (t *tiles) load(row []float64, v int32) float64 {
	row = floats.SubTo(row[:t.points.Dims], t.points.Row(v), t.centre)
	return shrunk(floats.Dot(row, row), len(row))
}

// searchAll offers every column to each of the points.
func (t *tiles) searchAll(ctx context.Context, lists *Lists, points []int32, done func(int)) error {
	return par.Try(ctx, par.Chunks(len(points), tileRows), func(task int) error {
		some := points[task*tileRows : min(len(points), (task+1)*tileRows)]
		// If the points are in some order, those at the same place are near, and leave little room for the rest.
		t.search(ctx, lists, some, task*tileRows*len(t.columns)/len(points))
		done(len(some))
		return ctx.Err()
	})
}

// search offers every column, starting near the place first, to up to tileRows points.
func (t *tiles) search(ctx context.Context, lists *Lists, points []int32, first int) {
	const width, panelsPerLook = kernel.Panel, 256
	p, dims, count := t.points, t.points.Dims+2, par.Chunks(len(t.columns), width)
	rows, lengths := make([]float64, par.Chunks(len(points), kernel.Rows)*kernel.Rows*dims), make([]float64, len(points))
	setRoom := func(i int) {
		rows[(i+1)*dims-1] = (lists.last(points[i]).Square-lengths[i])/2 + underflow
	}
	for i, u := range points {
		lengths[i], rows[(i+1)*dims-2] = t.load(rows[i*dims:], u), 1
		setRoom(i)
	}
	var products [kernel.Rows * width]float64
	for step := 0; step < count && (step%panelsPerLook != 0 || ctx.Err() == nil); step++ {
		panel := (first/width + step) % count
		for top := 0; top < len(points); top += kernel.Rows {
			if kernel.Products(products[:], width, rows[top*dims:], t.panels[panel*width*dims:][:width*dims]); allNegative(products[:]) {
				continue
			}
			for at, room := range &products {
				if i, column := top+at/width, panel*width+at%width; room >= 0 && i < len(points) && column < len(t.columns) {
					if u, v := points[i], t.columns[column]; lists.wants(u, v, 0) {
						lists.offer(u, v, squaredDistance(p.Row(u), p.Row(v)))
						setRoom(i)
					}
				}
			}
		}
	}
}

// allNegative takes a multiple of eight values. Zero counts as negative if it has that sign.
func allNegative(values []float64) bool {
	signs := uint64(1 << 63)
	for bits := math.Float64bits; len(values) >= 8; values = values[8:] {
		signs &= bits(values[0]) & bits(values[1]) & (bits(values[2]) & bits(values[3])) & (bits(values[4]) & bits(values[5]) & (bits(values[6]) & bits(values[7])))
	}
	return signs != 0
}
