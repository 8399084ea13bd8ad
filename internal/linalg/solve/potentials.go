package solve

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/linalg/multigrid"
	"github.com/specsparse/specsparse/internal/sys/large"
	"github.com/specsparse/specsparse/internal/sys/par"
	"github.com/specsparse/specsparse/wgraph"
)

const (
	// widest is the most systems that an engine takes at once.
	widest = multigrid.Width
	// worstResidual is what a solution must reach, whatever the preconditioner's norm says.
	worstResidual = 1e-6
	// Potentials that are all below this may have lost digits to underflow.
	nearUnderflow = 0x1p-900
)

// Solution is the potentials x for some currents b, less their mean on each component.
type Solution struct {
	Potentials []float64
	Residual   float64 // |b − L·x| / |b|
	Imbalance  float64 // the share of the currents that was taken off
}

// Solve returns the potentials for each vector of finite currents, for a graph whose weights are in the given
// unit. If float64 cannot hold some well enough, the nearest come with a *ConvergenceError.
func (s *Solver) Solve(ctx context.Context, currents [][]float64, unit edges.Unit) ([]Solution, error) {
	return s.newSession().potentials(ctx, currents, unit)
}

func (s *session) potentials(ctx context.Context, currents [][]float64, unit edges.Unit) (solutions []Solution, inexact error) {
	allowed := max(worstResidual, s.opts.Tolerance)
	solutions = make([]Solution, 0, len(currents))
	for given := range slices.Chunk(currents, widest) {
		// Squares of b must neither overflow nor vanish.
		scaled, largest, exponents, imbalances := make([][]float64, len(given)), [widest]float64{}, [widest]int{}, [widest]float64{}
		par.Do(len(given), func(k int) {
			largest[k] = largestOf(given[k])
			_, exponents[k] = math.Frexp(largest[k])
			scaled[k] = shift(slices.Clone(given[k]), -exponents[k])
			if total := floats.Norm(scaled[k], 1); total > 0 {
				imbalances[k] = centre(s.g, scaled[k]) / total
			}
		})
		err := s.solve(ctx, scaled, s.opts.Tolerance, allowed, func(k int, x []float64, residual, _ float64) error {
			exponent := exponents[k] + int(unit)
			if top := largestOf(shift(x, exponent)); top > math.MaxFloat64 {
				return &wgraph.ArgumentError{Name: "right-hand side", Value: largest[k], Want: "small enough for finite potentials"}
			} else if top < nearUnderflow && floats.Norm(scaled[k], 1) > 0 {
				residual = residualOf(make([]float64, len(x)), s.g, shift(slices.Clone(x), -exponent), scaled[k]) / floats.Norm(scaled[k], 2)
			}
			if !(residual <= allowed) && largestOf(x) < nearUnderflow {
				inexact = cmp.Or(inexact, fmt.Errorf("%w; the potentials are too small for float64: scale the currents up", &ConvergenceError{s.steps, residual}))
			} else if !(residual <= allowed) {
				inexact = cmp.Or(inexact, tooWide(s.steps, residual))
			}
			solutions = append(solutions, Solution{x, residual, imbalances[k]})
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	return solutions, inexact
}

func tooWide(steps int, residual float64) error {
	return fmt.Errorf("%w; the potentials differ too widely for float64: drop the lightest edges, or solve each part that they join by itself", &ConvergenceError{steps, residual})
}

// batch is the systems that an engine works on at once.
type batch struct {
	currents, potentials, left [][]float64
	norms                      []float64 // of what is left of the currents, or 0 once a system is finished
	residuals                  []float64 // relative
	energies                   []float64 // bᵀL⁺b, whose error is the square of the potentials'
	round                      int
	// The residuals must shrink by tolerance in the preconditioner's norm, and by allowed in the Euclidean one.
	tolerance, allowed float64
}

func (b *batch) wantsPotentials() bool { return !math.IsInf(b.allowed, 1) }

// solve calls use with the solution for each vector of currents, which sums to zero on every component and has
// entries of about 1 at most. If any residual is allowed, only the energies count.
func (s *session) solve(ctx context.Context, currents [][]float64, tolerance, allowed float64, use func(i int, x []float64, residual, energy float64) error) error {
	for done := 0; done < len(currents); {
		var b *batch
		err := s.attempt(ctx, func(e engine) error {
			waiting := currents[done:]
			b = &batch{currents: waiting[:min(len(waiting), e.width(len(waiting)))], tolerance: tolerance, allowed: allowed}
			return s.refine(ctx, e, b)
		})
		for k := 0; err == nil && k < len(b.currents); k, done = k+1, done+1 {
			err = use(done, b.potentials[k], b.residuals[k], b.energies[k])
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// refine is iterative refinement: the engine solves, again and again, for what is left of the currents in
// float64. If that stops shrinking, the engine has stalled; unless it is precise, and so no other would do better.
func (s *session) refine(ctx context.Context, e engine, b *batch) error {
	count := len(b.currents)
	b.left, b.residuals, b.energies = s.left[:count], make([]float64, count), make([]float64, count)
	for k, currents := range b.currents {
		if b.left[k] == nil {
			b.left[k] = large.Make[float64](len(currents))
		}
		copy(b.left[k], currents)
		b.potentials, b.norms = append(b.potentials, large.Make[float64](len(currents))), append(b.norms, math.Sqrt(floats.Dot(currents, currents)))
	}
	sizes, before := slices.Clone(b.norms), slices.Repeat([]float64{math.Inf(1)}, count)
	for ; ; b.round++ {
		squares, excesses := e.measure(b)
		for k, norm := range b.norms {
			over := norm / (b.allowed * sizes[k])
			excesses[k] = max(excesses[k], over*over)
			if shrinking := squares[k] < before[k]/2; norm == 0 || excesses[k] <= 1 || !shrinking && e.precise() {
				b.norms[k], excesses[k] = 0, 0
			} else if before[k] = squares[k]; !shrinking {
				return &ConvergenceError{s.steps, b.residuals[k]}
			}
		}
		if floats.Max(b.norms) == 0 {
			return nil
		} else if err := e.correct(ctx, b, excesses); err != nil || e.precise() && !b.wantsPotentials() {
			return err
		}
		par.Do(count, func(k int) {
			if x := b.potentials[k]; b.norms[k] > 0 {
				if b.wantsPotentials() {
					centre(s.g, x)
				}
				b.norms[k] = residualOf(b.left[k], s.g, x, b.currents[k])
				b.residuals[k], b.energies[k] = b.norms[k]/sizes[k], floats.Dot(x, b.currents[k])+floats.Dot(x, b.left[k])
			}
		})
	}
}

// residualOf sets left to b − L·x, and returns its length.
func residualOf(left []float64, g *csr.Graph, x, b []float64) float64 {
	start, heads, weights := g.Rows()
	copy(left, b)
	for u, at := range x {
		total := 0.0
		for id := start[u]; id < start[u+1]; id++ {
			flow := at - x[heads[id]]
			if weights != nil {
				flow *= weights[id]
			}
			left[heads[id]] += flow
			total += flow
		}
		left[u] -= total
	}
	return math.Sqrt(floats.Dot(left, left))
}

// centre takes off the mean of x on each component of g, and returns how much that is in all.
func centre(g *csr.Graph, x []float64) float64 {
	labels, count := g.Components()
	if count == 1 {
		sum := floats.Sum(x)
		floats.AddConst(-sum/float64(len(x)), x)
		return math.Abs(sum)
	}
	sums, sizes := make([]float64, count), make([]float64, count)
	for v, c := range labels {
		sums[c] += x[v]
		sizes[c]++
	}
	for v, c := range labels {
		x[v] -= sums[c] / sizes[c]
	}
	return floats.Norm(sums, 1)
}

func largestOf(x []float64) (largest float64) {
	for _, value := range x {
		largest = edges.Larger(largest, math.Abs(value))
	}
	return largest
}

// shift multiplies x by 2^exponent, and returns it.
func shift(x []float64, exponent int) []float64 {
	if factor := math.Ldexp(1, exponent); factor > 0 && factor <= math.MaxFloat64 {
		floats.Scale(factor, x)
		return x
	}
	for v := range x {
		x[v] = math.Ldexp(x[v], exponent)
	}
	return x
}
