package pencil

import (
	"context"
	"errors"
	"math"

	"github.com/specsparse/specsparse/internal/kernel"
	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/mat"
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
	h, sum, err := p.matrices(ctx)
	if err != nil {
		return found, bounds, err
	}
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

// matrices returns CᵀL_H·C and Cᵀ(L_G+L_H)C on the free vertices, by rows.
func (p *Pencil) matrices(ctx context.Context) (h, sum []float64, err error) {
	n, work := p.Factor.Free(), p.scratch()
	x, gx, hx := work[0], work[1], work[2]
	h, sum = make([]float64, n*n), make([]float64, n*n)
	for first := 0; first < n; first += kernel.Width {
		width := min(kernel.Width, n-first)
		clear(x)
		for k := range width {
			x[p.Factor.FreeVertex(first+k)][k] = 1
		}
		p.Factor.Expand(x, x)
		if err := p.Multiply(ctx, gx, hx, x); err != nil {
			return nil, nil, err
		}
		p.Factor.Reduce(gx)
		p.Factor.Reduce(hx)
		for i := range n {
			for k, v := 0, p.Factor.FreeVertex(i); k < width; k++ {
				h[i*n+first+k], sum[i*n+first+k] = hx[v][k], gx[v][k]+hx[v][k]
			}
		}
	}
	return h, sum, nil
}
