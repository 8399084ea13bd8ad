package laplacian_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/specsparse/specsparse/generate"
	"github.com/specsparse/specsparse/internal/testkit"
	"github.com/specsparse/specsparse/laplacian"
	"github.com/specsparse/specsparse/wgraph"
)

func TestMatrices(t *testing.T) {
	g := testkit.Must(wgraph.New(5, []wgraph.Edge{{U: 3, V: 0, Weight: 2}, {U: 1, V: 3, Weight: 0.5}, {U: 0, V: 1, Weight: 1}}))
	want := mat.NewDense(5, 5, []float64{
		3, -1, 0, -2, 0,
		-1, 1.5, 0, -0.5, 0,
		0, 0, 0, 0, 0,
		-2, -0.5, 0, 2.5, 0,
		0, 0, 0, 0, 0,
	})
	require.True(t, mat.Equal(want, laplacian.Dense(g)))
	require.True(t, mat.Equal(want, laplacian.Sparse(g)))
	raw := laplacian.Sparse(g).RawMatrix()
	for row := range 5 {
		require.True(t, slices.IsSorted(raw.Ind[raw.Indptr[row]:raw.Indptr[row+1]]))
	}
	x := mat.NewVecDense(5, []float64{1, -2, 7, 4, 0})
	require.Equal(t, mat.Inner(x, want, x), testkit.Must(laplacian.QuadraticForm(g, x.RawVector().Data)))
	_, err := laplacian.QuadraticForm(g, nil)
	require.ErrorAs(t, err, new(*wgraph.ArgumentError))
	require.True(t, laplacian.Dense(new(wgraph.Graph)).IsEmpty())
	require.Zero(t, laplacian.Sparse(new(wgraph.Graph)).NNZ())
}

func TestSolverRecoversAKnownSolution(t *testing.T) {
	graphs := testkit.Zoo()
	graphs["dense"] = testkit.Must(generate.GeometricEdges(600, 2, 50_000, 1))
	graphs["wild grid"] = testkit.Must(generate.LogUniform(testkit.Must(generate.Grid(60, 60)), 1e-6, 1e6, 1))
	random := rand.New(rand.NewPCG(1, 1))
	for name, g := range graphs {
		want, b := make([]float64, g.NumVertices()), make([]float64, g.NumVertices())
		for v := range want {
			want[v] = random.NormFloat64()
		}
		for _, e := range g.Edges() {
			b[e.U] += e.Weight * (want[e.U] - want[e.V])
			b[e.V] -= e.Weight * (want[e.U] - want[e.V])
		}
		solver := testkit.Must(laplacian.NewSolver(t.Context(), g, &laplacian.SolverOptions{MaxIterations: 80}))
		x, err := solver.Solve(t.Context(), b)
		require.NoError(t, err, name)
		energy, sum := testkit.Must(laplacian.QuadraticForm(g, want)), 0.0
		for v := range x {
			sum += x[v]
			x[v] -= want[v]
		}
		require.InDelta(t, 0, sum, 1e-8, name)
		require.LessOrEqual(t, testkit.Must(laplacian.QuadraticForm(g, x)), 1e-18*energy, name)
	}
}

func TestSolverSaysWhenItFails(t *testing.T) {
	for _, side := range []int{20, 40} { // with the factor alone, and after multigrid
		g := testkit.Must(generate.Grid(side, side))
		solver := testkit.Must(laplacian.NewSolver(t.Context(), g, &laplacian.SolverOptions{MaxIterations: 2}))
		b := make([]float64, side*side)
		b[0], b[399] = 1, -1
		_, err := solver.Solve(t.Context(), b)
		require.ErrorAs(t, err, new(*laplacian.ConvergenceError))
		ended, cancel := context.WithCancel(t.Context())
		cancel()
		_, err = solver.Solve(ended, b)
		require.ErrorIs(t, err, context.Canceled)
		b[5] = math.NaN()
		_, err = solver.Solve(t.Context(), b)
		require.ErrorAs(t, err, new(*wgraph.ArgumentError))
	}
}

// Behind the bridge, potentials are too large for float64 to tell the vertices of a clique apart.
func TestSolverNeverHidesAResidual(t *testing.T) {
	clique := testkit.Must(generate.Complete(20))
	for bridge, solvable := range map[float64]bool{1e-3: true, 1e-8: true, 1e-14: false, 1e-60: false} {
		g := testkit.Joined([]*wgraph.Graph{clique, clique}, wgraph.Edge{U: 19, V: 20, Weight: bridge})
		b := make([]float64, 40)
		b[0], b[39] = 1, -1
		x, err := testkit.Must(laplacian.NewSolver(t.Context(), g, nil)).Solve(t.Context(), b)
		require.InEpsilon(t, 1/bridge+0.2, x[0]-x[39], 1e-9)
		if residual := residual(g, x, b); solvable {
			require.NoError(t, err)
			require.Less(t, residual, 1e-6)
		} else {
			failure, ok := errors.AsType[*laplacian.ConvergenceError](err)
			require.True(t, ok)
			require.InEpsilon(t, residual, failure.Residual, 1e-6)
		}
	}
}

// residual returns |b − L·x| / |b|.
func residual(g *wgraph.Graph, x, b []float64) float64 {
	left := slices.Clone(b)
	for _, e := range g.Edges() {
		left[e.U] -= e.Weight * (x[e.U] - x[e.V])
		left[e.V] += e.Weight * (x[e.U] - x[e.V])
	}
	return floats.Norm(left, 2) / floats.Norm(b, 2)
}

func TestSolveMany(t *testing.T) {
	grid := testkit.Must(generate.Grid(36, 36))
	for name, c := range map[string]struct {
		g    *wgraph.Graph
		opts *laplacian.SolverOptions
	}{
		"multigrid":     {grid, nil},
		"heavy":         {testkit.Scaled(grid, 1e100), nil},
		"factor":        {testkit.Must(generate.Grid(1, 1500)), nil},
		"falling back":  {grid, &laplacian.SolverOptions{Tolerance: 1e-15}},
		"two and apart": {testkit.Joined([]*wgraph.Graph{grid, grid, testkit.Must(generate.Complete(1))}), nil},
	} {
		bs := make([][]float64, 18)
		for i := range bs {
			bs[i] = make([]float64, c.g.NumVertices())
			bs[i][0] += math.Pow10(20*i - 170)
			bs[i][70*i] -= math.Pow10(20*i - 170)
		}
		solver := testkit.Must(laplacian.NewSolver(t.Context(), c.g, c.opts))
		xs := testkit.Must(solver.SolveMany(t.Context(), bs))
		require.Len(t, xs, len(bs))
		require.Equal(t, bs[0], xs[0], "no current, no potentials")
		for i := 1; i < len(bs); i++ {
			require.Less(t, residual(c.g, xs[i], bs[i]), 1e-8, name)
			require.Less(t, math.Abs(floats.Sum(xs[i])), 1e-12*floats.Norm(xs[i], 1), name)
		}
		require.Empty(t, testkit.Must(solver.SolveMany(t.Context(), nil)))
		_, err := solver.SolveMany(t.Context(), [][]float64{bs[1], {1}})
		require.ErrorAs(t, err, new(*wgraph.ArgumentError))
	}
}

func TestSolutionsCarryTheirAccuracy(t *testing.T) {
	for _, side := range []int{10, 40} {
		g := testkit.Must(generate.Grid(side, side))
		n := side * side
		b, lopsided := make([]float64, n), make([]float64, n)
		b[0], b[n-1], lopsided[0], lopsided[1] = 3, -3, 3, -1
		got := testkit.Must(testkit.Must(laplacian.NewSolver(t.Context(), g, &laplacian.SolverOptions{Tolerance: 1e-3})).Solutions(t.Context(), [][]float64{b, lopsided, make([]float64, n)}))
		floats.AddConst(-2/float64(n), lopsided)
		require.InEpsilon(t, residual(g, got[0].Potentials, b), got[0].Residual, 1e-6)
		require.InEpsilon(t, residual(g, got[1].Potentials, lopsided), got[1].Residual, 1e-6)
		require.Equal(t, []float64{0, 0.5, 0, 0}, []float64{got[0].Imbalance, got[1].Imbalance, got[2].Imbalance, got[2].Residual})

		floats.Scale(1e-300, b)
		got, err := testkit.Must(laplacian.NewSolver(t.Context(), testkit.Scaled(g, 1e100), nil)).Solutions(t.Context(), [][]float64{b})
		require.ErrorContains(t, err, "too small for float64")
		require.InDelta(t, 1, got[0].Residual, 1e-12, "the potentials vanish")
	}
}
