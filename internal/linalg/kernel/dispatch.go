package kernel

import (
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
)

// set is one implementation of all kernels.
type set struct {
	name      string
	laplace   func(y, x []Vec, runs []edges.Run, heads []int32, weights []float64)
	forward   func(x []Vec, runs []edges.Run, heads []int32, shares, scales []float64)
	backward  func(x, z []Vec, runs []edges.Run, heads []int32, shares, scales []float64)
	distances func(out [][2]float64, x []Vec, runs []edges.Run, heads []int32)
	excite    func(y []Vec, tail *Vec, heads []int32, weights []float64, signs []byte)
	gather    func(y, own, x []Vec, start, ends []int32, weights []float64)
	fold      func(y []Vec, merges []Merge)
	unfold    func(x, z []Vec, merges []Merge)
	dot       func(sum *Vec, x, y []Vec)
	combine   func(dst []Vec, a *Vec, x []Vec, b *Vec, y []Vec)
	gram      func(sum *Tile, x, y []Vec)
	mix       func(y, x []Vec, c *Tile)
}

var portable = set{"go", laplaceGo, forwardGo, backwardGo, distancesGo, exciteGo, gatherGo, foldGo, unfoldGo, dotGo, combineGo, gramGo, mixGo}

// best is the fastest set that this processor runs.
var best = available()[0]

// Laplace adds L·x to y, where L is the Laplacian of the runs' edges. Nil weights are all 1. It
// sums weighted differences, which stays accurate when x has a large constant part.
func Laplace(y, x []Vec, runs []edges.Run, heads []int32, weights []float64) {
	best.laplace(y, x, runs, heads, weights)
}

// lookahead is how many arcs further on the assembly gathers read.
const lookahead = 32

// Gather adds to y the part of L·x that comes from the edges in h's rows, starting at row first.
// Both halves of a graph make the whole, and so do its csr.Padded rows.
func Gather(y, x []Vec, h *csr.Half, first int) {
	start, rows := h.Start[first:first+len(y)+1], len(y)
	if len(h.Ends) == 0 {
		return
	}
	for rows > 0 && int(start[rows])+lookahead > len(h.Ends) {
		rows--
	}
	best.gather(y[:rows], x[first:], x, start, h.Ends, h.Weights)
	gatherGo(y[rows:], x[first+rows:], x, start[rows:], h.Ends, h.Weights)
}

// Fold turns the currents at the two vertices of each merge into their sum, at Into, and the scaled
// excess over its share, at From.
func Fold(y []Vec, merges []Merge) { best.fold(y, merges) }

// Unfold is the transpose of Fold. It reads z only at each From, so z may be x.
func Unfold(x, z []Vec, merges []Merge) { best.unfold(x, z, merges) }

// Forward is a forward substitution: each run in turn hands shares of x[Tail] to its heads, and
// then multiplies x[Tail] by its scale.
func Forward(x []Vec, runs []edges.Run, heads []int32, shares, scales []float64) {
	best.forward(x, runs, heads, shares, scales)
}

// Backward is the transpose of Forward, from z to x. They may be the same slice.
func Backward(x, z []Vec, runs []edges.Run, heads []int32, shares, scales []float64) {
	best.backward(x, z, runs, heads, shares, scales)
}

// Distances adds to out[i] the squared distance in x between the ends of edge i, separately for
// the two halves of the block.
func Distances(out [][2]float64, x []Vec, runs []edges.Run, heads []int32) {
	best.distances(out, x, runs, heads)
}

// Excite adds to y a current of ±√w through each edge of a run, with one byte of signs for each.
func Excite(y []Vec, r edges.Run, heads []int32, weights []float64, signs []byte) {
	if weights != nil {
		weights = weights[r.Lo:r.Hi]
	}
	best.excite(y, &y[r.Tail], heads[r.Lo:r.Hi], weights, signs[:r.Hi-r.Lo])
}

// Dot returns the inner product of each vector of x with the same vector of y.
func Dot(x, y []Vec) Vec {
	var sum Vec
	best.dot(&sum, x, y[:len(x)])
	return sum
}

// Combine sets dst to a·x + b·y, with a coefficient for each vector. The slices may be the same.
func Combine(dst []Vec, a Vec, x []Vec, b Vec, y []Vec) {
	best.combine(dst, &a, x[:len(dst)], &b, y[:len(dst)])
}

// Gram adds to sum[i][k] the inner product of vector i of x with vector k of y.
func Gram(sum *Tile, x, y []Vec) { best.gram(sum, x, y[:len(x)]) }

// Mix adds to vector k of y each vector i of x, times c[i][k]. The slices must not overlap.
func Mix(y, x []Vec, c *Tile) { best.mix(y, x[:len(y)], c) }
