package report

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/specsparse/specsparse/generate"
	"github.com/specsparse/specsparse/internal/testkit"
	"github.com/specsparse/specsparse/laplacian"
	"github.com/specsparse/specsparse/wgraph"
)

func spectrumOf(t *testing.T, g, h *wgraph.Graph) *spectrum {
	return testkit.Must(newSpectrum(t.Context(), testkit.Must(newPair(&Input{G: g, H: h})), 1))
}

func eigenvalues(t *testing.T, g *wgraph.Graph) []float64 {
	var eigen mat.EigenSym
	require.True(t, eigen.Factorize(laplacian.Dense(g), false))
	return eigen.Values(nil)
}

func TestEigenvaluesMatchADenseSolve(t *testing.T) {
	zoo := testkit.Zoo()
	small, triangle, none := zoo["small"], zoo["triangle"], zoo["no edges"]
	pairs := [][2]*wgraph.Graph{{ // H splits one component and joins two others
		testkit.Joined([]*wgraph.Graph{small, triangle, none}),
		testkit.Joined([]*wgraph.Graph{small, none, none}, wgraph.Edge{U: 0, V: 45, Weight: 3}),
	}}
	for _, name := range []string{"one edge", "barbell", "many components"} {
		pairs = append(pairs, [2]*wgraph.Graph{zoo[name], shaken(zoo[name])})
	}
	for _, p := range pairs {
		s := spectrumOf(t, p[0], p[1])
		_, zeros := p[0].Components()
		require.True(t, s.exact)
		assert.InDeltaSlice(t, eigenvalues(t, p[0])[zeros:], s.g, 1e-9)
		assert.InDeltaSlice(t, eigenvalues(t, p[1])[zeros:], s.h, 1e-9)
	}
}

func TestWhatRoundingHidesIsLeftOut(t *testing.T) {
	clique := testkit.Must(generate.Complete(5))
	g := testkit.Joined([]*wgraph.Graph{clique, clique}, wgraph.Edge{U: 0, V: 5, Weight: 1e-100})
	s := spectrumOf(t, g, g)
	assert.Equal(t, 1, s.unresolved)
	assert.InDeltaSlice(t, []float64{5, 5, 5, 5, 5, 5, 5, 5}, s.g, 1e-12)
}

func TestRitzValuesInterlaceAndStayInTheBand(t *testing.T) {
	g := testkit.Must(generate.GeometricEdges(denseLimit+5, 2, 15_000, 1))
	h := shaken(g)
	s := spectrumOf(t, g, h)
	require.False(t, s.exact)
	require.Len(t, s.g, 80)
	for i, graph := range []*wgraph.Graph{g, h} {
		ritz, all := [][]float64{s.g, s.h}[i], eigenvalues(t, graph)[1:]
		for k, value := range ritz {
			assert.True(t, all[k]-1e-9 <= value && value <= all[len(all)-len(ritz)+k]+1e-9, "rank %d", k)
		}
		assert.InEpsilon(t, all[0], ritz[0], 0.02)
		assert.InEpsilon(t, all[len(all)-1], ritz[len(ritz)-1], 0.25)
	}
	low, high := testkit.Extremes(t, g, h)
	for k := range s.g {
		assert.True(t, low <= s.ratio(k) && s.ratio(k) <= high)
	}
	s = spectrumOf(t, g, testkit.Scaled(g, 1.25))
	for k := range s.g {
		assert.InDelta(t, 1.25, s.ratio(k), 1e-9)
	}
}

func TestASelectionKeepsTheExtremes(t *testing.T) {
	s := &spectrum{}
	for k := range 10 * maxDots {
		s.g, s.h = append(s.g, 1), append(s.h, 1+0.1*math.Sin(float64(k)))
	}
	s.h[1234], s.h[4321] = 0.5, 1.5
	assert.LessOrEqual(t, len(s.shown()), maxDots)
	assert.Subset(t, s.shown(), []int{1234, 4321})
}
