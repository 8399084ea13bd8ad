package proof

import (
	"cmp"
	"context"
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/specsparse/specsparse/internal/linalg/bounds"
	"github.com/specsparse/specsparse/internal/linalg/cholesky"
	"github.com/specsparse/specsparse/internal/linalg/kernel"
)

// DenseLimit is the most free vertices for which an eigendecomposition is about as quick as the
// iterations.
const DenseLimit = 200

// Small reports whether Exact should be used.
func (p *Pair) Small() bool { return p.Factor.Free() <= DenseLimit && !p.Factor.Clustered() }

// Exact finds both extremes by a dense eigendecomposition, and puts their vectors into x. The bounds
// allow for rounding. They say nothing if G is nearly singular in the factor's basis, and nothing is
// then found.
func (p *Pair) Exact(ctx context.Context, x kernel.Block) (found, proved [2]float64, err error) {
	n := p.Factor.Free()
	found = [2]float64{bounds.High: 0, bounds.Low: math.Inf(1)}
	g, errG := p.Factor.Matrix(ctx, p.G)
	h, errH := p.Factor.Matrix(ctx, p.H)
	rounding, err := p.rounding(ctx)
	if err := cmp.Or(errG, errH, err); err != nil {
		return found, bounds.Nothing, err
	}
	offG, offH := rounding.ofMatrix(rounding.g, g, n), rounding.ofMatrix(rounding.h, h, n)
	// With G = UᵀU, the ratios are the eigenvalues of U⁻ᵀ·H·U⁻¹.
	var chol mat.Cholesky
	var own, eigen mat.EigenSym
	if !(offG+offH < math.Inf(1)) || !own.Factorize(withoutSpecks(n, g), false) || !chol.Factorize(mat.NewSymDense(n, g)) {
		return found, bounds.Nothing, nil
	}
	least := own.RawValues()[0] - offG
	if !(least > 0) {
		return found, bounds.Nothing, nil
	}
	u, reduced := chol.RawU().(*mat.TriDense).RawTriangular(), blas64.General{Rows: n, Cols: n, Stride: n, Data: h}
	blas64.Trsm(blas.Left, blas.Trans, 1, u, reduced)
	blas64.Trsm(blas.Right, blas.NoTrans, 1, u, reduced)
	if !eigen.Factorize(withoutSpecks(n, h), true) {
		return found, bounds.Nothing, nil
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	blas64.Trsm(blas.Left, blas.NoTrans, 1, u, vectors.RawMatrix())
	for i := range n {
		x[p.Factor.FreeVertex(i)] = kernel.Halves(vectors.At(i, n-1), vectors.At(i, 0))
	}
	p.Factor.Expand(x, x)

	high, low := max(0, eigen.RawValues()[n-1]), max(0, eigen.RawValues()[0])
	off := (offH + high*offG) / least
	return [2]float64{high, low}, [2]float64{high + off, max(0, low-off)}, nil
}

// withoutSpecks clears the entries that are far below any rounding error. The eigensolver fails to
// converge where their squares underflow.
func withoutSpecks(n int, matrix []float64) *mat.SymDense {
	speck := 1e-40 * floats.Norm(matrix, math.Inf(1))
	for i, x := range matrix {
		if math.Abs(x) < speck {
			matrix[i] = 0
		}
	}
	return mat.NewSymDense(n, matrix)
}

// ofMatrix bounds the norm of the error in a graph's dense matrix, each column of which is one
// product. It includes the backward error of the dense routines, at 4n roundings of the norm.
func (r *rounding) ofMatrix(product cholesky.Product, matrix []float64, n int) float64 {
	squares := 0.0
	for i := range n {
		off := product.Error(matrix[i*n+i], 1)
		squares += off * off
	}
	// Only one triangle is read, which can double the squares.
	norm := floats.Norm(matrix, 2)
	return math.Sqrt2*(math.Sqrt(squares)+r.substitution*norm*(1+math.Sqrt(float64(n)))) + 4*float64(n)*cholesky.Roundoff*norm
}
