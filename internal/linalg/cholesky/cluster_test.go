package cholesky

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/generate"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/linalg/kernel"
	"github.com/specsparse/specsparse/internal/linalg/passes"
	"github.com/specsparse/specsparse/internal/testkit"
	"github.com/specsparse/specsparse/wgraph"
)

// The graph between these clusters is dense, so a sample of it is factored. That must keep the one light bridge.
func TestASampleBetweenClustersKeepsThinCuts(t *testing.T) {
	const size, bridge = 10_000, 0.01
	part := testkit.Must(generate.GNP(size, 0.004, 1))
	g := (*csr.Graph)(testkit.Joined([]*wgraph.Graph{part, part, part}, wgraph.Edge{U: 0, V: size, Weight: bridge}))
	f := testkit.Must(Clustered(t.Context(), edges.ForPasses(g).(*edges.TwoWay), math.Inf(1), 1))
	require.Len(t, f.grounds, 2)
	require.Less(t, len(f.heads), 3*coarseDegree*len(f.columns))

	currents := make(kernel.Block, g.N())
	currents[0], currents[size] = kernel.All(1), kernel.All(-1)
	f.Reduce(currents)
	require.InEpsilon(t, 1/bridge, passes.Dot(currents, currents)[0], 0.3) // the resistance
}
