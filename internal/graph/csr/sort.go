package csr

import (
	"context"
	"slices"

	"github.com/specsparse/specsparse/internal/sys/large"
)

// Identity returns 0, 1, …, n-1.
func Identity(n int) []int32 {
	list := make([]int32, n)
	for i := range list {
		list[i] = int32(i)
	}
	return list
}

// Offsets returns where each key below n starts once keys is sorted. Negative keys are left out.
func Offsets(n int, keys []int32) []int32 {
	start := make([]int32, n+1)
	for _, k := range keys {
		if k >= 0 {
			start[k+1]++
		}
	}
	for k := range n {
		start[k+1] += start[k]
	}
	return start
}

// Members lists in row l, ascending, the positions that have label l. Negative labels are left out.
func Members(labels []int32, count int) Half {
	start := Offsets(count, labels)
	list, next := large.Make[int32](int(start[count])), slices.Clone(start)
	for v, l := range labels {
		if l >= 0 {
			list[next[l]] = int32(v)
			next[l]++
		}
	}
	return Half{Start: start, Ends: list}
}

// Keyed is an edge with its lower end and its sort key.
type Keyed struct {
	Key      uint64
	ID, Tail int32
}

// SortedBy lists the edges by ascending key, and then by id. It is a radix sort, which unlike the
// sorts of package slices takes linear time and can be cancelled.
func (g *Graph) SortedBy(ctx context.Context, key func(id int32, w float64) uint64) ([]Keyed, error) {
	const bits, digits = 11, 1 << 11 // the counters fit the first-level cache
	list, spare := make([]Keyed, g.M()), make([]Keyed, g.M())
	var varies uint64
	g.Each(func(id, u, _ int32, w float64) {
		list[id] = Keyed{key(id, w), id, u}
		varies |= list[id].Key ^ list[0].Key
	})
	for shift := 0; shift < 64; shift += bits {
		if varies>>shift%digits == 0 {
			continue
		}
		var next [digits + 1]int32
		for _, e := range list {
			next[e.Key>>shift%digits+1]++
		}
		for d := range digits {
			next[d+1] += next[d]
		}
		for i, e := range list {
			if i%(1<<16) == 0 && ctx.Err() != nil {
				return nil, ctx.Err()
			}
			d := e.Key >> shift % digits
			spare[next[d]] = e
			next[d]++
		}
		list, spare = spare, list
	}
	return list, nil
}
