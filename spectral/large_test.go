package spectral_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/generate"
	"github.com/specsparse/specsparse/internal/testkit"
	"github.com/specsparse/specsparse/spectral"
	"github.com/specsparse/specsparse/wgraph"
)

// Above 1,000 vertices the factor is clustered, and is given up for a full one where thin cuts hide.
func TestClaimsAreTrueWithAClusteredFactor(t *testing.T) {
	if testing.Short() {
		t.Skip("the dense checks take a second each")
	}
	for name, g := range map[string]*wgraph.Graph{
		"power law": testkit.Must(generate.PowerLaw(1020, 40, 2.3, 1)),
		"ring":      testkit.Must(generate.RingOfCliques(17, 60, 12)),
	} {
		r := sparsify(t, g, spectral.Options{})
		requireTrueBounds(t, g, r)
		require.LessOrEqual(t, r.Bounds.Epsilon, 0.5, name)
		require.Less(t, r.Graph.NumEdges(), 7*g.NumVertices(), name)
	}
}

// This graph is renumbered, and its pool has many tiles.
func TestManyVerticesTakeFewPassesAtAnyThreadCount(t *testing.T) {
	if testing.Short() {
		t.Skip("the graph has 260,000 edges")
	}
	g := testkit.Must(generate.PowerLaw(12_500, 44, 2.5, 1))
	testkit.SameAtAnyThreadCount(t, func() any {
		var passes int64
		r := sparsify(t, g, spectral.Options{Progress: func(stage string, done, total int64) {
			if done > 0 {
				passes = done
				require.Less(t, done, total, stage)
			}
		}})
		require.Less(t, passes, int64(100))
		require.Less(t, r.Graph.NumEdges(), 6*g.NumVertices())
		return []any{testkit.Edges(r.Graph), *r.Bounds}
	})
}

func TestALargeSparseMeshIsAnsweredWithoutASearch(t *testing.T) {
	g := testkit.Must(generate.Grid(250, 250))
	r := sparsify(t, g, spectral.Options{Progress: func(stage string, _, _ int64) { require.Equal(t, "scoring", stage) }})
	require.Same(t, g, r.Graph)
	require.Zero(t, r.Bounds.Epsilon)
	require.Contains(t, r.Warnings[0], `spectral.Options{Effort: "best"}`)
}

// At this effort nothing is thinned, as on a large graph.
func TestTheMethodTreeKeepsLittleMoreThanTheDefault(t *testing.T) {
	t.Parallel()
	g := testkit.Must(generate.PowerLaw(600, 60, 2.3, 1))
	usual := sparsify(t, g, spectral.Options{Effort: spectral.Fast})
	r := sparsify(t, g, spectral.Options{Method: spectral.Tree, Effort: spectral.Fast})
	require.LessOrEqual(t, testkit.Epsilon(t, g, r.Graph), r.Bounds.Epsilon)
	require.Less(t, 10*r.Graph.NumEdges(), 13*usual.Graph.NumEdges())

	budget := sparsify(t, g, spectral.Options{Method: spectral.Tree, Effort: spectral.Fast, Edges: r.Graph.NumEdges()})
	require.LessOrEqual(t, budget.Graph.NumEdges(), r.Graph.NumEdges())
	require.Less(t, testkit.Epsilon(t, g, budget.Graph), 0.55)
}

// The grid is too large to thin, and tuning would leave it whole.
func TestALargeGridOfUnevenWeightsShrinks(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes some seconds")
	}
	t.Parallel()
	g := testkit.Spread(testkit.Must(generate.Grid(200, 250)), 2)
	require.Less(t, sparsify(t, g, spectral.Options{Method: spectral.Robust}).Graph.NumEdges(), g.NumEdges()*93/100)
	require.Less(t, sparsify(t, g, spectral.Options{}).Graph.NumEdges(), g.NumEdges()*80/100)
	// The first sample for this error spares nothing.
	require.Less(t, sparsify(t, g, spectral.Options{Epsilon: 0.3}).Graph.NumEdges(), g.NumEdges()*97/100)
}

// A sample by the count for a complete graph would have all of these edges. At this effort nothing is thinned.
func TestAModestDegreeShrinksAtASmallError(t *testing.T) {
	t.Parallel()
	g := testkit.Must(generate.GNP(800, 0.05, 1))
	for _, g := range []*wgraph.Graph{g, testkit.Spread(g, 2)} {
		r := sparsify(t, g, spectral.Options{Epsilon: 0.22, Effort: spectral.Fast})
		requireTrueBounds(t, g, r)
		require.Less(t, r.Graph.NumEdges(), g.NumEdges()*85/100)
	}
}
