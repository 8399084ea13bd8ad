package coarsen

import (
	"context"
	"math"
	"slices"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/sys/large"
	"github.com/specsparse/specsparse/internal/sys/par"
)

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

// tally adds up the edges of one cluster after another. The time goes in waiting for memory, so each loop has one job and no
// branch that depends on the data: its reads then overlap.
type tally struct {
	to      []link // by cluster
	arcs    []arc  // listed, and not yet added
	ends    []int32
	weights []float64
}

type link struct {
	weight float64
	from   int32 // the cluster that it is the sum for, counted from 1
}

type arc struct {
	cluster int32
	weight  float64
}

// list takes the arcs of a row of cluster c that lead to higher ones.
func (t *tally) list(c int32, of []int32, h *csr.Half, u int32) {
	first, row, count := h.Start[u], h.Row(u), len(t.arcs)
	arcs := slices.Grow(t.arcs, len(row))[:count+len(row)]
	for i, v := range row {
		arcs[count] = arc{of[v], h.Weight(first + int32(i))}
		count += int(uint32(c-of[v]) >> 31)
	}
	t.arcs = arcs[:count]
}

// add counts the listed arcs, and notes each cluster that is new to c.
func (t *tally) add(c int32) {
	count := len(t.ends)
	ends := slices.Grow(t.ends, len(t.arcs))[:count+len(t.arcs)]
	for _, a := range t.arcs {
		at, fresh := &t.to[a.cluster], uint64(0)
		if at.from != c+1 {
			fresh = 1
		}
		*at = link{math.Float64frombits(math.Float64bits(at.weight)&(fresh-1)) + a.weight, c + 1}
		ends[count] = a.cluster
		count += int(fresh)
	}
	t.ends, t.arcs = ends[:count], t.arcs[:0]
}

func (l *Level) contract(ctx context.Context, halves [2]csr.Half) (csr.Half, error) {
	const size = 256 // clusters in a task
	count, members := l.Count(), &l.members
	upper := csr.Half{Start: make([]int32, count+1)}
	if count <= 1 {
		return upper, nil
	}
	parts := make([]csr.Half, par.Chunks(count, size))
	err := par.TryWith(ctx, par.Scratch[tally](len(parts)), len(parts), func(shared *tally, task int) error {
		t := tally{shared.to, shared.arcs, shared.ends[:0], shared.weights[:0]} // apart from the other workers' cache lines
		if t.to == nil {
			t.to = make([]link, count)
		}
		for c := int32(task * size); int(c) < min(count, (task+1)*size); c++ {
			for at := int(members.Start[c]); at < int(members.Start[c+1]); at++ {
				if at%csr.FetchedRows == 0 {
					if t.add(c); ctx.Err() != nil {
						return ctx.Err()
					}
					halves[0].Fetch(members.Ends[at:])
					halves[1].Fetch(members.Ends[at:])
				}
				t.list(c, l.Of, &halves[0], members.Ends[at])
				t.list(c, l.Of, &halves[1], members.Ends[at])
			}
			t.add(c)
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
