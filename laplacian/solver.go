package laplacian

import (
	"cmp"
	"context"
	"math"

	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/linalg/solve"
	"github.com/specsparse/specsparse/internal/sys/rng"
	"github.com/specsparse/specsparse/wgraph"
)

// ConvergenceError reports a solve that did not reach its tolerance. Its fields are Iterations and
// the relative Residual.
type ConvergenceError = solve.ConvergenceError

// SolverOptions tune a Solver. Nil, and any zero field, means the default.
type SolverOptions struct {
	// Tolerance is the factor by which the residual must shrink, in the norm of the preconditioner.
	// That is near the relative error of the solution in the energy norm. The default is 1e-10.
	Tolerance float64
	// MaxIterations is 1000 by default. Most solves take 15 to 60. If one preconditioner uses them
	// up, the next may take as many.
	MaxIterations int
	Seed          uint64
	Boundary      *Boundary
}

// A Boundary ties some vertices of a [Solver] to given potentials.
type Boundary struct {
	// Ground, if not nil, has each vertex's conductance to a ground at the potential 0. It adds to the diagonal of the
	// Laplacian: see [GroundOf].
	Ground []float64
	// Held lists vertices whose potentials are given, to [Solver.SolveHeld], or else are 0. They supply whatever current
	// that takes, so the currents that are given for them do not count.
	Held []int
}

// Solver solves systems in one Laplacian by conjugate gradients. It is safe for concurrent use.
//
// The preconditioner is aggregation multigrid, or just the degrees in an expander. For a graph that
// is small or nearly a forest, for weights that span very many orders, and wherever multigrid stalls,
// it is an approximate Cholesky factor (Kyng and Sachdeva, 2016) of the graph or of a sparsifier.
type Solver struct {
	inner    *solve.Solver
	held     *solve.Held // in its place; any ground is the last vertex, and the last that is held
	holds    int         // how many the caller holds
	unit     edges.Unit
	vertices int
}

// NewSolver builds a preconditioner for the Laplacian of g, in near-linear time.
func NewSolver(ctx context.Context, g *wgraph.Graph, opts *SolverOptions) (*Solver, error) {
	opts = cmp.Or(opts, &SolverOptions{})
	if !(opts.Tolerance >= 0 && opts.Tolerance < 1) {
		return nil, &wgraph.ArgumentError{Name: "tolerance", Value: opts.Tolerance, Want: "between 0 and 1"}
	}
	if opts.MaxIterations < 0 {
		return nil, &wgraph.ArgumentError{Name: "max iterations", Value: opts.MaxIterations, Want: "positive"}
	}
	inner := solve.Options{Tolerance: opts.Tolerance, Steps: opts.MaxIterations}
	if b := opts.Boundary; b != nil && (b.Ground != nil || len(b.Held) > 0) {
		return newHeldSolver(ctx, g, inner, opts)
	}
	return newSolver(ctx, g, inner, opts.Seed)
}

func newSolver(ctx context.Context, g *wgraph.Graph, opts solve.Options, seed uint64) (*Solver, error) {
	graphs, unit, err := edges.Conductances(g)
	if err != nil {
		return nil, err
	}
	opts.Key = rng.New(seed, "solver")
	inner, err := solve.New(ctx, graphs[0], opts)
	if err != nil {
		return nil, err
	}
	return &Solver{inner: inner, unit: unit, vertices: g.NumVertices()}, nil
}

// Solve returns L⁺b: the x with L·x = b that sums to zero on each component. If b does not sum to
// zero on a component, its mean there is taken off first. Neither goes for a component with a
// held or grounded vertex, where there is only one solution.
//
// The x that it returns is checked: |b − L·x| is at most 1e-6·|b|, or the tolerance times |b| if that
// is more. Otherwise the error is a *ConvergenceError. Where weights differ by a factor of 1e12 or
// so, no vector of float64 may be that good; the nearest one found then comes with the error.
func (s *Solver) Solve(ctx context.Context, b []float64) ([]float64, error) {
	x, err := s.SolveMany(ctx, [][]float64{b})
	if x == nil {
		return nil, err
	}
	return x[0], err
}

// SolveMany is Solve for each of several right-hand sides, with the same guarantee though not the same
// last digits. It works on sixteen at a time, which costs less than solving them one by one.
func (s *Solver) SolveMany(ctx context.Context, bs [][]float64) ([][]float64, error) {
	solutions, err := s.Solutions(ctx, bs)
	if solutions == nil {
		return nil, err
	}
	xs := make([][]float64, len(solutions))
	for i := range solutions {
		xs[i] = solutions[i].Potentials
	}
	return xs, err
}

// A Solution is the x that [Solver.Solve] gives, with its accuracy.
type Solution struct {
	Potentials []float64
	// Residual is |b − L·x| / |b|, once b's mean on each component is taken off; or 0 if nothing is left of b.
	Residual float64
	// Imbalance is what was taken off, as a share of b, both in the 1-norm.
	Imbalance float64
}

// Solutions is SolveMany, with the accuracy of each solution.
func (s *Solver) Solutions(ctx context.Context, bs [][]float64) ([]Solution, error) {
	if s.held != nil && len(bs) > 0 {
		return s.SolveHeld(ctx, bs, nil)
	} else if err := checkVectors("right-hand side", bs, s.vertices); err != nil || s.held != nil {
		return nil, err
	}
	return publicSolutions(s.inner.Solve(ctx, bs, s.unit))
}

func checkVectors(name string, vectors [][]float64, length int) error {
	for _, x := range vectors {
		if err := checkLength(x, length); err != nil {
			return err
		}
		for _, value := range x {
			if !(math.Abs(value) <= math.MaxFloat64) {
				return &wgraph.ArgumentError{Name: name, Value: value, Want: "finite"}
			}
		}
	}
	return nil
}

func publicSolutions(solved []solve.Solution, err error) ([]Solution, error) {
	if solved == nil {
		return nil, err
	}
	solutions := make([]Solution, len(solved))
	for i := range solved {
		solutions[i] = Solution(solved[i])
	}
	return solutions, err
}
