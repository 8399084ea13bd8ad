package spanner

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	ref "github.com/specsparse/specsparse/internal/graph/shortest/shortesttest"
	"github.com/specsparse/specsparse/wgraph"
)

// rival returns a graph to compare with g, and says if it is certain to be a subgraph.
func rival(t *testing.T, g *wgraph.Graph, seed uint64) (h *wgraph.Graph, sub bool) {
	r, edges := rand.New(rand.NewPCG(seed, 2)), edgesOf(g)
	switch r.IntN(5) {
	case 0:
		return subgraph(t, Greedy, g, 1+4*r.Float64(), 0), true
	case 1:
		return must(g.Subgraph(must(RandomGreedy(t.Context(), g, 3, seed)))), true
	case 2:
		return ref.Graph(t, g.NumVertices(), ^seed), false
	case 3:
		scale := []float64{0, 0.5, 1, 3}[r.IntN(4)]
		for i := range edges {
			edges[i].Weight *= scale
		}
	case 4:
		if len(edges) > 0 {
			edges[r.IntN(len(edges))].Weight *= 2 * r.Float64()
		}
	}
	return ref.New(t, g.NumVertices(), edges), false
}

func TestStretchMatchesAllPairs(t *testing.T) {
	for seed := range uint64(2000) {
		g := ref.Graph(t, int(seed%37), seed)
		h, sub := rival(t, g, seed)
		dg, dh := ref.Distances(g), ref.Distances(h)
		worst, shortens := -1.0, false
		for u := range dg {
			for v, d := range dg[u] {
				if ratio := dh[u][v] / d; !math.IsInf(d, 1) && ratio > worst {
					worst = ratio
				}
				shortens = shortens || dh[u][v]*(1+roundingSlack) < d
			}
		}
		got := must(Stretch(t.Context(), g, h))
		require.Equal(t, shortens, got.Shortens, "seed %d", seed)
		require.True(t, !(sub && !got.Subgraph) && !(shortens && got.Subgraph), "seed %d", seed)
		if worst < 0 {
			require.Equal(t, StretchReport{1, -1, -1, 0, 0, got.Subgraph, shortens}, got, "seed %d", seed)
		} else if !ref.Same(got.Stretch, worst) || !ref.Same(got.DistanceH/math.Abs(got.DistanceG), worst) ||
			!ref.Same(got.DistanceG, dg[got.U][got.V]) || !ref.Same(got.DistanceH, dh[got.U][got.V]) {
			t.Fatalf("seed %d: got %+v, want stretch %g", seed, got, worst)
		}
	}
}

func TestStretchRefuses(t *testing.T) {
	var bad *wgraph.ArgumentError
	_, err := Stretch(t.Context(), ref.New(t, 2, nil), ref.New(t, 3, nil))
	require.ErrorAs(t, err, &bad)
	huge := ref.New(t, 2, []wgraph.Edge{{U: 0, V: 1, Weight: math.MaxFloat64}})
	_, err = Stretch(t.Context(), huge, huge)
	require.ErrorAs(t, err, &bad)
}
