package edges

import (
	"cmp"
	"context"
	"slices"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/unionfind"
)

// Connect joins the sets along src's heaviest edges until no edge is left between two sets, by
// Borůvka's algorithm. It returns the edges used and the number of sets that remain.
func Connect(ctx context.Context, src Source, sets unionfind.Sets) (used []csr.Edge, count int, err error) {
	for {
		labels, count := sets.Labels()
		if count <= 1 {
			return used, count, nil
		}
		heaviest := make([][]csr.Edge, src.Lanes())
		err := Pass(ctx, src, func(lane int, b *Block) {
			for _, r := range b.Runs {
				label := labels[r.Tail]
				for i := r.Lo; i < r.Hi; i++ {
					v := b.Heads[i]
					if labels[v] == label {
						continue
					}
					if heaviest[lane] == nil {
						heaviest[lane] = make([]csr.Edge, count)
					}
					for _, set := range [2]int32{label, labels[v]} {
						if best := &heaviest[lane][set]; b.Weight(i) > best.W {
							*best = csr.Edge{U: r.Tail, V: v, W: b.Weight(i)}
						}
					}
				}
			}
		})
		links := slices.DeleteFunc(slices.Concat(heaviest...), func(e csr.Edge) bool { return e.W == 0 })
		if err != nil || len(links) == 0 {
			return used, count, err
		}
		slices.SortStableFunc(links, func(a, b csr.Edge) int { return cmp.Compare(b.W, a.W) })
		for _, e := range links {
			if sets.Union(e.U, e.V) {
				used = append(used, e)
			}
		}
	}
}

// Components labels the vertices from 0 by connected component, in one pass.
func Components(ctx context.Context, src Source) (labels []int32, count int, err error) {
	sets, apart := unionfind.New(src.Vertices()), src.Vertices()
	for lane := 0; lane < src.Lanes() && apart > 1 && err == nil; lane++ {
		err = src.Scan(ctx, lane, func(b *Block) {
			for _, r := range b.Runs {
				for i := r.Lo; i < r.Hi && apart > 1; i++ {
					if v := b.Heads[i]; sets.Parent(r.Tail) != sets.Parent(v) && sets.Union(r.Tail, v) {
						apart--
					}
				}
			}
		})
	}
	labels, count = sets.Labels()
	return labels, count, err
}
