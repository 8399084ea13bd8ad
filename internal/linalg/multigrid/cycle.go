package multigrid

import "github.com/specsparse/specsparse/internal/sys/large"

const (
	// In float32, this share of the first square of a residual is only rounding errors.
	noiseShare = 1e-13
	// A direction that keeps less of its curvature, once it is made conjugate, is what cancellation left.
	leastCurvature = 1e-4
)

// iteration is flexible conjugate gradients on one level: each direction is made conjugate to the
// one before, which allows a preconditioner that itself iterates.
type iteration struct {
	*kernels
	level *level
	// Potentials, their residual, that preconditioned, its image, the direction, and its image.
	x, r, z, lz, p, lp []float32
	fresh              bool  // there is no direction yet, and x counts as zero
	curvature          lanes // of the direction
	floor              lanes // below this square, a residual is only rounding errors
	partial            [][3]lanes
	products           [3]lanes // of z with r, lz and lp

	// The preconditioner is the exact factor, or a cycle through the next level, or else the degrees.
	exact  *elimination
	next   *iteration
	groups grouping
	twice  bool
}

func newIteration(k *kernels, l *level) *iteration {
	it := &iteration{kernels: k, level: l, partial: make([][3]lanes, len(l.chunks)-1)}
	for _, vector := range []*[]float32{&it.x, &it.r, &it.z, &it.lz, &it.p, &it.lp} {
		*vector = large.Make[float32]((l.size() + 1) * k.width) // the last stays zero: see grouping
	}
	return it
}

// deepen makes h the preconditioner.
func (it *iteration) deepen(h *hierarchy) {
	for i, groups := range h.groups {
		it.groups, it.next = groups, newIteration(it.kernels, h.levels[i+1])
		it = it.next
		it.twice = h.twice[i+1]
	}
	it.exact = h.last
}

// part returns the values of some rows.
func (it *iteration) part(vector []float32, lo, hi int) []float32 {
	return vector[lo*it.width : hi*it.width]
}

// precondition sets z to an approximate solution for r. It overwrites lz.
func (it *iteration) precondition(z []float32) {
	l, next, y := it.level, it.next, it.lz
	if next == nil {
		l.each(func(_, lo, hi int) { it.divide(l, lo, hi, z, it.r) })
		return
	}
	l.each(func(_, lo, hi int) { it.forward(l, lo, hi, y, it.r) })
	l.each(func(_, lo, hi int) { it.remainder(l, lo, hi, z, y) })
	next.level.each(func(_, lo, hi int) {
		it.restrict(it.part(next.r, lo, hi), z, it.groups.members.Start[lo:hi+1], it.groups.members.Ends)
	})
	next.approximate()
	l.each(func(_, lo, hi int) { it.prolong(it.part(y, lo, hi), next.x, it.groups.of[lo:hi]) })
	l.each(func(_, lo, hi int) { it.backward(l, lo, hi, z, y, it.r) })
}

// approximate sets x to an approximate solution for r, on a level below the first.
func (it *iteration) approximate() {
	switch {
	case it.exact != nil:
		it.exact.solve(it.x, it.r, it.width)
	case it.twice:
		it.fresh = true
		for step := range 2 {
			it.measure()
			it.advance(&[Width]bool{}, step == 1)
		}
	default:
		it.precondition(it.x)
	}
}

// measure is the first half of a step. It returns the squares of the residuals, in the
// preconditioner's norm.
func (it *iteration) measure() lanes {
	it.precondition(it.z)
	it.level.each(func(chunk, lo, hi int) { it.laplace(it.level, lo, hi, it.lz, it.z, it.r, it.lp, &it.partial[chunk]) })
	it.products = [3]lanes{}
	for i := range it.partial {
		for j := range it.products {
			for k := range it.width {
				it.products[j][k] += it.partial[i][j][k]
			}
		}
	}
	return it.products[0]
}

// advance is the second half. It leaves x and r alone in the lanes that are done, and r
// altogether in the last step.
func (it *iteration) advance(done *[Width]bool, last bool) {
	var alpha, beta lanes
	for k := range it.width {
		if it.fresh {
			it.floor[k] = noiseShare * it.products[0][k]
		}
		curvature, overlap := it.products[1][k], it.products[2][k]
		if !it.fresh && it.curvature[k] > 0 {
			beta[k] = -overlap / it.curvature[k]
			curvature += beta[k] * overlap
		}
		// A step along rounding errors, or along what cancellation leaves, could be of any length.
		if it.products[0][k] > it.floor[k] && curvature > max(0, leastCurvature*it.products[1][k]) && !done[k] {
			alpha[k] = it.products[0][k] / curvature
		} else {
			beta[k], curvature = 0, 0
		}
		it.curvature[k] = curvature
	}
	it.level.each(func(_, lo, hi int) {
		x := it.part(it.x, lo, hi)
		if it.fresh {
			clear(x)
		}
		it.step(x, it.part(it.p, lo, hi), it.part(it.z, lo, hi), &alpha, &beta, 1)
		if !last {
			it.step(it.part(it.r, lo, hi), it.part(it.lp, lo, hi), it.part(it.lz, lo, hi), &alpha, &beta, -1)
		}
	})
	it.fresh = false
}
