package laplacian_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/generate"
	"github.com/specsparse/specsparse/internal/testkit"
	"github.com/specsparse/specsparse/laplacian"
	"github.com/specsparse/specsparse/wgraph"
)

func TestSmallGraphsHaveExactResistances(t *testing.T) {
	for name, g := range testkit.Zoo() {
		got := testkit.Must(laplacian.Resistances(t.Context(), g, nil))
		require.Len(t, got, g.NumEdges())
		if len(got) == 0 {
			continue
		}
		want := testkit.Resistance(t, g)
		for id, e := range g.Edges() {
			if r := want(e.U, e.V); math.Abs(got[id]/r-1) > 1e-4 {
				t.Fatalf("%s: edge %v has resistance %g, not %g", name, e, r, got[id])
			}
		}
	}
}

// starOfCliques hangs cliques of many scales from one hub. An edge inside one has resistance
// 2/(size·w), and a bridge 1/w.
func starOfCliques(cliques, size int) *wgraph.Graph {
	parts, clique := []*wgraph.Graph{testkit.Must(generate.Complete(1))}, testkit.Must(generate.Complete(size))
	var bridges []wgraph.Edge
	for i := range cliques {
		parts = append(parts, testkit.Scaled(clique, math.Pow10(i%13-6)))
		bridges = append(bridges, wgraph.Edge{U: 0, V: 1 + i*size, Weight: math.Pow10(-i)})
	}
	return testkit.Joined(parts, bridges...)
}

func TestProjectionsOnAStarOfCliques(t *testing.T) {
	const size = 30
	g := starOfCliques(40, size)
	var inside, bridges []float64
	for id, r := range testkit.Must(laplacian.Resistances(t.Context(), g, nil)) {
		if e := g.Edge(id); e.U == 0 {
			bridges = append(bridges, math.Abs(r*e.Weight-1))
		} else {
			inside = append(inside, math.Abs(r*e.Weight*size/2-1))
		}
	}
	slices.Sort(inside)
	require.Less(t, inside[len(inside)*9/10], 0.01)
	require.Less(t, slices.Max(inside), 0.6)
	require.Less(t, slices.Max(bridges), 0.6)
}

// By Foster's theorem the leverages add up to n−1.
func TestProjectionsAreUnbiased(t *testing.T) {
	grid := testkit.Must(generate.Grid(40, 40))
	for _, g := range []*wgraph.Graph{grid, testkit.Must(generate.LogUniform(grid, 0.1, 1000, 1)), testkit.Must(generate.LogUniform(grid, 1e-6, 1e6, 1))} {
		sum := 0.0
		for id, r := range testkit.Must(laplacian.Resistances(t.Context(), g, nil)) {
			sum += r * g.Edge(id).Weight
		}
		require.InEpsilon(t, 1599, sum, 0.01)
	}
}

func TestPairResistances(t *testing.T) {
	for _, cliques := range []int{25, 40} { // the one exact, the other by solves
		g := testkit.Joined([]*wgraph.Graph{starOfCliques(cliques, 30), testkit.Must(generate.Complete(1))})
		got := testkit.Must(laplacian.PairResistances(t.Context(), g, [][2]int{{2, 3}, {2, 31}, {1, 601}, {5, 5}, {0, g.NumVertices() - 1}}, nil))
		require.InEpsilonSlice(t, []float64{2e6 / 30, 2e6/30 + 11, 1e20}, got[:3], 1e-8)
		require.Equal(t, []float64{0, math.Inf(1)}, got[3:])
		_, err := laplacian.PairResistances(t.Context(), g, [][2]int{{0, -1}}, nil)
		require.ErrorAs(t, err, new(*wgraph.ArgumentError))
	}
	path := testkit.Must(wgraph.New(3, []wgraph.Edge{{U: 0, V: 1, Weight: 1}, {U: 0, V: 2, Weight: 0}, {U: 1, V: 2, Weight: 0.5}}))
	require.InDeltaSlice(t, []float64{1, 3, 2}, testkit.Must(laplacian.Resistances(t.Context(), path, nil)), 1e-12)
}

// Along a ring of cliques that touch in single edges, resistances follow from series and parallel.
func TestPairResistancesOnARing(t *testing.T) {
	const cliques, size, w = 80, 16, 5.0
	var links []wgraph.Edge
	var pairs [][2]int
	var want []float64
	for i := range cliques {
		links = append(links, wgraph.Edge{U: i*size + 1, V: (i + 1) % cliques * size, Weight: 1})
		pairs, want = append(pairs, [2]int{0, i * size}), append(want, (1+2.0/size)*float64(i*(cliques-i))/cliques/w)
	}
	g := testkit.Scaled(testkit.Joined(slices.Repeat([]*wgraph.Graph{testkit.Must(generate.Complete(size))}, cliques), links...), w)
	require.InEpsilonSlice(t, want[1:20], testkit.Must(laplacian.PairResistances(t.Context(), g, pairs[1:20], nil)), 1e-10)
	estimates := testkit.Must(laplacian.PairResistances(t.Context(), g, slices.Repeat(pairs[1:], 8), &laplacian.ResistanceOptions{Projections: 128}))
	require.InEpsilonSlice(t, want[1:], estimates[:cliques-1], 0.4)
}

func TestResistancesCarryTheirAccuracy(t *testing.T) {
	small, large := testkit.Must(generate.Grid(7, 7)), testkit.Must(generate.Grid(32, 32))
	opts, exact := &laplacian.ResistanceOptions{Projections: 32}, laplacian.ResistanceAccuracy{Exact: true}
	accuracy := func(_ []float64, a laplacian.ResistanceAccuracy, err error) laplacian.ResistanceAccuracy {
		return testkit.Must(a, err)
	}
	// Each of these takes a solve, and they have too many ends for a reduction.
	var pairs [][2]int
	for v := range 1020 {
		pairs = append(pairs, [2]int{v, v + 1})
	}
	require.Equal(t, exact, accuracy(laplacian.ResistancesWithAccuracy(t.Context(), small, opts)))
	require.Equal(t, exact, accuracy(laplacian.PairResistancesWithAccuracy(t.Context(), small, pairs[:48], opts)))
	require.Equal(t, laplacian.ResistanceAccuracy{Projections: 32, Deviation: 0.25}, accuracy(laplacian.ResistancesWithAccuracy(t.Context(), large, opts)))
	require.Equal(t, exact, accuracy(laplacian.PairResistancesWithAccuracy(t.Context(), large, pairs[:128], opts)))
	require.Equal(t, laplacian.ResistanceAccuracy{Projections: 32, Deviation: 0.25, ProjectionsForExact: 255},
		accuracy(laplacian.PairResistancesWithAccuracy(t.Context(), large, pairs, opts)))
	opts.Projections = 255
	require.Equal(t, exact, accuracy(laplacian.PairResistancesWithAccuracy(t.Context(), large, pairs, opts)))
}
