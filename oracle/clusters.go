package oracle

import (
	"slices"

	"github.com/specsparse/specsparse/internal/graph/shortest"
)

// clusters stores one hash table for each center, many to a block. The paper files the same
// entries by member, as bunches; filing them by center lets each search write its own.
type clusters struct {
	weighted bool
	places   []place // by center
	blocks   []table // tables laid end to end
	entries  int
}

// place says where a table lies.
type place struct{ block, offset, size uint32 }

// table is a cluster's shortest-path tree, hashed by vertex with linear probing.
type table struct {
	slots   []slot
	lengths []float64 // the distance for each slot; nil if the graph is unweighted
	direct  bool      // there is a slot for every vertex of the graph, at the vertex's own index
}

// slot is one member of a cluster. In a weighted graph, link is its parent in the tree. In an
// unweighted one, link is its distance, and any neighbour one hop nearer serves as a parent.
type slot struct {
	key  uint32 // the vertex plus 1, or 0 if the slot is free
	link int32
}

func (c *clusters) of(center int32) table {
	p := c.places[center]
	return c.cut(&c.blocks[p.block], int(p.offset), int(p.size))
}

func (c *clusters) cut(block *table, offset, size int) table {
	t := table{slots: block.slots[offset : offset+size], direct: size == len(c.places)}
	if c.weighted {
		t.lengths = block.lengths[offset : offset+size]
	}
	return t
}

// add appends the tree that search found to block, which is to become c.blocks[number].
func (c *clusters) add(block *table, number int, center int32, members []int32, search *shortest.Search) {
	// A third of the slots stay free, so that a miss ends within a cache line or two.
	offset, size := len(block.slots), min(len(members)+len(members)/2+1, len(c.places))
	c.places[center] = place{uint32(number), uint32(offset), uint32(size)}
	block.slots = append(block.slots, make([]slot, size)...)
	if c.weighted {
		block.lengths = append(block.lengths, make([]float64, size)...)
	}
	t := c.cut(block, offset, size)
	for _, v := range members {
		if i := t.find(v); c.weighted {
			t.slots[i], t.lengths[i] = slot{uint32(v) + 1, search.Parent(v)}, search.Dist(v)
		} else {
			t.slots[i] = slot{uint32(v) + 1, int32(search.Dist(v))}
		}
	}
}

// find returns the slot that holds v, or else the free one where v belongs.
func (t *table) find(v int32) int {
	if t.direct {
		return int(v)
	}
	const golden = 0x9e3779b1 // 2³²/φ spreads runs of consecutive vertices evenly
	key := uint32(v) + 1
	i := int(uint64(key*golden) * uint64(len(t.slots)) >> 32)
	for t.slots[i].key != key && t.slots[i].key != 0 {
		if i++; i == len(t.slots) {
			i = 0
		}
	}
	return i
}

func (t *table) has(v int32) bool { return t.slots[t.find(v)].key != 0 }

// dist returns the distance from a member to the center.
func (t *table) dist(v int32) float64 {
	if t.lengths != nil {
		return t.lengths[t.find(v)]
	}
	return float64(t.slots[t.find(v)].link)
}

// parent returns the next vertex from a member towards the center, or the center for itself.
func (t *table) parent(g *shortest.Graph, v int32) int32 {
	link := t.slots[t.find(v)].link
	switch {
	case t.lengths != nil:
		return link
	case link == 0:
		return v
	}
	neighbors := g.Neighbors(v)
	return neighbors[slices.IndexFunc(neighbors, func(u int32) bool {
		s := t.slots[t.find(u)]
		return s.key != 0 && s.link < link
	})]
}

func (t *table) pathToCenter(g *shortest.Graph, v int32) []int32 {
	path := []int32{v}
	for next := t.parent(g, v); next != v; next = t.parent(g, v) {
		path, v = append(path, next), next
	}
	return path
}
