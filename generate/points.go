package generate

import (
	"cmp"
	"math"
	"slices"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/sys/memory"
	"github.com/specsparse/specsparse/internal/sys/rng"
)

// points holds n points of the unit cube, one after another.
type points struct {
	n, dim int
	coords []float64
}

func checkPoints(n, dim int) error {
	return cmp.Or(checkVertices(n), checkRange("dimension", dim, 1, csr.MaxSize/max(1, n)), new(memory.Budget).Check(8*int64(n)*int64(dim)))
}

func randomPoints(n, dim int, seed uint64) points {
	key, coords := rng.New(seed, "points"), make([]float64, n*dim)
	for i := range coords {
		coords[i] = key.Float(uint64(i))
	}
	return points{n, dim, coords}
}

func (p points) at(v int) []float64 { return p.coords[v*p.dim : (v+1)*p.dim] }

// squaredDistance takes the dimension from a; b may be longer.
func squaredDistance(a, b []float64) float64 {
	b = b[:len(a)]
	sum := 0.0
	for i := range a {
		d := a[i] - b[i]
		sum += float64(d * d) // the conversion forbids a fused multiply-add, which rounds otherwise
	}
	return sum
}

// maxCellAxes limits the axes that are cut into cells, since a search visits 3^axes of them.
const maxCellAxes = 4

// cells finds the pairs of points within a fixed distance. It cuts the cube into cells no narrower
// than that distance, so that such a pair lies in one cell or in two that touch.
type cells struct {
	points
	limit      float64   // the squared distance
	axes, side int       // the first axes are each cut into side parts
	start      []int32   // cell c has the entries start[c]:start[c+1] of the next two
	members    []int32   // ascending within a cell
	sorted     []float64 // the members' coordinates
}

func newCells(p points, limit float64) *cells {
	c := &cells{points: p, limit: limit, axes: min(p.dim, maxCellAxes)}
	const margin = 1 + 1e-6 // so that rounding cannot put a close pair two cells apart
	c.side = max(1, int(min(1/(margin*math.Sqrt(limit)), math.Pow(float64(p.n), 1/float64(c.axes)))))
	count := 1
	for range c.axes {
		count *= c.side
	}
	c.start, c.members, c.sorted = make([]int32, count+1), make([]int32, p.n), make([]float64, len(p.coords))
	for v := range p.n {
		c.start[c.cellOf(v)+1]++
	}
	for i := range count {
		c.start[i+1] += c.start[i]
	}
	next := slices.Clone(c.start)
	for v := range p.n {
		at := &next[c.cellOf(v)]
		c.members[*at] = int32(v)
		copy(c.sorted[int(*at)*p.dim:], p.at(v))
		*at++
	}
	return c
}

func (c *cells) part(x float64) int { return min(c.side-1, int(x*float64(c.side))) }

func (c *cells) cellOf(v int) int {
	cell := 0
	for _, x := range c.at(v)[:c.axes] {
		cell = cell*c.side + c.part(x)
	}
	return cell
}

// near appends to r the points above u that are within the limit, in no particular order, with
// their squared distances as weights.
func (c *cells) near(u int, r *row) { c.search(u, 0, 0, r) }

// search visits the cells around u whose position on the axes before the given one is prefix.
func (c *cells) search(u, axis, prefix int, r *row) {
	if axis == c.axes {
		c.scan(u, prefix, r)
		return
	}
	own := c.part(c.at(u)[axis])
	for part := max(0, own-1); part <= min(c.side-1, own+1); part++ {
		c.search(u, axis+1, prefix*c.side+part, r)
	}
}

func (c *cells) scan(u, cell int, r *row) {
	lo, hi := int(c.start[cell]), int(c.start[cell+1])
	below, _ := slices.BinarySearch(c.members[lo:hi], int32(u+1))
	lo += below

	// Write every candidate and advance past the near ones: a branch here is unpredictable.
	kept := len(r.heads)
	heads, distances := slices.Grow(r.heads, hi-lo)[:kept+hi-lo], slices.Grow(r.weights, hi-lo)[:kept+hi-lo]
	point, limit := c.at(u), c.limit
	for i := lo; i < hi; i++ {
		d := squaredDistance(point, c.sorted[i*len(point):])
		heads[kept], distances[kept] = c.members[i], d
		step := 0
		if d <= limit {
			step = 1
		}
		kept += step
	}
	r.heads, r.weights = heads[:kept], distances[:kept]
}

// eachNear calls use concurrently with the result of near for every point.
func (c *cells) eachNear(use func(squaredDistances []float64)) {
	eachRow(c.n, func() rowFunc { return c.near }, func(_ int, r *row) bool {
		use(r.weights)
		return true
	})
}
