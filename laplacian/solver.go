package laplacian

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/linalg/kernel"
	"github.com/specsparse/specsparse/internal/linalg/multigrid"
	"github.com/specsparse/specsparse/internal/linalg/solve"
	"github.com/specsparse/specsparse/internal/sys/par"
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
}

// Solver solves systems in one Laplacian by conjugate gradients. It is safe for concurrent use.
//
// The preconditioner is aggregation multigrid, or just the degrees in an expander. For a graph that
// is small or nearly a forest, for weights that span very many orders, and wherever multigrid stalls,
// it is an approximate Cholesky factor (Kyng and Sachdeva, 2016) of the graph or of a sparsifier.
type Solver struct {
	g         *csr.Graph
	unit      edges.Unit
	tolerance float64
	steps     int
	key       rng.Key
	quick     *multigrid.Network // nil if the graph does not suit

	factoring sync.Mutex
	system    *solve.System // nil until it is needed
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
	graphs, unit, err := edges.Conductances(g)
	if err != nil {
		return nil, err
	}
	s := &Solver{
		g: graphs[0], unit: unit, key: rng.New(opts.Seed, "solver"),
		tolerance: cmp.Or(opts.Tolerance, 1e-10), steps: cmp.Or(opts.MaxIterations, solve.DefaultSteps),
	}
	if !s.small() {
		s.quick = multigrid.New(s.g)
	}
	if err = ctx.Err(); err == nil && s.quick == nil {
		_, err = s.factored(ctx)
	}
	if err != nil {
		return nil, err
	}
	return s, nil
}

func (s *Solver) small() bool {
	_, components := s.g.Components()
	return s.g.N()-components <= solve.ExactLimit
}

// factored returns the system with the approximate Cholesky factor, as a copy for one goroutine.
func (s *Solver) factored(ctx context.Context) (*solve.System, error) {
	s.factoring.Lock()
	defer s.factoring.Unlock()
	if s.system == nil {
		system, err := solve.New(ctx, edges.InMemory(s.g), s.key)
		if err != nil {
			return nil, err
		}
		s.system, system.Steps = system, s.steps
	}
	return new(*s.system), nil
}

// Solve returns L⁺b: the x with L·x = b that sums to zero on each component. If b does not sum to
// zero on a component, its mean there is taken off first.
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
	largest := make([]float64, len(bs))
	for i, b := range bs {
		if err := checkLength(b, s.g.N()); err != nil {
			return nil, err
		}
		for _, current := range b {
			if largest[i] = edges.Larger(largest[i], math.Abs(current)); !(largest[i] <= math.MaxFloat64) {
				return nil, &wgraph.ArgumentError{Name: "right-hand side", Value: current, Want: "finite"}
			}
		}
	}
	xs, session := make([][]float64, 0, len(bs)), multigrid.NewSession(s.quick, s.steps, nil)
	var inexact error
	for batch := range slices.Chunk(bs, multigrid.Width) {
		// Squares of b must neither overflow nor vanish.
		scaled, sizes, exponents := make([][]float64, len(batch)), largest[len(xs):], make([]int, len(batch))
		par.Do(len(batch), func(k int) {
			_, exponents[k] = math.Frexp(sizes[k])
			scaled[k] = slices.Clone(batch[k])
			shift(scaled[k], -exponents[k])
			s.centre(scaled[k])
		})
		solved, err := s.solveBatch(ctx, session, scaled)
		if solved == nil {
			return nil, err
		}
		for k, x := range solved {
			if !shift(x, exponents[k]+int(s.unit)) {
				return nil, &wgraph.ArgumentError{Name: "right-hand side", Value: sizes[k], Want: "small enough for finite potentials"}
			}
		}
		xs, inexact = append(xs, solved...), cmp.Or(inexact, err)
	}
	return xs, inexact
}

// shift multiplies x by 2^exponent, and reports whether it stays finite.
func shift(x []float64, exponent int) bool {
	if factor := math.Ldexp(1, exponent); factor > 0 && factor <= math.MaxFloat64 {
		floats.Scale(factor, x)
	} else {
		for v := range x {
			x[v] = math.Ldexp(x[v], exponent)
		}
	}
	return !slices.ContainsFunc(x, func(value float64) bool { return math.IsInf(value, 0) })
}

// worstResidual is what a solution must reach, whatever the preconditioner's norm says.
const worstResidual = 1e-6

// solveBatch takes the quick route if it can. An error comes with solutions if they are just inexact.
func (s *Solver) solveBatch(ctx context.Context, session *multigrid.Session, bs [][]float64) (xs [][]float64, inexact error) {
	xs, _, err := session.Solve(ctx, bs, s.tolerance, max(worstResidual, s.tolerance), s.centre)
	if !errors.Is(err, multigrid.ErrStalled) {
		return xs, err
	}
	for block := range slices.Chunk(bs, kernel.Width) {
		solved, err := s.refine(ctx, block)
		if solved == nil {
			return nil, err
		}
		xs, inexact = append(xs, solved...), cmp.Or(inexact, err)
	}
	return xs, inexact
}

// refine solves for a block with the factor, and then for what is left of each right-hand side, while
// that is too much and shrinking.
func (s *Solver) refine(ctx context.Context, bs [][]float64) (xs [][]float64, inexact error) {
	system, err := s.factored(ctx)
	if err != nil {
		return nil, err
	}
	steps := 0
	system.OnStep = func() { steps++ }
	var residuals kernel.Vec
	open := map[int][]float64{} // what is left of those that are not finished
	for k, b := range bs {
		if xs = append(xs, make([]float64, len(b))); floats.Norm(b, 2) > 0 {
			open[k], residuals[k] = slices.Clone(b), math.Inf(1)
		}
	}
	for len(open) > 0 {
		currents := system.NewBlock()
		for k, left := range open {
			for v, current := range left {
				currents[v][k] = current
			}
		}
		system.Factor.NestCurrents(currents)
		block, err := system.Solve(ctx, currents, s.tolerance)
		if err != nil {
			return nil, err
		}
		for _, k := range slices.Sorted(maps.Keys(open)) {
			floats.Add(xs[k], system.Factor.Potentials(block, k))
			s.centre(xs[k])
			multigrid.Residual(open[k], s.g, xs[k], bs[k])
			before := residuals[k]
			if residuals[k] = floats.Norm(open[k], 2) / floats.Norm(bs[k], 2); residuals[k] <= max(worstResidual, s.tolerance) {
				delete(open, k)
			} else if !(residuals[k] < before*max(0.5, s.tolerance)) {
				delete(open, k)
				inexact = cmp.Or(inexact, fmt.Errorf("%w; the potentials differ too widely for float64: drop the lightest edges, or solve each part that they join by itself",
					&ConvergenceError{Iterations: steps, Residual: residuals[k]}))
			}
		}
	}
	return xs, inexact
}

func (s *Solver) centre(x []float64) { multigrid.Centre(s.g, x) }
