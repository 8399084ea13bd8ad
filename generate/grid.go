package generate

import (
	"cmp"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/wgraph"
)

// maxWalk is the longest walk whose count, at most 4^k, is sure to fit a float64.
const maxWalk = 511

// Grid returns the grid with the given numbers of rows and columns. The vertex in row y and column
// x is y*cols + x.
func Grid(rows, cols int) (*wgraph.Graph, error) { return GridPower(rows, cols, 1) }

// GridPower returns the graph that joins the vertices of Grid(rows, cols) that are at most k steps
// apart.
func GridPower(rows, cols, k int) (*wgraph.Graph, error) {
	if err := checkGrid(rows, cols, k, csr.MaxSize, 1); err != nil {
		return nil, err
	}
	k = min(k, rows+cols-2)
	return build(rows*cols, func(u int, r *row) {
		y, x := u/cols, u%cols
		for dy := range min(k, rows-1-y) + 1 {
			first, reach := (y+dy)*cols, k-dy
			r.addRange(max(u+1, first+max(0, x-reach)), first+x+min(cols-1-x, reach)+1)
		}
	})
}

// GridWalks returns the k-th power of the adjacency matrix of Grid(rows, cols), without its
// diagonal: a weight is the number of walks of exactly k steps between the edge's ends. The grid is
// bipartite, so for even k the result has two components. k can be at most 511.
func GridWalks(rows, cols, k int) (*wgraph.Graph, error) {
	if err := checkGrid(rows, cols, k, maxWalk, 2); err != nil {
		return nil, err
	}
	return buildWithScratch(rows*cols, func() rowFunc {
		var window []float64
		return func(u int, r *row) {
			// The window covers the cells within reach of u, inside a border of zeros.
			y, x := u/cols, u%cols
			top, bottom, left, right := max(0, y-k), y+min(k, rows-1-y), max(0, x-k), x+min(k, cols-1-x)
			width := right - left + 3
			window = append(window[:0], make([]float64, width*(bottom-top+3))...)
			cell := func(y, x int) int { return (y-top+1)*width + x - left + 1 }

			// A step reads the cells of one colour of the chessboard and writes those of the
			// other, so one array holds the counts both before and after it.
			window[cell(y, x)] = 1
			for step := 1; step <= k; step++ {
				for cy := max(top, y-step); cy <= min(bottom, y+step); cy++ {
					reach := step - max(cy-y, y-cy)
					from := x - reach
					if from < left {
						from = left + (left-from)%2
					}
					for cx := from; cx <= min(right, x+reach); cx += 2 {
						i := cell(cy, cx)
						window[i] = window[i-1] + window[i+1] + window[i-width] + window[i+width]
						if v := cy*cols + cx; step == k && v > u {
							r.addWeighted(v, window[i])
						}
					}
				}
			}
		}
	})
}

// checkGrid checks the arguments of a graph that joins the cells at distance k, k−stride,
// k−2·stride and so on.
func checkGrid(rows, cols, k, maxK, stride int) error {
	if err := cmp.Or(
		checkRange("row count", rows, 1, csr.MaxSize),
		checkRange("column count", cols, 1, csr.MaxSize),
		checkRange("power", k, 1, maxK),
		checkSize(float64(rows)*float64(cols), 0),
	); err != nil {
		return err
	}
	// Count the edges by their offsets. Each offset adds at least one, and the short ones add
	// many, so the loops end soon.
	edges := 0.0
	for dy := 0; dy <= min(k, rows-1); dy++ {
		for dx := (k - dy) % stride; dx <= min(k-dy, cols-1); dx += stride {
			switch placements := float64(rows-dy) * float64(cols-dx); {
			case dy > 0 && dx > 0:
				edges += 2 * placements
			case dy > 0 || dx > 0:
				edges += placements
			}
			if edges > csr.MaxSize {
				return tooManyEdges()
			}
		}
	}
	return nil
}
