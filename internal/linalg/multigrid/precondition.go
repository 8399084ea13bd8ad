package multigrid

import (
	"github.com/specsparse/specsparse/internal/linalg/kernel"
)

// Order lists the vertices of the graph as the rows have them.
func (n *Network) Order() []int32 { return n.order }

// Preconditioner returns a function that replaces up to Width vectors of currents by roughly their potentials, times a
// constant, in one cycle. The currents are first multiplied by their scales, which must bring them
// to at most about 1, and the potentials by unit. Blocks list the vertices in Order.
func (n *Network) Preconditioner() func(blocks [][]kernel.Vec, scales []kernel.Vec, unit float64) {
	it := newIteration(&block.kernels, n.fine)
	it.deepen(n.hierarchy())
	return func(batch [][]kernel.Vec, scales []kernel.Vec, unit float64) {
		n.fine.each(func(_, lo, hi int) {
			for j, b := range batch {
				rows, c := rowsOf(it.r)[lo:hi], &scales[j]
				for u := range rows {
					r, x := (*[kernel.Width]float32)(rows[u][j*kernel.Width:]), &b[lo+u]
					r[0], r[1], r[2], r[3] = float32(c[0]*x[0]), float32(c[1]*x[1]), float32(c[2]*x[2]), float32(c[3]*x[3])
					r[4], r[5], r[6], r[7] = float32(c[4]*x[4]), float32(c[5]*x[5]), float32(c[6]*x[6]), float32(c[7]*x[7])
				}
			}
		})
		it.precondition(it.z)
		n.fine.each(func(_, lo, hi int) {
			for j, b := range batch {
				rows := rowsOf(it.z)[lo:hi]
				for u := range rows {
					z, x := (*[kernel.Width]float32)(rows[u][j*kernel.Width:]), &b[lo+u]
					x[0], x[1], x[2], x[3] = unit*float64(z[0]), unit*float64(z[1]), unit*float64(z[2]), unit*float64(z[3])
					x[4], x[5], x[6], x[7] = unit*float64(z[4]), unit*float64(z[5]), unit*float64(z[6]), unit*float64(z[7])
				}
			}
		})
	}
}
