package proof

import (
	"context"
	"math"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/linalg/cholesky"
	"github.com/specsparse/specsparse/internal/linalg/kernel"
	"github.com/specsparse/specsparse/internal/sys/par"
)

// The Schur complement S of a Laplacian L on some terminals gives their currents, once all other vertices have settled.
// Let x have any values at those others. Then L·x has a stray current at each, and S·x is the terminals' part of L·x
// after each stray has been shared out among them, in the proportions in which a random walk from there first meets
// them. So that part errs by at most the strays, in the 1-norm, however x was found.

// strayPerStep, times the width of a claim, is an error that a hundred steps can bear: their lengths are a few times the
// inverse of that width, and a proof's residuals must get below about 0.03.
const strayPerStep = 5e-5

// Schur is the Laplacian that a graph has on its first vertices. Each component must have one of them.
type Schur struct {
	Graph     *csr.Graph
	Terminals int
	// Extend returns potentials of all vertices for each vector of the terminals', with about the allowed strays. It is
	// not trusted.
	Extend func(ctx context.Context, held [][]float64, allowed float64) ([][]float64, error)
}

// Currents returns S·x for potentials of all vertices, which it trusts only at the terminals, and a bound on the
// 1-norm of its error.
func (s *Schur) Currents(x []float64) (currents []float64, off float64) {
	type sum struct{ current, sizes, terms float64 }
	sums := make([]sum, len(x))
	s.Graph.Each(func(_, u, v int32, w float64) {
		flow, a, b := w*(x[u]-x[v]), &sums[u], &sums[v]
		*a = sum{a.current + flow, a.sizes + math.Abs(flow), a.terms + 1}
		*b = sum{b.current - flow, b.sizes + math.Abs(flow), b.terms + 1}
	})
	currents = make([]float64, s.Terminals)
	for v, at := range sums {
		if off += cholesky.Roundoff*(at.terms+2)*at.sizes + at.terms*math.SmallestNonzeroFloat64; v < s.Terminals {
			currents[v] = at.current
		} else {
			off += math.Abs(at.current)
		}
	}
	return currents, off * (1 + 2*cholesky.Roundoff*float64(len(x)))
}

// multiply sets y to S·x. It returns for each vector a bound on the error that the factor's Reduce will pass on.
func (s *Schur) multiply(ctx context.Context, y, x kernel.Block, r *cholesky.Rounding, width float64) (errs kernel.Vec, err error) {
	held := make([][]float64, kernel.Width)
	for k := range held {
		for v := range x {
			held[k] = append(held[k], x[v][k])
		}
	}
	extended, err := s.Extend(ctx, held, strayPerStep*min(1, width)/r.Stray(1, 0))
	if err != nil {
		return errs, err
	}
	par.Do(kernel.Width, func(k int) {
		for v := range x {
			extended[k][v] = x[v][k]
		}
		currents, off := s.Currents(extended[k])
		total := 0.0
		for v, current := range currents {
			y[v][k], total = current, total+math.Abs(current)
		}
		errs[k] = r.Stray(off, total)
	})
	return errs, nil
}
