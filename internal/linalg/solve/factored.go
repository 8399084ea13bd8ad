package solve

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/graph/score"
	"github.com/specsparse/specsparse/internal/linalg/cholesky"
	"github.com/specsparse/specsparse/internal/linalg/kernel"
	"github.com/specsparse/specsparse/internal/linalg/passes"
	"github.com/specsparse/specsparse/internal/sys/large"
	"github.com/specsparse/specsparse/internal/sys/par"
	"github.com/specsparse/specsparse/internal/sys/rng"
)

const (
	// tolerable is how much the factor may amplify rounding errors, and still leave ten digits.
	tolerable = 1e5
	// A vector that waits for the rest of its block stops at this share of the tolerance, before it steps along rounding errors.
	overshoot = 1e-3
)

// factorSketch factors a sparsifier of src. With leaks, each vertex has an edge of that weight to one more vertex.
func factorSketch(ctx context.Context, src edges.Source, leaks []float64, tolerable float64, key rng.Key) (*cholesky.Factor, error) {
	sketch, err := score.Sketch(ctx, src, key.Sub(0))
	if err != nil {
		return nil, err
	}
	n := src.Vertices()
	for v, w := range leaks {
		sketch = append(sketch, csr.Edge{U: int32(v), V: int32(n), W: w})
	}
	return cholesky.New(ctx, csr.FromEdges(n+min(1, len(leaks)), sketch), tolerable, key.Sub(1))
}

// factored is the engine in float64, whose preconditioner is an approximate Cholesky factor. It needs only
// passes over the graph, and takes weights of any range.
type factored struct {
	*session
	f      *cholesky.Factor
	summer passes.Summer
}

func (e *factored) width(int) int { return kernel.Width }
func (e *factored) precise() bool { return true }

func (e *factored) newBlock() []kernel.Vec { return large.Make[kernel.Vec](e.src.Vertices()) }

func (e *factored) sum(ctx context.Context, into []kernel.Vec, add func([]kernel.Vec, *edges.Block)) error {
	e.step()
	return e.summer.Sum(ctx, add, passes.Total{Source: e.src, Into: into})
}

// solve returns potentials x with L·x = b, by preconditioned conjugate gradients, and replaces b by
// the L·x that it reached. Both are in the factor's coordinates. It stops when every residual has
// shrunk by tolerance in the preconditioner's norm, which is near the relative error in energy.
func (e *factored) solve(ctx context.Context, b []kernel.Vec, tolerance float64) ([]kernel.Vec, error) {
	x, r, dir, work := e.newBlock(), e.newBlock(), e.newBlock(), e.newBlock()
	one := kernel.All(1)
	copy(r, b)
	clear(b)
	e.f.Reduce(r)
	first := kernel.Dot(r, r)
	squared := first
	var beta kernel.Vec
	for step := 0; ; step++ {
		var residuals kernel.Vec
		worst := 0.0
		for k := range first {
			if first[k] != 0 {
				residuals[k] = math.Sqrt(squared[k] / first[k])
			}
			worst = max(worst, residuals[k])
		}
		if worst <= tolerance {
			return x, nil
		}
		if step == e.opts.Steps || math.IsNaN(worst) {
			return nil, &ConvergenceError{step, worst}
		}

		e.f.Expand(work, r)
		kernel.Combine(dir, one, work, beta, dir)
		if err := e.sum(ctx, work, func(y []kernel.Vec, b *edges.Block) { e.f.Laplace(y, dir, b) }); err != nil {
			return nil, err
		}
		var alpha, minusAlpha kernel.Vec
		for k, curvature := range kernel.Dot(dir, work) {
			if residuals[k] > tolerance*overshoot && curvature > 0 {
				alpha[k], minusAlpha[k] = squared[k]/curvature, -squared[k]/curvature
			}
		}
		kernel.Combine(x, one, x, alpha, dir)
		kernel.Combine(b, one, b, alpha, work)
		e.f.Reduce(work)
		kernel.Combine(r, one, r, minusAlpha, work)
		now := kernel.Dot(r, r)
		for k := range beta {
			if beta[k] = 0; alpha[k] != 0 {
				beta[k] = now[k] / squared[k]
			}
		}
		squared = now
	}
}

// measure takes the Euclidean norm, in which the first correction may well make a residual larger.
func (e *factored) measure(b *batch) (squares, excesses []float64) {
	if b.round == 0 {
		unsolved := slices.Repeat([]float64{math.MaxFloat64}, len(b.norms))
		return unsolved, slices.Clone(unsolved)
	}
	return floats.MulTo(make([]float64, len(b.norms)), b.norms, b.norms), make([]float64, len(b.norms))
}

// correct also finds the energies, in the factor's coordinates: plain potentials may be too large to keep their differences.
func (e *factored) correct(ctx context.Context, b *batch, _ []float64) error {
	currents, tolerance := e.newBlock(), b.tolerance
	if b.round > 0 {
		tolerance = min(tolerance, worstResidual) // a loose run may gain nothing in the Euclidean norm
	}
	for k, left := range b.left {
		for v := 0; v < len(left) && b.norms[k] > 0; v++ {
			currents[v][k] = left[v]
		}
	}
	e.f.NestCurrents(currents)
	x, err := e.solve(ctx, slices.Clone(currents), tolerance)
	if err != nil {
		return err
	}
	floats.Add(b.energies, new(kernel.Dot(currents, x))[:len(b.energies)])
	if b.wantsPotentials() {
		e.f.PlainPotentials(x)
		par.Do(len(b.potentials), func(k int) {
			for v := range x {
				b.potentials[k][v] += x[v][k]
			}
		})
	}
	return nil
}

func (e *factored) project(ctx context.Context, inverseDegrees []float64, share float64, key rng.Key, _ bool) (projection, error) {
	b := e.newBlock()
	if err := e.sum(ctx, b, func(y []kernel.Vec, block *edges.Block) { e.f.Excite(y, block, key) }); err != nil {
		return projection{}, err
	}
	x, err := e.solve(ctx, b, share/math.Sqrt(float64(1+e.f.Free())))
	if err != nil {
		return projection{}, err
	}
	// D⁻¹A·x = x − D⁻¹L·x.
	e.f.PlainCurrents(b)
	for v := range b {
		for k := range b[v] {
			b[v][k] *= inverseDegrees[v]
		}
	}
	e.f.NestPotentials(b)
	kernel.Combine(x, kernel.All(1), x, kernel.All(-1), b)
	return projection{kernel.Width, distancesIn(e.f, x)}, nil
}

// exactEmbedding places the vertices, by a dense factorisation, so that squared distances are resistances.
func (s *Solver) exactEmbedding(ctx context.Context) (projection, error) {
	f, err := s.ownFactor(ctx)
	if err != nil {
		return projection{}, err
	}
	n := f.Free()
	matrix, err := f.Matrix(ctx, s.src)
	if err != nil || n == 0 {
		return projection{1, distancesIn(f)}, err
	}
	// With CᵀLC = UᵀU, the columns of C·U⁻¹ are a square root of L⁺.
	u, ok := lapack64.Potrf(blas64.Symmetric{Uplo: blas.Upper, N: n, Stride: n, Data: matrix})
	if !ok || !lapack64.Trtri(u) {
		return projection{}, &ConvergenceError{Residual: math.NaN()}
	}
	var blocks [][]kernel.Vec
	for first := 0; first < n; first += kernel.Width {
		x := make([]kernel.Vec, f.Vertices())
		for j := first; j < min(n, first+kernel.Width); j++ {
			for i := range j + 1 {
				x[f.FreeVertex(i)][j-first] = matrix[i*n+j]
			}
		}
		f.Expand(x, x)
		blocks = append(blocks, x)
	}
	return projection{1, distancesIn(f, blocks...)}, nil
}

// distancesIn is a projection's distances, for potentials in the coordinates of f.
func distancesIn(f *cholesky.Factor, blocks ...[]kernel.Vec) func() addDistances {
	return func() addDistances {
		ruler, b := cholesky.Ruler{Factor: f}, new(edges.Block)
		return func(sums []float64, tail int32, heads []int32) {
			b.Heads = heads
			for i, squares := range ruler.Distances(b, edges.Run{Tail: tail, Hi: int32(len(heads))}, blocks...) {
				sums[i] += squares[0] + squares[1]
			}
		}
	}
}
