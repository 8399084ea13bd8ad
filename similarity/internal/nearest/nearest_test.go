package nearest_test

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/testkit"
	"github.com/specsparse/specsparse/similarity/internal/nearest"
)

func drawn(n, dims int, value func(r *rand.Rand, v int) float64) *nearest.Dense {
	p, r := &nearest.Dense{Dims: dims}, rand.New(rand.NewPCG(1, 2))
	for i := range n * dims {
		p.Values = append(p.Values, value(r, i/dims))
	}
	return p
}

func sparse(p *nearest.Dense) *nearest.Sparse {
	s := &nearest.Sparse{Half: csr.Half{Start: []int32{0}, Weights: []float64{}}, Dims: p.Dims}
	for i, x := range p.Values {
		if x != 0 {
			s.Ends, s.Weights = append(s.Ends, int32(i%p.Dims)), append(s.Weights, x)
		}
		if (i+1)%p.Dims == 0 {
			s.Start = append(s.Start, int32(len(s.Ends)))
		}
	}
	return s
}

func sorted(p *nearest.Dense, u int32) (all []nearest.Neighbor) {
	for v := range int32(p.Len()) {
		square := 0.0
		for j, x := range p.Row(u) {
			square += float64((x - p.Row(v)[j]) * (x - p.Row(v)[j]))
		}
		if v != u {
			all = append(all, nearest.Neighbor{Point: v, Square: square})
		}
	}
	slices.SortStableFunc(all, func(a, b nearest.Neighbor) int { return cmp.Compare(a.Square, b.Square) })
	return all
}

func TestEverySearchAgreesWithSorting(t *testing.T) {
	for name, value := range map[string]func(*rand.Rand, int) float64{
		"uniform":       func(r *rand.Rand, _ int) float64 { return r.Float64() },
		"ties":          func(r *rand.Rand, _ int) float64 { return float64(r.IntN(3)) / 2 },
		"copies":        func(_ *rand.Rand, v int) float64 { return float64(v%3) / 2 },
		"tight and far": func(r *rand.Rand, v int) float64 { return float64(v%2) + 1e-11*r.Float64() },
	} {
		for _, dims := range []int{1, 3, 11, 40} {
			p := drawn(301, dims, value)
			for _, points := range []nearest.Points{p, sparse(p)} {
				lists := nearest.NewLists(p.Len(), 7, nil)
				require.NoError(t, points.Search(t.Context(), lists, func(int) {}))
				for u := range int32(p.Len()) {
					require.True(t, slices.EqualFunc(sorted(p, u)[:7], lists.Of(u), func(a, b nearest.Neighbor) bool { return a.Point == b.Point }), "%s, %d columns, %T", name, dims, points)
				}
			}
		}
	}
}

func TestApproximateSearchReportsItsRecall(t *testing.T) {
	p := drawn(4200, 32, func(r *rand.Rand, _ int) float64 { return r.Float64() })
	exact := nearest.NewLists(p.Len(), 5, nil)
	require.NoError(t, p.Search(t.Context(), exact, func(int) {}))
	testkit.SameAtAnyThreadCount(t, func() any {
		lists, right := nearest.NewLists(p.Len(), 5, nil), 0.0
		recall := testkit.Must(p.Approximate(t.Context(), lists, 1, func(int) {}))
		for u := range int32(p.Len()) {
			for _, v := range lists.Of(u) {
				if slices.Contains(exact.Of(u), v) {
					right += 1.0 / 5 / 4200
				}
			}
		}
		require.Greater(t, right, 0.95)
		require.InDelta(t, right, recall, 0.015)
		return lists
	})
}

func TestBridgesAreTheShortest(t *testing.T) {
	starts := []float64{0, 0.5, 0.13, 0.9, 0.7} // of runs that are 0.099 long
	for _, dims := range []int{1, 16} {
		p, pieces := drawn(500, dims, func(_ *rand.Rand, v int) float64 { return starts[v%5] + float64(v/5)/1000 }), make([]int32, 500)
		for v := range pieces {
			pieces[v] = int32(v % 5)
		}
		var ends [][2]int32
		for _, e := range testkit.Must(nearest.Bridges(t.Context(), p, pieces, 5)) {
			ends = append(ends, [2]int32{min(e.U, e.V), max(e.U, e.V)})
		}
		require.ElementsMatch(t, [][2]int32{{2, 495}, {1, 497}, {4, 496}, {3, 499}}, ends)
	}
}
