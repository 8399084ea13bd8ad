package kernel

import (
	"unsafe"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
)

// set is one implementation of all kernels.
type set struct {
	name    string
	laplace func(y, x []Vec, runs []edges.Run, heads []int32, weights []float64)
	excite  func(y []Vec, tail *Vec, heads []int32, weights []float64, signs []byte)
	gram    func(sum *Tile, x, y []Vec)
	mix     func(y, x []Vec, c *Tile)
	double  steps[float64]
	single  steps[float32]
}

// steps are the kernels of an iteration, which come in both precisions.
type steps[F Float] struct {
	forward   func(x []Of[F], runs []edges.Run, heads []int32, shares, scales []float64)
	backward  func(x, z []Of[F], runs []edges.Run, heads []int32, shares, scales []float64)
	distances func(out [][2]float64, x []Of[F], runs []edges.Run, heads []int32)
	gather    func(y, own, x []Of[F], start, ends []int32, weights []float64, fetch bool)
	fold      func(y []Of[F], merges []Merge)
	unfold    func(x, z []Of[F], merges []Merge)
	dot       func(sum *Of[F], x, y []Of[F])
	combine   func(dst []Of[F], a *Of[F], x []Of[F], b *Of[F], y []Of[F])
}

func portableSteps[F Float]() steps[F] {
	return steps[F]{forwardGo[F], backwardGo[F], distancesGo[F], gatherGo[F], foldGo[F], unfoldGo[F], dotGo[F], combineGo[F]}
}

var portable = set{"go", laplaceGo, exciteGo, gramGo, mixGo, portableSteps[float64](), portableSteps[float32]()}

// best is the fastest set that this processor runs.
var best = available()[0]

func stepsOf[F Float](s *set) *steps[F] {
	if double, ok := any(&s.double).(*steps[F]); ok {
		return double
	}
	return any(&s.single).(*steps[F])
}

// Convert returns v in another precision.
func Convert[To, From Float](v *Of[From]) Of[To] {
	return Of[To]{To(v[0]), To(v[1]), To(v[2]), To(v[3]), To(v[4]), To(v[5]), To(v[6]), To(v[7])}
}

// Lend returns the memory of a block for values of any precision.
func Lend[F Float](memory Block) []Of[F] {
	return unsafe.Slice((*Of[F])(unsafe.Pointer(unsafe.SliceData(memory))), len(memory)*PerVec[F]())
}

// PerVec returns how many of a precision the memory of a Vec holds.
func PerVec[F Float]() int { return int(unsafe.Sizeof(Vec{}) / unsafe.Sizeof(Of[F]{})) }

// Laplace adds L·x to y, where L is the Laplacian of the runs' edges. Nil weights are all 1. It
// sums weighted differences, which stays accurate when x has a large constant part.
func Laplace(y, x []Vec, runs []edges.Run, heads []int32, weights []float64) {
	best.laplace(y, x, runs, heads, weights)
}

// lookahead is how many arcs further on the assembly gathers read.
const lookahead = 32

// Gather adds to y the part of L·x that comes from the edges in h's rows, starting at row first.
// Both halves of a graph make the whole, and so do its csr.Padded rows. With fetch it asks for
// the ends of later arcs, which pays only if most of them are outside the caches.
func Gather[F Float](y, x []Of[F], h *csr.Half, first int, fetch bool) {
	start, rows := h.Start[first:first+len(y)+1], len(y)
	if len(h.Ends) == 0 {
		return
	}
	for rows > 0 && int(start[rows])+lookahead > len(h.Ends) {
		rows--
	}
	stepsOf[F](&best).gather(y[:rows], x[first:], x, start, h.Ends, h.Weights, fetch)
	gatherGo(y[rows:], x[first+rows:], x, start[rows:], h.Ends, h.Weights, fetch)
}

// Fold turns the currents at the two vertices of each merge into their sum, at Into, and the scaled
// excess over its share, at From.
func Fold[F Float](y []Of[F], merges []Merge) { stepsOf[F](&best).fold(y, merges) }

// Unfold is the transpose of Fold. It reads z only at each From, so z may be x.
func Unfold[F Float](x, z []Of[F], merges []Merge) { stepsOf[F](&best).unfold(x, z, merges) }

// Forward is a forward substitution: each run in turn hands shares of x[Tail] to its heads, and
// then multiplies x[Tail] by its scale.
func Forward[F Float](x []Of[F], runs []edges.Run, heads []int32, shares, scales []float64) {
	stepsOf[F](&best).forward(x, runs, heads, shares, scales)
}

// Backward is the transpose of Forward, from z to x. They may be the same slice.
func Backward[F Float](x, z []Of[F], runs []edges.Run, heads []int32, shares, scales []float64) {
	stepsOf[F](&best).backward(x, z, runs, heads, shares, scales)
}

// Distances adds to out[i] the squared distance in x between the ends of edge i, separately for
// the two halves of the block.
func Distances[F Float](out [][2]float64, x []Of[F], runs []edges.Run, heads []int32) {
	stepsOf[F](&best).distances(out, x, runs, heads)
}

// Excite adds to y a current of ±√w through each edge of a run, with one byte of signs for each.
func Excite(y []Vec, r edges.Run, heads []int32, weights []float64, signs []byte) {
	if weights != nil {
		weights = weights[r.Lo:r.Hi]
	}
	best.excite(y, &y[r.Tail], heads[r.Lo:r.Hi], weights, signs[:r.Hi-r.Lo])
}

// Dot returns the inner product of each vector of x with the same vector of y.
func Dot[F Float](x, y []Of[F]) Vec {
	var sum Of[F]
	stepsOf[F](&best).dot(&sum, x, y[:len(x)])
	return Convert[float64](&sum)
}

// Combine sets dst to a·x + b·y, with a coefficient for each vector. The slices may be the same.
func Combine[F Float](dst []Of[F], a Vec, x []Of[F], b Vec, y []Of[F]) {
	stepsOf[F](&best).combine(dst, new(Convert[F](&a)), x[:len(dst)], new(Convert[F](&b)), y[:len(dst)])
}

// Gram adds to sum[i][k] the inner product of vector i of x with vector k of y.
func Gram(sum *Tile, x, y []Vec) { best.gram(sum, x, y[:len(x)]) }

// Mix adds to vector k of y each vector i of x, times c[i][k]. The slices must not overlap.
func Mix(y, x []Vec, c *Tile) { best.mix(y, x[:len(y)], c) }
