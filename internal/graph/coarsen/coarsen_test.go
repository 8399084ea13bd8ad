package coarsen

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/generate"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/unionfind"
	"github.com/specsparse/specsparse/internal/testkit"
)

func TestClustersAreConnectedAndContractionKeepsTheirCuts(t *testing.T) {
	for name, graph := range testkit.Zoo() {
		g := (*csr.Graph)(graph)
		halves := [2]csr.Half{g.Upper(), g.Upper().Lower()}
		level := Stars(halves, 8)
		inside, want := unionfind.New(g.N()), map[[2]int32]float64{}
		g.Each(func(_, u, v int32, w float64) {
			if a, b := level.Of[u], level.Of[v]; a == b {
				inside.Union(u, v)
			} else {
				want[[2]int32{min(a, b), max(a, b)}] += w
			}
		})
		degrees := graph.Degrees()
		for c := range level.Count() {
			members := level.Cluster(c)
			require.Equal(t, len(members), inside.Size(members[0]), name)
			require.Equal(t, len(members) == 1, degrees[members[0]] == 0, name)
		}
		coarse := level.Contract(halves)
		require.Len(t, coarse[0].Ends, len(want), name)
		coarse[1].Each(func(b, a int32, w float64) { require.InEpsilon(t, want[[2]int32{a, b}], w, 1e-12, name) })
	}
}

func TestNoLightEdgeJoinsHeavyParts(t *testing.T) {
	g := csr.FromEdges(5, []csr.Edge{{U: 0, V: 1, W: 1e-3}, {U: 0, V: 3, W: 2e-3}, {U: 1, V: 2, W: 1}, {U: 3, V: 4, W: 1}})
	of := Stars([2]csr.Half{g.Upper(), g.Upper().Lower()}, 8).Of
	require.Equal(t, []int32{1, 0, 0, 1, 1}, of)
}

func TestLocalOrderBringsNeighboursTogether(t *testing.T) {
	g := (*csr.Graph)(testkit.Must(generate.GridPower(120, 120, 3)))
	shuffle := make([]int32, g.N())
	for i, v := range rand.New(rand.NewPCG(1, 1)).Perm(g.N()) {
		shuffle[i] = int32(v)
	}
	g = g.Renumber(shuffle)
	order := LocalOrder(g)
	require.Len(t, slices.Compact(slices.Sorted(slices.Values(order))), g.N())
	near := 0
	g.Renumber(order).Each(func(_, u, v int32, _ float64) {
		if v-u < 500 {
			near++
		}
	})
	require.Greater(t, near, g.M()*3/4) // by chance it would be 7%
}

func TestAnOrderThatShortensNothingIsNotUsed(t *testing.T) {
	require.Nil(t, LocalOrder((*csr.Graph)(testkit.Must(generate.GridPower(120, 120, 2)))))
	require.Nil(t, LocalOrder((*csr.Graph)(testkit.Must(generate.PowerLaw(20_000, 30, 2.5, 1)))))
}

func TestPaddingChangesNoClusterOrDegree(t *testing.T) {
	for _, g := range testkit.Zoo() {
		upper := (*csr.Graph)(g).Upper()
		halves := [2]csr.Half{upper.Lower(), upper}
		padded := [2]csr.Half{{Start: make([]int32, g.NumVertices()+1)}, csr.Padded([2]csr.Half{upper, upper.Lower()})}
		require.Equal(t, csr.Degrees(halves), csr.Degrees(padded))
		require.Equal(t, Stars(halves, 8), Stars(padded, 8))
		require.Equal(t, Stars(halves, 8).Contract(halves), Stars(halves, 8).Contract(padded))
	}
}
