package support

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/graph/unionfind"
)

// screenCuts is how many of the forest's lightest edges a screen tells apart.
const screenCuts = 255

// screen is a source without its edges of least stretch. It bounds a path in constant time: the forest
// is cut into groups, and a path goes by way of their hubs.
type screen struct {
	edges.Source
	least   float64     // stretch that is kept
	places  []place     // of each vertex
	between [][]float64 // the resistance from hub to hub
}

type place struct {
	toHub float64
	group int32 // 0 for every component that was not cut
}

// Screen is Prune for a graph that is not stored: each pass of the result leaves out the same edges,
// which together have at most the share loss of any energy. Its Edges still counts them. It takes up
// to 1 + log₂ n passes, and the loss must be below 1/2.
func Screen(ctx context.Context, src edges.Source, loss float64) (edges.Source, error) {
	n := src.Vertices()
	links, _, err := edges.Connect(ctx, src, unionfind.New(n))
	if err != nil {
		return nil, err
	}
	paths := forestOf(n, links)
	slices.SortStableFunc(links, func(a, b csr.Edge) int { return cmp.Compare(a.W, b.W) })
	cut, whole := links[:min(screenCuts, len(links)/2)], links[min(screenCuts, len(links)/2):]
	sets, hubs := unionfind.New(n), csr.Identity(n)
	for _, e := range whole {
		sets.Union(e.U, e.V)
	}
	for _, e := range whole {
		hubs[sets.Find(e.U)] = e.U // at the heaviest edge, in the end
	}
	groups, listed := make([]int32, n), []int32{0}
	for _, e := range cut {
		for _, set := range [2]int32{sets.Find(e.U), sets.Find(e.V)} {
			if groups[set] == 0 {
				groups[set], listed = int32(len(listed)), append(listed, hubs[set])
			}
		}
	}
	s := &screen{Source: src, places: make([]place, n)}
	for v := range int32(n) {
		set := sets.Find(v)
		s.places[v] = place{paths.resistance(v, hubs[set]), groups[set]}
	}
	for _, from := range listed {
		row := make([]float64, len(listed))
		for i, to := range listed {
			row[i] = paths.resistance(from, to)
		}
		s.between = append(s.between, row)
	}
	lanes := make([]histogram, src.Lanes())
	err = edges.Pass(ctx, src, func(lane int, b *edges.Block) {
		for _, r := range b.Runs {
			from := s.places[r.Tail]
			for i := r.Lo; i < r.Hi; i++ {
				lanes[lane].add(stretch(from, s.places[b.Heads[i]], s.between[from.group], b.Weight(i)))
			}
		}
	})
	classes, _, _ := sum(lanes).within(loss)
	s.least = math.Float64frombits(uint64(classes) << classShift)
	return s, err
}

// stretch bounds that of an edge. It is at least 1, up to rounding, for those of the forest.
func stretch(from, to place, between []float64, w float64) float64 {
	return w * (from.toHub + between[to.group] + to.toHub)
}

func (s *screen) Scan(ctx context.Context, lane int, fn func(*edges.Block)) error {
	var kept edges.Block
	return s.Source.Scan(ctx, lane, func(b *edges.Block) {
		if len(kept.Heads) < len(b.Heads) {
			kept.Heads, kept.Weights = make([]int32, len(b.Heads)), make([]float64, len(b.Heads))
		}
		heads, weights, places, least, at := kept.Heads, kept.Weights, s.places, math.Float64bits(s.least), int32(0)
		kept.Runs = kept.Runs[:0]
		for _, r := range b.Runs {
			first, from := at, places[r.Tail]
			between := s.between[from.group]
			for i := r.Lo; i < r.Hi; i++ {
				v, w := b.Heads[i], b.Weight(i)
				heads[at], weights[at] = v, w
				at += int32(1 - (math.Float64bits(stretch(from, places[v], between, w))-least)>>63) // without a branch
			}
			if at > first {
				kept.Runs = append(kept.Runs, edges.Run{Tail: r.Tail, Lo: first, Hi: at})
			}
		}
		fn(&kept)
	})
}
