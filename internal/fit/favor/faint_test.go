package favor

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/generate"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/linalg/passes"
	"github.com/specsparse/specsparse/internal/testkit"
)

// A vertex has 50 neighbours in its own half and 20 in the other, so the strength is about 3/7.
func TestFaintClustersAreTheSameInEitherPrecisionAndAnyUnit(t *testing.T) {
	g := testkit.Must(generate.PlantedPartition(2, 6250, 0.008, 0.0032, 1))
	strength := func(src edges.Source, degrees []float64) float64 {
		return testkit.Must(Faint(t.Context(), src, degrees, 0.5, new(passes.Multiplier), 1))
	}
	want := strength(edges.InMemory((*csr.Graph)(g)), g.Degrees())
	require.InDelta(t, 3.0/7, want, 0.04)
	for _, unit := range []float64{1, 1e-11, 1e9, 1e60} {
		scaled := testkit.Scaled(g, unit)
		src := edges.ForPasses((*csr.Graph)(scaled))
		require.True(t, passes.SuitsSingle(src))
		require.InDelta(t, want, strength(src, scaled.Degrees()), 1e-4, unit)
	}
}
