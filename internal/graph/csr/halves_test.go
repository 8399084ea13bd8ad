package csr

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestRenumberAgainstRebuilding(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, n := range []int{0, 1, 7, 400} {
		order, rank := make([]int32, n), make([]int32, n)
		for i, v := range random.Perm(n) {
			order[i], rank[v] = int32(v), int32(i)
		}
		var before, after []Edge
		for range n * n / 2 {
			e := Edge{random.Int32N(int32(n)), random.Int32N(int32(n)), random.Float64()}
			before, after = append(before, e), append(after, Edge{rank[e.U], rank[e.V], e.W})
		}
		g, want := FromEdges(n, before), FromEdges(n, after)
		require.True(t, want.Equal(g.Renumber(order)))
		unit := func(float64) float64 { return 1 }
		require.True(t, want.MapWeights(unit).Equal(g.MapWeights(unit).Renumber(order)))
	}
}
