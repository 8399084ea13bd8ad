package estimate

import (
	"math"

	"github.com/specsparse/specsparse/internal/graph/csr"
)

// A distance oracle costs as much as a hundred searches of its level, and most pairs are far nearer
// than κ² hops. So two cheaper ways of finding a short path come first.

// tree is a breadth-first forest of one level, from the root of each component.
type tree []branch

type branch struct {
	hops int32
	skip int32 // the next ancestor whose hops are a multiple of the stride
}

// newTree returns the tree of level t, or nil if it shows that every connected pair is near.
func (r *repetition) newTree(t int32) tree {
	n := r.e.n
	if int(r.e.hops) >= n-1 {
		return nil
	}
	branches, queue, stride := make(tree, n), make([]int32, 0, n), max(1, r.e.hops/16)
	for v, node := range r.forest.nodes {
		if branches[v].hops = math.MaxInt32; int32(node.depth) < t {
			branches[v], queue = branch{0, int32(v)}, append(queue, int32(v))
		}
	}
	for i := 0; i < len(queue) && len(queue) < n; i++ {
		v := queue[i]
		child := branch{branches[v].hops + 1, branches[v].skip}
		if branches[v].hops%stride == 0 {
			child.skip = v
		}
		for _, a := range r.arcsOf(v) {
			if a.depth < t {
				break
			}
			if branches[a.to].hops == math.MaxInt32 {
				branches[a.to], queue = child, append(queue, a.to)
			}
		}
	}
	if branches[queue[len(queue)-1]].hops <= r.e.hops/2 {
		return nil
	}
	return branches
}

// within reports whether it finds a path of at most so many hops between two vertices of one component.
func (t tree) within(u, v, hops int32) bool {
	if t == nil || t[u].hops <= hops-t[v].hops {
		return true
	}
	for u != v && hops >= 0 {
		if t[u].hops < t[v].hops {
			u, v = v, u
		}
		u, hops = t[u].skip, hops-(t[u].hops-t[t[u].skip].hops)
	}
	return hops >= 0
}

// searcher runs breadth-first searches from both ends of a pair, for one goroutine.
type searcher struct {
	side   []uint8 // 1 or 2 for the end that has reached the vertex
	queues [2][]int32
}

// worthSearching says whether a pair is an edge with a fair share of an end's degree. Such edges are
// often drawn, so few can be far. Any number of lighter ones can, and an oracle tells that cheaply.
func (e *Estimator) worthSearching(p csr.Edge) bool {
	return !e.whole && 64*p.W >= min(e.degrees[p.U], e.degrees[p.V])
}

// search tells whether u and v are near at level t, unless it gives up first.
func (r *repetition) search(u, v, t int32) (near, known bool) {
	s, ok := r.e.searchers.Get().(*searcher)
	if !ok {
		s = &searcher{side: make([]uint8, r.e.n)}
	}
	s.queues[0], s.queues[1], s.side[u], s.side[v] = append(s.queues[0][:0], u), append(s.queues[1][:0], v), 1, 2
	defer func() {
		for _, queue := range s.queues {
			for _, x := range queue {
				s.side[x] = 0
			}
		}
		r.e.searchers.Put(s)
	}()
	const verticesPerHop = 128
	var done [2]int
	for range r.e.hops {
		if (done[0]+done[1])/verticesPerHop > int(r.e.hops) {
			return false, false
		}
		end := one(len(s.queues[1])-done[1] < len(s.queues[0])-done[0])
		front := s.queues[end][done[end]:]
		done[end] += len(front)
		for _, x := range front {
			for _, a := range r.arcsOf(x) {
				if a.depth < t {
					break
				}
				if side := s.side[a.to]; side == 0 {
					s.side[a.to], s.queues[end] = uint8(end+1), append(s.queues[end], a.to)
				} else if side != uint8(end+1) {
					return true, true
				}
			}
		}
	}
	return false, true
}
