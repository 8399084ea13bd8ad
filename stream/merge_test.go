package stream

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/generate"
	"github.com/specsparse/specsparse/internal/testkit"
	"github.com/specsparse/specsparse/wgraph"
)

// repeatedEdges is a list of edges, given several times over.
type repeatedEdges struct {
	edges []wgraph.Edge
	times int
}

func (r repeatedEdges) Scan(_ context.Context, fn func([]wgraph.Edge) error) error {
	for range r.times {
		if err := fn(r.edges); err != nil {
			return err
		}
	}
	return nil
}

func requireComposedBounds(t *testing.T, g *wgraph.Graph, r *Result, epsilon float64) {
	t.Helper()
	low, high := testkit.Extremes(t, g, r.Graph)
	require.True(t, r.Bounds.LambdaMin <= low+1e-9 && high-1e-9 <= r.Bounds.LambdaMax, "%g to %g is not within %+v", low, high, r.Bounds)
	require.LessOrEqual(t, r.Bounds.Epsilon, epsilon)
	require.LessOrEqual(t, r.Bounds.FailureProbability, 1e-6)
}

func TestMergerThroughSeveralLevels(t *testing.T) {
	g := testkit.Must(generate.LogUniform(testkit.Must(generate.Barbell(105, 0)), 1, 4, 1))
	bridge, _ := g.EdgeID(104, 105)
	inside := slices.Delete(testkit.Edges(g), bridge, bridge+1)
	for _, shuffled := range []bool{false, true} {
		if shuffled {
			rand.New(rand.NewPCG(1, 1)).Shuffle(len(inside), func(i, j int) { inside[i], inside[j] = inside[j], inside[i] })
		}
		m, times := testkit.Must(NewMerger(&Options{Epsilon: 0.8, Memory: 6 << 20})), 0
		for ; !slices.ContainsFunc(m.parts, func(p part) bool { return p.level >= 2 }); times++ {
			for _, e := range inside {
				if err := m.Add(t.Context(), e); err != nil {
					t.Fatal(err)
				}
			}
			if times == 9 {
				sofar := testkit.Scaled(testkit.Must(wgraph.New(210, inside)), 10)
				requireComposedBounds(t, sofar, testkit.Must(m.Result(t.Context())), 0.8)
			}
		}
		require.Greater(t, m.steps, 3)
		require.NoError(t, m.Add(t.Context(), wgraph.Edge{U: 104, V: 105, Weight: g.Edge(bridge).Weight * float64(times)}))
		r := testkit.Must(m.Result(t.Context()))
		requireComposedBounds(t, testkit.Scaled(g, float64(times)), r, 0.8)
		require.Less(t, r.Graph.NumEdges(), g.NumEdges()/3)
	}
}

func TestMergeOnTheZoo(t *testing.T) {
	for name, g := range testkit.Zoo() {
		if g.NumEdges() > 4000 {
			continue
		}
		list := testkit.Edges(g)
		for v := range g.NumVertices() {
			list = append(list, wgraph.Edge{U: v, V: v})
		}
		r := testkit.Must(Sparsify(t.Context(), repeatedEdges{list, 1}, &Options{Method: Merge}))
		require.Equal(t, g.NumVertices(), r.Graph.NumVertices(), name)
		require.EqualValues(t, g.NumEdges(), r.EdgesIn)
		requireComposedBounds(t, g, r, 0.5)
	}
}

func TestMergeSaysHowMuchMemoryWouldDo(t *testing.T) {
	g := testkit.Must(generate.Complete(210))
	src := repeatedEdges{testkit.Edges(g), 60}
	for _, memory := range []int64{1000, 2 << 20} {
		var short *MemoryError
		_, err := Sparsify(t.Context(), src, &Options{Method: Merge, Memory: memory})
		require.ErrorAs(t, err, &short)
		require.Less(t, short.Needed, int64(24<<20))
		r := testkit.Must(Sparsify(t.Context(), src, &Options{Method: Merge, Memory: short.Needed}))
		requireComposedBounds(t, testkit.Scaled(g, 60), r, 0.5)
		require.Contains(t, r.Warnings[0], "repeated in the same direction")
	}
}

func TestMergeNoticesBothDirections(t *testing.T) {
	g := testkit.Must(generate.Complete(100))
	once := testkit.Edges(g)
	twice := slices.Clone(once)
	for _, e := range once {
		twice = append(twice, wgraph.Edge{U: e.V, V: e.U, Weight: 1})
	}
	_, err := Sparsify(t.Context(), repeatedEdges{once, 1}, &Options{Method: Merge, BothDirections: true})
	require.ErrorContains(t, err, "4,950 entries have no reverse")
	run := func(edges []wgraph.Edge, both bool) *Result {
		return testkit.Must(Sparsify(t.Context(), repeatedEdges{edges, 1}, &Options{Method: Merge, BothDirections: both}))
	}
	require.Contains(t, run(twice, false).Warnings[0], "4,950 pairs are listed in both directions")
	require.Empty(t, run(once, false).Warnings)
	r := run(twice, true)
	require.Empty(t, r.Warnings)
	requireComposedBounds(t, g, r, 0.5)
}

func TestMergerRefusesBadEdges(t *testing.T) {
	m := testkit.Must(NewMerger(nil))
	for _, e := range []wgraph.Edge{{U: -1}, {V: 1, Weight: -1}, {V: 1, Weight: math.NaN()}} {
		require.ErrorAs(t, m.Add(t.Context(), e), new(*wgraph.EdgeError))
	}
	require.ErrorAs(t, m.Add(t.Context(), wgraph.Edge{V: 2e9, Weight: 1}), new(*MemoryError))
	require.Zero(t, testkit.Must(m.Result(t.Context())).Graph.NumVertices())
}

func ExampleMerger() {
	ctx := context.Background()
	m, _ := NewMerger(&Options{Epsilon: 0.5, Memory: 64 << 20})
	for u := range 200 {
		for v := range u {
			if err := m.Add(ctx, wgraph.Edge{U: u, V: v, Weight: 1}); err != nil {
				panic(err)
			}
		}
	}
	r, _ := m.Result(ctx)
	fmt.Println(r.EdgesIn, "edges in; under a tenth kept:", r.Graph.NumEdges() < 1990)
	// Output: 19900 edges in; under a tenth kept: true
}
