package stream

import (
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/specsparse/specsparse/generate"
	"github.com/specsparse/specsparse/internal/sys/rng"
	"github.com/specsparse/specsparse/internal/testkit"
	"github.com/specsparse/specsparse/laplacian"
	"github.com/specsparse/specsparse/similarity"
	"github.com/specsparse/specsparse/spectral"
)

// A call that has made k proofs has spent k/(k+1) of its risk. One that opened a second account on the way
// would report too few, or more than it was allowed.
func TestEveryRouteKeepsOneAccountOfItsRisk(t *testing.T) {
	const allowed = 1e-9
	proofs := func(b *laplacian.Bounds) float64 {
		require.True(t, b.FailureProbability > 0 && b.FailureProbability < allowed, "%+v", b)
		return b.FailureProbability/(allowed-b.FailureProbability) + 1e-6
	}
	g := testkit.Must(generate.GNP(220, 0.3, 1))
	for name, c := range map[string]struct {
		opts  spectral.Options
		least float64
	}{
		"an error":             {spectral.Options{Effort: spectral.Fast}, 1},
		"a hopeless sample":    {spectral.Options{Method: spectral.Robust, Edges: 221}, 2},
		"a tree, side by side": {spectral.Options{Extra: new(0.1), Effort: spectral.Fast}, 2},
		"a tree and a sample":  {spectral.Options{Edges: 450}, 3},
	} {
		c.opts.FailureProbability = allowed
		require.GreaterOrEqual(t, proofs(testkit.Must(spectral.Sparsify(t.Context(), g, &c.opts)).Bounds), c.least, name)
	}

	rows := mat.NewDense(500, 1, nil)
	rows.Apply(func(i, _ int, _ float64) float64 { return rng.Key(1).Float(uint64(i)) }, rows)
	kernel := testkit.Must(similarity.New(t.Context(), rows, &similarity.Options{Sigma: 1}))
	proofs(testkit.Must(similarity.Sparsify(t.Context(), kernel, &spectral.Options{Epsilon: 0.8, Effort: spectral.Fast, FailureProbability: allowed})).Bounds)

	for _, method := range []Method{Spill, Merge, OnePass} {
		opts := &Options{Method: method, Epsilon: 0.7, Check: Certify, FailureProbability: allowed}
		proofs(testkit.Must(Sparsify(t.Context(), piped(g.NumVertices(), testkit.Edges(g)), opts)).Bounds)
	}
}
