package similarity_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/mat"

	"github.com/specsparse/specsparse/generate"
	"github.com/specsparse/specsparse/internal/testkit"
	"github.com/specsparse/specsparse/laplacian"
	"github.com/specsparse/specsparse/similarity"
	"github.com/specsparse/specsparse/wgraph"
)

func assertEdges(t *testing.T, want []wgraph.Edge, g *wgraph.Graph) {
	t.Helper()
	got := testkit.Edges(g)
	assert.True(t, slices.EqualFunc(want, got, func(a, b wgraph.Edge) bool {
		return a.U == b.U && a.V == b.V && math.Abs(a.Weight/b.Weight-1) < 1e-12
	}), "%v", got)
}

func TestNeighborWeightsAtAnyScale(t *testing.T) {
	for _, unit := range []float64{1, 1e-300, 1e90} { // the scales are 1, 1 and 3
		r := testkit.Must(similarity.Neighbors(t.Context(), mat.NewDense(3, 1, []float64{0, unit, 4 * unit}), &similarity.NeighborOptions{Count: 1}))
		assertEdges(t, []wgraph.Edge{{U: 0, V: 1, Weight: math.Exp(-1)}, {U: 1, V: 2, Weight: math.Exp(-3) / 2}}, r.Graph)
	}
}

func TestNeighborsByAngle(t *testing.T) {
	rows := mat.NewDense(5, 2, []float64{1, 0, 0, 0, 0, 1e-200, 1e9, 1, 1, 50})
	r := testkit.Must(similarity.Neighbors(t.Context(), rows, &similarity.NeighborOptions{Count: 1, Cosine: true}))
	assertEdges(t, []wgraph.Edge{{U: 0, V: 3, Weight: math.Exp(-1)}, {U: 2, V: 4, Weight: math.Exp(-1)}}, r.Graph)
	assert.Equal(t, []string{"1 row is all zero, and without edges"}, r.Warnings)
}

func TestNeighborsOfFewOrEqualRows(t *testing.T) {
	for n := 1; n < 5; n++ {
		r := testkit.Must(similarity.Neighbors(t.Context(), mat.NewDense(n, 2, nil), nil))
		assert.Equal(t, n-1, r.Count)
		assertEdges(t, testkit.Edges(testkit.Must(generate.Complete(n))), r.Graph)
	}
}

func TestNearPiecesShareAPart(t *testing.T) {
	// Dealt by size, the pieces would alternate. The last is a crumb, far from all.
	centres, sizes, want := []float64{0, 30, 200, 230, 260, -900}, []int{700, 600, 500, 400, 300, 12}, []int{0, 0, 1, 1, 1, 0}
	random := rand.New(rand.NewPCG(1, 2))
	var values []float64
	var parts []int
	for i, size := range sizes {
		for range size {
			values, parts = append(values, centres[i]+random.NormFloat64(), random.NormFloat64()), append(parts, want[i])
		}
	}
	r := testkit.Must(similarity.Neighbors(t.Context(), mat.NewDense(len(parts), 2, values), &similarity.NeighborOptions{Parts: 2}))
	assert.Contains(t, r.Warnings[0], "6 pieces")
	assert.Equal(t, parts, testkit.Must(laplacian.Partition(t.Context(), r.Graph, 2, nil)).Parts)
}

// The copies of a point are a piece of their own, and two of the pieces almost touch.
func TestCopiesOfPointsKeepTheirClusters(t *testing.T) {
	values := slices.Repeat([]float64{1e-3}, 12)
	for place := range 40 {
		values = append(values, slices.Repeat([]float64{float64(place + 4*min(1, place/10))}, 12)...)
	}
	r := testkit.Must(similarity.Neighbors(t.Context(), mat.NewDense(len(values), 1, values), &similarity.NeighborOptions{Parts: 2}))
	parts := testkit.Must(laplacian.Partition(t.Context(), r.Graph, 2, nil)).Parts
	assert.Equal(t, append(make([]int, 11*12), slices.Repeat([]int{1}, 30*12)...), parts)
}
