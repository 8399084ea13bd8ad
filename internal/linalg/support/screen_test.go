package support_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/generate"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/linalg/support"
	"github.com/specsparse/specsparse/internal/testkit"
	"github.com/specsparse/specsparse/wgraph"
)

func TestScreenLosesNoMoreThanItMay(t *testing.T) {
	band := testkit.Must(generate.LogUniform(testkit.Must(generate.GridPower(30, 2, 4)), 1e-40, 1, 1))
	heavy := testkit.Must(generate.LogUniform(testkit.Must(generate.Complete(4)), 1e5, 1e25, 1))
	g := testkit.Joined([]*wgraph.Graph{band, heavy, heavy})
	for _, loss := range []float64{0.3, 1e-6} {
		rest := testkit.Must(edges.Load(t.Context(), testkit.Must(support.Screen(t.Context(), edges.InMemory((*csr.Graph)(g)), loss))))
		require.Less(t, len(rest), g.NumEdges()*2/3)
		require.True(t, testkit.Between(g, (*wgraph.Graph)(csr.FromEdges(g.NumVertices(), rest)), 1-loss, 1+1e-12))
	}
}
