package spectral_test

import (
	"cmp"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/generate"
	"github.com/specsparse/specsparse/internal/testkit"
	"github.com/specsparse/specsparse/spectral"
	"github.com/specsparse/specsparse/wgraph"
)

// narrowKernel joins all points of a strip, by weights that span over a hundred orders of magnitude.
func narrowKernel(n int) *wgraph.Graph {
	random := rand.New(rand.NewPCG(1, 1))
	across := make([]float64, n)
	var list []wgraph.Edge
	for v := range across {
		across[v] = 4 * random.Float64()
		for u := max(0, v-16); u < v; u++ {
			d := math.Hypot(float64(v-u), across[v]-across[u])
			list = append(list, wgraph.Edge{U: u, V: v, Weight: math.Exp(-d * d)})
		}
	}
	return testkit.Must(wgraph.New(n, list))
}

func TestFaintEdgesGoAtAnyEpsilon(t *testing.T) {
	for _, n := range []int{60, 230} {
		g := narrowKernel(n)
		for _, opts := range []spectral.Options{{Epsilon: 0.3}, {Epsilon: 1e-3}, {Epsilon: 1e-6}, {Epsilon: 1e-13}, {Edges: 6 * n}, {Edges: 12 * n}} {
			r := sparsify(t, g, opts)
			require.True(t, testkit.Between(g, r.Graph, r.Bounds.LambdaMin, r.Bounds.LambdaMax), "%+v", opts)
			require.LessOrEqual(t, r.Bounds.Epsilon, cmp.Or(opts.Epsilon, 1e-6), "%+v", opts)
			require.Less(t, r.Graph.NumEdges(), 8*n, "%+v", opts)
			require.Empty(t, r.Warnings)
		}
	}
}

func TestAWeakBoundComesWithAWarning(t *testing.T) {
	g := testkit.Must(generate.Complete(220))
	r := sparsify(t, g, spectral.Options{Method: spectral.Robust, Edges: 230})
	require.Greater(t, r.Bounds.LambdaMin, 0.0)
	require.Len(t, r.Warnings, 1)
	require.Contains(t, r.Warnings[0], "says little")
	require.Empty(t, sparsify(t, g, spectral.Options{Method: spectral.Robust, Edges: 2000}).Warnings)
}
