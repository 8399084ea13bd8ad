package cholesky

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/generate"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/testkit"
)

func TestNewNearTreeIsExactOnANarrowGraph(t *testing.T) {
	g := (*csr.Graph)(testkit.Must(generate.LogUniform(testkit.Must(generate.Grid(20, 4)), 0.1, 10, 1)))
	f := testkit.Must(NewNearTree(t.Context(), g, 1e12, 1))
	for i, x := range testkit.Must(f.Matrix(t.Context(), edges.InMemory(g))) {
		if i%(f.Free()+1) == 0 {
			x--
		}
		require.InDelta(t, 0, x, 1e-10)
	}
}
