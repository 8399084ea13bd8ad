// Package coarsen merges neighbouring vertices of a sparse graph into clusters, level by level.
package coarsen

import (
	"context"
	"math"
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

// tally adds up the edges of one cluster after another.
type tally struct {
	to      []link // by cluster
	ends    []int32
	weights []float64
}

type link struct {
	weight float64
	from   int32 // the cluster that it is the sum for, counted from 1
}

// add counts a row of cluster c, and lists each higher cluster that is new to it. It has no branch that
// depends on the data, so that its reads overlap.
func (t *tally) add(c int32, of []int32, h *csr.Half, u int32) {
	first, row, count := h.Start[u], h.Row(u), len(t.ends)
	ends := slices.Grow(t.ends, len(row))[:count+len(row)]
	for i, v := range row {
		other := of[v]
		if other < 0 {
			continue
		}
		at, fresh := &t.to[other], uint64(0)
		if at.from != c+1 {
			fresh = 1
		}
		*at = link{math.Float64frombits(math.Float64bits(at.weight)&(fresh-1)) + h.Weight(first+int32(i)), c + 1}
		ends[count] = other
		count += int(fresh & uint64(uint32(c-other)>>31))
	}
	t.ends = ends[:count]
}

func (l *Level) contract(ctx context.Context, halves [2]csr.Half) (csr.Half, error) {
	const size, pollEvery = 256, 1 << 10 // clusters in a task; members of one cluster
	count := l.Count()
	upper := csr.Half{Start: make([]int32, count+1)}
	if count <= 1 {
		return upper, nil
	}
	parts := make([]csr.Half, par.Chunks(count, size))
	err := par.TryWith(ctx, par.Scratch[tally](len(parts)), len(parts), func(shared *tally, task int) error {
		t := tally{shared.to, shared.ends[:0], shared.weights[:0]} // apart from the other workers' cache lines
		if t.to == nil {
			t.to = make([]link, count)
		}
		for c := task * size; c < min(count, (task+1)*size); c++ {
			for k, u := range l.Cluster(c) {
				if (k+1)%pollEvery == 0 && ctx.Err() != nil {
					return ctx.Err()
				}
				t.add(int32(c), l.Of, &halves[0], u)
				t.add(int32(c), l.Of, &halves[1], u)
			}
			upper.Start[c+1] = int32(len(t.ends) - len(t.weights))
			for _, other := range t.ends[len(t.weights):] {
				t.weights = append(t.weights, t.to[other].weight)
			}
		}
		*shared, parts[task] = t, csr.Half{Ends: slices.Clone(t.ends), Weights: slices.Clone(t.weights)}
		return nil
	})
	if err != nil {
		return csr.Half{}, err
	}
	for c := range count {
		upper.Start[c+1] += upper.Start[c]
	}
	upper.Ends, upper.Weights = large.Make[int32](int(upper.Start[count])), large.Make[float64](int(upper.Start[count]))
	par.Do(len(parts), func(task int) {
		copy(upper.Ends[upper.Start[task*size]:], parts[task].Ends)
		copy(upper.Weights[upper.Start[task*size]:], parts[task].Weights)
	})
	return upper, nil
}
