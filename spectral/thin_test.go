package spectral_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/generate"
	"github.com/specsparse/specsparse/internal/testkit"
	"github.com/specsparse/specsparse/spectral"
	"github.com/specsparse/specsparse/wgraph"
)

func TestThinningBeatsTheRamanujanCount(t *testing.T) {
	t.Parallel()
	g := testkit.Must(generate.Complete(200))
	for _, method := range []spectral.Method{spectral.Robust, spectral.Spanner, spectral.Tree} {
		r := sparsify(t, g, spectral.Options{Method: method})
		require.LessOrEqual(t, testkit.Epsilon(t, g, r.Graph), r.Bounds.Epsilon+1e-9)
		require.Less(t, r.Graph.NumEdges(), 200*11/2, method) // that count is 7.46 a vertex
	}
	r := sparsify(t, g, spectral.Options{Edges: 1100})
	require.LessOrEqual(t, r.Graph.NumEdges(), 1100)
	require.Less(t, testkit.Epsilon(t, g, r.Graph), 0.5)
}

func TestATriangleMeshLosesAQuarterOfItsEdges(t *testing.T) {
	t.Parallel()
	const side = 20
	list := testkit.Edges(testkit.Must(generate.Grid(side, side)))
	for v := range side * (side - 1) {
		if v%side < side-1 {
			list = append(list, wgraph.Edge{U: v, V: v + side + 1, Weight: 1})
		}
	}
	g := testkit.Must(wgraph.New(side*side, list))
	r := sparsify(t, g, spectral.Options{})
	require.LessOrEqual(t, testkit.Epsilon(t, g, r.Graph), 0.5)
	require.Less(t, r.Graph.NumEdges(), len(list)*3/4)
}
