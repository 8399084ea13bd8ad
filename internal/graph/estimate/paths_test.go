package estimate

import (
	"math"
	"slices"
	"testing"

	"github.com/specsparse/specsparse/generate"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/testkit"
)

func TestTreesAndSearchesAgreeWithTrueDistances(t *testing.T) {
	src := edges.InMemory((*csr.Graph)(testkit.Must(generate.GridPower(30, 30, 1))))
	e := testkit.Must(New(t.Context(), src, testkit.Must(edges.Measure(t.Context(), src)), Params{Kappa: 5.7, Repetitions: 4}))
	var proven, far int
	for _, r := range e.reps {
		for level := range int32(2) {
			tree := r.newTree(level)
			for u := int32(0); int(u) < e.n; u += 211 {
				hops := slices.Repeat([]int32{math.MaxInt32 / 2}, e.n)
				hops[u] = 0
				for changed := true; changed; { // Bellman-Ford
					changed = false
					for _, x := range r.edges[:r.levels[level].edges] {
						if least := min(hops[x.u], hops[x.v]) + 1; max(hops[x.u], hops[x.v]) > least {
							hops[x.u], hops[x.v], changed = min(hops[x.u], least), min(hops[x.v], least), true
						}
					}
				}
				for v := u + 1; int(v) < e.n; v += 5 {
					if int(hops[v]) >= e.n {
						continue
					}
					near, known := r.search(u, v, level)
					within := tree.within(u, v, e.hops)
					if !known || near != (hops[v] <= e.hops) || within && !near {
						t.Fatalf("%d and %d are %d hops apart: the search says %v, the tree %v", u, v, hops[v], near, within)
					}
					proven, far = proven+one(within), far+one(!near)
				}
			}
		}
	}
	if proven == 0 || far == 0 {
		t.Fatalf("%d pairs were proven near and %d far", proven, far)
	}
}
