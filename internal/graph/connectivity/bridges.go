package connectivity

import (
	"slices"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/unionfind"
	"github.com/specsparse/specsparse/internal/sys/rng"
)

// Bridges returns the ascending ids of the edges that are on no cycle, in one pass and with no lists of neighbours.
//
// Each edge outside a spanning forest marks both its ends with 64 bits of a hash. The marks of a subtree cancel exactly
// if no such edge leaves it, and otherwise by a chance of 2⁻⁶⁴.
func Bridges(g *csr.Graph) (ids []int32) {
	// Of a vertex's edges in the forest, it keeps the count and the exclusive or, which names the last that is left.
	type vertex struct {
		mark                   uint64
		degree, neighbour, via int32
	}
	vertices, sets := make([]vertex, g.N()), unionfind.New(g.N())
	toggle := func(u, v, id, change int32) {
		at := &vertices[u]
		at.degree, at.neighbour, at.via = at.degree+change, at.neighbour^v, at.via^id
	}
	g.Each(func(id, u, v int32, _ float64) {
		if sets.Parent(u) != sets.Parent(v) && sets.Union(u, v) {
			toggle(u, v, id, 1)
			toggle(v, u, id, 1)
			return
		}
		mark := rng.Key(1).Bits(uint64(id))
		vertices[u].mark ^= mark
		vertices[v].mark ^= mark
	})
	for first := range int32(g.N()) {
		for u := first; vertices[u].degree == 1; {
			leaf := vertices[u]
			if leaf.mark == 0 {
				ids = append(ids, leaf.via)
			}
			toggle(leaf.neighbour, u, leaf.via, -1)
			vertices[leaf.neighbour].mark ^= leaf.mark
			vertices[u].degree, u = 0, leaf.neighbour
		}
	}
	slices.Sort(ids)
	return ids
}
