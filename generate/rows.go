package generate

import (
	"sync/atomic"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/sys/memory"
	"github.com/specsparse/specsparse/internal/sys/par"
	"github.com/specsparse/specsparse/wgraph"
)

// rowsPerTask keeps tasks short enough to share out rows whose lengths differ widely.
const rowsPerTask = 64

// A row collects the neighbours above one vertex, in ascending order. Weights stays empty in a
// family without weights.
type row struct {
	heads   []int32
	weights []float64
}

func (r *row) add(v int) { r.heads = append(r.heads, int32(v)) }

func (r *row) addWeighted(v int, w float64) {
	r.add(v)
	r.weights = append(r.weights, w)
}

// addRange adds the vertices in [lo, hi).
func (r *row) addRange(lo, hi int) {
	for v := lo; v < hi; v++ {
		r.add(v)
	}
}

// A rowFunc fills the row of vertex u, the same way on every call.
type rowFunc func(u int, r *row)

// build returns the graph on n vertices whose rows come from fill, which is called concurrently.
func build(n int, fill rowFunc) (*wgraph.Graph, error) {
	return buildWithScratch(n, func() rowFunc { return fill })
}

// buildWithScratch is build for a rowFunc that has scratch space: each goroutine makes its own.
// Every row is generated twice, to measure it and to store it, so that no edge is ever held twice.
func buildWithScratch(n int, newFill func() rowFunc) (*wgraph.Graph, error) {
	var total atomic.Int64
	var weighted atomic.Bool
	var budget memory.Budget
	checkRoom := func() error {
		edges, perEdge := total.Load(), int64(4)
		if edges > csr.MaxSize {
			return tooManyEdges()
		}
		if weighted.Load() {
			perEdge += 8
		}
		return budget.Check(4*int64(n) + perEdge*edges)
	}
	if err := checkRoom(); err != nil {
		return nil, err
	}
	start := make([]int32, n+1)
	eachRow(n, newFill, func(u int, r *row) bool {
		start[u+1] = int32(len(r.heads))
		if len(r.weights) > 0 && !weighted.Load() {
			weighted.Store(true)
		}
		total.Add(int64(len(r.heads)))
		return checkRoom() == nil
	})
	if err := checkRoom(); err != nil {
		return nil, err
	}
	for u := range n {
		start[u+1] += start[u]
	}

	heads := make([]int32, start[n])
	var weights []float64
	if weighted.Load() {
		weights = make([]float64, start[n])
	}
	eachRow(n, newFill, func(u int, r *row) bool {
		copy(heads[start[u]:], r.heads)
		if weights != nil {
			copy(weights[start[u]:], r.weights)
		}
		return true
	})
	return (*wgraph.Graph)(csr.FromRows(start, heads, weights)), nil
}

// eachRow generates the rows in parallel and passes them to use, until use returns false.
func eachRow(n int, newFill func() rowFunc, use func(u int, r *row) bool) {
	type scratch struct {
		fill rowFunc
		row  row
		_    [64]byte // keeps the workers off each other's cache lines
	}
	tasks := par.Chunks(n, rowsPerTask)
	workers := par.Scratch[scratch](tasks)
	for w := range workers {
		workers[w].fill = newFill()
	}
	var stopped atomic.Bool
	par.DoWith(workers, tasks, func(w *scratch, task int) {
		fill, r := w.fill, &w.row
		for u := task * rowsPerTask; u < min(n, (task+1)*rowsPerTask) && !stopped.Load(); u++ {
			r.heads, r.weights = r.heads[:0], r.weights[:0]
			fill(u, r)
			if !use(u, r) {
				stopped.Store(true)
			}
		}
	})
}
