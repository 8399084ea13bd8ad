package nearest

import (
	"cmp"
	"context"
	"slices"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/unionfind"
)

// Bridges are sought among about so many points, and one more for each piece.
const bridgeSample = 20_000

// Bridges returns the edges that join the pieces into a tree, by Borůvka's method, with their squared lengths
// as weights. They are the shortest possible, among a sample if the points are many.
func Bridges(ctx context.Context, p Points, pieces []int32, count int) (bridges []csr.Edge, err error) {
	var sample []int32
	met, stride := make([]bool, count), 1+p.Len()/bridgeSample
	for v, piece := range pieces {
		if v%stride == 0 || !met[piece] {
			sample, met[piece] = append(sample, int32(v)), true
		}
	}
	p = p.Subset(sample)
	sets, groups := unionfind.New(count), make([]int32, len(sample))
	for len(bridges) < count-1 {
		for i, v := range sample {
			groups[i] = sets.Find(pieces[v])
		}
		lists := NewLists(len(sample), 1, groups)
		if err := p.Search(ctx, lists, func(int) {}); err != nil {
			return nil, err
		}
		shortest := slices.Repeat([]csr.Edge{{W: nobody.Square}}, count)
		for i, group := range groups {
			if v := lists.last(int32(i)); v.Square < shortest[group].W {
				shortest[group] = csr.Edge{U: sample[i], V: sample[v.Point], W: v.Square}
			}
		}
		slices.SortStableFunc(shortest, func(a, b csr.Edge) int { return cmp.Compare(a.W, b.W) })
		for _, e := range shortest {
			if sets.Find(pieces[e.U]) != sets.Find(pieces[e.V]) {
				sets.Union(pieces[e.U], pieces[e.V])
				bridges = append(bridges, e)
			}
		}
	}
	return bridges, nil
}
