package multigrid

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/sys/large"
	"github.com/specsparse/specsparse/internal/sys/par"
)

const (
	// One run of iterations in float32 shrinks the square of a residual by at most this.
	deepestRun = 1e-9
	// Below this tolerance, the rounding of potentials to float64 is in the way.
	finestTolerance = 1e-13
	// fewestForBlock is the number of vectors from which a whole block costs less.
	fewestForBlock = 4
)

// request is a batch of systems, with room for the answers.
type request struct {
	currents, potentials [][]float64
	energies             []float64
	tolerance, plain     float64
	centre               func(x []float64)
}

// Solve solves for up to Width vectors of currents b, each of which sums to zero on every component and
// has entries of about 1 at most. It returns the potentials, which centre may shift by a constant on
// each component, and the energies bᵀL⁺b, which have the square of their error. The true residuals
// shrink by tolerance in the preconditioner's norm, and by plain in the Euclidean one.
func (s *Session) Solve(ctx context.Context, currents [][]float64, tolerance, plain float64, centre func(x []float64)) (potentials [][]float64, energies []float64, err error) {
	if s.stalled || tolerance < finestTolerance {
		return nil, nil, ErrStalled
	}
	k := &block.kernels
	if len(currents) < fewestForBlock {
		k = single
	}
	potentials, energies = make([][]float64, len(currents)), make([]float64, len(currents))
	for lo := 0; lo < len(currents); lo += k.width {
		r := &request{currents[lo:min(len(currents), lo+k.width)], potentials[lo:], energies[lo:], tolerance, plain, centre}
		if err := s.attempt(k, func(it *iteration) error { return s.refine(ctx, it, r) }); err != nil {
			return nil, nil, err
		}
	}
	return potentials, energies, nil
}

// Between returns the resistances of up to Width pairs, each two vertices of one component.
func (s *Session) Between(ctx context.Context, pairs []csr.Edge, tolerance float64) ([]float64, error) {
	if s.stalled {
		return nil, ErrStalled
	}
	currents := make([][]float64, len(pairs))
	for k, p := range pairs {
		currents[k] = make([]float64, s.g.N())
		currents[k][p.U], currents[k][p.V] = 1, -1
	}
	_, energies, err := s.Solve(ctx, currents, tolerance, math.Inf(1), func([]float64) {})
	return energies, err
}

// refine solves in float32, again and again, for what is left of the currents in float64.
func (s *Session) refine(ctx context.Context, it *iteration, r *request) error {
	currents, tolerance, plain := r.currents, r.tolerance, r.plain
	var sizes, norms, first, before [Width]float64
	for k, b := range currents {
		if s.left[k] == nil {
			s.left[k] = large.Make[float64](len(b))
		}
		r.potentials[k], r.energies[k], sizes[k] = large.Make[float64](len(b)), 0, math.Sqrt(floats.Dot(b, b))
		copy(s.left[k], b)
		norms[k], before[k] = sizes[k], math.Inf(1)
	}
	for round := 0; ; round++ {
		s.load(it, &norms)
		squares, finished := it.measure(), true
		var goals, strains lanes
		if round > 0 {
			strains = s.strain(it, it.x)
		}
		for k := range currents {
			if norms[k] == 0 {
				continue
			}
			unit := norms[k] * norms[k] // of a square, in the weights of the rows
			square := math.Abs(float64(squares[k])) * unit
			if round == 0 {
				first[k] = square
			}
			// By how much the square of the residual is too large.
			excess := max(square/first[k]/(tolerance*tolerance), unit/(plain*plain*sizes[k]*sizes[k]),
				float64(strains[k])*unit/max(first[k], r.energies[k]/s.scale)/(tolerance*tolerance))
			if excess <= 1 {
				norms[k], goals[k] = 0, math.MaxFloat32
				continue
			} else if !(square < before[k]/2) {
				return ErrStalled
			}
			// What takes several runs is shared evenly among them.
			gain := 0.25 / excess
			gain = math.Pow(gain, 1/math.Ceil(math.Log(gain)/math.Log(deepestRun)))
			goals[k], before[k], finished = squares[k]*float32(gain), square, false
		}
		if finished {
			return nil
		} else if err := s.run(ctx, it, goals, nil); err != nil {
			return err
		}
		s.correct(it, r.potentials, &norms)
		par.Do(len(currents), func(k int) {
			if norms[k] > 0 {
				x, left := r.potentials[k], s.left[k]
				r.centre(x)
				Residual(left, s.g, x, currents[k])
				norms[k], r.energies[k] = math.Sqrt(floats.Dot(left, left)), floats.Dot(x, currents[k])+floats.Dot(x, left)
			}
		})
	}
}

// load sets the residuals to what is left of the currents, over their norms; and to zero where that is.
func (s *Session) load(it *iteration, norms *[Width]float64) {
	par.Ranges(len(s.order), 1<<11, func(lo, hi int) {
		clear(it.part(it.r, lo, hi))
		for k, norm := range norms {
			for u := lo; u < hi && norm > 0; u++ {
				it.r[u*it.width+k] = float32(s.left[k][s.order[u]] * (1 / norm))
			}
		}
	})
}

// correct adds the solutions for what load gave.
func (s *Session) correct(it *iteration, potentials [][]float64, norms *[Width]float64) {
	par.Ranges(len(s.rank), 1<<11, func(lo, hi int) {
		for k, norm := range norms {
			for v := lo; v < hi && norm > 0; v++ {
				potentials[k][v] += float64(it.x[int(s.rank[v])*it.width+k]) * (norm * s.scale)
			}
		}
	})
}

// Residual sets left to b − L·x, in float64 and g's own numbering.
func Residual(left []float64, g *csr.Graph, x, b []float64) {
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
}

// Centre takes off the mean of x on each component of g.
func Centre(g *csr.Graph, x []float64) {
	labels, count := g.Components()
	if count == 1 {
		floats.AddConst(-floats.Sum(x)/float64(len(x)), x)
		return
	}
	sums, sizes := make([]float64, count), make([]float64, count)
	for v, c := range labels {
		sums[c] += x[v]
		sizes[c]++
	}
	for v, c := range labels {
		x[v] -= sums[c] / sizes[c]
	}
}
