package pencil

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/generate"
	"github.com/specsparse/specsparse/internal/cholesky"
	"github.com/specsparse/specsparse/internal/csr"
	"github.com/specsparse/specsparse/internal/edges"
	"github.com/specsparse/specsparse/internal/rng"
	"github.com/specsparse/specsparse/internal/testkit"
)

// The preconditioner here is of a different graph altogether, which may cost steps but not truth.
func TestCertifyNeverPassesAFalseClaim(t *testing.T) {
	g := testkit.Must(generate.Geometric(150, 2, 0.25, 1))
	h := testkit.Must(generate.LogUniform(g, 0.3, 3, 1))
	low, high := testkit.Extremes(t, g, h)
	other := (*csr.Graph)(testkit.Must(generate.GridPower(10, 15, 3)))
	for seed := range uint64(20) {
		key := rng.New(seed, "test")
		p := &Pencil{G: edges.InMemory((*csr.Graph)(g)), H: edges.InMemory((*csr.Graph)(h)), Factor: testkit.Must(cholesky.New(t.Context(), other, key.Sub(0)))}
		verdicts := func(highMargin, lowMargin float64, steps int) [2]Verdict {
			return testkit.Must(p.Certify(t.Context(), [2]float64{high + highMargin, low - lowMargin}, p.NewBlock(), steps, key.Sub(1)))
		}
		require.Equal(t, [2]Verdict{Refuted, Certified}, verdicts(-1e-7, 1e-3, 2000))
		require.Equal(t, [2]Verdict{Certified, Refuted}, verdicts(1e-3, -1e-7, 2000))
		require.Equal(t, [2]Verdict{Undecided, Undecided}, verdicts(1e-3, 1e-3, 3))
	}
}
