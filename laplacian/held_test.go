package laplacian_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/specsparse/specsparse/generate"
	"github.com/specsparse/specsparse/internal/testkit"
	"github.com/specsparse/specsparse/laplacian"
	"github.com/specsparse/specsparse/wgraph"
)

func noise(n int, seed uint64) []float64 {
	random, x := rand.New(rand.NewPCG(seed, 1)), make([]float64, n)
	for v := range x {
		x[v] = random.NormFloat64()
	}
	return x
}

func TestHeldAndGroundedPotentialsMatchADenseSolve(t *testing.T) {
	for _, side := range []int{8, 33} { // by a factor, and by multigrid
		g := testkit.Spread(testkit.Must(generate.Grid(side, side)), 3)
		n, held := g.NumVertices(), testkit.Some(g, 7)
		ground, currents, potentials := make([]float64, n), noise(n, 1), noise(len(held), 2)
		ground[5], ground[n-1] = 0.5, 30

		system, b := mat.DenseCopyOf(laplacian.Dense(g)), mat.NewVecDense(n, noise(n, 1))
		for v, w := range ground {
			system.Set(v, v, system.At(v, v)+w)
		}
		require.InDeltaSlice(t, ground, testkit.Must(laplacian.GroundOf(system)), 1e-12)
		for i, v := range held {
			clear(system.RawRowView(v))
			system.Set(v, v, 1)
			b.SetVec(v, potentials[i])
		}
		require.NoError(t, b.SolveVec(system, b))

		s := testkit.Must(laplacian.NewSolver(t.Context(), g, &laplacian.SolverOptions{Boundary: &laplacian.Boundary{Held: held, Ground: ground}}))
		x := testkit.Must(s.SolveHeld(t.Context(), [][]float64{currents}, [][]float64{potentials}))[0]
		require.InDeltaSlice(t, b.RawVector().Data, x.Potentials, 1e-7)
		require.Less(t, x.Residual, 1e-8)
	}
}

func TestAPathInterpolatesWhateverItsEndsAdd(t *testing.T) {
	// The first edge is all but a short, and the common potential is far above the difference.
	g := testkit.Reweighted(testkit.Must(generate.Grid(1, 6)), func(id int, _ wgraph.Edge) float64 { return max(1, 1e14*float64(1-id)) })
	g = testkit.Joined([]*wgraph.Graph{g, testkit.Must(generate.Grid(1, 2))})
	s := testkit.Must(laplacian.NewSolver(t.Context(), g, &laplacian.SolverOptions{Boundary: &laplacian.Boundary{Held: []int{5, 0}}}))
	x := testkit.Must(s.SolveHeld(t.Context(), [][]float64{{7, 0, 0, 0, 0, 0, 3, 1}}, [][]float64{{1e6 + 4, 1e6}}))[0]
	require.InDeltaSlice(t, []float64{1e6, 1e6, 1e6 + 1, 1e6 + 2, 1e6 + 3, 1e6 + 4, 0.5, -0.5}, x.Potentials, 1e-8)
}

func TestBadHoldsAreRefused(t *testing.T) {
	g := testkit.Must(generate.Grid(1, 3))
	for _, b := range []laplacian.Boundary{{Held: []int{3}}, {Held: []int{1, 1}}, {Ground: []float64{1}}, {Ground: []float64{0, -1, 0}}, {Ground: []float64{0, math.NaN(), 0}}} {
		_, err := laplacian.NewSolver(t.Context(), g, &laplacian.SolverOptions{Boundary: &b})
		require.ErrorAs(t, err, new(*wgraph.ArgumentError))
	}
	s := testkit.Must(laplacian.NewSolver(t.Context(), g, &laplacian.SolverOptions{Boundary: &laplacian.Boundary{Held: []int{0}}}))
	_, err := s.SolveHeld(t.Context(), nil, [][]float64{{1, 2}})
	require.ErrorAs(t, err, new(*wgraph.ArgumentError))
	_, err = laplacian.GroundOf(mat.NewDense(2, 2, []float64{0.9, -1, -1, 1}))
	require.ErrorContains(t, err, "row 0")
	require.Nil(t, testkit.Must(laplacian.GroundOf(mat.NewDense(2, 2, []float64{0.333333, -1.0 / 3, -1.0 / 3, 0.333334}))))
}

func TestAPreconditionerIsSymmetricNearTheInverseAndAllocatesNothing(t *testing.T) {
	path := testkit.Spread(testkit.Must(generate.Grid(1, 30)), 4)
	g := testkit.Joined([]*wgraph.Graph{testkit.Spread(testkit.Must(generate.Grid(9, 9)), 2), path})
	n := g.NumVertices()
	for _, leak := range []float64{0, 2} {
		ground := make([]float64, n)
		ground[n-1] = leak
		p := testkit.Must(laplacian.NewPreconditioner(t.Context(), g, &laplacian.PreconditionerOptions{Ground: ground}))
		a, b, pa, pb := noise(n, 1), noise(n, 2), make([]float64, n), noise(n, 2)
		require.Zero(t, testing.AllocsPerRun(3, func() { _ = p.Apply(pa, a) }))
		require.NoError(t, p.Apply(pb, pb))
		require.InEpsilon(t, floats.Dot(b, pa), floats.Dot(a, pb), 1e-10)

		x := testkit.Must(testkit.Must(laplacian.NewSolver(t.Context(), g, &laplacian.SolverOptions{Boundary: &laplacian.Boundary{Ground: ground}})).Solve(t.Context(), a))
		require.InDeltaSlice(t, x[81:], pa[81:], 1e-6) // a path has an exact factor
		require.InEpsilon(t, floats.Dot(a[:81], x[:81]), floats.Dot(a[:81], pa[:81]), 0.5)
		require.Error(t, p.Apply(pa, a[1:]))
	}
}

func TestAllPairsOfSomeSitesAreExact(t *testing.T) {
	grid := testkit.Spread(testkit.Must(generate.Grid(18, 30)), 4)
	weak := testkit.Joined([]*wgraph.Graph{grid, grid}, wgraph.Edge{U: 0, V: 600, Weight: 1e-7})
	for _, count := range []int{28, 40} { // by solves, and by elimination
		sites := testkit.Some(weak, count)
		var pairs, places [][2]int
		for i, u := range sites {
			for j, v := range sites[:i] {
				pairs, places = append(pairs, [2]int{u, v}), append(places, [2]int{i, j})
			}
		}
		got, accuracy, err := laplacian.PairResistancesWithAccuracy(t.Context(), weak, pairs, nil)
		require.NoError(t, err)
		require.True(t, accuracy.Exact)
		small := testkit.Schur(weak, sites)
		for i, p := range places {
			require.InEpsilon(t, 1/testkit.Edges(testkit.Schur(small, p[:]))[0].Weight, got[i], 1e-8)
		}
	}
}

func TestABridgeIsExactAmongEstimates(t *testing.T) {
	grid := testkit.Must(generate.Grid(25, 25))
	g := testkit.Joined([]*wgraph.Graph{grid, grid, testkit.Must(generate.Grid(1, 3))}, wgraph.Edge{U: 7, V: 700, Weight: 4}, wgraph.Edge{U: 9, V: 1250, Weight: 1})
	got, accuracy, err := laplacian.ResistancesWithAccuracy(t.Context(), g, nil)
	require.NoError(t, err)
	require.False(t, accuracy.Exact)
	for id, e := range g.Edges() {
		require.Equal(t, e.Weight == 4 || e.V >= 1250, got[id] == 1/e.Weight, e)
	}
}
