package laplacian_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/generate"
	"github.com/specsparse/specsparse/internal/sys/rng"
	"github.com/specsparse/specsparse/internal/testkit"
	"github.com/specsparse/specsparse/laplacian"
	"github.com/specsparse/specsparse/wgraph"
)

// requireLowest checks an embedding against a dense solve, and that it warns of nothing but what is so.
func requireLowest(t *testing.T, g *wgraph.Graph, e *laplacian.Embedding, unnormalized bool) {
	want, rough := nonzeroEigenvalues(t, g, unnormalized), 0
	for i, value := range e.Values {
		require.InDelta(t, want[i], value, 2e-6*value+1e-12*want[len(want)-1])
		if e.Residuals[i] > 2e-6*value {
			rough++
		}
	}
	requireEigenpairs(t, g, e, unnormalized)
	warnings := fmt.Sprint(e.Warnings)
	if rough == 0 {
		require.NotContains(t, warnings, "residual")
	} else {
		require.Contains(t, warnings, fmt.Sprintf("for %d of the %d vectors: their eigenvalues are so small", rough, len(e.Values)))
	}
}

func TestEmbedAPathWithALightEnd(t *testing.T) {
	g := testkit.Reweighted(testkit.Must(generate.Grid(1, 120)), func(id int, _ wgraph.Edge) float64 {
		if id >= 49 {
			return 3e-9
		}
		return 1
	})
	for _, k := range []int{5, 60, 119} {
		requireLowest(t, g, testkit.Must(laplacian.Embed(t.Context(), g, k, nil)), false)
	}
	clustering := testkit.Must(laplacian.Partition(t.Context(), g, 40, &laplacian.PartitionOptions{ByConductance: true}))
	e := testkit.Must(laplacian.Embed(t.Context(), g, 39, nil))
	e.Vectors = clustering.Vectors
	requireEigenpairs(t, g, e, false)
}

// widelyWeighted draws a graph of about 150 vertices whose weights differ by up to 80 orders of magnitude.
func widelyWeighted(seed uint64) *wgraph.Graph {
	random := rng.New(seed, "widely weighted").Stream()
	n := 120 + random.IntN(60)
	var g *wgraph.Graph
	switch random.IntN(4) {
	case 0:
		g = testkit.Must(generate.Grid(1, n))
	case 1:
		g = testkit.Must(generate.Grid(10, n/10))
	case 2:
		g = testkit.Must(generate.PowerLaw(n, 4, 2.5, seed))
	case 3:
		g = testkit.Must(generate.RingOfCliques(n/6, 6, 1))
	}
	orders, pattern, border := []float64{7, 9, 16, 30, 80}[random.IntN(5)], random.IntN(4), random.IntN(n)
	faint := random.Perm(n)[:n/8]
	return testkit.Reweighted(g, func(_ int, e wgraph.Edge) float64 {
		depth := 0.0
		switch {
		case pattern == 0:
			depth = random.Float64()
		case pattern == 1:
			depth = float64(e.U) / float64(n)
		case pattern == 2 && e.V > border, pattern == 3 && (slices.Contains(faint, e.U) || slices.Contains(faint, e.V)):
			depth = 1
		}
		return math.Pow(10, -orders*depth)
	})
}

func TestEmbedWidelyWeightedGraphs(t *testing.T) {
	for seed := range uint64(60) {
		g := widelyWeighted(seed)
		_, components := g.Components()
		k := []int{1 + int(seed%6), 1 + int(seed%14), (g.NumVertices() - components) / (1 + int(seed%2))}[seed%3] // the last is dense
		opts := laplacian.EmbedOptions{Unnormalized: seed%5 == 0, Seed: seed}
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			e, err := laplacian.Embed(t.Context(), g, k, &opts)
			require.NoError(t, err)
			requireLowest(t, g, e, opts.Unnormalized)
			if seed%3 == 2 && !opts.Unnormalized {
				opts.Original = productsWith(g)
				e, err = laplacian.Embed(t.Context(), testkit.Shaken(g), k, &opts)
				require.NoError(t, err)
				require.True(t, e.Refined)
				requireLowest(t, g, e, false)
			}
		})
	}
}

func TestEmbedKeepsAFaintGroupNearItsNeighbour(t *testing.T) {
	const faint = 1e-80
	for name, g := range map[string]*wgraph.Graph{
		"dense":    testkit.Must(generate.Grid(5, 7)),
		"iterated": testkit.Must(generate.Grid(15, 17)),
		"refined":  testkit.Must(generate.PlantedPartition(4, 40, 0.95, 0.5, 1)),
	} {
		n := g.NumVertices()
		g = testkit.Joined([]*wgraph.Graph{testkit.Scaled(testkit.Must(generate.Complete(3)), faint), g}, wgraph.Edge{U: 0, V: 3, Weight: faint},
			wgraph.Edge{U: 1, V: 4, Weight: 9 * faint}, wgraph.Edge{U: 2, V: n, Weight: 9 * faint})
		h, opts := g, &laplacian.EmbedOptions{}
		if name == "refined" {
			h, opts.Original = testkit.Shaken(g), productsWith(g)
		}
		e := testkit.Must(laplacian.Embed(t.Context(), h, 4, opts))
		require.Equal(t, name == "refined", e.Refined, name)
		for i, x := range e.Vectors {
			if heavy := math.Max(slices.Max(x[3:]), -slices.Min(x[3:])); heavy > 1e-3 { // and not a vector of the group itself
				assert.Less(t, math.Abs(x[0])+math.Abs(x[1])+math.Abs(x[2]), 100*heavy, "%s %d", name, i)
			}
		}
	}
}

func TestEmbedSaysWhenItsStepsRanOut(t *testing.T) {
	// Going on in the original has no preconditioner, and too few steps to lead from a random graph to a path.
	h, path := testkit.Must(generate.GNP(1000, 0.02, 1)), testkit.Must(generate.Grid(1, 1000))
	e := testkit.Must(laplacian.Embed(t.Context(), h, 2, &laplacian.EmbedOptions{Original: productsWith(path)}))
	require.Len(t, e.Warnings, 1)
	assert.Contains(t, e.Warnings[0], "the iteration reached its limit")
}
