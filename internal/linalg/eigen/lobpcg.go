package eigen

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/specsparse/specsparse/internal/graph/coarsen"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/linalg/kernel"
	"github.com/specsparse/specsparse/internal/linalg/solve"
	"github.com/specsparse/specsparse/internal/sys/large"
	"github.com/specsparse/specsparse/internal/sys/rng"
)

// iteration is Knyazev's LOBPCG. Each step finds the lowest Ritz vectors in the span of the last ones X,
// the directions P in which those moved, and their preconditioned residuals W. As Hetmaniuk and Lehoucq
// advise, that basis is kept orthonormal, so the steps stay accurate however small the residuals are.
type iteration struct {
	*pencil
	*Request
	width  int        // blocks in each of X, P and W
	basis  []block    // X, then P once there is one, then W
	held   int        // blocks before W
	energy *mat.Dense // SᵀLS for those
	values []float64  // of X
	steps  int
	draws  uint64
	// converged reports that the last run ended because no step would help, and not at its limit.
	converged bool

	preconditioner *solve.Preconditioner // nil if the problem is well conditioned: regularised, or resumed
	operator       solve.Operator
	original       Adjacency // once the iteration goes on in that
}

const (
	// Rounding keeps a residual from falling much below noiseFloor, and may hold it at up to nearFloor.
	// It may hold it higher if the eigenvalue is below that too, as a step then gains less than it can measure.
	noiseFloor, nearFloor = 4e-15, 1e-12
	// After so many steps in which the worst residual has not halved, the preconditioner gives way to the next;
	// or, if rounding can be the cause, the iteration ends.
	patience = 25
	// A vector may be from shortest to 1/shortest long, so that products of its entries stay in range.
	shortest = 1e-100
)

var errBreakdown = errors.New("the eigensolver lost its basis to rounding: drop the lightest edges")

func newIteration(ctx context.Context, g *csr.Graph, width int, r *Request) *iteration {
	it := &iteration{Request: r, width: width, basis: make([]block, 3*width)}
	if r.Regularized {
		it.pencil = newPencil(ctx, g, coarsen.LocalOrder(g), r)
	} else {
		it.preconditioner = solve.NewPreconditioner(g, r.Key)
		it.pencil = newPencil(ctx, g, it.preconditioner.Order, r)
	}
	it.operator = solve.Operator{Graph: it.g, Degrees: it.degrees, Heaviest: it.heaviest, Floor: func(v int) float64 { return noiseFloor * it.masses[v] }}
	for j := range it.basis {
		it.basis[j] = large.Make[kernel.Vec](g.N())
	}
	return it
}

// precondition replaces currents by rough potentials.
func (it *iteration) precondition(ctx context.Context, blocks []block, scales []kernel.Vec) error {
	if it.preconditioner != nil {
		return it.preconditioner.Apply(ctx, &it.operator, blocks, scales)
	}
	it.eachBlock(blocks, func(j int) { scaleRows(blocks[j], blocks[j], it.lightness) }) // orthonormalize sets the lengths
	return nil
}

func (it *iteration) canFallBack() bool {
	return it.preconditioner != nil && !it.preconditioner.IsLast()
}

// run improves random vectors.
func (it *iteration) run(ctx context.Context, limit int) error {
	for _, x := range it.basis[:it.width] {
		it.randomize(x)
	}
	return it.improve(ctx, limit)
}

// improve iterates until the wanted vectors are within the tolerance, or up to so many steps.
func (it *iteration) improve(ctx context.Context, limit int) error {
	it.centre(it.basis[:it.width])
	it.eachBlock(it.basis[:it.width], func(j int) { it.weigh(it.basis[j], it.basis[j], 0) })
	lengths := slices.Repeat([]float64{math.Sqrt(float64(it.g.N()))}, it.width*kernel.Width)
	scales, best, idle := make([]kernel.Vec, it.width), math.Inf(1), 0
	for it.converged = false; !it.converged && it.steps < limit; {
		if err := ctx.Err(); err != nil {
			return err
		} else if idle >= patience && it.canFallBack() {
			it.preconditioner.FallBack()
			idle = 0
		}
		if it.steps++; it.OnStep != nil {
			it.OnStep()
		}
		for i, length := range lengths {
			scales[i/kernel.Width][i%kernel.Width] = 1 / (max(length, shortest) * math.Sqrt(it.heaviest))
		}
		basis := it.basis[:it.held+it.width]
		if err := it.precondition(ctx, basis[it.held:], scales); err != nil {
			return err
		} else if !it.orthonormalize(basis, it.held) {
			return cmp.Or(ctx.Err(), errBreakdown)
		} else if it.original != nil {
			if err := it.multiply(ctx, basis[it.held:]); err != nil {
				return err
			}
		}
		if err := it.rayleighRitz(ctx, basis); err != nil {
			return err
		}
		lengths = it.residuals(it.basis[it.held:], it.basis[:it.width], it.values)
		excess, stuck := 0.0, true
		for i, length := range lengths[:it.Count] {
			if over := length / it.goal(it.values[i]); over > 1 {
				excess = max(excess, over)
				stuck = stuck && (length <= nearFloor || !it.canFallBack() && it.values[i] <= nearFloor)
			}
		}
		if idle++; excess < best/2 {
			best, idle = excess, 0
		}
		it.converged = excess == 0 || idle >= patience && stuck
	}
	return ctx.Err()
}

// goal is the residual to reach. Normalised eigenvalues crowd around 1, so there it takes a smaller one to
// tell their vectors apart.
func (it *iteration) goal(value float64) float64 {
	const crowded = 1e-5
	goal := max(it.Tolerance*value, noiseFloor)
	if !it.Unnormalized {
		goal = min(goal, max(it.Tolerance*math.Abs(1-value), crowded))
	}
	return goal
}

// randomize fills a block with noise in which light vertices count as much as heavy ones.
func (it *iteration) randomize(x block) {
	it.draws++
	key := it.Key.Sub(2).Sub(it.draws)
	it.spans(func(_, lo, hi int) {
		for v := lo; v < hi; v++ {
			size := math.Sqrt(it.lightness[v])
			for k := range x[v] {
				x[v][k] = size * (key.Float(rng.Pair(int32(v), int32(k))) - 0.5)
			}
		}
	})
}

// orthonormalize makes the blocks from first on nearly orthonormal, and orthogonal to those before and to
// the null space. What adds nothing to the span gives way to noise. It reports whether it succeeded.
func (it *iteration) orthonormalize(basis []block, first int) bool {
	// A round leaves errors of about 1e-16 over the least eigenvalue of the Gram matrix.
	const rounds, enough, lost = 8, 1e-8, 1e-14
	fresh, old, size := basis[first:], first*kernel.Width, len(basis)*kernel.Width
	it.centre(fresh)
	for round := range rounds {
		gram := it.products(basis, first, it.weigh)[0]
		if it.ctx.Err() != nil {
			return false
		}
		// The columns of c start as the new vectors, at length 1, less their parts along the old.
		c, rest := mat.NewDense(size, size-old, nil), mat.NewDense(size-old, size-old, nil)
		scales, usable := make([]float64, size-old), true
		for k := range scales {
			square := gram.At(old+k, old+k)
			if !(square > shortest*shortest && square < 1/(shortest*shortest)) || round == rounds/2 {
				it.randomize(fresh[k/kernel.Width])
				usable = false
			}
			scales[k] = 1 / math.Sqrt(square)
			c.Set(old+k, k, scales[k])
			for i := range old {
				c.Set(i, k, -gram.At(i, old+k)*scales[k])
			}
			for i := range k + 1 {
				rest.Set(i, k, gram.At(old+i, old+k)*scales[i]*scales[k])
			}
		}
		if !usable {
			it.centre(fresh)
			continue
		} else if old > 0 {
			along := c.Slice(0, old, 0, size-old).(*mat.Dense)
			rest.Sub(rest, product(it.ctx, mat.DenseCopyOf(along.T()), along))
		}
		values, vectors, err := decompose(it.ctx, rest, size-old)
		if err != nil {
			return false
		}
		vectors.Apply(func(_, k int, x float64) float64 { return x / math.Sqrt(max(values[k], lost)) }, vectors)
		it.combine(fresh, basis, product(it.ctx, c, vectors))
		if it.centre(fresh); values[0] > enough {
			return true
		}
	}
	return false
}

// rayleighRitz replaces X and P by their successors in the span of the basis.
func (it *iteration) rayleighRitz(ctx context.Context, basis []block) error {
	old, size, count := it.held*kernel.Width, len(basis)*kernel.Width, it.width*kernel.Width
	both := it.products(basis, it.held, it.weigh, it.laplace)
	gram, energy := both[0], both[1]
	for i := range old {
		gram.Set(i, i, 1)
		copy(energy.RawRowView(i), it.energy.RawRowView(i))
	}
	// The factor takes out what orthonormalize left, which would otherwise grow from step to step.
	inverse, err := inverseFactor(ctx, gram)
	if err != nil {
		return err
	}
	values, vectors, err := decompose(ctx, congruent(ctx, mirror(energy), inverse), size)
	if err != nil {
		return err
	}
	// P spans what the old X has outside the new one, and so is a mix of the other Ritz vectors.
	kept := min(size, 2*count)
	choice := mat.NewDense(size, kept, nil)
	for i := range count {
		choice.Set(i, i, 1)
	}
	if kept > count {
		q := orthonormalRows(ctx, mat.DenseCopyOf(vectors.Slice(0, count, count, size)))
		choice.Slice(count, size, count, kept).(*mat.Dense).Copy(q.T())
	}
	it.held, it.values = kept/kernel.Width, values[:count]
	energy.Zero()
	for i, value := range values {
		energy.Set(i, i, value)
	}
	it.energy = congruent(ctx, energy, choice)
	mix := product(ctx, inverse, product(ctx, vectors, choice))
	it.combine(basis[:it.held], basis, mix)
	if it.original != nil {
		it.combine(it.imagesOf(basis[:it.held]), it.imagesOf(basis), mix)
	}
	return ctx.Err()
}
