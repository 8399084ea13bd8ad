package spanner

import (
	"cmp"
	"context"
	"math"
	"runtime"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/generate"
	ref "github.com/specsparse/specsparse/internal/graph/shortest/shortesttest"
	"github.com/specsparse/specsparse/wgraph"
)

var (
	algorithms = map[string]Func{"BaswanaSen": BaswanaSen, "Greedy": Greedy, "RandomGreedy": RandomGreedy}
	stretches  = []float64{1, 1.5, 2, 3, 3, 3, 4, 5, 5, 7, 14, 1e300, math.Inf(1)}
)

// must unwraps the result of a call that cannot fail on the arguments of a test.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func subgraph(t testing.TB, f Func, g *wgraph.Graph, stretch float64, seed uint64) *wgraph.Graph {
	return must(g.Subgraph(must(f(t.Context(), g, stretch, seed))))
}

func edgesOf(g *wgraph.Graph) (edges []wgraph.Edge) {
	for _, e := range g.Edges() {
		edges = append(edges, e)
	}
	return edges
}

func unweighted(g *wgraph.Graph) *wgraph.Graph {
	edges := edgesOf(g)
	for i := range edges {
		edges[i].Weight = 1
	}
	return must(wgraph.New(g.NumVertices(), edges))
}

func TestStretchIsNeverExceeded(t *testing.T) {
	for name, f := range algorithms {
		for seed := range uint64(1200) {
			g, stretch := ref.Graph(t, int(seed%59), seed), stretches[seed%13]
			h := subgraph(t, f, g, stretch, seed)
			if name == "RandomGreedy" {
				g, h = unweighted(g), unweighted(h)
			}
			d := ref.Distances(h)
			for _, e := range g.Edges() {
				if !ref.AtMost(d[e.U][e.V], min(stretch, 1e200)*e.Weight) {
					t.Fatalf("%s, seed %d, stretch %g: edge %v has a detour of %g", name, seed, stretch, e, d[e.U][e.V])
				}
			}
			if _, count := g.Components(); math.IsInf(stretch, 1) && h.NumEdges() != g.NumVertices()-count {
				t.Fatalf("%s, seed %d: no spanning forest at infinite stretch", name, seed)
			}
		}
	}
}

// Graphs large enough for several lanes, and for clusters that span several tasks.
func TestBaswanaSenAtAnyThreadCount(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	dense := must(generate.GeometricEdges(2500, 3, 140_000, 1))
	tied := edgesOf(dense)
	for i := range tied {
		tied[i].Weight = float64(1 + i%3)
	}
	for _, g := range []*wgraph.Graph{dense, ref.New(t, 2500, tied), must(generate.LogUniform(dense, 1e-6, 1e6, 1))} {
		for _, stretch := range []float64{3, 5, 9} {
			runtime.GOMAXPROCS(1)
			ids := must(BaswanaSen(t.Context(), g, stretch, 1))
			report := must(Stretch(t.Context(), g, must(g.Subgraph(ids))))
			require.LessOrEqual(t, report.Stretch, stretch)
			runtime.GOMAXPROCS(4)
			require.Equal(t, ids, must(BaswanaSen(t.Context(), g, stretch, 1)))
			require.NotEqual(t, ids, must(BaswanaSen(t.Context(), g, stretch, 2)))
			require.Equal(t, report, must(Stretch(t.Context(), g, must(g.Subgraph(ids)))))
		}
	}
}

func TestSizes(t *testing.T) {
	const n = 400
	dense := must(generate.GNP(n, 0.6, 1))
	for _, g := range []*wgraph.Graph{dense, must(generate.LogUniform(dense, 1, 2, 1))} {
		for _, k := range []float64{2, 3, 5} {
			bound := math.Pow(n, 1+1/k)
			require.Less(t, float64(subgraph(t, BaswanaSen, g, 2*k-1, 1).NumEdges()), k*bound*2/3)
			require.Less(t, float64(subgraph(t, Greedy, g, 2*k-1, 1).NumEdges()), bound+n)
			require.Less(t, float64(subgraph(t, RandomGreedy, g, 2*k-1, 1).NumEdges()), bound+n)
		}
	}
}

func TestGreedyMatchesItsDefinition(t *testing.T) {
	for seed := range uint64(200) {
		n, stretch := int(seed%23), stretches[seed%11]
		edges := edgesOf(ref.Graph(t, n, seed))
		for i := range edges {
			edges[i].Weight = math.Round(edges[i].Weight * 1024) // so that sums are exact
		}
		g := ref.New(t, n, edges)
		slices.SortStableFunc(edges, func(a, b wgraph.Edge) int { return cmp.Compare(a.Weight, b.Weight) })
		var want []wgraph.Edge
		for _, e := range edges {
			if ref.Distances(ref.New(t, n, want))[e.U][e.V] > stretch*e.Weight {
				want = append(want, e)
			}
		}
		require.Equal(t, edgesOf(ref.New(t, n, want)), edgesOf(subgraph(t, Greedy, g, stretch, 0)), "seed %d", seed)
	}
}

func TestGreedyGirth(t *testing.T) {
	for _, f := range []Func{Greedy, RandomGreedy} {
		for seed := range uint64(40) {
			const n = 30
			stretch := float64(2 + seed%4)
			edges := edgesOf(unweighted(subgraph(t, f, ref.Graph(t, n, seed), stretch, seed)))
			for i, e := range edges {
				rest := ref.New(t, n, slices.Delete(slices.Clone(edges), i, i+1))
				require.Greater(t, ref.Distances(rest)[e.U][e.V], stretch, "seed %d", seed)
			}
		}
	}
}

// A triangle loses its last edge. With ranks U/w and weights 1, 1 and 2, the heavy edge is last
// with probability ∫(u/2)² du = 1/12.
func TestRandomGreedyOrder(t *testing.T) {
	g := ref.New(t, 3, []wgraph.Edge{{U: 0, V: 1, Weight: 2}, {U: 0, V: 2, Weight: 1}, {U: 1, V: 2, Weight: 1}})
	const runs = 4000
	last := 0.0
	for seed := range uint64(runs) {
		if must(RandomGreedy(t.Context(), g, 2, seed))[0] != 0 {
			last++
		}
	}
	require.InDelta(t, 1.0/12, last/runs, 0.015)
}

func TestHugeLengths(t *testing.T) {
	var cycle []wgraph.Edge
	for v := range 9 {
		cycle = append(cycle, wgraph.Edge{U: v, V: (v + 1) % 9, Weight: math.MaxFloat64})
	}
	for name, f := range algorithms {
		require.Len(t, must(f(t.Context(), ref.New(t, 9, cycle), 3, 1)), 9, name)
	}
}

func TestBadStretch(t *testing.T) {
	for name, f := range algorithms {
		for _, stretch := range []float64{0, 0.99, -3, math.NaN()} {
			var bad *wgraph.ArgumentError
			_, err := f(t.Context(), &wgraph.Graph{}, stretch, 1)
			require.ErrorAs(t, err, &bad, name)
		}
		require.Empty(t, must(f(t.Context(), &wgraph.Graph{}, 3, 1)))
	}
}

// expiring is a context that ends once it has been asked a number of times.
type expiring struct {
	context.Context
	left atomic.Int64
}

func (c *expiring) Err() error {
	if c.left.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

func TestCancellationAtAnyMoment(t *testing.T) {
	g := must(generate.LogUniform(must(generate.GNP(400, 0.05, 1)), 1, 10, 1))
	for checks := range int64(30) {
		ctx := &expiring{Context: t.Context()}
		for name, f := range algorithms {
			ctx.left.Store(checks)
			_, err := f(ctx, g, 7, 1)
			require.ErrorIs(t, err, context.Canceled, name)
		}
		ctx.left.Store(checks)
		_, err := Stretch(ctx, g, g)
		require.ErrorIs(t, err, context.Canceled)
	}
}
