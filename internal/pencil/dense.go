package pencil

import (
	"cmp"
	"context"
	"errors"
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/specsparse/specsparse/internal/kernel"
)

// denseLimit is the most free vertices for which an eigendecomposition is about as quick as the
// iterations.
const denseLimit = 200

// ErrUnconverged reports that no bound could be established.
var ErrUnconverged = errors.New("the iteration did not converge, so nothing is certified")

// Small reports whether Exact should be used.
func (p *Pencil) Small() bool { return p.Factor.Free() <= denseLimit }

// Exact finds both extremes by a dense eigendecomposition, and puts their vectors into x. The
// bounds allow for rounding. In the factor's basis the matrices are well conditioned whatever the
// weights are.
func (p *Pencil) Exact(ctx context.Context, x Block) (found [2]Found, bounds [2]float64, err error) {
	n := p.Factor.Free()
	h, errH := p.Factor.Matrix(ctx, p.H)
	sum, errG := p.Factor.Matrix(ctx, p.G)
	if err := cmp.Or(errH, errG); err != nil {
		return found, bounds, err
	}
	floats.Add(sum, h)
	// With G+H = UᵀU, the eigenvalues of U⁻ᵀ·H·U⁻¹ are the ratios h/(g+h).
	var chol mat.Cholesky
	if !chol.Factorize(mat.NewSymDense(n, sum)) {
		return found, bounds, ErrUnconverged
	}
	u, reduced := chol.RawU().(*mat.TriDense).RawTriangular(), blas64.General{Rows: n, Cols: n, Stride: n, Data: h}
	blas64.Trsm(blas.Left, blas.Trans, 1, u, reduced)
	blas64.Trsm(blas.Right, blas.NoTrans, 1, u, reduced)
	var eigen mat.EigenSym
	if !eigen.Factorize(mat.NewSymDense(n, h), true) {
		return found, bounds, ErrUnconverged
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	blas64.Trsm(blas.Left, blas.NoTrans, 1, u, vectors.RawMatrix())

	values, rounding := eigen.Values(nil), 1e-11+1e-15*chol.Cond()
	ratio := func(share float64) float64 { return math.Max(0, share) / math.Max(0, 1-share) }
	for i := range n {
		x[p.Factor.FreeVertex(i)] = kernel.Halves(vectors.At(i, n-1), vectors.At(i, 0))
	}
	p.Factor.Expand(x, x)
	found = [2]Found{{ratio(values[n-1]), 0}, {ratio(values[0]), half}}
	return found, [2]float64{ratio(values[n-1] + rounding), ratio(values[0] - rounding)}, nil
}
