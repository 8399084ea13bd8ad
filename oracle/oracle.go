// Package oracle answers distance queries approximately, from a structure far smaller than a table
// of all distances. A weight is a length, and zero is a length like any other.
//
// It implements Thorup and Zwick, "Approximate distance oracles" (STOC 2001). The vertices are
// thinned at random into k nested levels. A vertex's pivot at a level is the nearest vertex of
// that level. The cluster of a vertex w holds the distance to every vertex that is nearer to w
// than to the level above w's. A query climbs the pivots of its two ends in turn, until one end's
// pivot has the other end in its cluster.
package oracle

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"sync"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/shortest"
	"github.com/specsparse/specsparse/internal/sys/par"
	"github.com/specsparse/specsparse/wgraph"
)

const defaultStretch = 3

// Options configures New. Nil and the zero value mean the defaults.
type Options struct {
	// Stretch is the factor by which an answer may exceed the distance: at least 1, or 0 for the
	// default of 3. The oracle has k levels, for the largest k ≤ ⌈log₂ n⌉ with 2k-1 ≤ Stretch.
	Stretch float64

	// Seed chooses the levels. The stretch holds for every seed; only the size is random.
	Seed uint64

	// Progress, if not nil, is called as the build advances, by one goroutine at a time.
	Progress func(stage string, done, total int64)
}

// Oracle estimates distances in one graph. It is safe for concurrent use.
type Oracle struct {
	graph     *shortest.Graph
	component []int32
	k         int     // 1 if queries are answered by search
	pivots    []int32 // of vertex v at level i: pivots[v*k+i]
	clusters  clusters
	searches  sync.Pool // of *shortest.Bidirectional
}

// New builds an oracle for g on all cores, in expected time O(k·m·n^(1/k)), times log n if g is
// weighted. It stores an expected k·n^(1+1/k) distances at most, of about 12 bytes each, or 24 if
// g is weighted. The same build, g and options give the same result.
//
// Nothing is stored if the stretch is below 3, or if the expected number of distances exceeds both
// 2²⁷ and 128·n (at stretch 3, from about 165,000 connected vertices). Each query is then answered
// exactly by a bidirectional search, and [Oracle.Stretch] returns 1.
//
// The error is the context's, or a [*wgraph.ArgumentError] for a bad stretch or for lengths whose
// sum is near overflow.
func New(ctx context.Context, g *wgraph.Graph, opts *Options) (*Oracle, error) {
	opts = cmp.Or(opts, &Options{})
	stretch := cmp.Or(opts.Stretch, defaultStretch)
	if err := cmp.Or(shortest.CheckStretch(stretch), shortest.CheckLengths(g), ctx.Err()); err != nil {
		return nil, err
	}
	rows := (*csr.Graph)(g)
	component, count := rows.Components()
	sizes := make([]int32, count)
	for _, c := range component {
		sizes[c]++
	}
	o := &Oracle{graph: shortest.View(rows), component: component, k: shortest.Levels(stretch, rows.N())}
	if o.k == 1 || tooLarge(sizes, rows.N(), o.k) {
		o.k = 1
		return o, nil
	}
	o.clusters.weighted = g.Weighted()
	if err := o.build(ctx, drawLevels(component, sizes, o.k, opts.Seed), opts.Progress); err != nil {
		return nil, err
	}
	return o, nil
}

// Stretch returns the factor that the oracle guarantees, 2k-1. It is at most what was asked for.
func (o *Oracle) Stretch() float64 { return float64(2*o.k - 1) }

// Size returns the number of distances stored.
func (o *Oracle) Size() int { return o.clusters.entries }

// Distance returns a number between d(u,v) and Stretch()·d(u,v), up to rounding, in expected time
// O(k). It is the same for (v, u). It is +Inf between components, and NaN if u or v is no vertex.
func (o *Oracle) Distance(u, v int) float64 {
	switch {
	case !o.has(u) || !o.has(v):
		return math.NaN()
	case u == v:
		return 0
	case o.component[u] != o.component[v]:
		return math.Inf(1)
	}
	a, b := int32(min(u, v)), int32(max(u, v))
	if o.k == 1 {
		search := o.searchFrom(a)
		defer o.searches.Put(search)
		return search.Distance(b)
	}
	t := o.sharedCluster(a, b)
	return t.dist(a) + t.dist(b)
}

// lookupsPerTask makes a task long enough to be worth handing to another core.
const lookupsPerTask = 4096

// Distances returns the Distance of each pair, up to rounding, using all cores. If the oracle
// answers by search, pairs with the same first vertex share one search.
//
// The error is the context's, or a [*wgraph.ArgumentError] if a pair names no vertex.
func (o *Oracle) Distances(ctx context.Context, pairs [][2]int) ([]float64, error) {
	for _, p := range pairs {
		if !o.has(p[0]) || !o.has(p[1]) {
			want := fmt.Sprintf("two of the graph's %d vertices", len(o.component))
			return nil, &wgraph.ArgumentError{Name: "pair", Value: p, Want: want}
		}
	}
	answer := o.lookUpAll
	if o.k == 1 {
		answer = o.searchAll
	}
	dists := make([]float64, len(pairs))
	if err := answer(ctx, pairs, dists); err != nil {
		return nil, err
	}
	return dists, nil
}

func (o *Oracle) lookUpAll(ctx context.Context, pairs [][2]int, dists []float64) error {
	return par.Try(ctx, par.Chunks(len(pairs), lookupsPerTask), func(task int) error {
		for i := task * lookupsPerTask; i < min(len(pairs), (task+1)*lookupsPerTask); i++ {
			dists[i] = o.Distance(pairs[i][0], pairs[i][1])
		}
		return nil
	})
}

func (o *Oracle) searchAll(ctx context.Context, pairs [][2]int, dists []float64) error {
	groups := map[int][]int{}
	for i, p := range pairs {
		groups[p[0]] = append(groups[p[0]], i)
	}
	sources := slices.Sorted(maps.Keys(groups))
	return par.Try(ctx, len(sources), func(task int) error {
		u := sources[task]
		search := o.searchFrom(int32(u))
		defer o.searches.Put(search)
		for _, i := range groups[u] {
			dists[i] = math.Inf(1)
			if v := pairs[i][1]; o.component[u] == o.component[v] {
				dists[i] = search.Distance(int32(v))
			}
		}
		return nil
	})
}

// Path returns the vertices of a path from u to v, ends included, that repeats no vertex and is no
// longer than Distance(u, v), up to rounding. It is nil if there is none.
func (o *Oracle) Path(u, v int) []int {
	switch {
	case !o.has(u) || !o.has(v) || o.component[u] != o.component[v]:
		return nil
	case u == v:
		return []int{u}
	}
	a, b := int32(u), int32(v)
	if o.k == 1 {
		search := o.searchFrom(a)
		defer o.searches.Put(search)
		return csr.Widen(search.Path(b))
	}
	t := o.sharedCluster(min(a, b), max(a, b))
	return csr.Widen(shortest.Splice(t.pathToCenter(o.graph, a), t.pathToCenter(o.graph, b)))
}

func (o *Oracle) has(v int) bool { return 0 <= v && v < len(o.component) }

// sharedCluster returns a cluster that holds both of two connected vertices. Each miss moves the
// pivot at most d(u,v) farther away, and a component's highest clusters hold all of it.
func (o *Oracle) sharedCluster(u, v int32) table {
	for level := 0; ; level++ {
		if t := o.clusters.of(o.pivots[int(u)*o.k+level]); t.has(v) {
			return t
		}
		u, v = v, u
	}
}

// searchFrom returns a search that the caller puts back in o.searches.
func (o *Oracle) searchFrom(source int32) *shortest.Bidirectional {
	search, ok := o.searches.Get().(*shortest.Bidirectional)
	if !ok {
		search = shortest.NewBidirectional(o.graph)
	}
	search.From(source)
	return search
}
