package spectral_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/generate"
	"github.com/specsparse/specsparse/internal/testkit"
	"github.com/specsparse/specsparse/spectral"
)

// The first sample of this grid misses so many thin cuts that its factor is no use for resistances.
func TestMendingDoesNotStallOnWideWeights(t *testing.T) {
	if testing.Short() {
		t.Skip("takes about a second")
	}
	g, passes := testkit.Must(generate.LogUniform(testkit.Must(generate.Grid(120, 120)), 1e-6, 1e6, 1)), 0
	r := testkit.Must(spectral.Sparsify(t.Context(), g, &spectral.Options{Effort: spectral.Fast, Progress: func(stage string, _, _ int64) {
		if stage == "mending" {
			passes++
		}
	}}))
	require.LessOrEqual(t, r.Bounds.Epsilon, 0.5)
	require.Less(t, r.Graph.NumEdges(), g.NumEdges()*3/4)
	require.Less(t, passes, 500)
}
