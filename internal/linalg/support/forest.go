// Package support bounds one Laplacian by another without any iteration, by routing edges along a
// spanning forest.
//
// An edge of weight w whose ends are joined by a path of resistance R has at most w·R times the
// energy of that path, whatever the potentials. That product is its stretch. The bounds here are
// sums of stretches: of positive terms only, so they are accurate at any range of weights. They are
// tight where graphs differ by faint edges or in their weights alone, and loose otherwise.
package support

import (
	"context"
	"math"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/graph/unionfind"
)

// forest measures paths in a maximum spanning forest, in O(log n) each. Besides its parent, a vertex
// knows one further ancestor, at the distances of a skew-binary number (Myers, 1983).
type forest []node

type node struct {
	depth, parent, jump int32
	toParent, toJump    float64 // resistances
}

func newForest(ctx context.Context, src edges.Source) (forest, error) {
	n := src.Vertices()
	links, _, err := edges.Connect(ctx, src, unionfind.New(n))
	if err != nil {
		return nil, err
	}
	return forestOf(n, links), nil
}

func forestOf(n int, links []csr.Edge) forest {
	tree := csr.FromEdges(n, links)
	f, around, seen := make(forest, n), tree.Adjacency(), make([]bool, n)
	for root := range int32(n) {
		if seen[root] {
			continue
		}
		f[root], seen[root] = node{parent: root, jump: root}, true
		for queue := []int32{root}; len(queue) > 0; queue = queue[1:] {
			u := queue[0]
			for i := around.Start[u]; i < around.Start[u+1]; i++ {
				if v := around.To[i]; !seen[v] {
					f[v], seen[v], queue = f.child(u, 1/tree.Weight(around.Edge[i])), true, append(queue, v)
				}
			}
		}
	}
	return f
}

func (f forest) child(parent int32, resistance float64) node {
	p := f[parent]
	c := node{p.depth + 1, parent, parent, resistance, resistance}
	if next := f[p.jump]; p.depth-next.depth == next.depth-f[next.jump].depth {
		c.jump, c.toJump = next.jump, resistance+p.toJump+next.toJump
	}
	return c
}

// resistance returns that of the path from u to v, or +Inf if there is none.
func (f forest) resistance(u, v int32) (sum float64) {
	for u != v {
		a, b := &f[u], &f[v]
		if a.depth < b.depth {
			u, v, a, b = v, u, b, a
		}
		switch {
		case a.depth == 0:
			return math.Inf(1)
		case a.depth == b.depth && a.jump != b.jump:
			u, v, sum = a.jump, b.jump, sum+a.toJump+b.toJump
		case f[a.jump].depth >= b.depth:
			u, sum = a.jump, sum+a.toJump
		default:
			u, sum = a.parent, sum+a.toParent
		}
	}
	return sum
}

// sumRounding covers the rounding of a sum of up to 2^32 stretches.
const sumRounding = 1 + 0x1p-19
