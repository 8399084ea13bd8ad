package spectral_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/internal/testkit"
	"github.com/specsparse/specsparse/spectral"
)

func TestSizesOnRealGraphs(t *testing.T) {
	for _, row := range testkit.SizeTargets(t) {
		r := sparsify(t, row.Graph, spectral.Options{Epsilon: row.Epsilon, Seed: 1})
		require.LessOrEqual(t, float64(r.Graph.NumEdges()), min(row.Edges["robust_balanced"], row.Edges["resistance_balanced"]), row.Name)
		if row.Graph.NumEdges() < 100_000 {
			r = sparsify(t, row.Graph, spectral.Options{Epsilon: row.Epsilon, Method: spectral.Spanner, Seed: 1})
			require.LessOrEqual(t, float64(r.Graph.NumEdges()), 1.1*row.Edges["independent_tuned"], row.Name)
		}
	}
}
