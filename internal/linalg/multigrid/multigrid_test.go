package multigrid

import (
	"errors"
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/generate"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/sys/rng"
	"github.com/specsparse/specsparse/internal/testkit"
	"github.com/specsparse/specsparse/wgraph"
)

func network(g *wgraph.Graph) *Network { return New((*csr.Graph)(g), false) }

func always() bool { return true }

func weighted(g *wgraph.Graph, spread float64) *wgraph.Graph {
	return testkit.Must(generate.LogUniform(g, 1/spread, spread, 1))
}

// In the norm of the degrees, the current through such a bridge is too small to see.
func TestProjectionsSeeABridgeToAClique(t *testing.T) {
	parts := []*wgraph.Graph{testkit.Must(generate.GNP(2000, 0.04, 1)), testkit.Must(generate.Complete(60))}
	for _, w := range []float64{1, 1e-3} {
		n := network(testkit.Joined(parts, wgraph.Edge{U: 7, V: 2030, Weight: w}))
		require.True(t, n.expander)
		squares, s := []float64{0}, n.NewSession(false, always)
		for i := range rng.Key(2) {
			p, err := s.Project(t.Context(), 0.05, i)
			if errors.Is(err, ErrStalled) { // as good as a right answer, unlike a wrong one
				p, err = n.NewSession(true, always).Project(t.Context(), 0.05, i)
			}
			require.NoError(t, err)
			p.Distances()(squares, 7, []int32{2030})
		}
		require.InEpsilon(t, 1/w, squares[0]/(2*Width), 0.1)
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
		currents := make([]float64, g.NumVertices())
		currents[0], currents[2000] = 1, -1
		results := func() any {
			n, squares, x := network(g), make([]float64, g.NumVertices()), make([]float64, g.NumVertices())
			require.Greater(t, len(n.fine.chunks), 2)
			testkit.Must(n.NewSession(true, always).Project(t.Context(), 1, 1)).Distances()(squares, 0, csr.Identity(g.NumVertices()))
			for _, cycles := range []bool{false, true} {
				s := n.NewSession(cycles, always)
				s.Load([][]float64{currents}, []float64{math.Sqrt2})
				require.NoError(t, s.Correct(t.Context(), [][]float64{x}, []float64{1e3}))
			}
			return append(x, squares...)
		}
		testkit.SameAtAnyThreadCount(t, results)
		want := results()
		single, block = portableSingle, portableBlock
		got := results()
		single, block = fastest()
		require.Equal(t, want, got)
	}
}
