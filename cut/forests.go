package cut

import (
	"context"
	"sort"

	"github.com/specsparse/specsparse/internal/graph/connectivity"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/unionfind"
)

// A packing of forests takes a spanning forest, then one of what is left, and so on. The scan of
// Nagamochi and Ibaraki finds them all in linear time, but it has to copy the graph. When only the
// first few are wanted, one union-find for each is several times faster: the forests' components are
// nested, so nearly every edge is turned away by one look at the last.

// fewForests is the most forests that are kept by union-find.
const fewForests = 64

// multigraph is a view of some edges of a graph, with its vertices merged.
type multigraph struct {
	graph  *csr.Graph
	ids    []int32 // ascending; nil for all edges
	labels []int32 // of the vertices; nil if none are merged
	n      int
}

func (m multigraph) size() int {
	if m.ids == nil {
		return m.graph.M()
	}
	return len(m.ids)
}

// each calls fn with the ends of the edges, in order.
func (m multigraph) each(fn func(i int, u, v int32)) {
	start, heads, _ := m.graph.Rows()
	tail := int32(0)
	for i := range m.size() {
		id := int32(i)
		if m.ids != nil {
			id = m.ids[i]
		}
		for start[tail+1] <= id {
			tail++
		}
		u, v := tail, heads[id]
		if m.labels != nil {
			u, v = m.labels[u], m.labels[v]
		}
		fn(i, u, v)
	}
}

func (m multigraph) ends() [][2]int32 {
	ends := make([][2]int32, m.size())
	m.each(func(i int, u, v int32) { ends[i] = [2]int32{u, v} })
	return ends
}

// pack finds k forests, ignoring weights. It reports which edges they hold, and returns the
// components of the last: vertices between which there are k disjoint paths.
func (m multigraph) pack(ctx context.Context, k int) (packed []bool, last unionfind.Sets, err error) {
	packed, last = make([]bool, m.size()), unionfind.New(m.n)
	if k == 0 {
		return packed, last, ctx.Err()
	}
	if k > fewForests || k*m.n > m.size() {
		ends := m.ends()
		indices, err := connectivity.MultigraphIndices(ctx, m.n, ends)
		for i, index := range indices {
			if packed[i] = int(index) <= k; int(index) == k {
				last.Union(ends[i][0], ends[i][1])
			}
		}
		return packed, last, err
	}
	forests := make([]unionfind.Sets, k)
	for f := range forests {
		forests[f] = unionfind.New(m.n)
	}
	last = forests[k-1]
	m.each(func(i int, u, v int32) {
		if last.Find(u) != last.Find(v) {
			first := sort.Search(k-1, func(f int) bool { return forests[f].Find(u) != forests[f].Find(v) })
			packed[i] = forests[first].Union(u, v)
		}
	})
	return packed, last, ctx.Err()
}
