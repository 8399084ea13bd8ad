// Package solve solves Laplacian systems, eight at a time, and estimates effective resistances.
package solve

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/graph/score"
	"github.com/specsparse/specsparse/internal/linalg/cholesky"
	"github.com/specsparse/specsparse/internal/linalg/kernel"
	"github.com/specsparse/specsparse/internal/linalg/passes"
	"github.com/specsparse/specsparse/internal/sys/large"
	"github.com/specsparse/specsparse/internal/sys/rng"
)

// DefaultSteps is far more than the 20 to 60 that ten digits take.
const DefaultSteps = 1000

// tolerable is how much the factor may amplify rounding errors, and still leave ten digits.
const tolerable = 1e5

// ConvergenceError reports a solve that ran out of steps.
type ConvergenceError struct {
	Iterations int
	Residual   float64 // relative, in the norm of the preconditioner
}

func (e *ConvergenceError) Error() string {
	return fmt.Sprintf("the solver did not converge: relative residual %.3g after %d iterations", e.Residual, e.Iterations)
}

// System is a Laplacian with a preconditioner. It is not safe for concurrent use, but copies made
// before the first solve are independent.
type System struct {
	Source edges.Source
	Factor *cholesky.Factor
	Steps  int    // 0 means DefaultSteps
	OnStep func() // called for each pass over the source, if set

	summer passes.Summer
}

// New factors a sketch of src.
func New(ctx context.Context, src edges.Source, key rng.Key) (*System, error) {
	sketch, err := score.Sketch(ctx, src, key.Sub(0))
	if err != nil {
		return nil, err
	}
	factor, err := cholesky.New(ctx, csr.FromEdges(src.Vertices(), sketch), tolerable, key.Sub(1))
	return &System{Source: src, Factor: factor}, err
}

// NewBlock returns eight vectors of zeros.
func (s *System) NewBlock() []kernel.Vec { return large.Make[kernel.Vec](s.Source.Vertices()) }

func (s *System) sum(ctx context.Context, into []kernel.Vec, add func([]kernel.Vec, *edges.Block)) error {
	if s.OnStep != nil {
		s.OnStep()
	}
	return s.summer.Sum(ctx, add, passes.Total{Source: s.Source, Into: into})
}

// Solve returns potentials x with L·x = b, by preconditioned conjugate gradients, and replaces b by
// the L·x that it reached. Both are in the factor's coordinates. It stops when every residual has
// shrunk by tolerance in the preconditioner's norm, which is near the relative error in energy.
func (s *System) Solve(ctx context.Context, b []kernel.Vec, tolerance float64) ([]kernel.Vec, error) {
	x, r, dir, work := s.NewBlock(), s.NewBlock(), s.NewBlock(), s.NewBlock()
	one := kernel.All(1)
	copy(r, b)
	clear(b)
	s.Factor.Reduce(r)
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
		if step == cmp.Or(s.Steps, DefaultSteps) || math.IsNaN(worst) {
			return nil, &ConvergenceError{step, worst}
		}

		s.Factor.Expand(work, r)
		kernel.Combine(dir, one, work, beta, dir)
		if err := s.sum(ctx, work, func(y []kernel.Vec, b *edges.Block) { s.Factor.Laplace(y, dir, b) }); err != nil {
			return nil, err
		}
		var alpha, minusAlpha kernel.Vec
		for k, curvature := range kernel.Dot(dir, work) {
			if residuals[k] > tolerance*1e-3 && curvature > 0 {
				alpha[k], minusAlpha[k] = squared[k]/curvature, -squared[k]/curvature
			}
		}
		kernel.Combine(x, one, x, alpha, dir)
		kernel.Combine(b, one, b, alpha, work)
		s.Factor.Reduce(work)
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
