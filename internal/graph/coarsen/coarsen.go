// Package coarsen merges neighbouring vertices of a sparse graph into clusters, level by level.
package coarsen

import (
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/sys/large"
	"github.com/specsparse/specsparse/internal/sys/par"
)

// Level is a partition of a graph's vertices into connected clusters.
type Level struct {
	Of      []int32 // each vertex's cluster
	members csr.Half
}

// Count returns the number of clusters.
func (l *Level) Count() int { return l.members.N() }

// Cluster returns the vertices of one, in ascending order.
func (l *Level) Cluster(c int) []int32 { return l.members.Row(int32(c)) }

// An edge is strong at an end if it has this share of the heaviest weight there. A vertex joins a
// cluster only by an edge that is strong at it, so no light edge drags heavy parts together.
const strong = 0.5

// Stars forms clusters of a centre and up to size−1 of its neighbours, in linear time. A vertex that
// finds no free neighbour joins the cluster at its heaviest edge.
func Stars(halves [2]csr.Half, size int) *Level {
	n := halves[0].N()
	type vertex struct {
		least             float64 // weight of a strong edge
		heaviest, cluster int32
	}
	vertices := large.Make[vertex](n)
	par.Ranges(n, 1<<12, func(lo, hi int) {
		for u := lo; u < hi; u++ {
			at := vertex{0, -1, -1}
			for _, h := range &halves {
				for i, end := h.Span(int32(u)); i < end; i++ {
					if w := h.Weight(i); w > at.least {
						at.least, at.heaviest = w, h.Ends[i]
					}
				}
			}
			at.least *= strong
			vertices[u] = at
		}
	})
	count := int32(0)
	for u := range vertices {
		centre := &vertices[u]
		if centre.cluster >= 0 {
			continue
		}
		taken, anchored := 1, centre.heaviest < 0
		for _, h := range &halves {
			for i, end := h.Span(int32(u)); i < end && taken < size; i++ {
				if v, w := &vertices[h.Ends[i]], h.Weight(i); v.cluster < 0 && w >= v.least && w >= centre.least {
					v.cluster, taken, anchored = count, taken+1, true
				}
			}
		}
		if anchored {
			centre.cluster, count = count, count+1
		}
	}
	of := large.Make[int32](n)
	for u := range vertices {
		// Weights rise along this path. It ends, as two free vertices whose heaviest edge is the same
		// would have formed a cluster.
		v := int32(u)
		for vertices[v].cluster < 0 {
			v = vertices[v].heaviest
		}
		c := vertices[v].cluster
		for v := int32(u); vertices[v].cluster < 0; v = vertices[v].heaviest {
			vertices[v].cluster = c
		}
		of[u] = c
	}
	return &Level{of, csr.Members(of, int(count))}
}
