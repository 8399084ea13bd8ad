package laplacian

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/linalg/solve"
	"github.com/specsparse/specsparse/internal/sys/rng"
	"github.com/specsparse/specsparse/wgraph"
)

// grounded returns g with the ground as one more vertex, ready for numerical work.
func grounded(g *wgraph.Graph, ground []float64) (*csr.Graph, edges.Unit, error) {
	if g == nil {
		return nil, 0, &wgraph.ArgumentError{Name: "graph", Value: nil, Want: "a graph"}
	}
	n := g.NumVertices()
	if ground != nil {
		if err := checkVectors("a conductance to ground", [][]float64{ground}, n); err != nil {
			return nil, 0, err
		} else if v := slices.IndexFunc(ground, func(w float64) bool { return w < 0 }); v >= 0 {
			return nil, 0, &wgraph.ArgumentError{Name: "a conductance to ground", Value: ground[v], Want: "at least 0"}
		}
	}
	graphs, unit, err := edges.Conductances((*wgraph.Graph)(csr.Collect(n+1, true, func(fn func(u, v int32, w float64)) {
		(*csr.Graph)(g).Each(func(_, u, v int32, w float64) { fn(u, v, w) })
		for v, w := range ground {
			if w > 0 {
				fn(int32(v), int32(n), w)
			}
		}
	})))
	if err != nil {
		return nil, 0, err
	}
	return graphs[0], unit, nil
}

func newHeldSolver(ctx context.Context, g *wgraph.Graph, inner solve.Options, opts *SolverOptions) (*Solver, error) {
	whole, unit, err := grounded(g, opts.Boundary.Ground)
	if err != nil {
		return nil, err
	}
	s := &Solver{unit: unit, vertices: g.NumVertices(), holds: len(opts.Boundary.Held)}
	held, err := edges.Distinct("held vertex", opts.Boundary.Held, s.vertices)
	if err != nil {
		return nil, err
	}
	inner.Key = rng.New(opts.Seed, "solver")
	if s.held, err = solve.NewHeld(ctx, whole, append(held, int32(s.vertices)), inner); err != nil {
		return nil, err
	}
	return s, nil
}

// SolveHeld is [Solver.Solutions] with each system's potentials at the vertices of Boundary.Held, in that order.
// Without currents, which may be nil, every other vertex gets the weighted mean of its neighbours: that is harmonic
// interpolation. A residual is relative to the currents together with those that the held potentials drive into
// neighbours at 0.
func (s *Solver) SolveHeld(ctx context.Context, currents, potentials [][]float64) ([]Solution, error) {
	switch {
	case currents != nil && potentials != nil && len(currents) != len(potentials):
		return nil, &wgraph.ArgumentError{Name: "the number of vectors of potentials", Value: len(potentials), Want: "that of the currents"}
	case slices.ContainsFunc(potentials, func(x []float64) bool { return len(x) != s.holds }):
		return nil, &wgraph.ArgumentError{Name: "a vector of potentials", Value: "of another length", Want: "as long as Boundary.Held"}
	case s.held == nil:
		return s.Solutions(ctx, currents)
	}
	if err := cmp.Or(checkVectors("right-hand side", currents, s.vertices), checkVectors("a held potential", potentials, s.holds)); err != nil {
		return nil, err
	}
	solutions, err := publicSolutions(s.held.Solve(ctx, withGround(currents, s.unit), withGround(potentials, 0)))
	for i := range solutions {
		solutions[i].Potentials = solutions[i].Potentials[:s.vertices]
	}
	return solutions, err
}

// withGround returns the vectors in a unit, each with a last entry of 0.
func withGround(vectors [][]float64, unit edges.Unit) (longer [][]float64) {
	for _, x := range vectors {
		y := make([]float64, len(x)+1)
		for v, value := range x {
			y[v] = math.Ldexp(value, int(unit))
		}
		longer = append(longer, y)
	}
	return longer
}
