package lowstretch

import (
	"slices"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/sys/par"
)

// clusters are the trees of a growing forest. All but arcs and last is as survey left it.
type clusters struct {
	halves [2]csr.Half
	arcs   []arc   // two for each edge of the forest
	last   []int32 // each vertex's newest arc, or -1

	of       []int32   // each vertex's cluster
	members  csr.Half  // of each cluster, with every vertex after its parent
	strength []float64 // of each cluster
	inner    []bool    // no edge at the vertex leaves its cluster
	remote   []float64 // a vertex's mean distance in its tree to the ends of the edges that leave
	places   []place   // beside members.Ends
}

type arc struct {
	to, previous int32
	length       float64
}

// place is a vertex's position in its rooted tree.
type place struct {
	parent       int32   // in members.Ends
	length       float64 // of the edge to the parent
	below, above load    // in its subtree, and outside it
}

// load is a share of the weight that leaves a cluster, and that share times its mean distance.
type load struct{ share, moment float64 }

// plus adds a load that lies a further length away.
func (l load) plus(other load, length float64) load {
	return load{l.share + other.share, l.moment + other.moment + length*other.share}
}

func newClusters(halves [2]csr.Half) *clusters {
	n := halves[0].N()
	return &clusters{
		halves: halves, arcs: make([]arc, 0, 2*n), last: slices.Repeat([]int32{-1}, n), of: make([]int32, n),
		members: csr.Half{Ends: make([]int32, n)}, inner: make([]bool, n), remote: make([]float64, n), places: make([]place, n),
	}
}

func (c *clusters) add(e csr.Edge) {
	c.arcs = append(c.arcs, arc{e.V, c.last[e.U], 1 / e.W}, arc{e.U, c.last[e.V], 1 / e.W})
	c.last[e.U], c.last[e.V] = int32(len(c.arcs)-2), int32(len(c.arcs)-1)
}

// eachOutward visits the edges at u that leave its cluster.
func (c *clusters) eachOutward(u int32, visit func(v int32, w float64)) {
	for s := 0; s < len(c.halves) && !c.inner[u]; s++ {
		h := &c.halves[s]
		for i := h.Start[u]; i < h.Start[u+1]; i++ {
			if v := h.Ends[i]; c.of[v] != c.of[u] {
				visit(v, h.Weight(i))
			}
		}
	}
}

// survey numbers and measures the clusters as they now are.
func (c *clusters) survey() {
	for v := range c.of {
		c.of[v] = -1
	}
	list, start := c.members.Ends[:0], append(c.members.Start[:0], 0)
	for root := range int32(len(c.of)) {
		if c.of[root] >= 0 {
			continue
		}
		id := int32(len(start) - 1)
		c.of[root], list = id, append(list, root)
		for at := start[id]; int(at) < len(list); at++ {
			for i := c.last[list[at]]; i >= 0; i = c.arcs[i].previous {
				if a := &c.arcs[i]; c.of[a.to] < 0 {
					c.places[len(list)] = place{parent: at, length: a.length}
					c.of[a.to], list = id, append(list, a.to)
				}
			}
		}
		start = append(start, int32(len(list)))
	}
	c.members.Start, c.strength = start, make([]float64, len(start)-1)
	par.Ranges(len(c.strength), 1+len(c.strength)/64, func(lo, hi int) {
		for id := lo; id < hi; id++ {
			c.strength[id] = c.measure(start[id], start[id+1])
		}
	})
}

// measure fills in inner and remote for the cluster at these places, and returns its strength.
func (c *clusters) measure(first, end int32) (strength float64) {
	vertices := c.members.Ends
	for at := first; at < end; at++ {
		sum := 0.0
		c.eachOutward(vertices[at], func(_ int32, w float64) { sum += w })
		c.inner[vertices[at]], c.places[at].below.share, strength = sum == 0, sum, strength+sum
	}
	if strength == 0 {
		return 0
	}
	places := c.places
	for at := first; at < end; at++ {
		places[at].below, places[at].above = load{share: places[at].below.share / strength}, load{}
	}
	// Lengths may differ by more than float64 resolves, so nothing is subtracted. On the way up a child
	// is told of its parent and later siblings, and on the way down of all the rest.
	for at := end - 1; at > first; at-- {
		p, parent := &places[at], &places[places[at].parent]
		p.above, parent.below = parent.below, parent.below.plus(p.below, p.length)
	}
	c.remote[vertices[first]] = places[first].below.moment
	for at := first + 1; at < end; at++ {
		p, parent := &places[at], &places[places[at].parent]
		p.above = load{}.plus(p.above.plus(parent.above, 0), p.length)
		parent.above = parent.above.plus(p.below, p.length)
		c.remote[vertices[at]] = p.below.moment + p.above.moment
	}
	return strength
}
