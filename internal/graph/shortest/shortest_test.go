package shortest

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/specsparse/specsparse/internal/graph/csr"
	ref "github.com/specsparse/specsparse/internal/graph/shortest/shortesttest"
)

func TestSearchesMatchFloydWarshall(t *testing.T) {
	for seed := range uint64(200) {
		n := 1 + int(seed%40)
		g := ref.Graph(t, n, seed)
		want, rows := ref.Distances(g), (*csr.Graph)(g)
		grown := Empty(n, g.Weighted())
		rows.Each(func(_, u, v int32, w float64) { grown.Add(u, v, w) })
		for _, view := range []*Graph{View(rows), grown} {
			one, both := NewSearch(view), NewBidirectional(view)
			for u := range n {
				one.Run(int32(u))
				both.From(int32(u))
				for _, v := range rand.New(rand.NewPCG(seed, 1)).Perm(n) {
					d := want[u][v]
					if a, b := one.Dist(int32(v)), both.Distance(int32(v)); !ref.Same(a, d) || !ref.Same(b, d) {
						t.Fatalf("seed %d: d(%d,%d) = %g and %g, want %g", seed, u, v, a, b, d)
					}
					if !math.IsInf(d, 1) && !ref.Same(ref.PathLength(g, u, v, csr.Widen(both.Path(int32(v)))), d) {
						t.Fatalf("seed %d: bad path from %d to %d", seed, u, v)
					}
				}
			}
		}
	}
}

func TestLevels(t *testing.T) {
	for _, c := range []struct {
		stretch float64
		n, want int
	}{
		{1, 100, 1}, {math.Nextafter(3, 0), 100, 1}, {3, 100, 2}, {4, 100, 2}, {5.5, 100, 3},
		{14, 20000, 7}, {1e300, 1024, 10}, {math.Inf(1), 1025, 11}, {9, 0, 1}, {9, 2, 1}, {9, 3, 2},
	} {
		if got := Levels(c.stretch, c.n); got != c.want {
			t.Errorf("Levels(%g, %d) = %d, want %d", c.stretch, c.n, got, c.want)
		}
	}
}
