package stream

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/generate"
	"github.com/specsparse/specsparse/internal/testkit"
	"github.com/specsparse/specsparse/wgraph"
)

// countedPasses is a source that counts its scans.
type countedPasses struct {
	edges  []wgraph.Edge
	batch  int
	passes int
	after  func() // is called after each
}

func (s *countedPasses) Scan(_ context.Context, fn func([]wgraph.Edge) error) error {
	s.passes++
	for batch := range slices.Chunk(s.edges, cmp.Or(s.batch, 1000)) {
		if err := fn(batch); err != nil {
			return err
		}
	}
	if s.after != nil {
		s.after()
	}
	return nil
}

func forEachCutMethod(t *testing.T, fn func(t *testing.T, method Method)) {
	for _, method := range []Method{OnePass, TwoPass, MultiPass} {
		t.Run(string(method), func(t *testing.T) { fn(t, method) })
	}
}

func cutSparsified(t *testing.T, list []wgraph.Edge, opts Options) *Result {
	t.Helper()
	r, err := Sparsify(t.Context(), &countedPasses{edges: list}, &opts)
	require.NoError(t, err)
	return r
}

func completeGraph(n int) *wgraph.Graph { return testkit.Must(generate.Complete(n)) }

func TestCutSamplingHoldsInEveryOrder(t *testing.T) {
	const half = 110
	weighted := testkit.Must(generate.LogUniform(completeGraph(half), 0.1, 10, 1))
	bridge := wgraph.Edge{U: 3, V: half + 5, Weight: 1}
	g := testkit.Joined([]*wgraph.Graph{completeGraph(half), weighted}, bridge)
	lightest := func(a, b wgraph.Edge) int { return cmp.Compare(a.Weight, b.Weight) }
	orders := map[string]func([]wgraph.Edge){
		"sorted":   func([]wgraph.Edge) {},
		"lightest": func(l []wgraph.Edge) { slices.SortStableFunc(l, lightest) },
		"heaviest": func(l []wgraph.Edge) { slices.SortStableFunc(l, lightest); slices.Reverse(l) },
		"shuffled": func(l []wgraph.Edge) {
			rand.New(rand.NewPCG(1, 1)).Shuffle(len(l), func(i, j int) { l[i], l[j] = l[j], l[i] })
		},
		"bridge last": func(l []wgraph.Edge) { i := slices.Index(l, bridge); l[i], l[len(l)-1] = l[len(l)-1], l[i] },
	}
	forEachCutMethod(t, func(t *testing.T, method Method) {
		for name, arrange := range orders {
			list := testkit.Edges(g)
			arrange(list)
			raw := cutSparsified(t, list, Options{Method: method, Raw: true, Oversample: 4}).Graph
			id, ok := raw.EdgeID(bridge.U, bridge.V)
			require.True(t, ok, name)
			require.Equal(t, bridge, raw.Edge(id), name)
			if testing.Short() && name != "bridge last" {
				continue
			}
			r := cutSparsified(t, list, Options{Method: method})
			require.Nil(t, r.Bounds)
			require.EqualValues(t, len(list), r.EdgesIn)
			require.Less(t, r.Graph.NumEdges(), len(list)/2, name)
			require.Less(t, testkit.Epsilon(t, g, r.Graph), 0.5, name)
		}
	})
}

func TestCutSamplingOfTinyStreams(t *testing.T) {
	forEachCutMethod(t, func(t *testing.T, method Method) {
		for n, list := range [][]wgraph.Edge{
			nil,
			{{Weight: 1}},
			{{U: 1, Weight: 2}, {V: 1, Weight: 3}},
			{{V: 1, Weight: 1e-200}, {U: 1, V: 2, Weight: 1e200}, {V: 2}},
		} {
			for _, opts := range []Options{{Method: method}, {Method: method, Raw: true}} {
				h := cutSparsified(t, list, opts).Graph
				require.Equal(t, n, h.NumVertices())
				require.Equal(t, max(0, n-1), h.NumEdges())
				require.Equal(t, testkit.Must(wgraph.New(n, list)).Degrees(), h.Degrees())
			}
		}
	})
}

func TestCutSamplingPassCounts(t *testing.T) {
	for _, c := range []struct {
		opts   Options
		passes int
	}{
		{Options{Method: OnePass}, 1},
		{Options{Method: TwoPass}, 2},
		{Options{Method: MultiPass}, 4},
		{Options{Method: MultiPass, Raw: true}, 13}, // K = 12 for 30 vertices
	} {
		src := &countedPasses{edges: testkit.Edges(completeGraph(30))}
		testkit.Must(Sparsify(t.Context(), src, &c.opts))
		require.Equal(t, c.passes, src.passes)
	}
}

func TestCutSamplingDependsOnlyOnEdgesAndSeed(t *testing.T) {
	g := testkit.Must(generate.LogUniform(completeGraph(150), 1, 8, 1))
	forEachCutMethod(t, func(t *testing.T, method Method) {
		batch := 1
		testkit.SameAtAnyThreadCount(t, func() any {
			batch *= 7
			src := &countedPasses{edges: testkit.Edges(g), batch: batch}
			return testkit.Edges(testkit.Must(Sparsify(t.Context(), src, &Options{Method: method, Seed: 5})).Graph)
		})
		sampled := func(unit float64) []wgraph.Edge {
			f := &edgeFilter{src: &countedPasses{edges: testkit.Edges(testkit.Scaled(g, unit))}, opts: testkit.Must((&Options{Method: method, Epsilon: 0.9}).resolve())}
			h, exact, err := separationSample(t.Context(), f, 1, 1)
			require.NoError(t, err)
			require.False(t, exact)
			return testkit.Edges(h)
		}
		want := sampled(1)
		for _, unit := range []float64{3e-290, 7e290} {
			got := sampled(unit)
			require.Len(t, got, len(want))
			for i, e := range got {
				require.InEpsilon(t, want[i].Weight, e.Weight/unit, 1e-9)
			}
		}
	})
}

func TestCutSamplingErrors(t *testing.T) {
	clique := testkit.Edges(completeGraph(200))
	forEachCutMethod(t, func(t *testing.T, method Method) {
		run := func(src *countedPasses) error {
			_, err := Sparsify(t.Context(), src, &Options{Method: method, Memory: 1 << 19})
			return err
		}
		require.ErrorAs(t, run(&countedPasses{edges: clique}), new(*MemoryError))
		require.ErrorAs(t, run(&countedPasses{edges: []wgraph.Edge{{V: 2e9, Weight: 1}}}), new(*MemoryError))
		require.ErrorAs(t, run(&countedPasses{edges: []wgraph.Edge{{U: 2e9, V: 2e9}}}), new(*MemoryError))
		require.ErrorAs(t, run(&countedPasses{edges: []wgraph.Edge{{V: 1, Weight: math.NaN()}}}), new(*wgraph.EdgeError))
		huge := wgraph.Edge{V: 1, Weight: math.MaxFloat64}
		require.ErrorAs(t, run(&countedPasses{edges: []wgraph.Edge{huge, huge}}), new(*wgraph.EdgeError))
		if method != OnePass {
			growing := &countedPasses{edges: clique[:10]}
			growing.after = func() { growing.edges = clique[:300] }
			require.ErrorAs(t, run(growing), new(*wgraph.ArgumentError))
		}
	})
}

func TestCutSamplingClaimsOnlyWhatItChecked(t *testing.T) {
	g := completeGraph(220)
	forEachCutMethod(t, func(t *testing.T, method Method) {
		opts := Options{Method: method, Check: Certify, TempDir: t.TempDir()}
		r := cutSparsified(t, testkit.Edges(g), opts)
		require.LessOrEqual(t, r.Bounds.Epsilon, 0.5)
		require.LessOrEqual(t, testkit.Epsilon(t, g, r.Graph), r.Bounds.Epsilon)
		require.Empty(t, r.Warnings)

		opts.Raw, opts.Oversample = true, 3
		r = cutSparsified(t, testkit.Edges(g), opts)
		require.LessOrEqual(t, testkit.Epsilon(t, g, r.Graph), r.Bounds.Epsilon)
		require.Len(t, r.Warnings, 1)
		require.Contains(t, r.Warnings[0], "certified only to")
	})
}

func TestCutSamplingTriesAgainAfterAFailedCheck(t *testing.T) {
	g := completeGraph(40)
	for failures, passes := range []int{2, 4, 6, 6} {
		// A sample of ten times the weights cannot pass.
		src := &countedPasses{}
		src.after = func() {
			if src.edges = testkit.Edges(g); src.passes%2 == 0 && src.passes/2 < failures {
				src.edges = testkit.Edges(testkit.Scaled(g, 10))
			}
		}
		src.after()
		r, err := Sparsify(t.Context(), src, &Options{Method: OnePass, Check: Certify, TempDir: t.TempDir()})
		require.NoError(t, err)
		require.Equal(t, passes, src.passes)
		require.Equal(t, failures == 3, r.Bounds.Epsilon > 0.5)
		if failures == 3 {
			require.Contains(t, r.Warnings[len(r.Warnings)-1], "certified only to")
		}
	}
}
