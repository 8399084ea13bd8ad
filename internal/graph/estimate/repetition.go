package estimate

import (
	"context"
	"math"
	"sync"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/unionfind"
	"github.com/specsparse/specsparse/internal/sys/large"
	"github.com/specsparse/specsparse/wgraph"
)

// repetition is one independent sequence of levels.
type repetition struct {
	e *Estimator
	Coins

	edges  []ranked // by falling depth
	start  []int    // of each vertex's arcs
	arcs   []arc    // by falling depth at each vertex
	forest *forest
	balls  []ball
	levels []level
}

type arc struct{ to, depth int32 }

// level holds what is built on demand to tell near from far within a component.
type level struct {
	edges int // the level is this many of the repetition's first edges

	searched sync.Once
	tree     tree

	mu     sync.Mutex
	oracle Oracle
}

func (r *repetition) arcsOf(v int32) []arc { return r.arcs[r.start[v]:r.start[v+1]] }

// index makes the list the repetition's edges.
func (r *repetition) index(list []ranked) {
	n := r.e.n
	r.edges, r.start, r.arcs = byDepth(list), make([]int, n+2), large.Make[arc](2*len(list))
	r.forest = newForest(n, r.edges, r.e.hops)
	if len(list) > 0 {
		r.levels = make([]level, r.edges[0].depth+1)
	}
	for _, e := range r.edges {
		r.start[e.u+2]++
		r.start[e.v+2]++
		r.levels[e.depth].edges++
	}
	for t := len(r.levels) - 2; t >= 0; t-- {
		r.levels[t].edges += r.levels[t+1].edges
	}
	for v := range n {
		r.start[v+2] += r.start[v+1]
	}
	for _, e := range r.edges {
		r.arcs[r.start[e.u+1]], r.arcs[r.start[e.v+1]] = arc{e.v, e.depth}, arc{e.u, e.depth}
		r.start[e.u+1]++
		r.start[e.v+1]++
	}
}

// depths returns the depth of each pair. It goes from sparse levels to dense ones, and asks a
// level's distance oracle only about the connected pairs that nothing cheaper settles.
func (r *repetition) depths(ctx context.Context, pairs []csr.Edge) ([]int16, error) {
	depths := make([]int16, len(pairs))
	var open [][]int32 // by level
	settle := func(i, t int32) {
		for ; t >= 0; t-- {
			near, known := r.nearAt(pairs[i], t)
			if !known {
				if open == nil {
					open = make([][]int32, len(r.levels))
				}
				open[t] = append(open[t], i)
			}
			if near || !known {
				break
			}
		}
		depths[i] = int16(t)
	}
	for i, p := range pairs {
		if t, near := r.forest.joined(p.U, p.V); near {
			depths[i] = int16(t)
		} else {
			settle(int32(i), t)
		}
	}
	for t := int32(len(open)) - 1; t >= 0; t-- {
		if len(open[t]) == 0 {
			continue
		}
		var o Oracle
		if int(t)+1 == len(r.levels) || r.levels[t].edges > r.levels[t+1].edges {
			var err error
			if o, err = r.oracleAt(ctx, t); err != nil {
				return nil, err
			}
		}
		far := 0
		for _, i := range open[t] {
			if o == nil || o.Distance(int(pairs[i].U), int(pairs[i].V)) > r.e.Kappa*r.e.Kappa {
				settle(i, t-1)
				far++
			}
		}
		if tally := r.e.Tally; tally != nil && o != nil {
			tally.Queries.Add(int64(len(open[t])))
			tally.Far.Add(int64(far))
		}
		open[t] = nil
	}
	return depths, nil
}

// nearAt tells whether the ends of a pair that is connected at level t are at most κ² hops apart
// there, if that can be known without an oracle.
func (r *repetition) nearAt(p csr.Edge, t int32) (near, known bool) {
	if a, b := r.balls[p.U], r.balls[p.V]; a.centre == b.centre && int32(min(a.depth, b.depth)) >= t {
		return true, true
	}
	l := &r.levels[t]
	l.searched.Do(func() { l.tree = r.newTree(t) })
	if l.tree.within(p.U, p.V, r.e.hops) || p.W > 0 && r.e.depth(r.Uniform(p.U, p.V), p.W) >= t {
		return true, true
	}
	if r.e.worthSearching(p) {
		return r.search(p.U, p.V, t)
	}
	return false, false
}

func (r *repetition) oracleAt(ctx context.Context, t int32) (Oracle, error) {
	l := &r.levels[t]
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.oracle != nil {
		return l.oracle, nil
	}
	list := make([]csr.Edge, l.edges)
	for i, e := range r.edges[:l.edges] {
		list[i] = csr.Edge{U: e.u, V: e.v, W: 1}
	}
	g := (*wgraph.Graph)(csr.FromEdges(r.e.n, list))
	o, err := r.e.NewOracle(ctx, g, r.e.Kappa, r.OracleSeed(int(t)))
	if r.e.KeepOracles && err == nil {
		l.oracle = o
	}
	return o, err
}

// forest gives the components of every level at once. It is a union-find by size that never
// shortens a path, and that notes on each link the level that made it.
type forest struct {
	nodes  []node
	merges []int32 // the vertices that have a parent, in the order in which they got it
}

type node struct {
	parent int32
	order  int32 // position in merges; later than any at a root
	depth  int16 // -1 at a root
	small  bool  // the merged set was too small to hold a far pair
}

// newForest takes edges in order of falling depth.
func newForest(n int, list []ranked, hops int32) *forest {
	f := &forest{nodes: make([]node, n), merges: make([]int32, 0, n)}
	sets := unionfind.New(n)
	for v := range f.nodes {
		f.nodes[v] = node{order: math.MaxInt32, depth: -1}
	}
	for _, e := range list {
		u, v := sets.Find(e.u), sets.Find(e.v)
		if u == v {
			continue
		}
		sets.Union(u, v)
		if sets.Find(u) != u {
			u, v = v, u
		}
		f.nodes[v] = node{u, int32(len(f.merges)), int16(e.depth), sets.Size(u)-1 <= int(hops)}
		f.merges = append(f.merges, v)
	}
	return f
}

// joined returns the last level at which u and v are connected, or -1. If near is true they are
// also known to be near there.
func (f *forest) joined(u, v int32) (depth int32, near bool) {
	depth, near = math.MaxInt16-1, true
	for u != v {
		a, b := f.nodes[u], f.nodes[v]
		if a.order > b.order {
			a, u, v = b, v, u
		}
		if a.depth < 0 {
			return -1, false
		}
		u, depth, near = a.parent, int32(a.depth), a.small
	}
	return depth, near
}
