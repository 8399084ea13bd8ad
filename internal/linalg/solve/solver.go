// Package solve solves Laplacian systems, and finds effective resistances by that.
//
// It alone chooses a preconditioner. Each comes with the conjugate gradients that suit its numbers, as an
// engine: float32 for multigrid, and float64 in a factor's own coordinates. A call takes the first engine
// that suits the graph, and the next if that stalls. Iterative refinement (potentials.go), held vertices
// (held.go) and resistances (resistance.go, sites.go) are written above the engines, and an eigensolver borrows their preconditioners (precondition.go).
package solve

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"sync"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/linalg/cholesky"
	"github.com/specsparse/specsparse/internal/linalg/multigrid"
	"github.com/specsparse/specsparse/internal/sys/rng"
)

const (
	defaultTolerance = 1e-10
	// defaultSteps is far more than the 20 to 60 that ten digits take.
	defaultSteps = 1000
	// SmallGraph is the most vertices that a small one has beside one in each component. A dense factorisation then
	// takes under a second, and multigrid does not repay its setup.
	SmallGraph = 1000
)

// Options tune a solver. Any of them may be zero.
type Options struct {
	Tolerance float64 // for Solve, in the preconditioner's norm
	Steps     int     // for one solve with one preconditioner
	Key       rng.Key
	OnStep    func() // called for each pass over the graph

	// What the caller has at hand: the graph's degrees, and a factor to try first, of a graph with its components.
	Degrees []float64
	Factor  *cholesky.Factor

	grounded bool // vertex 0 stands for all that are held
}

// ConvergenceError reports a solve that ran out of steps.
type ConvergenceError struct {
	Iterations int
	Residual   float64 // relative, in the norm of the preconditioner
}

func (e *ConvergenceError) Error() string {
	if e.Iterations == 0 {
		return fmt.Sprintf("the solver did not converge: relative residual %.3g", e.Residual)
	}
	return fmt.Sprintf("the solver did not converge: relative residual %.3g after %d iterations", e.Residual, e.Iterations)
}

// Solver is a Laplacian with its preconditioners, each of which is built when it is first needed. It is
// safe for concurrent use.
type Solver struct {
	opts    Options
	src     edges.Source
	g       *csr.Graph                // nil if the source is not in memory
	network func() *multigrid.Network // nil if multigrid does not suit

	factoring sync.Mutex
	factor    *cholesky.Factor
}

// New returns the solver for g, whose weights must be positive, with its first preconditioner built.
func New(ctx context.Context, g *csr.Graph, opts Options) (*Solver, error) {
	s := newSolver(edges.InMemory(g), opts)
	return s, cmp.Or(s.newSession().attempt(ctx, func(engine) error { return nil }), ctx.Err())
}

func newSolver(src edges.Source, opts Options) *Solver {
	opts.Tolerance, opts.Steps = cmp.Or(opts.Tolerance, defaultTolerance), cmp.Or(opts.Steps, defaultSteps)
	s := &Solver{opts: opts, src: src, g: edges.Stored(src)}
	s.network = sync.OnceValue(func() *multigrid.Network {
		if s.g == nil || opts.Tolerance < multigrid.FinestTolerance {
			return nil
		}
		return networkOf(s.g, opts.grounded)
	})
	return s
}

// NumEdges returns the number of edges of the graph.
func (s *Solver) NumEdges() int { return s.g.M() }

// networkOf returns nil if multigrid does not suit g.
func networkOf(g *csr.Graph, grounded bool) *multigrid.Network {
	if isSmall(g) {
		return nil
	}
	return multigrid.New(g, grounded)
}

func isSmall(g *csr.Graph) bool {
	_, components := g.Components()
	return g.N()-components <= SmallGraph
}

func (s *Solver) ownFactor(ctx context.Context) (f *cholesky.Factor, err error) {
	s.factoring.Lock()
	defer s.factoring.Unlock()
	if s.factor == nil {
		if f, err = factorSketch(ctx, s.src, nil, tolerable, s.opts.Key); err == nil {
			s.factor = f
		}
	}
	return s.factor, err
}

// An engine is conjugate gradients with one preconditioner, and the memory that they work in.
type engine interface {
	// width returns how many systems it takes at once, if so many are waiting.
	width(waiting int) int
	// precise reports that one correction reaches the tolerance, so that only rounding is left.
	precise() bool
	// measure takes up the residuals of the open systems. It returns their squares in a norm of its choice, and
	// by what factor each square is too large for the tolerance.
	measure(b *batch) (squares, excesses []float64)
	// correct adds to the potentials what should shrink those squares by the given excesses.
	correct(ctx context.Context, b *batch, excesses []float64) error
	// project solves for random currents. The error in any one direction is about the given share of a
	// vector's noise there. Unless the result is to be kept, the next may overwrite it.
	project(ctx context.Context, inverseDegrees []float64, share float64, key rng.Key, keep bool) (projection, error)
}

// The preconditioners, in the order in which they are tried. The last suits every graph.
const (
	givenFactor = iota
	degreesAlone
	multigridCycle
	ownFactor
)

// session is one call's use of the solver. It never goes back to an engine that has stalled.
type session struct {
	*Solver
	choice int
	engine engine // nil until the choice is built
	steps  int    // of this attempt
	left   [widest][]float64
}

func (s *Solver) newSession() *session { return &session{Solver: s} }

// attempt calls fn with one engine after another, until one does not stall.
func (s *session) attempt(ctx context.Context, fn func(engine) error) (err error) {
	for ; ; s.choice, s.engine = s.choice+1, nil {
		if s.engine == nil {
			if s.engine, err = s.build(ctx); err != nil {
				return err
			} else if s.engine == nil {
				continue
			}
		}
		s.steps = 0
		err = fn(s.engine)
		if stalled := errors.Is(err, multigrid.ErrStalled) || errors.As(err, new(*ConvergenceError)); !stalled || s.choice == ownFactor {
			return err
		}
	}
}

// build returns the chosen engine, or nil if it does not suit.
func (s *session) build(ctx context.Context) (engine, error) {
	switch s.choice {
	case givenFactor:
		if s.opts.Factor != nil {
			return &factored{session: s, f: s.opts.Factor}, nil
		}
	case degreesAlone, multigridCycle:
		if n := s.network(); n != nil && (s.choice == multigridCycle || n.Expander()) {
			return &cycled{Session: n.NewSession(s.choice == multigridCycle, s.step)}, nil
		}
	case ownFactor:
		f, err := s.ownFactor(ctx)
		return &factored{session: s, f: f}, err
	}
	return nil, nil
}

// step counts a pass over the graph, and reports whether the attempt is within its steps.
func (s *session) step() bool {
	if s.steps++; s.opts.OnStep != nil {
		s.opts.OnStep()
	}
	return s.steps <= s.opts.Steps
}
