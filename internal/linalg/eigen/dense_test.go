package eigen

import (
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/specsparse/specsparse/internal/sys/rng"
)

func TestDecomposeAgreesWithLAPACK(t *testing.T) {
	random := rng.New(1, "matrices").Stream()
	for name, entry := range map[string]func(i, j int) float64{
		"random":   func(_, _ int) float64 { return random.NormFloat64() },
		"rank one": func(_, _ int) float64 { return 1 },
		"zero":     func(_, _ int) float64 { return 0 },
		"graded":   func(i, j int) float64 { return random.Float64() / float64(int(1)<<(i+j)) },
	} {
		for _, n := range []int{1, 2, 9, 30} {
			a := mat.NewSymDense(n, nil)
			for i := range n {
				for j := range i + 1 {
					a.SetSym(i, j, entry(i, j))
				}
			}
			var want mat.EigenSym
			require.True(t, want.Factorize(a, false))
			scale := []float64{1, 1e-200, 1e200}[random.IntN(3)]
			scaled := mat.DenseCopyOf(a)
			scaled.Scale(scale, scaled)
			values, vectors, err := decompose(t.Context(), scaled, n)
			require.NoError(t, err, name)
			floats.Scale(1/scale, values)
			require.InDeltaSlice(t, want.Values(nil), values, 1e-13*mat.Norm(a, 1), name)
			var back mat.Dense
			back.Product(vectors, mat.NewDiagDense(n, values), vectors.T())
			back.Sub(&back, a)
			require.LessOrEqual(t, mat.Norm(&back, 1), 1e-13*mat.Norm(a, 1), name)
		}
	}
}
