package eigen_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/specsparse/specsparse/generate"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/linalg/eigen"
	"github.com/specsparse/specsparse/internal/testkit"
	"github.com/specsparse/specsparse/laplacian"
	"github.com/specsparse/specsparse/wgraph"
)

const denseLimit = 220

func spectrumOf(t *testing.T, g, h *wgraph.Graph) *eigen.Spectra {
	graphs, unit, err := edges.Conductances(g, h)
	require.NoError(t, err)
	require.Zero(t, unit)
	return testkit.Must(eigen.Compare(t.Context(), graphs[0], graphs[1], denseLimit, 1))
}

func eigenvalues(t *testing.T, g *wgraph.Graph) []float64 {
	var dense mat.EigenSym
	require.True(t, dense.Factorize(laplacian.Dense(g), false))
	return dense.Values(nil)
}

func TestEigenvaluesMatchADenseSolve(t *testing.T) {
	zoo := testkit.Zoo()
	small, triangle, none := zoo["small"], zoo["triangle"], zoo["no edges"]
	pairs := [][2]*wgraph.Graph{{ // H splits one component and joins two others
		testkit.Joined([]*wgraph.Graph{small, triangle, none}),
		testkit.Joined([]*wgraph.Graph{small, none, none}, wgraph.Edge{U: 0, V: 45, Weight: 3}),
	}}
	for _, name := range []string{"one edge", "barbell", "many components"} {
		pairs = append(pairs, [2]*wgraph.Graph{zoo[name], testkit.Shaken(zoo[name])})
	}
	for _, p := range pairs {
		s := spectrumOf(t, p[0], p[1])
		_, zeros := p[0].Components()
		require.True(t, s.Exact)
		assert.InDeltaSlice(t, eigenvalues(t, p[0])[zeros:], s.G, 1e-9)
		assert.InDeltaSlice(t, eigenvalues(t, p[1])[zeros:], s.H, 1e-9)
	}
}

func TestWhatRoundingHidesIsLeftOut(t *testing.T) {
	clique := testkit.Must(generate.Complete(5))
	g := testkit.Joined([]*wgraph.Graph{clique, clique}, wgraph.Edge{U: 0, V: 5, Weight: 1e-100})
	s := spectrumOf(t, g, g)
	assert.Equal(t, 1, s.Unresolved)
	assert.InDeltaSlice(t, []float64{5, 5, 5, 5, 5, 5, 5, 5}, s.G, 1e-12)
}

func TestRitzValuesInterlaceAndStayInTheBand(t *testing.T) {
	g := testkit.Must(generate.GeometricEdges(denseLimit+5, 2, 3000, 1))
	h := testkit.Shaken(g)
	s := spectrumOf(t, g, h)
	require.False(t, s.Exact)
	require.Len(t, s.G, 80)
	for i, graph := range []*wgraph.Graph{g, h} {
		ritz, all := [][]float64{s.G, s.H}[i], eigenvalues(t, graph)[1:]
		for k, value := range ritz {
			assert.True(t, all[k]-1e-9 <= value && value <= all[len(all)-len(ritz)+k]+1e-9, "rank %d", k)
		}
		assert.InEpsilon(t, all[0], ritz[0], 0.02)
		assert.InEpsilon(t, all[len(all)-1], ritz[len(ritz)-1], 0.25)
	}
	low, high := testkit.Extremes(t, g, h)
	for k := range s.G {
		assert.True(t, low <= s.H[k]/s.G[k] && s.H[k]/s.G[k] <= high)
	}
	s = spectrumOf(t, g, testkit.Scaled(g, 1.25))
	for k := range s.G {
		assert.InDelta(t, 1.25, s.H[k]/s.G[k], 1e-9)
	}
}
