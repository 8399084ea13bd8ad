package cut_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/cut"
	"github.com/specsparse/specsparse/generate"
	"github.com/specsparse/specsparse/internal/testkit"
	"github.com/specsparse/specsparse/wgraph"
)

func TestBlocksSkipZeroWeightsInAnyUnit(t *testing.T) {
	for _, w := range []float64{1, 0x1p-1060, 0x1p1020} {
		// A triangle 0-2-3, from which vertex 1 hangs by one real edge.
		g := testkit.Must(wgraph.New(4, []wgraph.Edge{
			{U: 0, V: 1}, {U: 0, V: 2, Weight: w}, {U: 0, V: 3, Weight: w}, {U: 1, V: 2, Weight: w}, {U: 2, V: 3, Weight: w},
		}))
		require.ElementsMatch(t, []float64{0, w, w, w, 2 * w}, testkit.Must(cut.ForestIndices(t.Context(), g)))
		require.Equal(t, []int{0, 1, 1, 1, 2}, testkit.Must(cut.MSFIndices(t.Context(), g)))

		strengths, exact, err := cut.Strengths(t.Context(), g)
		require.NoError(t, err)
		require.True(t, exact)
		require.Equal(t, []float64{0, 2 * w, 2 * w, w, 2 * w}, strengths)

		weight, side, err := cut.MinCut(t.Context(), g)
		require.NoError(t, err)
		require.Equal(t, w, weight)
		require.Equal(t, []int{1}, side)

		h, ids, err := cut.Certificate(t.Context(), g, 2*w)
		require.NoError(t, err)
		require.Equal(t, []int{1, 2, 3, 4}, ids)
		require.Equal(t, testkit.Edges(g)[1:], testkit.Edges(h))
		_, ids, err = cut.Certificate(t.Context(), g, math.SmallestNonzeroFloat64)
		require.NoError(t, err)
		require.Len(t, ids, 3)
	}
}

func TestBlocksFindAFaintBridge(t *testing.T) {
	for _, n := range []int{10, 150} {
		clique := testkit.Must(generate.Complete(n))
		g := testkit.Joined([]*wgraph.Graph{clique, clique}, wgraph.Edge{U: 3, V: n + 3, Weight: 1e-18})
		bridge, _ := g.EdgeID(3, n+3)

		weight, side, err := cut.MinCut(t.Context(), g)
		require.NoError(t, err)
		require.Equal(t, 1e-18, weight)
		require.Len(t, side, n)

		strengths, exact, err := cut.Strengths(t.Context(), g)
		require.NoError(t, err)
		require.Equal(t, n == 10, exact)
		require.Equal(t, 1e-18, strengths[bridge])
		require.InDelta(t, 0.85, strengths[0]/float64(n-1), 0.16)

		_, ids, err := cut.Certificate(t.Context(), g, 1)
		require.NoError(t, err)
		require.Contains(t, ids, bridge)
	}
}

func TestBlocksWithoutEdges(t *testing.T) {
	graphs := []*wgraph.Graph{new(wgraph.Graph)}
	for n := range 4 {
		graphs = append(graphs, testkit.Must(wgraph.New(n, nil)))
	}
	for _, g := range graphs {
		require.Empty(t, testkit.Must(cut.ForestIndices(t.Context(), g)))
		require.Empty(t, testkit.Must(cut.MSFIndices(t.Context(), g)))
		_, _, err := cut.Strengths(t.Context(), g)
		require.NoError(t, err)
		h, _, err := cut.Certificate(t.Context(), g, 1)
		require.NoError(t, err)
		require.Equal(t, g.NumVertices(), h.NumVertices())

		weight, side, err := cut.MinCut(t.Context(), g)
		if g.NumVertices() < 2 {
			require.ErrorAs(t, err, new(*wgraph.ArgumentError))
			continue
		}
		require.NoError(t, err)
		require.Zero(t, weight)
		require.Equal(t, []int{0}, side)
	}
}

func TestBlocksRefuseBadArguments(t *testing.T) {
	var errs [8]error
	_, errs[0] = cut.ForestIndices(t.Context(), nil)
	_, errs[1] = cut.MSFIndices(t.Context(), nil)
	_, _, errs[2] = cut.Strengths(t.Context(), nil)
	_, _, errs[3] = cut.MinCut(t.Context(), nil)
	_, _, errs[4] = cut.Certificate(t.Context(), nil, 1)
	for i, k := range []float64{0, -1, math.NaN()} {
		_, _, errs[5+i] = cut.Certificate(t.Context(), new(wgraph.Graph), k)
	}
	for _, err := range errs {
		require.ErrorAs(t, err, new(*wgraph.ArgumentError))
	}
}

func ExampleForestIndices() {
	g, err := generate.Complete(4)
	if err != nil {
		log.Fatal(err)
	}
	indices, err := cut.ForestIndices(context.Background(), g)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(indices)
	// Output: [1 1 1 2 2 3]
}

func ExampleMSFIndices() {
	g, err := generate.Complete(4)
	if err != nil {
		log.Fatal(err)
	}
	indices, err := cut.MSFIndices(context.Background(), g)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(indices)
	// Output: [1 1 1 2 2 3]
}

func ExampleCertificate() {
	g, err := generate.Complete(100)
	if err != nil {
		log.Fatal(err)
	}
	h, _, err := cut.Certificate(context.Background(), g, 3)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(h.NumEdges(), "of", g.NumEdges(), "edges")
	// Output: 294 of 4950 edges
}

func ExampleStrengths() {
	g, err := generate.Barbell(3, 0) // two triangles and a bridge
	if err != nil {
		log.Fatal(err)
	}
	strengths, exact, err := cut.Strengths(context.Background(), g)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(strengths, exact)
	// Output: [2 2 2 1 2 2 2] true
}

func ExampleMinCut() {
	g, err := generate.Barbell(4, 0) // two cliques and a bridge
	if err != nil {
		log.Fatal(err)
	}
	weight, side, err := cut.MinCut(context.Background(), g)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(weight, side)
	// Output: 1 [0 1 2 3]
}
