package spanner

// This file holds one round of the Baswana-Sen algorithm.
//
// Before round i, each vertex with an undecided edge is in a cluster, and reaches the center over
// at most i-1 kept edges, none longer than any undecided edge of its own. Some clusters survive the
// round. Every vertex of the others
//
//   - joins the nearest surviving cluster, if it is next to one, and
//   - links to each cluster that is strictly nearer than that, by keeping its shortest edge there.
//
// All its other edges to a linked cluster then have a detour of at most 2i-1 edges no longer than
// themselves, and the edges inside a cluster have one of 2i. No cluster survives the last round.
//
// The graph stores an edge only in the row of its lower end, and transposing it would cost more
// than the whole algorithm. So each step is a pass over the rows that serves both ends. The rows
// are taken cluster by cluster: while one cluster's rows go by, an array indexed by the far end can
// hold what each vertex knows about that cluster, and no hash table is needed.

import (
	"context"
	"math"
	"slices"
	"sync/atomic"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/sys/par"
)

const (
	none = -1

	rowsPerTask  = 128
	edgesPerLane = 1 << 15 // with fewer, starting a goroutine costs more than it saves
)

// vertex is what the passes read about the far end of an edge.
type vertex struct {
	reach   float64 // it links over edges shorter than this
	cluster int32   // the center of its cluster, or none
	next    int32   // the same for the next round
}

// link is an edge from a vertex into a cluster.
type link struct {
	length                float64
	vertex, cluster, edge int32
}

// before orders links by length and then by edge, so that the best does not depend on the order in
// which they are seen.
func (l *link) before(length float64, edge int32) bool {
	return l.length < length || l.length == length && l.edge < edge
}

// lane is one goroutine's scratch space.
type lane struct {
	nearest             []link // by vertex
	links               []link
	byVertex, byCluster []int32
}

type clustering struct {
	g        *csr.Graph
	fates    []fate
	vertices []vertex
	members  []int32 // the vertices in clusters, cluster by cluster
	sizes    []int32 // by center
	survives []bool  // by vertex: whether its cluster does
	lanes    []lane

	links                   []link // of this round
	fromVertex, intoCluster lists  // of indices into links
	membersOf               lists
}

// lists is a family of linked lists over disjoint items.
type lists struct{ first, next []int32 }

// reset empties the lists and makes room for the given numbers of lists and items.
func (l *lists) reset(lists, items int) {
	l.first = slices.Grow(l.first[:0], lists)[:lists]
	l.next = slices.Grow(l.next[:0], items)[:items]
	for i := range l.first {
		l.first[i] = none
	}
}

func (l *lists) push(list, item int32) { l.next[item], l.first[list] = l.first[list], item }

// newClustering makes every vertex a cluster.
func newClustering(g *csr.Graph) *clustering {
	n := g.N()
	c := &clustering{
		g: g, fates: make([]fate, g.M()), vertices: make([]vertex, n),
		members: make([]int32, n), sizes: make([]int32, n), survives: make([]bool, n),
		// A lane takes O(n) memory, so a sparse graph gets few.
		lanes: make([]lane, par.Workers(g.M()/max(edgesPerLane, 2*n))),
	}
	for v := range int32(n) {
		c.vertices[v].cluster, c.members[v], c.sizes[v] = v, v, 1
	}
	for i := range c.lanes {
		c.lanes[i] = lane{nearest: make([]link, n), byVertex: make([]int32, n), byCluster: make([]int32, n)}
	}
	return c
}

// pass hands out the members in runs, on all lanes. It stops early if ctx ends, which leaves the
// clustering valid enough to finish the round and be thrown away.
func (c *clustering) pass(ctx context.Context, fn func(l *lane, run []int32)) {
	var taken atomic.Int64
	par.Do(len(c.lanes), func(i int) {
		for ctx.Err() == nil {
			lo := int(taken.Add(rowsPerTask)) - rowsPerTask
			if lo >= len(c.members) {
				return
			}
			fn(&c.lanes[i], c.members[lo:min(len(c.members), lo+rowsPerTask)])
		}
	})
}

// row returns the edges from u to higher vertices: the first id, and their parts of the arrays.
func (c *clustering) row(u int32) (first int32, heads []int32, fates []fate) {
	start, heads, _ := c.g.Rows()
	lo, hi := start[u], start[u+1]
	return lo, heads[lo:hi], c.fates[lo:hi]
}

// join sets each member's next cluster and reach, and keeps the edges by which members join.
func (c *clustering) join(ctx context.Context, survivors []int32) {
	clear(c.survives)
	for _, center := range survivors {
		c.survives[center] = true
	}
	for _, v := range c.members {
		c.survives[v] = c.survives[c.vertices[v].cluster]
		for i := range c.lanes {
			c.lanes[i].nearest[v] = link{length: math.Inf(1), cluster: none}
		}
	}
	if len(survivors) > 0 {
		c.pass(ctx, c.findNearest)
	}
	for _, v := range c.members {
		x := &c.vertices[v]
		if c.survives[v] {
			x.reach, x.next = 0, x.cluster
			continue
		}
		best := &c.lanes[0].nearest[v]
		for i := 1; i < len(c.lanes); i++ {
			if l := &c.lanes[i].nearest[v]; l.before(best.length, best.edge) {
				best = l
			}
		}
		x.reach, x.next = best.length, best.cluster
		if best.cluster != none {
			c.fates[best.edge] = kept
		}
	}
}

// findNearest offers each edge that leaves a surviving cluster to its outer end. If all
// lengths are equal, an edge that is already kept serves as well as any and is free, so it wins.
func (c *clustering) findNearest(l *lane, run []int32) {
	survives := c.survives
	for _, u := range run {
		first, heads, fates := c.row(u)
		inside := survives[u]
		for i, v := range heads {
			if survives[v] == inside || fates[i] == dropped {
				continue
			}
			inner, outer, id := v, u, first+int32(i)
			w := c.g.Weight(id)
			if fates[i] == kept {
				if c.g.Weighted() {
					continue
				}
				w = 0
			}
			if inside {
				inner, outer = u, v
			}
			if best := &l.nearest[outer]; !best.before(w, id) {
				*best = link{w, outer, c.vertices[inner].cluster, id}
			}
		}
	}
}

// link keeps the shortest edge from each vertex to each cluster within its reach.
func (c *clustering) link(ctx context.Context) {
	for i := range c.lanes {
		c.lanes[i].links = c.lanes[i].links[:0]
	}
	c.pass(ctx, c.findLinks)
	c.links = c.links[:0]
	for i := range c.lanes {
		c.links = append(c.links, c.lanes[i].links...)
	}

	// A vertex may have found a cluster in its own row, in the cluster's rows, and on several lanes.
	c.fromVertex.reset(len(c.vertices), len(c.links))
	for i, l := range c.links {
		c.fromVertex.push(l.vertex, int32(i))
	}
	merged := &c.lanes[0]
	merged.links = merged.links[:0]
	for _, v := range c.members {
		for i := c.fromVertex.first[v]; i != none; i = c.fromVertex.next[i] {
			merged.offer(&merged.byCluster[c.links[i].cluster], c.links[i])
		}
	}
	for _, l := range merged.links {
		c.fates[l.edge] = kept
	}
}

// offer records a link unless the lane has a better one for the same vertex and cluster. The index
// *at says where that one would be. It is checked before use, so it never needs clearing.
func (l *lane) offer(at *int32, new link) {
	if int(uint32(*at)) < len(l.links) {
		if old := &l.links[*at]; old.vertex == new.vertex && old.cluster == new.cluster {
			if !old.before(new.length, new.edge) {
				*old = new
			}
			return
		}
	}
	*at = int32(len(l.links))
	l.links = append(l.links, new)
}

// findLinks offers each edge to an end that has it within reach. If both have, one link is enough,
// and the end in the smaller cluster makes it: that side has fewer vertices to link.
func (c *clustering) findLinks(l *lane, run []int32) {
	vertices := c.vertices
	for _, u := range run {
		first, heads, fates := c.row(u)
		near := vertices[u]
		for i, v := range heads {
			id, far := first+int32(i), &vertices[v]
			w := c.g.Weight(id)
			if w >= near.reach && w >= far.reach || fates[i] != undecided {
				continue
			}
			if w >= far.reach || w < near.reach && c.bulk(near.cluster) < c.bulk(far.cluster) {
				l.offer(&l.byCluster[far.cluster], link{w, u, far.cluster, id})
			} else {
				l.offer(&l.byVertex[v], link{w, v, near.cluster, id})
			}
		}
	}
}

// bulk orders clusters by size, and then by center.
func (c *clustering) bulk(center int32) int64 { return int64(c.sizes[center])<<32 | int64(center) }

// prune drops the edges that this round has given a detour.
func (c *clustering) prune(ctx context.Context) {
	c.intoCluster.reset(len(c.vertices), len(c.links))
	for i, l := range c.links {
		c.intoCluster.push(l.cluster, int32(i))
	}
	for i := range c.lanes {
		for _, v := range c.members {
			c.lanes[i].byVertex[v], c.lanes[i].byCluster[c.vertices[v].cluster] = none, none
		}
	}
	c.pass(ctx, c.pruneRows)
}

func (c *clustering) pruneRows(l *lane, run []int32) {
	vertices, linksTo, linkedFrom := c.vertices, l.byVertex, l.byCluster
	marked := int32(none)
	for _, u := range run {
		near := vertices[u]
		if near.cluster != marked {
			marked = near.cluster
			for i := c.intoCluster.first[marked]; i != none; i = c.intoCluster.next[i] {
				linksTo[c.links[i].vertex] = marked
			}
		}
		for i := c.fromVertex.first[u]; i != none; i = c.fromVertex.next[i] {
			linkedFrom[c.links[i].cluster] = u
		}
		_, heads, fates := c.row(u)
		for i, v := range heads {
			// Branches here would be unpredictable. An edge to no cluster is decided already.
			far := &vertices[v]
			fates[i] |= droppedIf(far.next == near.next) | droppedIf(linksTo[v] == near.cluster) |
				droppedIf(linkedFrom[max(far.cluster, 0)] == u)
		}
	}
}

func droppedIf(condition bool) fate {
	if condition {
		return dropped
	}
	return undecided
}

// regroup moves the members to their next clusters. Those that have none have no undecided edge
// left, and leave for good.
func (c *clustering) regroup() {
	c.membersOf.reset(len(c.vertices), len(c.vertices))
	for _, v := range c.members {
		x := &c.vertices[v]
		if x.cluster = x.next; x.cluster == none {
			x.reach = 0
		} else {
			c.membersOf.push(x.cluster, v)
		}
	}
	c.members = c.members[:0]
	for center, v := range c.membersOf.first {
		before := len(c.members)
		for ; v != none; v = c.membersOf.next[v] {
			c.members = append(c.members, v)
		}
		c.sizes[center] = int32(len(c.members) - before)
	}
}
