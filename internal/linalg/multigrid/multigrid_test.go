package multigrid

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/generate"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/testkit"
	"github.com/specsparse/specsparse/wgraph"
)

func network(g *wgraph.Graph) *Network { return New((*csr.Graph)(g)) }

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

func solveAll(t *testing.T, s *Session, currents [][]float64) [][]float64 {
	xs, _, err := s.Solve(t.Context(), currents, 1e-8, 1e-6, func([]float64) {})
	require.NoError(t, err)
	return xs
}

// The solver falls back silently, so only this test shows that everyday graphs take the quick route.
func TestEverydayGraphsTakeFewSteps(t *testing.T) {
	grid, expander := testkit.Must(generate.Grid(100, 100)), testkit.Must(generate.GNP(3000, 0.015, 1))
	pieces := slices.Repeat([]*wgraph.Graph{testkit.Must(generate.Complete(4)), testkit.Must(generate.Complete(1))}, 200)
	for name, c := range map[string]struct {
		g            *wgraph.Graph
		steps, count int
		degrees      bool
	}{
		"grid":              {grid, 28, 1, false},
		"weighted grid":     {weighted(grid, 100), 28, 4, false},
		"geometric":         {testkit.Must(generate.GeometricEdges(4000, 3, 50_000, 1)), 20, 1, false},
		"expander":          {expander, 15, 4, true},
		"weighted expander": {weighted(testkit.Must(generate.GNP(10_000, 0.0008, 1)), 1e3), 30, 1, false},
		"many components":   {testkit.Joined(append(pieces, grid)), 28, 1, false},
	} {
		s := NewSession(network(c.g), c.steps, nil)
		want, currents := systems(c.g, c.count)
		for k, x := range solveAll(t, s, currents) {
			var wrong, energy float64
			for _, e := range c.g.Edges() {
				drop := want[k][e.U] - want[k][e.V]
				wrong, energy = wrong+e.Weight*math.Pow(x[e.U]-x[e.V]-drop, 2), energy+e.Weight*drop*drop
			}
			require.Less(t, math.Sqrt(wrong/energy), 3e-8, name)
		}
		require.Equal(t, c.degrees, s.expander && !s.deep, name)
	}
}

// In the norm of the degrees, the current through such a bridge is too small to see.
func TestProjectionsSeeABridgeToAClique(t *testing.T) {
	parts := []*wgraph.Graph{testkit.Must(generate.GNP(2000, 0.04, 1)), testkit.Must(generate.Complete(60))}
	for _, w := range []float64{1, 1e-3} {
		n := network(testkit.Joined(parts, wgraph.Edge{U: 7, V: 2030, Weight: w}))
		require.True(t, n.expander)
		squares := []float64{0}
		require.NoError(t, NewSession(n, 100, nil).Project(t.Context(), 2, 0.05, 1, func(p Projection) {
			p.AddPairs(squares, []csr.Edge{{U: 7, V: 2030}})
		}))
		require.InEpsilon(t, 1/w, squares[0]*n.Unit()/(2*Width), 0.1)
	}
}

func TestUnsuitableGraphsAreDeclined(t *testing.T) {
	clique := testkit.Must(generate.Complete(20))
	require.Nil(t, network(testkit.Must(generate.Grid(1, 100))))
	require.Nil(t, network(testkit.Joined([]*wgraph.Graph{clique, clique}, wgraph.Edge{U: 0, V: 20, Weight: 1e-12})))
	require.Nil(t, network(testkit.Must(generate.Grid(2, 100))))
	require.Nil(t, network(weighted(testkit.Must(generate.Complete(250)), 1e10)))
	require.Nil(t, network(new(wgraph.Graph)))
}

func TestSameBitsFromAllKernelsAndThreadCounts(t *testing.T) {
	plain := testkit.Must(generate.GeometricEdges(2001, 3, 32_000, 1))
	for _, g := range []*wgraph.Graph{plain, weighted(plain, 10)} {
		_, currents := systems(g, 1)
		results := func() any {
			s, squares := NewSession(network(g), 100, nil), make([]float64, g.NumEdges())
			require.Greater(t, len(s.fine.chunks), 2)
			s.expander = !g.Weighted() // to begin with the degrees
			require.NoError(t, s.Project(t.Context(), 1, 1, 1, func(p Projection) { p.AddEdges(squares) }))
			return append(solveAll(t, s, currents), squares)
		}
		testkit.SameAtAnyThreadCount(t, results)
		want := results()
		single, block = portableSingle, portableBlock
		got := results()
		single, block = fastest()
		require.Equal(t, want, got)
	}
}
