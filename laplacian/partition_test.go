package laplacian_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/generate"
	"github.com/specsparse/specsparse/internal/testkit"
	"github.com/specsparse/specsparse/laplacian"
	"github.com/specsparse/specsparse/wgraph"
)

// inRuns returns so many 0s, then so many 1s, and so on.
func inRuns(sizes ...int) (parts []int) {
	for part, size := range sizes {
		parts = append(parts, slices.Repeat([]int{part}, size)...)
	}
	return parts
}

func conductanceOf(g *wgraph.Graph, inside func(v int) bool) float64 {
	cut, volumes := 0.0, map[bool]float64{}
	for _, e := range g.Edges() {
		volumes[inside(e.U)] += e.Weight
		volumes[inside(e.V)] += e.Weight
		if inside(e.U) != inside(e.V) {
			cut += e.Weight
		}
	}
	if cut == 0 {
		return 0
	}
	return cut / min(volumes[true], volumes[false])
}

func TestPartitionRecoversPlantedGroups(t *testing.T) {
	for _, k := range []int{2, 3, 11} {
		g := testkit.Must(generate.PlantedPartition(k, 100, 0.25, 0.05/float64(k), 1))
		testkit.SameAtAnyThreadCount(t, func() any {
			c := testkit.Must(laplacian.Partition(t.Context(), g, k, nil))
			require.Equal(t, inRuns(slices.Repeat([]int{100}, k)...), c.Parts)
			for part, got := range c.Conductances {
				assert.InEpsilon(t, conductanceOf(g, func(v int) bool { return v/100 == part }), got, 1e-12)
			}
			return c
		})
	}
}

func TestTwoPartsAreTheBestSweepCut(t *testing.T) {
	g := testkit.Must(generate.LogUniform(testkit.Must(generate.Geometric(120, 2, 0.25, 1)), 0.1, 10, 1))
	c := testkit.Must(laplacian.Partition(t.Context(), g, 2, nil))
	x, least := testkit.Must(laplacian.Embed(t.Context(), g, 1, nil)).Vectors[0], 1.0
	for _, threshold := range slices.Sorted(slices.Values(x))[1:] {
		least = min(least, conductanceOf(g, func(v int) bool { return x[v] < threshold }))
	}
	assert.InEpsilonSlice(t, []float64{least, least}, c.Conductances, 1e-12)
}

func TestPartitionOfComponents(t *testing.T) {
	clique := func(n int) *wgraph.Graph { return testkit.Must(generate.Complete(n)) }
	pair := testkit.Must(generate.PlantedPartition(2, 60, 0.5, 0.01, 1))
	for name, c := range map[string]struct {
		components []*wgraph.Graph
		want       []int
	}{
		"as many":           {[]*wgraph.Graph{pair, pair, pair, clique(2)}, inRuns(120, 120, 120, 2)},
		"more":              {[]*wgraph.Graph{clique(9), clique(5), clique(4)}, inRuns(9, 9)},
		"fewer":             {[]*wgraph.Graph{pair, clique(30), pair}, inRuns(60, 60, 30, 60, 60)},
		"isolated vertices": {[]*wgraph.Graph{clique(1), clique(1), testkit.Joined([]*wgraph.Graph{clique(9), clique(8)}, wgraph.Edge{V: 9, Weight: 1})}, inRuns(11, 8)},
		"a part for each":   {[]*wgraph.Graph{clique(1), clique(3), clique(1)}, inRuns(1, 1, 1, 1, 1)},
		"one part":          {[]*wgraph.Graph{clique(1), clique(3)}, inRuns(4)},
	} {
		got, err := laplacian.Partition(t.Context(), testkit.Joined(c.components), slices.Max(c.want)+1, &laplacian.PartitionOptions{ByConductance: true})
		require.NoError(t, err, name)
		assert.Equal(t, c.want, got.Parts, name)
	}
}

func TestNoPartIsEmpty(t *testing.T) {
	g := testkit.Joined([]*wgraph.Graph{testkit.Must(generate.Complete(6)), testkit.Must(generate.Grid(2, 3)), testkit.Must(wgraph.New(2, nil))})
	for k := 1; k <= g.NumVertices(); k++ {
		c := testkit.Must(laplacian.Partition(t.Context(), g, k, nil))
		assert.Len(t, slices.Compact(slices.Sorted(slices.Values(c.Parts))), k)
	}
}

func TestOutliersTakeNoPart(t *testing.T) {
	groups := testkit.Must(generate.PlantedPartition(3, 120, 0.2, 0.005, 1))
	g := testkit.Joined([]*wgraph.Graph{groups, testkit.Must(wgraph.New(6, nil))},
		wgraph.Edge{U: 0, V: 360, Weight: 1e-40}, wgraph.Edge{U: 130, V: 361, Weight: 1e-200},
		wgraph.Edge{U: 362, V: 363, Weight: 1e-20}, wgraph.Edge{U: 363, V: 300, Weight: 1e-30},
		wgraph.Edge{U: 364, V: 365, Weight: 1}, wgraph.Edge{U: 365, V: 140, Weight: 1e-3})
	c := testkit.Must(laplacian.Partition(t.Context(), g, 3, nil))
	assert.Equal(t, append(inRuns(120, 120, 120), 0, 1, 2, 2, 1, 1), c.Parts)
	assert.Contains(t, c.Warnings[0], "set aside 4 vertices")
	c = testkit.Must(laplacian.Partition(t.Context(), g, 2, &laplacian.PartitionOptions{ByConductance: true}))
	assert.Equal(t, append(inRuns(362, 2), 0, 0), c.Parts)
	assert.Contains(t, c.Warnings[0], "a part has only 2 vertices")
}

func TestAFaintGroupIsAPart(t *testing.T) {
	pair := testkit.Must(generate.PlantedPartition(2, 60, 0.5, 0.01, 1))
	g := testkit.Joined([]*wgraph.Graph{pair, testkit.Scaled(testkit.Must(generate.GNP(60, 0.5, 1)), 1e-12)}, wgraph.Edge{U: 0, V: 120, Weight: 1e-11})
	assert.Equal(t, inRuns(60, 60, 60), testkit.Must(laplacian.Partition(t.Context(), g, 3, nil)).Parts)
}

func TestASmallGroupBesideLargeOnesIsAPart(t *testing.T) {
	var links []wgraph.Edge
	for v := range 12 {
		links = append(links, wgraph.Edge{U: 100 * v, V: 1200 + v, Weight: 1})
	}
	g := testkit.Joined([]*wgraph.Graph{testkit.Must(generate.PlantedPartition(2, 600, 0.03, 0.003, 1)), testkit.Must(generate.Complete(12))}, links...)
	assert.Equal(t, inRuns(600, 600, 12), testkit.Must(laplacian.Partition(t.Context(), g, 3, nil)).Parts)
}
