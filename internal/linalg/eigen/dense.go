package eigen

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	lapack "gonum.org/v1/gonum/lapack/gonum"
	"gonum.org/v1/gonum/mat"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/linalg/kernel"
	"github.com/specsparse/specsparse/internal/sys/par"
)

// The dense matrices of the eigensolver may have thousands of rows, on which one of gonum's routines runs
// for minutes and cannot be stopped. These look at the context for each row or sweep. Once it has ended,
// those that return no error return a matrix of the right shape that means nothing.

// product returns a·b.
func product(ctx context.Context, a, b *mat.Dense) *mat.Dense {
	const band = 16 // rows of the product, which stay in the cache while b passes
	rows, inner := a.Dims()
	c := mat.NewDense(rows, b.RawMatrix().Cols, nil)
	par.Ranges(rows, band, func(lo, hi int) {
		for k := 0; k < inner && ctx.Err() == nil; k++ {
			for i := lo; i < hi; i++ {
				if factor := a.RawRowView(i)[k]; factor != 0 {
					floats.AddScaled(c.RawRowView(i), factor, b.RawRowView(k))
				}
			}
		}
	})
	return c
}

// congruent returns bᵀ·a·b.
func congruent(ctx context.Context, a, b *mat.Dense) *mat.Dense {
	return product(ctx, mat.DenseCopyOf(b.T()), product(ctx, a, b))
}

// mirror copies the upper triangle of a into the lower.
func mirror(a *mat.Dense) *mat.Dense {
	for i := range a.RawMatrix().Rows {
		for j := range i {
			a.Set(i, j, a.At(j, i))
		}
	}
	return a
}

// inverseFactor returns U⁻¹ for the Cholesky factor U of a, whose upper triangle it reads and overwrites.
func inverseFactor(ctx context.Context, a *mat.Dense) (*mat.Dense, error) {
	n, _ := a.Dims()
	for i := range n {
		row := a.RawRowView(i)
		if err := ctx.Err(); err != nil || !(row[i] > 0) {
			return nil, cmp.Or(err, errBreakdown)
		}
		floats.Scale(1/math.Sqrt(row[i]), row[i:])
		for j := i + 1; j < n; j++ {
			floats.AddScaled(a.RawRowView(j)[j:], -row[j], row[j:])
		}
	}
	inverse := mat.NewDense(n, n, nil)
	for i := n - 1; i >= 0 && ctx.Err() == nil; i-- {
		row, u := inverse.RawRowView(i), a.RawRowView(i)
		row[i] = 1
		for j := i + 1; j < n; j++ {
			floats.AddScaled(row[j:], -u[j], inverse.RawRowView(j)[j:])
		}
		floats.Scale(1/u[i], row[i:])
	}
	return inverse, ctx.Err()
}

// A reflection is Householder's I − τ·v·vᵀ, on the last len(v) coordinates.
type reflection struct {
	tau float64
	v   []float64
}

// reflectionOf returns the reflection that takes x, which it keeps for v, to first·(1, 0, …, 0).
func reflectionOf(x []float64) (h reflection, first float64) {
	first, h.tau = lapack.Implementation{}.Dlarfg(len(x), x[0], x[1:], 1)
	x[0], h.v = 1, x
	return h, first
}

func (h reflection) apply(x []float64) {
	x = x[len(x)-len(h.v):]
	floats.AddScaled(x, -h.tau*floats.Dot(h.v, x), h.v)
}

// orthonormalRows returns orthonormal rows whose span holds those of a, which has no more rows than
// columns and is overwritten.
func orthonormalRows(ctx context.Context, a *mat.Dense) *mat.Dense {
	rows, columns := a.Dims()
	q, reflections := mat.NewDense(rows, columns, nil), make([]reflection, rows)
	for i := 0; i < rows && ctx.Err() == nil; i++ {
		for _, h := range reflections[:i] {
			h.apply(a.RawRowView(i))
		}
		reflections[i], _ = reflectionOf(a.RawRowView(i)[i:])
		q.Set(i, i, 1)
		for _, h := range slices.Backward(reflections[:i+1]) {
			h.apply(q.RawRowView(i))
		}
	}
	return q
}

// decompose returns all the eigenvalues of a symmetric matrix, ascending, and as columns the vectors of
// the lowest count. It reads and overwrites the upper triangle.
//
// Reflections make the matrix tridiagonal, and rotations then make it diagonal. Both are kept, and undone
// on only the unit vectors that are wanted.
func decompose(ctx context.Context, a *mat.Dense, count int) (values []float64, vectors *mat.Dense, err error) {
	diagonal, beside, reflections := tridiagonalize(ctx, a)
	sweeps, err := diagonalize(ctx, diagonal, beside)
	if err != nil {
		return nil, nil, err
	}
	n := len(diagonal)
	ranks := csr.Identity(n)
	slices.SortStableFunc(ranks, func(i, j int32) int { return cmp.Compare(diagonal[i], diagonal[j]) })
	if slices.Sort(diagonal); count == 0 {
		return diagonal, nil, nil
	}
	vectors = mat.NewDense(n, count, nil)
	return diagonal, vectors, par.Try(ctx, par.Chunks(count, kernel.Width), func(j int) error {
		first, x := j*kernel.Width, make(block, n)
		for k, at := range ranks[first:min(count, first+kernel.Width)] {
			x[at][k] = 1
		}
		for i := len(sweeps) - 1; i >= 0 && ctx.Err() == nil; i-- {
			sweeps[i].undo(x)
		}
		for i := len(reflections) - 1; i >= 0 && ctx.Err() == nil; i-- {
			h, along := reflections[i], kernel.Vec{}
			for r, c := range h.v {
				addScaled(&along, c, &x[i+1+r])
			}
			for r, c := range h.v {
				addScaled(&x[i+1+r], -h.tau*c, &along)
			}
		}
		for i := range x {
			copy(vectors.RawRowView(i)[first:], x[i][:])
		}
		return nil
	})
}

// tridiagonalize returns the diagonal and the entries beside it, the last of which is 0.
func tridiagonalize(ctx context.Context, a *mat.Dense) (diagonal, beside []float64, reflections []reflection) {
	n, _ := a.Dims()
	diagonal, beside, reflections = make([]float64, n), make([]float64, n), make([]reflection, n-1)
	scratch := make([]float64, n)
	for i := 0; i < n-1 && ctx.Err() == nil; i++ {
		reflections[i], beside[i] = reflectionOf(a.RawRowView(i)[i+1:])
		// The rest, A, becomes A − v·wᵀ − w·vᵀ, where w = τ·A·v − ½τ²·(vᵀAv)·v.
		tau, v, w := reflections[i].tau, reflections[i].v, scratch[i+1:]
		rest := func(r int) []float64 { return a.RawRowView(i + 1 + r)[i+1+r:] }
		clear(w)
		for r := range v {
			w[r] += floats.Dot(rest(r), v[r:])
			floats.AddScaled(w[r+1:], v[r], rest(r)[1:])
		}
		floats.Scale(tau, w)
		floats.AddScaled(w, -tau/2*floats.Dot(w, v), v)
		for r := range v {
			floats.AddScaled(rest(r), -v[r], w[r:])
			floats.AddScaled(rest(r), -w[r], v[r:])
		}
	}
	for i := range diagonal {
		diagonal[i] = a.At(i, i)
	}
	return diagonal, beside, reflections
}

// A sweep is rotations of neighbouring coordinates, listed from the first of those, and made from the last.
type sweep struct {
	first     int
	rotations []rotation
}

type rotation struct{ cos, sin float64 }

func (s sweep) undo(x block) {
	for i, r := range s.rotations {
		upper, lower := &x[s.first+i], &x[s.first+i+1]
		for k, a := range upper {
			upper[k], lower[k] = r.cos*a+r.sin*lower[k], r.cos*lower[k]-r.sin*a
		}
	}
}

// diagonalize leaves in d the eigenvalues of the tridiagonal matrix that has e beside it. It is the
// implicit QL method with Wilkinson's shift.
func diagonalize(ctx context.Context, d, e []float64) (sweeps []sweep, err error) {
	const sweepsPerValue = 30 // as LAPACK allows; two are usual
	if !(floats.Norm(d, 1)+floats.Norm(e, 1) < math.Inf(1)) {
		return nil, cmp.Or(ctx.Err(), errBreakdown)
	}
	negligible := 0x1p-56 * max(floats.Norm(d, math.Inf(1)), floats.Norm(e, math.Inf(1))) // an eighth of a rounding
	for first := 0; first < len(d); {
		last := first + slices.IndexFunc(e[first:], func(x float64) bool { return math.Abs(x) <= negligible })
		if last == first {
			first++
			continue
		} else if err := ctx.Err(); err != nil || len(sweeps) == sweepsPerValue*len(d) {
			return nil, cmp.Or(err, errBreakdown)
		}
		slope := (d[first+1] - d[first]) / (2 * e[first])
		pivot := d[last] - d[first] + e[first]/(slope+math.Copysign(math.Hypot(slope, 1), slope))
		r, moved, rotations := rotation{1, 1}, 0.0, make([]rotation, last-first)
		for i := last - 1; i >= first; i-- {
			bulge, link := r.sin*e[i], r.cos*e[i]
			r.cos, r.sin, e[i+1] = lapack.Implementation{}.Dlartg(pivot, bulge)
			below := d[i+1] - moved
			mixed := (d[i]-below)*r.sin + 2*r.cos*link
			moved, pivot = r.sin*mixed, r.cos*mixed-link
			d[i+1], rotations[i-first] = below+moved, r
		}
		d[first], e[first], e[last] = d[first]-moved, pivot, 0
		sweeps = append(sweeps, sweep{first, rotations})
	}
	return sweeps, ctx.Err()
}
