package similarity_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/specsparse/specsparse/internal/testkit"
	"github.com/specsparse/specsparse/laplacian"
	"github.com/specsparse/specsparse/similarity"
	"github.com/specsparse/specsparse/spectral"
	"github.com/specsparse/specsparse/wgraph"
)

// Two long strips lie side by side, 25σ apart, so that every pair between them is tiny and yet many matter.
// One point is 30σ from the rest, and one beyond all reach.
func TestSkippingFarPairsKeepsEveryCut(t *testing.T) {
	const n = 2400
	rows, parts, random := mat.NewDense(n, 2, nil), make([]int, n), rand.New(rand.NewPCG(1, 2))
	for v := range n {
		parts[v] = v % 2
		rows.SetRow(v, []float64{600 * random.Float64(), 26*float64(v%2) + random.Float64()})
	}
	rows.SetRow(0, []float64{300, -30})
	rows.SetRow(1, []float64{300, 90})
	parts[0], parts[1] = 2, 3
	var list []wgraph.Edge
	leaving := make([]float64, 4)
	for u := range n {
		for v := u + 1; v < n; v++ {
			if w := math.Exp(-math.Pow(floats.Distance(rows.RawRowView(u), rows.RawRowView(v), 2), 2) / 2); w >= 1e-250 {
				if list = append(list, wgraph.Edge{U: u, V: v, Weight: w}); parts[u] != parts[v] {
					leaving[parts[u]] += w
					leaving[parts[v]] += w
				}
			}
		}
	}
	whole := testkit.Must(wgraph.New(n, list))
	g := testkit.Must(similarity.New(t.Context(), rows, &similarity.Options{Sigma: 1}))
	assert.EqualValues(t, len(list), g.NumEdges())
	assert.Equal(t, 2, g.NumComponents())
	got, _, err := g.Cuts(t.Context(), parts)
	require.NoError(t, err)
	assert.InEpsilonSlice(t, leaving[:3], got[:3], 1e-7)
	ones := make([]float64, n)
	floats.AddConst(1, ones)
	assert.InEpsilonSlice(t, whole.Degrees()[2:], testkit.Must(g.Multiply(t.Context(), [][]float64{ones}))[0][2:], 1e-7)

	kept := testkit.Must(similarity.Sparsify(t.Context(), g, &spectral.Options{Keep: 1}))
	assert.Less(t, kept.Graph.NumEdges(), len(list)*9/10)
	assert.Less(t, kept.Bounds.Epsilon, 1e-6)

	r := testkit.Must(similarity.Sparsify(t.Context(), g, &spectral.Options{Effort: spectral.Fast}))
	seen := testkit.Must(laplacian.Verify(t.Context(), whole, r.Graph, nil))
	assert.GreaterOrEqual(t, seen.Low.Ratio, r.Bounds.LambdaMin)
	assert.LessOrEqual(t, seen.High.Ratio, r.Bounds.LambdaMax)

	heavy := testkit.Reweighted(r.Graph, func(_ int, e wgraph.Edge) float64 {
		if e.U == 0 {
			return 9 * e.Weight
		}
		return e.Weight
	})
	assert.Contains(t, testkit.Must(similarity.Verify(t.Context(), g, heavy, nil)).High.Vertices, 0)
}
