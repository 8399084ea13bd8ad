package wgraph_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/graph/multi"
	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"
	"pgregory.net/rapid"

	"github.com/specsparse/specsparse/wgraph"
)

func arc(from, to int64, w float64) simple.WeightedEdge {
	return simple.WeightedEdge{F: simple.Node(from), T: simple.Node(to), W: w}
}

func TestGonumRoundTrip(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n, edges := drawEdges(t)
		g, err := wgraph.New(n, edges)
		require.NoError(t, err)
		dst, err := g.ToGonum(nil)
		require.NoError(t, err)

		labels, count := g.Components()
		components := topo.ConnectedComponents(dst)
		require.Len(t, components, count)
		for _, nodes := range components {
			for _, node := range nodes {
				require.Equal(t, labels[nodes[0].ID()], labels[node.ID()])
			}
		}

		back, ids, err := wgraph.FromGonum(dst)
		require.NoError(t, err)
		require.Len(t, ids, n)
		require.Equal(t, edgesOf(g), edgesOf(back))
	})
}

func TestFromGonumDirected(t *testing.T) {
	src := simple.NewWeightedDirectedGraph(0, 0)
	src.AddNode(simple.Node(7))
	for _, e := range []simple.WeightedEdge{
		arc(math.MinInt64, -3, 2), arc(-3, math.MinInt64, 5), arc(math.MaxInt64, -3, 0.5),
	} {
		src.SetWeightedEdge(e)
	}
	g, ids, err := wgraph.FromGonum(src)
	require.NoError(t, err)
	assert.Equal(t, wgraph.NodeIDs{math.MinInt64, -3, 7, math.MaxInt64}, ids)
	assert.Equal(t, []wgraph.Edge{{U: 0, V: 1, Weight: 5}, {U: 1, V: 3, Weight: 0.5}}, edgesOf(g))
	_, ok := ids.Vertex(8)
	assert.False(t, ok)

	dst, err := g.ToGonum(ids)
	require.NoError(t, err)
	assert.NotNil(t, dst.Node(7))
	assert.Equal(t, 0.5, dst.WeightedEdge(-3, math.MaxInt64).Weight())
}

func TestFromGonumUnweighted(t *testing.T) {
	src := simple.NewDirectedGraph()
	src.SetEdge(simple.Edge{F: simple.Node(1), T: simple.Node(2)})
	src.SetEdge(simple.Edge{F: simple.Node(2), T: simple.Node(1)})
	g, _, err := wgraph.FromGonum(src)
	require.NoError(t, err)
	assert.Equal(t, []wgraph.Edge{{U: 0, V: 1, Weight: 1}}, edgesOf(g))
}

func TestFromGonumMultigraph(t *testing.T) {
	src := multi.NewWeightedUndirectedGraph()
	for _, e := range []simple.WeightedEdge{arc(1, 2, 2), arc(2, 1, 3), arc(2, 2, 9)} {
		src.SetWeightedLine(src.NewWeightedLine(e.F, e.T, e.W))
	}
	g, _, err := wgraph.FromGonum(src)
	require.NoError(t, err)
	assert.Equal(t, []wgraph.Edge{{U: 0, V: 1, Weight: 5}}, edgesOf(g))
}

func TestGonumRefusals(t *testing.T) {
	src := simple.NewWeightedDirectedGraph(0, 0)
	src.SetWeightedEdge(arc(10, 20, 4))
	src.SetWeightedEdge(arc(20, 10, -1))
	_, _, err := wgraph.FromGonum(src)
	var edge *wgraph.EdgeError
	require.ErrorAs(t, err, &edge)
	assert.Equal(t, wgraph.Edge{U: 20, V: 10, Weight: -1}, edge.Edge)

	g, err := wgraph.New(2, nil)
	require.NoError(t, err)
	for _, ids := range []wgraph.NodeIDs{{1}, {1, 1}, {2, 1}} {
		_, err := g.ToGonum(ids)
		assert.ErrorAs(t, err, new(*wgraph.ArgumentError))
	}
}
