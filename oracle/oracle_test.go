package oracle

import (
	"context"
	"math"
	"runtime"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/generate"
	ref "github.com/specsparse/specsparse/internal/graph/shortest/shortesttest"
	"github.com/specsparse/specsparse/wgraph"
)

func build(t testing.TB, g *wgraph.Graph, stretch float64, seed uint64) *Oracle {
	t.Helper()
	o, err := New(t.Context(), g, &Options{Stretch: stretch, Seed: seed})
	require.NoError(t, err)
	return o
}

func random(t testing.TB, n int, degree float64) *wgraph.Graph {
	g, err := generate.GNP(n, degree/float64(n), 1)
	require.NoError(t, err)
	return g
}

func TestStretchAndPaths(t *testing.T) {
	stretches := []float64{1, 2.5, 3, 3, 5, 6, 7, 13, math.Inf(1)}
	for seed := range uint64(600) {
		n, stretch := int(seed%61), stretches[seed%9]
		g := ref.Graph(t, n, seed)
		o := build(t, g, stretch, seed)
		require.LessOrEqual(t, o.Stretch(), stretch)
		var pairs [][2]int
		for u, row := range ref.Distances(g) {
			for v, d := range row {
				pairs = append(pairs, [2]int{u, v})
				got, path := o.Distance(u, v), o.Path(u, v)
				if !ref.AtMost(d, got) || !ref.AtMost(got, o.Stretch()*d) || got != o.Distance(v, u) {
					t.Fatalf("seed %d: Distance(%d, %d) = %g, and the distance is %g", seed, u, v, got, d)
				}
				if math.IsInf(d, 1) != (path == nil) || path != nil && !ref.AtMost(ref.PathLength(g, u, v, path), got) {
					t.Fatalf("seed %d: Path(%d, %d) = %v, and Distance is %g", seed, u, v, path, got)
				}
			}
		}
		batch, err := o.Distances(t.Context(), pairs)
		require.NoError(t, err)
		for i, p := range pairs {
			if !ref.Same(batch[i], o.Distance(p[0], p[1])) {
				t.Fatalf("seed %d: Distances and Distance differ on %v", seed, p)
			}
		}
	}
}

func TestSize(t *testing.T) {
	const n, seeds = 2000, 5
	g := random(t, n, 8)
	for _, k := range []float64{2, 3, 7} {
		total := 0
		for seed := range uint64(seeds) {
			o := build(t, g, 2*k-1, seed)
			require.Equal(t, 2*k-1, o.Stretch())
			total += o.Size()
		}
		require.Less(t, float64(total)/seeds, k*math.Pow(n, 1+1/k), "k = %g", k)
	}
}

func TestManyComponents(t *testing.T) {
	const count, size = 3000, 16
	var edges []wgraph.Edge
	for v := range count * size {
		if v%size > 0 {
			edges = append(edges, wgraph.Edge{U: v - 1, V: v, Weight: 1})
		}
	}
	o := build(t, ref.New(t, count*size, edges), 3, 1)
	require.Less(t, o.Size(), count*2*size*4, "each component is sampled at its own rate")
	for first := 0; first+size < count*size; first += size {
		require.Equal(t, size-1.0, o.Distance(first, first+size-1))
		require.Equal(t, math.Inf(1), o.Distance(first, first+size))
	}
}

func TestSearchesInsteadOfExhaustingMemory(t *testing.T) {
	g, err := generate.Grid(500, 500)
	require.NoError(t, err)
	for _, stretch := range []float64{1, 3} {
		o := build(t, g, stretch, 1)
		require.Zero(t, o.Size())
		require.Equal(t, 1.0, o.Stretch())
		require.Equal(t, 998.0, o.Distance(0, 500*500-1))
	}
}

func TestSameAtAnyThreadCount(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	g, err := generate.LogUniform(random(t, 5000, 5), 1e-6, 1e6, 1)
	require.NoError(t, err)
	want := build(t, g, 7, 1)
	runtime.GOMAXPROCS(5)
	got := build(t, g, 7, 1)
	require.Equal(t, want.pivots, got.pivots)
	require.Equal(t, want.clusters, got.clusters)
	require.NotEqual(t, want.pivots, build(t, g, 7, 2).pivots)
}

func TestConcurrentQueries(t *testing.T) {
	g := random(t, 500, 4)
	for _, stretch := range []float64{1, 5} {
		o := build(t, g, stretch, 1)
		var wg sync.WaitGroup
		for u := range 8 {
			wg.Go(func() {
				for v := range 500 {
					if path := o.Path(u, v); path != nil && float64(len(path)-1) > o.Distance(u, v) {
						t.Errorf("Path(%d, %d) is longer than Distance", u, v)
					}
				}
			})
		}
		wg.Wait()
	}
}

func TestProgressAndCancellation(t *testing.T) {
	g := random(t, 5000, 5)
	var last, end int64
	_, err := New(t.Context(), g, &Options{Stretch: 9, Progress: func(_ string, done, total int64) {
		if done < last {
			t.Errorf("progress fell from %d to %d", last, done)
		}
		last, end = done, total
	}})
	require.NoError(t, err)
	require.Positive(t, end)
	require.Equal(t, end, last)

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err = New(ctx, g, &Options{Progress: func(string, int64, int64) { cancel() }})
	require.ErrorIs(t, err, context.Canceled)
	_, err = build(t, g, 1, 1).Distances(ctx, [][2]int{{0, 1}})
	require.ErrorIs(t, err, context.Canceled)
}

func TestBadArguments(t *testing.T) {
	var bad *wgraph.ArgumentError
	g := random(t, 10, 3)
	for _, stretch := range []float64{-1, 0.5, math.NaN()} {
		_, err := New(t.Context(), g, &Options{Stretch: stretch})
		require.ErrorAs(t, err, &bad)
	}
	_, err := New(t.Context(), ref.New(t, 3, []wgraph.Edge{{U: 0, V: 1, Weight: 1e308}, {U: 1, V: 2, Weight: 1e308}}), nil)
	require.ErrorAs(t, err, &bad)

	o, err := New(t.Context(), g, nil)
	require.NoError(t, err)
	require.Equal(t, 3.0, o.Stretch())
	require.True(t, math.IsNaN(o.Distance(0, 10)))
	require.Nil(t, o.Path(-1, 0))
	_, err = o.Distances(t.Context(), [][2]int{{0, 10}})
	require.ErrorAs(t, err, &bad)

	_, err = New(t.Context(), &wgraph.Graph{}, nil)
	require.NoError(t, err)
}
