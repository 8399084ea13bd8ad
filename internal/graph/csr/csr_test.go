package csr

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"
)

func TestAgainstMap(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		const n = 9
		vertex := rapid.Int32Range(0, n-1)
		edges := rapid.SliceOf(rapid.Custom(func(t *rapid.T) Edge {
			return Edge{vertex.Draw(t, "u"), vertex.Draw(t, "v"), rapid.Float64Range(0, 9).Draw(t, "w")}
		})).Draw(t, "edges")
		want := map[[2]int32]float64{}
		for _, e := range edges {
			if e.U != e.V {
				want[[2]int32{e.U, e.V}] += e.W
				want[[2]int32{e.V, e.U}] += e.W
			}
		}

		g := FromEdges(n, edges)
		require.Equal(t, len(want), 2*g.M())
		a, got := g.Adjacency(), map[[2]int32]float64{}
		for u := range int32(n) {
			require.IsIncreasing(t, a.To[a.Start[u]:a.Start[u+1]])
			for i := a.Start[u]; i < a.Start[u+1]; i++ {
				v, id := a.To[i], a.Edge[i]
				got[[2]int32{u, v}] = g.Weight(id)
				lo, hi := g.Ends(id)
				require.Equal(t, [2]int32{min(u, v), max(u, v)}, [2]int32{lo, hi})
				found, ok := g.Find(u, v)
				require.True(t, ok)
				require.Equal(t, id, found)
			}
		}
		require.Equal(t, want, got)
	})
}

func TestSubgraphWeights(t *testing.T) {
	g := FromEdges(4, []Edge{{0, 1, 1}, {1, 2, 5}, {2, 3, 1}})
	assert.False(t, g.Subgraph([]int32{0, 2}, nil).Weighted(), "unit weights need no array")
	assert.Equal(t, []Edge{{1, 2, 5}}, g.Subgraph([]int32{1}, nil).AppendEdges(nil))
	assert.Equal(t, []Edge{{2, 3, 7}}, g.Subgraph([]int32{2}, []float64{7}).AppendEdges(nil))
}

func ExampleFromRows() {
	// Row 0 is {1, 3}, row 1 is {3}, and rows 2 and 3 are empty.
	g := FromRows([]int32{0, 2, 3, 3, 3}, []int32{1, 3, 3}, nil)
	fmt.Println(g.AppendEdges(nil))
	fmt.Println(g.Components())
	// Output:
	// [{0 1 1} {0 3 1} {1 3 1}]
	// [0 0 1 0] 2
}
