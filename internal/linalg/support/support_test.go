package support

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/generate"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/testkit"
	"github.com/specsparse/specsparse/wgraph"
)

func TestForestResistancesAreThoseOfTheTree(t *testing.T) {
	var list []wgraph.Edge
	for v := 1; v < 150; v++ {
		list = append(list, wgraph.Edge{U: max(0, v-1-v*v%5), V: v, Weight: float64(1 + v%7)})
	}
	tree := testkit.Must(wgraph.New(151, list))
	f, want := testkit.Must(newForest(t.Context(), edges.InMemory((*csr.Graph)(tree)))), testkit.Resistance(t, tree)
	for u := range 150 {
		for v := range u {
			require.InEpsilon(t, want(u, v), f.resistance(int32(u), int32(v)), 1e-9)
		}
	}
	require.Equal(t, math.Inf(1), f.resistance(3, 150))
}

func TestPrunedGraphsAreWithinTheirBounds(t *testing.T) {
	g := testkit.Must(generate.LogUniform(testkit.Must(generate.GridPower(20, 3, 3)), 1e-80, 1e80, 1))
	for _, budget := range []float64{0.5, 1e-4, 1e-14} {
		h, loss, err := Prune(t.Context(), (*csr.Graph)(g), budget)
		require.NoError(t, err)
		require.Less(t, h.M(), g.NumEdges()/2)
		require.True(t, 0 < loss && loss <= budget)
		require.True(t, testkit.Between(g, (*wgraph.Graph)(h), math.Nextafter(1-loss, 0), 1))

		other := testkit.Reweighted((*wgraph.Graph)(h), func(id int, e wgraph.Edge) float64 { return e.Weight * float64(2+id%3) })
		for _, pair := range [][2]*wgraph.Graph{{g, other}, {other, g}} {
			low, high, err := Bound(t.Context(), edges.InMemory((*csr.Graph)(pair[0])), (*csr.Graph)(pair[1]))
			require.NoError(t, err)
			require.True(t, testkit.Between(pair[0], pair[1], low, high))
			require.Less(t, high/low, 2*(1+2*loss)+1e-14)
		}
	}
}
