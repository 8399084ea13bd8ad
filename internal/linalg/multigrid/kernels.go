package multigrid

// Width is the number of vectors in a block. A vertex's values in them fill one cache line.
const Width = 16

// lanes holds a number for each vector of a block.
type lanes = [Width]float32

// The assembly versions of these kernels make the same roundings in the same order, and check no
// bounds. The Go ones convert each product, which stops the compiler from fusing it with a sum.

// kernels are the inner loops for one width. Vectors hold that many values for each row. Those that
// take a level work on its rows from lo to hi, a chunk.
type kernels struct {
	width int
	// divide sets x to b over the degrees.
	divide func(l *level, lo, hi int, x, b []float32)
	// forward sets x to one Gauss-Seidel sweep for b, from zero.
	forward func(l *level, lo, hi int, x, b []float32)
	// remainder sets r to the residual of an x that forward made.
	remainder func(l *level, lo, hi int, r, x []float32)
	// backward sets z to one sweep for b in the opposite order, from x.
	backward func(l *level, lo, hi int, z, x, b []float32)
	// laplace sets y to L·x, and products to those of x with a, y and b.
	laplace func(l *level, lo, hi int, y, x, a, b []float32, products *[3]lanes)
	// restrict sets each row of coarse to the sum over its members.
	restrict func(coarse, fine []float32, start, members []int32)
	// prolong adds to each row of fine that of its aggregate.
	prolong func(fine, coarse []float32, of []int32)
	// step sets p to z + beta·p, and adds sign·alpha·p to x.
	step func(x, p, z []float32, alpha, beta *lanes, sign float32)
}

// The fastest kernels that this processor runs, for one vector and for Width.
var single, block = fastest()
