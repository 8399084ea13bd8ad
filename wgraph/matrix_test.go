package wgraph_test

import (
	"math"
	"testing"

	"github.com/james-bowman/sparse"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/specsparse/specsparse/wgraph"
)

func TestEveryKindOfMatrixGivesTheSameGraph(t *testing.T) {
	want := mat.NewSymDense(4, []float64{0, 2, 0, 0, 2, 0, 5, 0, 0, 5, 0, 0, 0, 0, 0, 0})
	// The cell [0, 1] comes in parts, [2, 1] outweighs its mirror, and [0, 3] cancels.
	parts := sparse.NewCOO(4, 4, []int{0, 0, 1, 1, 2, 3, 0, 0}, []int{1, 1, 0, 2, 1, 3, 3, 3}, []float64{3, -1, 2, 4, 5, -9, 1, -1})
	keys := sparse.NewDOK(4, 4)
	keys.Set(1, 0, 2)
	keys.Set(1, 2, 5)
	for name, m := range map[string]mat.Matrix{
		"symmetric": want, "dense": mat.DenseCopyOf(want), "triangle": mat.NewTriDense(4, mat.Lower, mat.DenseCopyOf(want).RawMatrix().Data),
		"band": mat.NewSymBandDense(4, 1, []float64{7, 2, 7, 5, 7, 0, 7, 0}),
		"coo":  parts, "dok": keys, "transposed": keys.T(), "csr": keys.ToCSR(), "csc": keys.ToCSC(),
	} {
		g, err := wgraph.FromMatrix(m)
		require.NoError(t, err, name)
		assert.Equal(t, 2, g.NumEdges(), name)
		assert.True(t, mat.Equal(want, g.ToSymDense()) && mat.Equal(want, g.ToCSR()), name)
	}
}

func TestFromMatrixVisitsOnlyWhatIsStored(t *testing.T) {
	const n = 1 << 20 // too many cells to visit
	keys := sparse.NewDOK(n, n)
	keys.Set(n-1, 3, 2)
	for m, total := range map[mat.Matrix]float64{keys.T(): 2, mat.NewDiagDense(n, nil): 0} {
		g, err := wgraph.FromMatrix(m)
		require.NoError(t, err)
		assert.Equal(t, total, g.TotalWeight())
	}
}

func TestFromMatrixRefuses(t *testing.T) {
	for _, m := range []mat.Matrix{nil, mat.NewDense(2, 3, nil)} {
		_, err := wgraph.FromMatrix(m)
		assert.ErrorAs(t, err, new(*wgraph.ArgumentError))
	}
	for _, w := range []float64{-1, math.NaN(), math.Inf(1)} {
		_, err := wgraph.FromMatrix(mat.NewDense(2, 2, []float64{0, 1, w, 0}))
		assert.ErrorAs(t, err, new(*wgraph.EdgeError))
	}
}

func TestIndicesInTakesTheFirstOfParallelEdges(t *testing.T) {
	edges := []wgraph.Edge{{U: 1, V: 1}, {U: 2, V: 1}, {U: 1, V: 2}, {U: 0, V: 1}}
	g, err := wgraph.New(3, edges)
	require.NoError(t, err)
	assert.Equal(t, []int{3, 1}, g.IndicesIn(edges))
	assert.Equal(t, []int{-1, 1}, g.IndicesIn(edges[:3]))
}
