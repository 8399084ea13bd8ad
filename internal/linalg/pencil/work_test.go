package pencil

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/linalg/bounds"
	"github.com/specsparse/specsparse/internal/linalg/cholesky"
	"github.com/specsparse/specsparse/internal/linalg/passes"
	"github.com/specsparse/specsparse/internal/sys/rng"
)

// halves returns a pencil of two circulant graphs that are joined by one edge of the given weight, all in some
// unit. H has 1.5 times the first and 0.6 times the second, so those are the extremes.
func halves(t *testing.T, unit, bridge float64) *Pencil {
	const n = 6001 // so that float32 is quicker
	var graphs [2]*edges.TwoWay
	for i, scales := range [2][2]float64{{1, 1}, {1.5, 0.6}} {
		list := []csr.Edge{{U: 0, V: n, W: bridge * unit}}
		for u := range int32(2 * n) {
			for _, step := range []int32{1, 17, 290, 2311} {
				v := u/n*n + (u+step)%n
				list = append(list, csr.Edge{U: min(u, v), V: max(u, v), W: unit * scales[u/n]})
			}
		}
		graphs[i] = edges.ForPasses(csr.FromEdges(2*n, list)).(*edges.TwoWay)
	}
	factor, err := cholesky.Clustered(t.Context(), graphs[1], math.Inf(1), rng.Key(1))
	require.NoError(t, err)
	return &Pencil{G: graphs[0], H: graphs[1], Factor: factor, Space: new(passes.Multiplier)}
}

func TestBothPrecisionsFindTheExtremes(t *testing.T) {
	const steps, tolerance = 25, 0.005
	for _, unit := range []float64{1e-8, 1, 1e8} {
		p := halves(t, unit, 1)
		require.True(t, p.SuitsSingle(tolerance))
		x := p.Start(rng.Key(2))
		double, err := NewWork[float64](p, slices.Clone(x), extremesBlocks).extremes(t.Context(), steps, tolerance)
		require.NoError(t, err)
		single, err := p.Extremes(t.Context(), x, steps, tolerance)
		require.NoError(t, err)
		energies, err := p.Multiply(t.Context(), nil, nil, x, passes.Energies(x))
		require.NoError(t, err)
		for side, want := range map[int]float64{bounds.High: 1.5, bounds.Low: 0.6} {
			assert.InDelta(t, want, single[side].Ratio, tolerance)
			assert.InDelta(t, double[side].Ratio, single[side].Ratio, 1e-4)
			k := single[side].Column
			assert.InDelta(t, single[side].Ratio, energies[1][k]/energies[0][k], 1e-12, "the caller gets the vector")
		}
	}
}

func TestSinglePrecisionIsRefusedWhereItWouldBlur(t *testing.T) {
	assert.False(t, halves(t, 1, 1).SuitsSingle(1e-7), "a fine tolerance")
	assert.False(t, halves(t, 1, 1e-9).SuitsSingle(0.005), "a light bridge")
	assert.False(t, halves(t, 1e-40, 1).SuitsSingle(0.005), "tiny weights")
	assert.False(t, halves(t, 1e40, 1).SuitsSingle(0.005), "huge weights")
}

func TestAnEdgeBeyondSinglePrecisionIsFound(t *testing.T) {
	p := halves(t, 1, 1)
	p.G = halves(t, 1, 1e60).G
	found, err := p.Extremes(t.Context(), p.Start(rng.Key(2)), 3, 0.005)
	require.NoError(t, err)
	assert.Less(t, found[bounds.Low].Ratio, 1e-40)
}
