package fit

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/graph/sample"
	"github.com/specsparse/specsparse/internal/linalg/kernel"
	"github.com/specsparse/specsparse/internal/linalg/passes"
	"github.com/specsparse/specsparse/internal/linalg/solve"
)

// mendProjections is enough, because only the part of a resistance that is not local is estimated.
const mendProjections = 16

// mendSteps is many times what a solve takes with a factor that suits the graph.
const mendSteps = 200

// quickElimination is the most edges that a full factor takes about a second for.
const quickElimination = 1 << 19

// mendIfGross changes the sampler where t has gross outliers, and reports whether it has.
func (f *fitter) mendIfGross(ctx context.Context, t *trial, goal, c float64) (bool, error) {
	if !t.isGross(goal) {
		return false, nil
	}
	f.turnTo(t, "mending")
	// Thin cuts are what a clustered factor sees worst. A large sample gives it a second chance.
	if t.factor.Clustered() && (f.mends > 1 || len(t.Edges) < quickElimination) {
		if err := f.eliminate(ctx, t); err != nil {
			return false, err
		}
	}
	f.mends, f.cautious = f.mends+1, true
	s, scored := f.sampler.(*scored)
	if !scored || s.mended {
		return f.pin(ctx, t, c)
	}
	// Resistances raise the scores that are too low.
	resistances, err := solve.Estimate(ctx, f.Source, mendProjections, solve.Options{
		Factor: f.pair.Factor, Degrees: f.Survey.Degrees, Steps: mendSteps, OnStep: f.pair.OnStep, Key: f.Key.Sub(keyMend),
	})
	if errors.As(err, new(*solve.ConvergenceError)) {
		return f.pin(ctx, t, c)
	} else if err != nil {
		return false, err
	}
	s.scores, s.pool, s.mended, f.factored = s.scores.Raised(resistances.Runs), nil, true, 0
	return true, nil
}

// pin looks for edges that the scores have badly underrated, and makes them part of every further
// sample. It reports whether it found any that were not certain in t already.
//
// An edge's share of the energy of any vector is at most its leverage. The vectors tried are those
// at which t fails, so a thin cut that was missed shows up as a few edges with a large share.
func (f *fitter) pin(ctx context.Context, t *trial, c float64) (bool, error) {
	x := f.pair.Scratch(1)[0]
	energies, err := f.pair.Multiply(ctx, nil, nil, t.x, passes.Energies(t.x))
	if err != nil {
		return false, err
	}
	var scale kernel.Vec
	for k, energy := range energies[0] {
		if energy > 0 {
			scale[k] = 1 / math.Sqrt(energy*kernel.Width/2)
		}
	}
	kernel.Combine(x, scale, t.x, kernel.Vec{}, t.x)

	// The shares on one side add up to 1, so this takes at most 4c edges for each.
	threshold := 1 / (4 * c)
	found := make([][]csr.Edge, f.Source.Lanes())
	err = f.pair.Factor.EachDistance(ctx, f.Source, x, func(lane int, e csr.Edge, squares [2]float64) {
		if e.W*edges.Larger(squares[0], squares[1]) >= threshold {
			found[lane] = append(found[lane], e)
		}
	})
	fresh := slices.DeleteFunc(slices.Concat(found...), func(e csr.Edge) bool {
		i, kept := slices.BinarySearchFunc(t.Edges, e, sample.ByEnds)
		return kept && t.Chance[i] == 1
	})
	if len(fresh) > 0 {
		f.pinned, f.factored = append(f.pinned, fresh...), 0
	}
	return len(fresh) > 0, err
}
