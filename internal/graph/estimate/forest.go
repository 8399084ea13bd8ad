package estimate

import (
	"math"

	"github.com/specsparse/specsparse/internal/graph/unionfind"
)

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
