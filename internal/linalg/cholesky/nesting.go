package cholesky

import (
	"slices"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/graph/unionfind"
	"github.com/specsparse/specsparse/internal/linalg/kernel"
)

// Two dense parts joined by a weight of 1e-40 differ in potential by about 1e20, and a float64 of
// that size cannot hold the differences inside a part. So a potential is stored relative to a
// parent: the hub of the vertex's cluster, whose own parent is the hub of a looser cluster, and so
// on up to the ground. An edge inside a cluster then never meets the cluster's large offset.

// tierRatios are the ranges of weights within one tier of clusters, from the quickest to the most
// accurate. The first gives plain coordinates. Potentials within a tier span the square root of its
// range, so the second leaves nine digits for their differences, and the last fourteen.
var tierRatios = [...]float64{0, 0x1p-44, 0x1p-22, 0x1p-11}

// nesting is the forest of parents.
type nesting struct {
	parent []int32 // -1 at a ground
	tier   []int32 // rises from child to parent
	tiers  int32   // also the tier of a ground
}

func newNesting(g *csr.Graph, tierRatio float64) *nesting {
	n := g.N()
	t := &nesting{parent: make([]int32, n), tier: make([]int32, n)}
	degrees, heaviest := make([]float64, n), 0.0
	g.Each(func(_, u, v int32, w float64) {
		degrees[u] += w
		degrees[v] += w
		heaviest = max(heaviest, w)
	})
	hubs, best := make([]int32, n), make([]int32, n)
	for v := range hubs {
		hubs[v] = int32(v)
	}
	for sets := unionfind.New(n); heaviest > 0; t.tiers++ {
		threshold := heaviest * tierRatio
		g.Each(func(_, u, v int32, w float64) {
			if w >= threshold {
				sets.Union(u, v)
			}
		})
		for _, v := range hubs {
			best[sets.Find(v)] = v
		}
		for _, v := range hubs {
			if b := &best[sets.Find(v)]; degrees[v] > degrees[*b] {
				*b = v
			}
		}
		kept := hubs[:0]
		for _, v := range hubs {
			if t.parent[v], t.tier[v] = best[sets.Find(v)], t.tiers; t.parent[v] == v {
				kept = append(kept, v)
			}
		}
		hubs, heaviest = kept, 0
		g.Each(func(_, u, v int32, w float64) {
			if w < threshold && w > heaviest && sets.Find(u) != sets.Find(v) {
				heaviest = w
			}
		})
	}
	for _, v := range hubs {
		t.parent[v], t.tier[v] = -1, t.tiers
	}
	return t
}

// Plain reports whether the factor's coordinates are the plain ones.
func (f *Factor) Plain() bool { return f.nest == nil }

// flat reports whether every parent is a ground, so that plain coordinates are the same thing.
func (t *nesting) flat() bool {
	for _, p := range t.parent {
		if p >= 0 && t.parent[p] >= 0 {
			return false
		}
	}
	return true
}

// walk visits the stored values that make up the potential at u less that at v.
func (t *nesting) walk(u, v int32, visit func(at int32, sign float64)) {
	if t == nil {
		visit(u, 1)
		visit(v, -1)
		return
	}
	for u != v {
		if t.tier[u] <= t.tier[v] {
			visit(u, 1)
			u = t.parent[u]
		} else {
			visit(v, -1)
			v = t.parent[v]
		}
	}
}

// appendPath is walk for the kernels.
func (t *nesting) appendPath(terms []int32, u, v int32) []int32 {
	for u != v {
		if t.tier[u] <= t.tier[v] {
			terms, u = append(terms, u), t.parent[u]
		} else {
			terms, v = append(terms, ^v), t.parent[v]
		}
	}
	return terms
}

// pathBatch is how many edges between clusters go to the kernel at a time.
const pathBatch = 128

// laplaceNested leaves to the plain kernel the edges between children of one parent.
func (f *Factor) laplaceNested(y, x []kernel.Vec, b *edges.Block) {
	var siblings []edges.Run
	var paths kernel.Paths
	for _, r := range b.Runs {
		first, parent := r.Lo, f.nest.parent[r.Tail]
		for i := r.Lo; i <= r.Hi; i++ {
			if i < r.Hi && f.nest.parent[b.Heads[i]] == parent {
				continue
			}
			if first < i {
				siblings = append(siblings, edges.Run{Tail: r.Tail, Lo: first, Hi: i})
			}
			if first = i + 1; i == r.Hi {
				break
			}
			before := len(paths.Terms)
			paths.Terms = f.nest.appendPath(paths.Terms, r.Tail, b.Heads[i])
			paths.Counts, paths.Weights = append(paths.Counts, int32(len(paths.Terms)-before)), append(paths.Weights, b.Weight(i))
			if len(paths.Counts) == pathBatch {
				kernel.LaplacePaths(y, x, &paths)
				paths = kernel.Paths{Terms: paths.Terms[:0], Counts: paths.Counts[:0], Weights: paths.Weights[:0]}
			}
		}
	}
	kernel.LaplacePaths(y, x, &paths)
	kernel.Laplace(y, x, siblings, b.Heads, b.Weights)
}

// Children are eliminated before their parents, so the substitutions below only meet values that
// are final.

// markMixed lists the columns that have more than children of one parent. The plain kernels can do the rest.
func (f *Factor) markMixed() {
	for j, c := range f.columns {
		if slices.ContainsFunc(f.heads[c.Lo:c.Hi], func(v int32) bool { return f.nest.parent[v] != f.nest.parent[c.Tail] }) {
			f.mixed = append(f.mixed, j)
		}
	}
}

func (f *Factor) expandNested(x, z []kernel.Vec) {
	end := len(f.columns)
	for _, j := range slices.Backward(f.mixed) {
		kernel.Backward(x, z, f.columns[j+1:end], f.heads, f.shares, f.scales[j+1:end])
		c := f.columns[j]
		var sum kernel.Vec
		addScaled(&sum, f.scales[j], &z[c.Tail])
		for i := c.Lo; i < c.Hi; i++ {
			d := f.Difference(x, f.heads[i], f.nest.parent[c.Tail])
			addScaled(&sum, f.shares[i], &d)
		}
		x[c.Tail], end = sum, j
	}
	kernel.Backward(x, z, f.columns[:end], f.heads, f.shares, f.scales[:end])
}

func (f *Factor) reduceNested(y []kernel.Vec) {
	first := 0
	for _, j := range f.mixed {
		kernel.Forward(y, f.columns[first:j], f.heads, f.shares, f.scales[first:j])
		c := f.columns[j]
		current := y[c.Tail]
		for i := c.Lo; i < c.Hi; i++ {
			f.Inject(y, f.heads[i], f.nest.parent[c.Tail], f.shares[i], &current)
		}
		y[c.Tail], first = kernel.Vec{}, j+1
		addScaled(&y[c.Tail], f.scales[j], &current)
	}
	kernel.Forward(y, f.columns[first:], f.heads, f.shares, f.scales[first:])
}

// Potentials returns one vector of x in plain coordinates.
func (f *Factor) Potentials(x []kernel.Vec, column int) []float64 {
	plain := make([]float64, f.n)
	for v := range plain {
		plain[v] = x[v][column]
	}
	for j := len(f.columns) - 1; j >= 0 && f.nest != nil; j-- {
		v := f.columns[j].Tail
		plain[v] += plain[f.nest.parent[v]]
	}
	return plain
}

// NestPotentials turns plain potentials into the factor's coordinates.
func (f *Factor) NestPotentials(x []kernel.Vec) {
	if f.nest != nil {
		for _, c := range f.columns {
			addScaled(&x[c.Tail], -1, &x[f.nest.parent[c.Tail]])
		}
		f.Ground(x)
	}
}

// PlainPotentials undoes NestPotentials.
func (f *Factor) PlainPotentials(x []kernel.Vec) {
	if f.nest != nil {
		for _, c := range slices.Backward(f.columns) {
			addScaled(&x[c.Tail], 1, &x[f.nest.parent[c.Tail]])
		}
	}
}

// NestCurrents turns plain currents into the factor's coordinates, in which a vertex holds the
// current into it and all its descendants.
func (f *Factor) NestCurrents(y []kernel.Vec) {
	if f.nest != nil {
		for _, c := range f.columns {
			addScaled(&y[f.nest.parent[c.Tail]], 1, &y[c.Tail])
		}
		f.Ground(y)
	}
}

// PlainCurrents undoes NestCurrents.
func (f *Factor) PlainCurrents(y []kernel.Vec) {
	if f.nest != nil {
		for _, c := range slices.Backward(f.columns) {
			addScaled(&y[f.nest.parent[c.Tail]], -1, &y[c.Tail])
		}
	}
}
