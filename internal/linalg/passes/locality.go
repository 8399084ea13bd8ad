package passes

import (
	"cmp"
	"context"
	"slices"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/linalg/kernel"
	"github.com/specsparse/specsparse/internal/sys/large"
	"github.com/specsparse/specsparse/internal/sys/par"
	"github.com/specsparse/specsparse/internal/sys/rng"
)

// A pass touches two cache lines at the head of each edge. When those of all vertices do not fit in
// a core's cache, it is up to twice as fast if neighbours have nearby numbers.
const (
	cachedVertices = 16000
	localDegree    = 64 // with fewer edges a vertex, passes over G are not where the time goes
	smoothings     = 3
	cellVertices   = 16
)

// LocalOrder returns an order of g's vertices in which neighbours tend to be near, or nil if
// renumbering would not pay for itself over some dozens of passes.
//
// Random values that are averaged over neighbours a few times become coordinates. The order is that
// of a k-d tree on them.
func LocalOrder(ctx context.Context, g *csr.Graph) ([]int32, error) {
	n := g.N()
	if n <= cachedVertices || g.M() < localDegree*n {
		return nil, nil
	}
	start, heads, _ := g.Rows()
	pattern := edges.InMemory(csr.FromRows(start, heads, nil))
	survey, err := edges.Measure(ctx, pattern)
	if err != nil {
		return nil, err
	}
	x, y, order := large.Make[kernel.Vec](n), large.Make[kernel.Vec](n), make([]int32, n)
	for v := range x {
		order[v], x[v] = int32(v), *kernel.Signs(byte(rng.Key(0).Bits(uint64(v))))
	}
	var summer Summer
	for range smoothings {
		if err := summer.Sum(ctx, func(y []kernel.Vec, b *edges.Block) { kernel.Laplace(y, x, b.Runs, b.Heads, nil) }, Total{Source: pattern, Into: y}); err != nil {
			return nil, err
		}
		for v, d := range survey.Degrees {
			for k := range x[v] {
				x[v][k] -= y[v][k] / (d + 1)
			}
		}
	}
	for cells := [][]int32{order}; len(cells[0]) > cellVertices; {
		halves := make([][]int32, 2*len(cells))
		par.Do(len(cells), func(_, i int) { halves[2*i], halves[2*i+1] = halve(cells[i], x) })
		cells = halves
	}
	return order, nil
}

// halve splits a cell across the coordinate in which it varies most.
func halve(cell []int32, x []kernel.Vec) (low, high []int32) {
	var sum, squares kernel.Vec
	for _, v := range cell {
		for k, c := range &x[v] {
			sum[k], squares[k] = sum[k]+c, squares[k]+c*c
		}
	}
	for k := range squares {
		squares[k] -= sum[k] * sum[k] / float64(len(cell))
	}
	widest := slices.Index(squares[:], slices.Max(squares[:]))
	slices.SortFunc(cell, func(u, v int32) int { return cmp.Compare(x[u][widest], x[v][widest]) })
	return cell[:len(cell)/2], cell[len(cell)/2:]
}
