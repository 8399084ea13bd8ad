package separation

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/internal/graph/unionfind"
	"github.com/specsparse/specsparse/internal/sys/rng"
)

func TestHierarchyFindsTheFirstSeparation(t *testing.T) {
	const n, never = 50, 6
	random, h := rng.Key(1).Stream(), newHierarchy(n, never)
	var partitions [][]int32
	for level := 1; level < never; level++ {
		labels := make([]int32, n)
		for v := range labels {
			labels[v] = random.Int32N(2)
		}
		h.split(labels, level)
		partitions = append(partitions, labels)
	}
	separation := h.separation()
	for u := range int32(n) {
		for v := range u {
			first := slices.IndexFunc(partitions, func(labels []int32) bool { return labels[u] != labels[v] })
			require.EqualValues(t, (first+never)%never+1, separation(u, v))
		}
	}
}

// On a matching, each edge that is drawn makes a join.
func TestSkippingTakesEachEdgeAtItsRate(t *testing.T) {
	const m, rate = 40_000, 0.3
	c := weightClass{heaviest: 1.5}
	for i := range int32(m) {
		c.ends, c.weights = append(c.ends, [2]int32{2 * i, 2*i + 1}), append(c.weights, 1+float64(i%2)/2)
	}
	left := c.join(unionfind.New(2*m), make([]int32, 2*m), rate, m, 1)
	require.InEpsilon(t, 1.25*rate*m, m-left, 0.02)
}
