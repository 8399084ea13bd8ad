package similarity

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/testkit"
)

func TestSinglePrecisionWeightsAreWithinTheirError(t *testing.T) {
	for _, c := range []struct {
		dims         int
		sigma, apart float64
	}{{2, 0.5, 0}, {12, 1, 0}, {50, 1.5, 0}, {20, 1e4, 0}, {16, 1, 5}} {
		random, rows := rand.New(rand.NewPCG(1, 2)), mat.NewDense(300, c.dims, nil)
		rows.Apply(func(i, _ int, _ float64) float64 { return 100 + random.NormFloat64() + c.apart*float64(i%2) }, rows)
		g := testkit.Must(New(t.Context(), rows, &Options{Sigma: c.sigma}))
		quick, worst, count := g.inSinglePrecision(1e-3), 0.0, int64(0)
		require.NotSame(t, g, quick, "%+v", c)
		require.NoError(t, edges.Each(t.Context(), quick.source, func(e csr.Edge) {
			d := floats.Distance(rows.RawRowView(int(e.U)), rows.RawRowView(int(e.V)), 2) / c.sigma
			worst, count = max(worst, math.Abs(e.W/math.Exp(-d*d/2)-1)), count+1
		}))
		require.Equal(t, g.NumEdges(), count)
		require.Less(t, worst, quick.inexact, "%+v", c)
		require.Greater(t, worst, g.inexact, "%+v", c)
		require.Same(t, g, g.inSinglePrecision(quick.inexact/2))
	}
}
