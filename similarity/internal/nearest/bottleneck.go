package nearest

import (
	"cmp"
	"context"
	"slices"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/unionfind"
)

// With so many neighbours, a spanning tree is nearly the shortest and needs few bridges.
const treeNeighbors = 8

// Bottlenecks knows the longest edge on each path of one short spanning tree of the points.
//
// It lists the points as Kruskal's algorithm joins them, so that the longest edge between two is the longest
// that joined any neighbours in the list between them.
type Bottlenecks struct {
	spans   [][2]int  // of the places in the list, for each node of the k-d tree
	longest []float64 // a tree of maxima, over the edges that follow each place
}

// NewBottlenecks takes the points and their k-d tree.
func NewBottlenecks(ctx context.Context, p *Dense, t *Tree) (*Bottlenecks, error) {
	n := p.Len()
	lists := NewLists(n, min(treeNeighbors, n-1), nil)
	if err := t.Search(ctx, lists, func(int) {}); err != nil {
		return nil, err
	}
	links, sets := make([]csr.Edge, len(lists.all)), unionfind.New(n)
	for i, v := range lists.all {
		links[i] = csr.Edge{U: int32(i / lists.K), V: v.Point, W: v.Square}
		sets.Union(links[i].U, v.Point)
	}
	pieces, count := sets.Labels()
	bridges, err := Bridges(ctx, p, pieces, count)
	if err != nil {
		return nil, err
	}
	links = append(links, bridges...)
	slices.SortFunc(links, func(a, b csr.Edge) int { return cmp.Compare(a.W, b.W) })

	heads, tails, next, gaps := csr.Identity(n), csr.Identity(n), make([]int32, n), make([]float64, n)
	sets = unionfind.New(n)
	for _, e := range links {
		if a, b := sets.Find(e.U), sets.Find(e.V); sets.Union(a, b) {
			next[tails[a]], gaps[tails[a]] = heads[b], e.W
			heads[sets.Find(a)], tails[sets.Find(a)] = heads[a], tails[b]
		}
	}
	b, places := &Bottlenecks{make([][2]int, 2*t.Leaves), make([]float64, 2*n)}, make([]int, n)
	for place, v := 0, heads[sets.Find(0)]; place < n; place, v = place+1, next[v] {
		places[v], b.longest[n+place] = place, gaps[v]
	}
	for i := n - 1; i > 0; i-- {
		b.longest[i] = max(b.longest[2*i], b.longest[2*i+1])
	}
	for node := 1; node < len(b.spans); node++ {
		span := [2]int{n, 0}
		for at, end := t.Span(node); at < end; at++ {
			span = [2]int{min(span[0], places[t.Order[at]]), max(span[1], places[t.Order[at]])}
		}
		b.spans[node] = span
	}
	return b, ctx.Err()
}

// Among returns the longest squared length on any path among the points of two nodes.
func (b *Bottlenecks) Among(x, y int) (square float64) {
	n := len(b.longest) / 2
	for lo, hi := n+min(b.spans[x][0], b.spans[y][0]), n+max(b.spans[x][1], b.spans[y][1]); lo < hi; lo, hi = (lo+1)/2, hi/2 {
		if lo&1 == 1 {
			square = max(square, b.longest[lo])
		}
		if hi&1 == 1 {
			square = max(square, b.longest[hi-1])
		}
	}
	return square
}
