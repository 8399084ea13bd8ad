package csr

import (
	"testing"

	"github.com/stretchr/testify/require"
)

func TestOnlyALargeGraphOfLongEdgesIsScattered(t *testing.T) {
	// steps joins each vertex to the one that is so much higher.
	steps := func(n, step int32) *Graph {
		var list []Edge
		for u := range n - step {
			list = append(list, Edge{U: u, V: u + step, W: 1})
		}
		return FromEdges(int(n), list)
	}
	require.True(t, steps(100_000, 40_000).Scattered())
	require.False(t, steps(100_000, 400).Scattered())
	require.False(t, steps(50_000, 40_000).Scattered())
}
