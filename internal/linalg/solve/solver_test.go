package solve

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/specsparse/specsparse/generate"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/linalg/cholesky"
	"github.com/specsparse/specsparse/internal/testkit"
	"github.com/specsparse/specsparse/wgraph"
)

func weighted(g *wgraph.Graph, spread float64) *wgraph.Graph {
	return testkit.Must(generate.LogUniform(g, 1/spread, spread, 1))
}

// systems returns random potentials, and the currents that they drive.
func systems(g *wgraph.Graph, count int) (potentials, currents [][]float64) {
	random := rand.New(rand.NewPCG(1, 1))
	for range count {
		x, b := make([]float64, g.NumVertices()), make([]float64, g.NumVertices())
		for v := range x {
			x[v] = random.NormFloat64()
		}
		for _, e := range g.Edges() {
			b[e.U] += e.Weight * (x[e.U] - x[e.V])
			b[e.V] -= e.Weight * (x[e.U] - x[e.V])
		}
		potentials, currents = append(potentials, x), append(currents, b)
	}
	return potentials, currents
}

// The solver falls back silently, so only this test shows that everyday graphs take multigrid.
func TestEverydayGraphsTakeFewSteps(t *testing.T) {
	grid, expander := testkit.Must(generate.Grid(100, 100)), testkit.Must(generate.GNP(3000, 0.015, 1))
	pieces := slices.Repeat([]*wgraph.Graph{testkit.Must(generate.Complete(4)), testkit.Must(generate.Complete(1))}, 200)
	for name, c := range map[string]struct {
		g            *wgraph.Graph
		steps, count int
		choice       int
	}{
		"grid":              {grid, 28, 1, multigridCycle},
		"weighted grid":     {weighted(grid, 100), 28, 4, multigridCycle},
		"geometric":         {testkit.Must(generate.GeometricEdges(4000, 3, 50_000, 1)), 20, 1, multigridCycle},
		"expander":          {expander, 15, 4, degreesAlone},
		"weighted expander": {weighted(testkit.Must(generate.GNP(10_000, 0.0008, 1)), 1e3), 30, 1, multigridCycle},
		"many components":   {testkit.Joined(append(pieces, grid)), 28, 1, multigridCycle},
	} {
		s := testkit.Must(New(t.Context(), (*csr.Graph)(c.g), Options{Steps: c.steps})).newSession()
		want, currents := systems(c.g, c.count)
		require.NoError(t, s.solve(t.Context(), currents, 1e-8, 1e-6, func(k int, x []float64, _, _ float64) error {
			var wrong, energy float64
			for _, e := range c.g.Edges() {
				drop := want[k][e.U] - want[k][e.V]
				wrong, energy = wrong+e.Weight*math.Pow(x[e.U]-x[e.V]-drop, 2), energy+e.Weight*drop*drop
			}
			require.Less(t, math.Sqrt(wrong/energy), 3e-8, name)
			return nil
		}))
		require.Equal(t, c.choice, s.choice, name)
	}
}

// passesOnly hides that a graph is in memory.
type passesOnly struct{ edges.Source }

func TestEstimateByEveryRoute(t *testing.T) {
	g := weighted(testkit.Must(generate.Grid(32, 32)), 3)
	src, want := edges.ForPasses((*csr.Graph)(g)), testkit.Resistance(t, g)
	good := testkit.Must(cholesky.New(t.Context(), (*csr.Graph)(g), tolerable, 1))
	bad := testkit.Must(cholesky.New(t.Context(), (*csr.Graph)(weighted(g, 1e6)), tolerable, 1))
	for name, c := range map[string]struct {
		src    edges.Source
		factor *cholesky.Factor
		width  int // tells multigrid from a factor
		stalls bool
	}{
		"in memory":               {src, nil, 16, false},
		"by passes":               {passesOnly{src}, nil, 8, false},
		"a factor at hand":        {src, good, 8, false},
		"a bad factor, in memory": {src, bad, 16, true},
		"a bad factor, by passes": {passesOnly{src}, bad, 8, true},
	} {
		const projections, steps = 128, 500
		passes := 0
		r, err := Estimate(t.Context(), c.src, projections, Options{Factor: c.factor, Steps: steps, OnStep: func() { passes++ }})
		require.NoError(t, err, name)
		require.Equal(t, c.width, r.projections[0].vectors, name)
		require.Equal(t, c.stalls, passes > steps, name)
		require.Less(t, passes, 2*steps, "%s: what has stalled is not tried again", name)
		sum, squares, estimates := 0.0, 0.0, r.Runs()
		require.NoError(t, src.Scan(t.Context(), 0, func(b *edges.Block) {
			for _, run := range b.Runs {
				for i, got := range estimates(b, run) {
					off := got/want(int(run.Tail), int(b.Heads[int(run.Lo)+i])) - 1
					sum, squares = sum+off, squares+off*off
				}
			}
		}))
		require.InDelta(t, 0, sum/float64(g.NumEdges()), 0.01, name)
		require.InDelta(t, 0, math.Sqrt(squares/float64(g.NumEdges())), math.Sqrt(2.0/projections), name)
	}
	_, err := Estimate(t.Context(), src, 8, Options{Steps: 1})
	require.ErrorAs(t, err, new(*ConvergenceError))
}

func TestOtherWeightsAreNotTheStoredGraph(t *testing.T) {
	g := (*csr.Graph)(testkit.Must(generate.Complete(3)))
	adopting, weights := edges.Reweighable(g), []float64{1, 2, 3}
	adopting.Adopt(weights)
	require.Nil(t, edges.Stored(adopting))
	require.Nil(t, edges.Stored(edges.InMemory(g).WithWeights(weights)))
}

// float32 cannot add up the currents of so many held vertices, and need not.
func TestManyHeldVerticesStayWithMultigrid(t *testing.T) {
	g := testkit.Spread(testkit.Must(generate.Grid(150, 150)), 4)
	for _, count := range []int{20, 5000} {
		held, potentials := testkit.Must(edges.Distinct("", testkit.Some(g, count), g.NumVertices())), make([]float64, count)
		for i := range potentials {
			potentials[i] = float64(i % 2)
		}
		h := testkit.Must(NewHeld(t.Context(), (*csr.Graph)(g), held, Options{Tolerance: 1e-4}))
		x := testkit.Must(h.Extend(t.Context(), [][]float64{potentials}, 1e-7))[0]
		require.Less(t, h.series.choice, ownFactor)
		left := make([]float64, len(x))
		residualOf(left, h.g, x, nil)
		for _, v := range held {
			left[v] = 0
		}
		require.Less(t, floats.Norm(left, 1), 1e-7)
	}
}
