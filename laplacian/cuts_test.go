package laplacian_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/generate"
	"github.com/specsparse/specsparse/internal/testkit"
	"github.com/specsparse/specsparse/laplacian"
	"github.com/specsparse/specsparse/wgraph"
)

func worstCut(t *testing.T, g, h *wgraph.Graph) *laplacian.Cut {
	r := testkit.Must(laplacian.Verify(t.Context(), g, h, &laplacian.VerifyOptions{Cuts: true}))
	require.LessOrEqual(t, r.Cut.Error, r.Epsilon)
	return r.Cut
}

// No single vertex shows an error here: only the cut between the parts does.
func TestWorstCutIsTheFaintLink(t *testing.T) {
	for _, size := range []int{5, 110} {
		parts := []*wgraph.Graph{testkit.Must(generate.Complete(size)), testkit.Must(generate.Complete(size + 9))}
		linked := func(w float64) *wgraph.Graph { return testkit.Joined(parts, wgraph.Edge{U: 0, V: size, Weight: w}) }
		for _, c := range []struct{ g, h, err float64 }{{1, 0.7, 0.3}, {1e-40, 3e-40, 2}, {1e-40, 0, 1}, {0, 1e-40, math.Inf(1)}} {
			cut := worstCut(t, linked(c.g), linked(c.h))
			require.Equal(t, size == 5, cut.Exact)
			require.Len(t, cut.Vertices, size)
			require.Equal(t, size-1, cut.Vertices[size-1])
			require.Equal(t, []float64{c.g, c.h}, []float64{cut.WeightG, cut.WeightH})
			require.True(t, cut.Error == c.err || math.Abs(cut.Error-c.err) < 1e-12)
		}
		require.Equal(t, &laplacian.Cut{Exact: true}, worstCut(t, linked(1), linked(1)))
	}
}
