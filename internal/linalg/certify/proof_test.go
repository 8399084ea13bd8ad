package certify

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/generate"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/linalg/cholesky"
	"github.com/specsparse/specsparse/internal/sys/rng"
	"github.com/specsparse/specsparse/internal/testkit"
	"github.com/specsparse/specsparse/wgraph"
)

// The preconditioner here is of a different graph altogether, which may cost steps but not truth.
func TestCertifyNeverPassesAFalseClaim(t *testing.T) {
	g := testkit.Must(generate.Geometric(150, 2, 0.25, 1))
	h := testkit.Must(generate.LogUniform(g, 0.3, 3, 1))
	low, high := testkit.Extremes(t, g, h)
	other := (*csr.Graph)(testkit.Must(generate.GridPower(10, 15, 3)))
	for seed := range uint64(20) {
		key := rng.New(seed, "test")
		p := &Pair{G: edges.InMemory((*csr.Graph)(g)), H: edges.InMemory((*csr.Graph)(h)), Factor: testkit.Must(cholesky.New(t.Context(), other, 1, key.Sub(0)))}
		if seed%2 == 1 {
			p.G, p.H = edges.ForPasses((*csr.Graph)(g)), edges.ForPasses((*csr.Graph)(h))
			p.Factor = testkit.Must(cholesky.Clustered(t.Context(), [2]csr.Half{other.Upper(), other.Upper().Lower()}, math.Inf(1), key.Sub(0)))
		}
		verdicts := func(highMargin, lowMargin float64, steps int) [2]Verdict {
			return testkit.Must(p.Certify(t.Context(), [2]float64{high + highMargin, low - lowMargin}, p.NewBlock(), steps, key.Sub(1)))
		}
		require.Equal(t, [2]Verdict{Refuted, Certified}, verdicts(-1e-7, 1e-3, 2000))
		require.Equal(t, [2]Verdict{Certified, Refuted}, verdicts(1e-3, -1e-7, 2000))
		require.Equal(t, [2]Verdict{Undecided, Undecided}, verdicts(1e-3, 1e-3, 3))
	}
}

// bridged returns cliques in a row. Behind each light bridge the potentials jump.
func bridged(weight float64) *wgraph.Graph {
	const count, size = 30, 8
	var links []wgraph.Edge
	for i := 1; i < count; i++ {
		links = append(links, wgraph.Edge{U: i*size - 1, V: i * size, Weight: weight})
	}
	return testkit.Joined(slices.Repeat([]*wgraph.Graph{testkit.Must(generate.Complete(size))}, count), links...)
}

func pairOf(t *testing.T, g, h *wgraph.Graph, tolerable float64) *Pair {
	factor := testkit.Must(cholesky.New(t.Context(), (*csr.Graph)(g), tolerable, 1))
	return &Pair{G: edges.InMemory((*csr.Graph)(g)), H: edges.InMemory((*csr.Graph)(h)), Factor: factor}
}

// Plain coordinates cannot resolve this pair, and the certificate must notice that.
func TestCertifyKnowsItsPrecision(t *testing.T) {
	g := bridged(1e-26)
	h := testkit.Scaled(g, 1.25)
	for tolerable, want := range map[float64]Verdict{math.Inf(1): Undecided, Tolerable(2000, 0.01): Certified} {
		p := pairOf(t, g, h, tolerable)
		require.Equal(t, [2]Verdict{want, want}, testkit.Must(p.Certify(t.Context(), [2]float64{1.26, 1.24}, p.NewBlock(), 2000, 1)))
	}
}

func TestEveryPairOfGraphsMeetsFreshVectors(t *testing.T) {
	g := bridged(1)
	h := testkit.Reweighted(g, func(id int, _ wgraph.Edge) float64 { return 1 + 1e-15*float64(id/500) })
	seen := map[rng.Key]bool{}
	for _, pair := range [][2]*wgraph.Graph{{g, g}, {g, h}, {h, g}, {h, h}} {
		seen[testkit.Must(pairOf(t, pair[0], pair[1], 1).freshKey(t.Context(), 1))] = true
	}
	require.Len(t, seen, 4)
}
