package laplacian_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/specsparse/specsparse/generate"
	"github.com/specsparse/specsparse/internal/testkit"
	"github.com/specsparse/specsparse/laplacian"
	"github.com/specsparse/specsparse/wgraph"
)

// withDanglers adds cliques of 12, each held by one edge.
func withDanglers(g *wgraph.Graph, count int) *wgraph.Graph {
	parts, links := []*wgraph.Graph{g}, []wgraph.Edge(nil)
	for i := range count {
		parts = append(parts, testkit.Must(generate.Complete(12)))
		links = append(links, wgraph.Edge{U: i * g.NumVertices() / count, V: g.NumVertices() + 12*i, Weight: 1})
	}
	return testkit.Joined(parts, links...)
}

func modularityOf(g *wgraph.Graph, parts []int) (q float64) {
	degrees := g.Degrees()
	total := floats.Sum(degrees)
	for _, e := range g.Edges() {
		if parts[e.U] == parts[e.V] {
			q += 2 * e.Weight / total
		}
	}
	for u, a := range degrees {
		for v, b := range degrees {
			if parts[u] == parts[v] {
				q -= a * b / total / total
			}
		}
	}
	return q
}

func TestDanglingGroupsTakeNoPart(t *testing.T) {
	for _, k := range []int{2, 4} {
		g := withDanglers(testkit.Must(generate.PlantedPartition(k, 1600/k, 0.04*float64(k), 0.01, 1)), 5)
		testkit.SameAtAnyThreadCount(t, func() any {
			c := testkit.Must(laplacian.Partition(t.Context(), g, k, nil))
			assert.Equal(t, inRuns(slices.Repeat([]int{1600 / k}, k)...), c.Parts[:1600])
			assert.Equal(t, "regularized", c.Rule)
			assert.InDelta(t, modularityOf(g, c.Parts), c.Modularity, 1e-9)
			assert.Empty(t, c.Warnings)
			return c
		})
		c := testkit.Must(laplacian.Partition(t.Context(), g, k, &laplacian.PartitionOptions{ByConductance: true}))
		assert.Less(t, c.Modularity, 0.05)
		sizes := make([]int, k)
		for _, part := range c.Parts {
			sizes[part]++
		}
		assert.Contains(t, c.Warnings[0], fmt.Sprintf("lopsided: the smallest part has only %d vertices", slices.Min(sizes)))
	}
}

func TestUnevenGroupsBeatTheSweepCut(t *testing.T) {
	truth, random := inRuns(900, 100), rand.New(rand.NewPCG(1, 2))
	var list []wgraph.Edge
	for u := range truth {
		for v := range u {
			if p := random.Float64(); p < 0.01 || p < 0.1 && truth[u] == truth[v] {
				list = append(list, wgraph.Edge{U: u, V: v, Weight: 1})
			}
		}
	}
	c := testkit.Must(laplacian.Partition(t.Context(), testkit.Must(wgraph.New(len(truth), list)), 2, nil))
	wrong := 0
	for v, part := range c.Parts {
		wrong += part ^ truth[v]
	}
	assert.LessOrEqual(t, wrong, 3)
}

func TestASmallMeshBesideALargeOneIsAPart(t *testing.T) {
	g := testkit.Joined([]*wgraph.Graph{testkit.Must(generate.Grid(30, 30)), testkit.Must(generate.Grid(6, 6))}, wgraph.Edge{V: 900, Weight: 0.01})
	c := testkit.Must(laplacian.Partition(t.Context(), g, 2, nil))
	assert.Equal(t, inRuns(900, 36), c.Parts)
	assert.Equal(t, "sweep", c.Rule)
}

func TestRegularizedEmbeddingAgainstADenseSolve(t *testing.T) {
	for _, n := range []int{40, 300} { // the second iterates
		g := testkit.Joined([]*wgraph.Graph{testkit.Must(generate.LogUniform(testkit.Must(generate.PowerLaw(n, 8, 2.5, 1)), 0.1, 10, 1)), testkit.Must(generate.Complete(5))})
		masses, a := g.Degrees(), mat.NewSymDense(n+5, nil)
		floats.AddConst(floats.Sum(masses)/float64(floats.Count(func(d float64) bool { return d > 0 }, masses)), masses)
		for _, e := range g.Edges() {
			a.SetSym(e.U, e.V, -e.Weight/math.Sqrt(masses[e.U]*masses[e.V]))
		}
		var dense mat.EigenSym
		require.True(t, dense.Factorize(a, false))
		e := testkit.Must(laplacian.Embed(t.Context(), g, 3, &laplacian.EmbedOptions{Regularized: true}))
		for i, x := range e.Vectors {
			assert.InDelta(t, 1+dense.Values(nil)[i+1], e.Values[i], 1e-9)
			y, image := mat.NewVecDense(len(x), nil), new(mat.VecDense)
			for v, m := range masses {
				y.SetVec(v, math.Sqrt(m)*x[v])
			}
			image.MulVec(a, y)
			image.AddScaledVec(image, 1-e.Values[i], y)
			assert.InDelta(t, 1, y.Norm(2), 1e-9)
			assert.Less(t, image.Norm(2), 2e-6)
		}
	}
}

func TestEmbedWarnsOfVectorsOnFewVertices(t *testing.T) {
	groups := testkit.Must(generate.PlantedPartition(3, 1000, 0.03, 0.003, 1))
	assert.Empty(t, testkit.Must(laplacian.Embed(t.Context(), groups, 2, nil)).Warnings)
	g := withDanglers(groups, 2)
	assert.Contains(t, testkit.Must(laplacian.Embed(t.Context(), g, 2, nil)).Warnings[0], "2 of the 2 coordinates sit on at most")
	assert.Empty(t, testkit.Must(laplacian.Embed(t.Context(), g, 2, &laplacian.EmbedOptions{Regularized: true})).Warnings)
}

func TestATinyComponentTakesNoPart(t *testing.T) {
	g := testkit.Joined([]*wgraph.Graph{testkit.Must(generate.PlantedPartition(2, 150, 0.3, 0.01, 1)), testkit.Must(generate.Complete(2))})
	assert.Equal(t, inRuns(150, 150), testkit.Must(laplacian.Partition(t.Context(), g, 2, nil)).Parts[:300])
}
