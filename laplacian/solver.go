package laplacian

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/specsparse/specsparse/internal/fit/score"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/linalg/kernel"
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
	// MaxIterations is 1000 by default. Most solves take 20 to 60.
	MaxIterations int
	Seed          uint64
}

// Solver solves systems in one Laplacian by conjugate gradients. The preconditioner is an
// approximate Cholesky factor (Kyng and Sachdeva, 2016) of the graph, or of a sparsifier of it if
// the graph is dense. It is safe for concurrent use.
type Solver struct {
	g         *csr.Graph
	unit      edges.Unit
	system    solve.System // copied for each use
	tolerance float64
}

// NewSolver factors the Laplacian of g, in near-linear time.
func NewSolver(ctx context.Context, g *wgraph.Graph, opts *SolverOptions) (*Solver, error) {
	opts = cmp.Or(opts, &SolverOptions{})
	if !(opts.Tolerance >= 0 && opts.Tolerance < 1) {
		return nil, &wgraph.ArgumentError{Name: "tolerance", Value: opts.Tolerance, Want: "between 0 and 1"}
	}
	if opts.MaxIterations < 0 {
		return nil, &wgraph.ArgumentError{Name: "max iterations", Value: opts.MaxIterations, Want: "positive"}
	}
	graphs, unit, err := edges.Conductances(g)
	if err != nil {
		return nil, err
	}
	system, err := solve.New(ctx, edges.InMemory(graphs[0]), score.Sketch, rng.New(opts.Seed, "solver"))
	if err != nil {
		return nil, err
	}
	system.Steps = opts.MaxIterations
	return &Solver{graphs[0], unit, *system, cmp.Or(opts.Tolerance, 1e-10)}, nil
}

// Solve returns L⁺b: the x with L·x = b that sums to zero on each component. If b does not sum to
// zero on a component, its mean there is taken off first.
//
// The x that it returns is checked: |b − L·x| is at most 1e-6·|b|, or the tolerance times |b| if that
// is more. Otherwise the error is a *ConvergenceError. Where weights differ by a factor of 1e12 or
// so, no vector of float64 may be that good; the nearest one found then comes with the error.
func (s *Solver) Solve(ctx context.Context, b []float64) ([]float64, error) {
	if err := checkLength(b, s.g.N()); err != nil {
		return nil, err
	}
	largest := 0.0
	for _, current := range b {
		if largest = max(largest, math.Abs(current)); !(largest <= math.MaxFloat64) {
			return nil, &wgraph.ArgumentError{Name: "right-hand side", Value: current, Want: "finite"}
		}
	}
	// Squares of b must neither overflow nor vanish.
	_, exponent := math.Frexp(largest)
	scaled := make([]float64, len(b))
	for v, current := range b {
		scaled[v] = math.Ldexp(current, -exponent)
	}
	s.centre(scaled)

	x, err := s.refine(ctx, scaled)
	for v := range x {
		x[v] = math.Ldexp(x[v], exponent+int(s.unit))
		if math.IsInf(x[v], 0) {
			return nil, &wgraph.ArgumentError{Name: "right-hand side", Value: largest, Want: "small enough for finite potentials"}
		}
	}
	return x, err
}

// worstResidual is what a solution must reach, whatever the preconditioner's norm says.
const worstResidual = 1e-6

// refine solves for b, and then for what is left of it, while that is too much and shrinking.
func (s *Solver) refine(ctx context.Context, b []float64) ([]float64, error) {
	system, steps := s.system, 0
	system.OnStep = func() { steps++ }
	x, left, size := make([]float64, len(b)), slices.Clone(b), floats.Norm(b, 2)
	for residual := math.Inf(1); size > 0; {
		currents := system.NewBlock()
		for v, current := range left {
			currents[v] = kernel.Vec{current}
		}
		system.Factor.NestCurrents(currents)
		block, err := system.Solve(ctx, currents, s.tolerance)
		if err != nil {
			return nil, err
		}
		floats.Add(x, system.Factor.Potentials(block, 0))
		s.centre(x)
		copy(left, b)
		s.g.Each(func(_, u, v int32, w float64) {
			flow := w * (x[u] - x[v])
			left[u] -= flow
			left[v] += flow
		})
		before := residual
		if residual = floats.Norm(left, 2) / size; residual <= max(worstResidual, s.tolerance) {
			break
		} else if !(residual < before*max(0.5, s.tolerance)) {
			return x, fmt.Errorf("%w; the potentials differ too widely for float64: drop the lightest edges, or solve each part that they join by itself",
				&ConvergenceError{Iterations: steps, Residual: residual})
		}
	}
	return x, nil
}

// centre takes off the mean of each component.
func (s *Solver) centre(x []float64) {
	labels, count := s.g.Components()
	sums, sizes := make([]float64, count), make([]float64, count)
	for v, c := range labels {
		sums[c] += x[v]
		sizes[c]++
	}
	for v, c := range labels {
		x[v] -= sums[c] / sizes[c]
	}
}
