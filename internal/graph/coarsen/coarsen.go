// Package coarsen merges neighbouring vertices of a sparse graph into clusters, level by level.
package coarsen

import (
	"context"
	"slices"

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
				for i := h.Start[u]; i < h.Start[u+1]; i++ {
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
			for i := h.Start[u]; i < h.Start[u+1] && taken < size; i++ {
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

// Contract returns the graph between the clusters, with each edge at both ends.
func (l *Level) Contract(halves [2]csr.Half) [2]csr.Half {
	upper, _ := l.contract(context.Background(), halves)
	return [2]csr.Half{upper, upper.Lower()}
}

// Contract makes one vertex of each label, and drops the vertices labelled -1. Parallel edges add.
// Each edge is then in the row of its lower end, and rows are not sorted.
func Contract(ctx context.Context, halves [2]csr.Half, labels []int32, count int) (csr.Half, error) {
	return (&Level{labels, csr.Members(labels, count)}).contract(ctx, halves)
}

func (l *Level) contract(ctx context.Context, halves [2]csr.Half) (csr.Half, error) {
	const size, pollEvery = 256, 1 << 10 // clusters in a task; members of one cluster
	count := l.Count()
	if count <= 1 {
		return csr.Half{Start: make([]int32, count+1)}, nil
	}
	parts := make([]csr.Half, par.Chunks(count, size))
	err := par.TryWith(ctx, par.Scratch[[]int32](len(parts)), len(parts), func(places *[]int32, task int) error {
		if *places == nil {
			*places = make([]int32, count)
		}
		place, out := *places, csr.Half{} // one past the edge to each cluster, in the current row
		for c := task * size; c < min(count, (task+1)*size); c++ {
			first := len(out.Ends)
			for k, u := range l.Cluster(c) {
				if (k+1)%pollEvery == 0 && ctx.Err() != nil {
					return ctx.Err()
				}
				for _, h := range &halves {
					for i := h.Start[u]; i < h.Start[u+1]; i++ {
						other := l.Of[h.Ends[i]]
						if int(other) <= c {
							continue
						}
						if place[other] == 0 {
							out.Ends, out.Weights = append(out.Ends, other), append(out.Weights, 0)
							place[other] = int32(len(out.Ends))
						}
						out.Weights[place[other]-1] += h.Weight(i)
					}
				}
			}
			for _, other := range out.Ends[first:] {
				place[other] = 0
			}
			out.Start = append(out.Start, int32(len(out.Ends)))
		}
		parts[task] = out
		return nil
	})
	if err != nil {
		return csr.Half{}, err
	}
	upper := csr.Half{Start: make([]int32, 1, count+1)}
	var ends [][]int32
	var weights [][]float64
	for _, p := range parts {
		base := upper.Start[len(upper.Start)-1]
		for _, end := range p.Start {
			upper.Start = append(upper.Start, base+end)
		}
		ends, weights = append(ends, p.Ends), append(weights, p.Weights)
	}
	upper.Ends, upper.Weights = slices.Concat(ends...), slices.Concat(weights...)
	return upper, nil
}
