package connectivity

import (
	"cmp"
	"context"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/generate"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/unionfind"
	"github.com/specsparse/specsparse/internal/testkit"
	"github.com/specsparse/specsparse/wgraph"
)

// rounding is the factor by which two sums of the same weights may differ.
const rounding = 1 + 1e-12

// randomGraphs calls fn with graphs of 0 to most vertices, in clusters, with five kinds of weights.
func randomGraphs(count, most int, fn func(g *csr.Graph)) {
	r := rand.New(rand.NewPCG(1, uint64(most)))
	weights := []func() float64{
		func() float64 { return 1 },
		func() float64 { return float64(1 + r.IntN(3)) },
		func() float64 { return 0.1 + r.Float64() },
		func() float64 { return math.Pow(10, 12*r.Float64()-6) },
		func() float64 { return []float64{1, 1, 1, 1e-18}[r.IntN(4)] },
	}
	for i := range count {
		n, groups := r.Int32N(int32(most+1)), 1+r.Int32N(4)
		inside, across := r.Float64(), math.Pow(r.Float64(), 3)
		var list []csr.Edge
		for u := range n {
			for v := range u {
				if x := r.Float64(); x < across || u%groups == v%groups && x < inside {
					list = append(list, csr.Edge{U: u, V: v, W: weights[i%len(weights)]()})
				}
			}
		}
		fn(csr.FromEdges(int(n), list))
	}
}

// cutWithin returns the weight between shore and the rest of set.
func cutWithin(g *csr.Graph, set, shore uint) (sum float64) {
	g.Each(func(_, u, v int32, w float64) {
		if set>>u&(set>>v)&(shore>>u^shore>>v)&1 == 1 {
			sum += w
		}
	})
	return sum
}

func lightestCut(g *csr.Graph, set uint) float64 {
	best := math.Inf(1)
	for shore := (set - 1) & set; shore > 0; shore = (shore - 1) & set {
		best = min(best, cutWithin(g, set, shore))
	}
	return best
}

func near(a, b float64) bool { return a <= b*rounding && b <= a*rounding }

func TestIndicesAndCertificatesAgainstEveryCut(t *testing.T) {
	randomGraphs(500, 9, func(g *csr.Graph) {
		indices := testkit.Must(ForestIndices(t.Context(), g))
		all := uint(1)<<g.N() - 1
		for shore := range all {
			weight := cutWithin(g, all, shore)
			g.Each(func(id, u, v int32, w float64) {
				if indices[id] < w || (shore>>u^shore>>v)&1 == 1 && indices[id] > weight*rounding {
					t.Fatalf("edge of weight %g has index %g in a cut of %g", w, indices[id], weight)
				}
			})
		}
		for _, k := range []float64{1e-18, 0.5, 1, 2, 3, 1000} {
			h := g.Subgraph(testkit.Must(Certificate(t.Context(), g, k)), nil)
			require.True(t, g.Weighted() || h.M() <= int(math.Ceil(k))*max(0, g.N()-1))
			for shore := range all {
				require.True(t, cutWithin(h, all, shore)*rounding >= min(k, cutWithin(g, all, shore)))
			}
		}
	})
}

// requireMaximalForests checks that each index is a spanning forest of what the lower ones leave.
func requireMaximalForests(t *testing.T, n int, ends [][2]int32, indices []int32) {
	for f := int32(1); len(ends) > 0 && f <= slices.Max(indices); f++ {
		sets := unionfind.New(n)
		for i, e := range ends {
			require.True(t, indices[i] != f || sets.Union(e[0], e[1]))
			require.True(t, (indices[i] == 0) == (e[0] == e[1]))
		}
		for i, e := range ends {
			require.True(t, indices[i] <= f || sets.Find(e[0]) == sets.Find(e[1]))
		}
	}
}

func TestForestsAreForests(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for range 150 {
		n, ends := 1+r.Int32N(1+r.Int32N(200)), make([][2]int32, r.IntN(200))
		var list []csr.Edge
		for i := range ends {
			ends[i] = [2]int32{r.Int32N(n), r.Int32N(n)}
			list = append(list, csr.Edge{U: ends[i][0], V: ends[i][1]})
		}
		requireMaximalForests(t, int(n), ends, testkit.Must(MultigraphIndices(t.Context(), int(n), ends)))

		g := csr.FromEdges(int(n), list).MapWeights(func(float64) float64 { return 1 })
		indices := testkit.Must(ForestIndices(t.Context(), g))
		var whole []int32
		ends = nil
		g.Each(func(id, u, v int32, _ float64) {
			ends, whole = append(ends, [2]int32{u, v}), append(whole, int32(indices[id]))
		})
		requireMaximalForests(t, int(n), ends, whole)
	}
}

func TestMSFIndicesEqualRepeatedKruskal(t *testing.T) {
	randomGraphs(300, 40, func(g *csr.Graph) {
		left, want := csr.Identity(g.M()), make([]int32, g.M())
		slices.SortStableFunc(left, func(a, b int32) int { return cmp.Compare(g.Weight(b), g.Weight(a)) })
		for f := int32(1); len(left) > 0; f++ {
			sets := unionfind.New(g.N())
			left = slices.DeleteFunc(left, func(id int32) bool {
				want[id] = f
				return sets.Union(g.Ends(id))
			})
		}
		require.Equal(t, want, testkit.Must(MSFIndices(t.Context(), g)))
	})
}

func TestMinCutsEqualEnumeration(t *testing.T) {
	randomGraphs(3000, 11, func(g *csr.Graph) {
		values, side, err := MinCuts(t.Context(), g)
		require.NoError(t, err)
		labels, count := g.Components()
		require.Len(t, values, count)
		sets, shore := make([]uint, count), uint(0)
		for v, l := range labels {
			sets[l] |= 1 << v
			if side[v] {
				shore |= 1 << v
			}
		}
		for c, set := range sets {
			require.True(t, near(values[c], lightestCut(g, set)))
			require.True(t, bits.OnesCount(set) == 1 || near(values[c], cutWithin(g, set, shore)))
		}
	})
}

func TestFloodsAloneFindMinimumCuts(t *testing.T) {
	randomGraphs(1500, 40, func(g *csr.Graph) {
		if _, count := g.Components(); count != 1 || g.N() < 2 {
			return
		}
		want, _, err := MinCuts(t.Context(), g)
		require.NoError(t, err)
		s := &shrinking{g.Upper(), csr.Identity(g.N()), math.Inf(1), make([]bool, g.N())}
		s.offer(degrees(s.Half)[0], 0)
		for budget := 1; s.N() > 1; budget *= 2 {
			require.NoError(t, s.flood(t.Context(), budget))
		}
		weight := 0.0
		g.Each(func(_, u, v int32, w float64) {
			if s.shore[u] != s.shore[v] {
				weight += w
			}
		})
		require.True(t, near(s.best, want[0]) && near(weight, want[0]))
	})
}

func TestExactStrengthsEqualEnumeration(t *testing.T) {
	randomGraphs(400, 8, func(g *csr.Graph) {
		want := make([]float64, g.M())
		for set := range uint(1) << g.N() {
			k := lightestCut(g, set)
			g.Each(func(id, u, v int32, _ float64) {
				if set>>u&(set>>v)&1 == 1 {
					want[id] = max(want[id], k)
				}
			})
		}
		require.True(t, slices.EqualFunc(want, testkit.Must(ExactStrengths(t.Context(), g)), near))
	})
}

func load(g *csr.Graph, strengths []float64) (sum float64) {
	g.Each(func(id, _, _ int32, w float64) { sum += w / strengths[id] })
	return sum
}

func TestEstimatesStayJustBelowStrengths(t *testing.T) {
	check := func(g *csr.Graph) {
		exact, estimates := testkit.Must(ExactStrengths(t.Context(), g)), testkit.Must(EstimateStrengths(t.Context(), g))
		require.LessOrEqual(t, load(g, exact), float64(max(0, g.N()-1))*rounding)
		scaled := testkit.Must(EstimateStrengths(t.Context(), g.MapWeights(func(w float64) float64 { return w * 0x1p-70 })))
		for id, k := range exact {
			if got := estimates[id]; got > k*rounding || got*levelRatio*mostSlack < k || scaled[id] != got*0x1p-70 {
				t.Fatalf("strength %g, estimate %g, and %g in another unit", k, got, scaled[id]*0x1p70)
			}
		}
	}
	randomGraphs(2000, 14, check)
	randomGraphs(200, 50, check)
	for seed := range uint64(10) {
		g := testkit.Must(generate.GeometricEdges(120, 2, 600, seed))
		check((*csr.Graph)(g))
		check((*csr.Graph)(testkit.Must(generate.LogUniform(g, 1e-150, 1e150, seed))))
	}
}

func TestLargerGraphs(t *testing.T) {
	for name, c := range map[string]struct {
		g   *wgraph.Graph
		cut float64
	}{
		"cycle":    {torus(1, 20000), 2},
		"grid":     {testkit.Must(generate.Grid(140, 140)), 2},
		"complete": {testkit.Must(generate.Complete(400)), 399},
		"ladder":   {torus(2, 5000), 4},
		"torus":    {torus(60, 60), 4},
		"dumbbell": {testkit.Must(generate.Barbell(100, 0)), 1},
		"ring":     {testkit.Must(generate.RingOfCliques(200, 20, 3)), 6},
	} {
		g := (*csr.Graph)(c.g)
		values, _, err := MinCuts(t.Context(), g)
		require.NoError(t, err)
		require.Equal(t, []float64{c.cut}, values, name)
		require.Less(t, load(g, testkit.Must(EstimateStrengths(t.Context(), g))), 1.5*float64(g.N()), name)
	}
}

// torus wraps a grid both ways. With two rows the rungs are doubled, and with one it is a cycle.
func torus(height, width int32) *wgraph.Graph {
	var list []csr.Edge
	for v := range height * width {
		list = append(list,
			csr.Edge{U: v, V: v - v%width + (v+1)%width, W: 1},
			csr.Edge{U: v, V: (v + width) % (height * width), W: 1})
	}
	return (*wgraph.Graph)(csr.FromEdges(int(height*width), list))
}

func BenchmarkGeometric(b *testing.B) {
	for _, size := range [][2]int{{5000, 1e6}, {20000, 1e7}, {150000, 3e7}} {
		b.Run(strconv.Itoa(size[1]), func(b *testing.B) {
			g := (*csr.Graph)(testkit.Must(generate.GeometricEdges(size[0], 2, size[1], 1)))
			for b.Loop() {
				testkit.Must(ForestIndices(b.Context(), g))
			}
		})
	}
}

func TestCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	plain := (*csr.Graph)(torus(1, 10))
	for _, g := range []*csr.Graph{plain, plain.MapWeights(func(float64) float64 { return 2 })} {
		var errs [7]error
		_, errs[0] = ForestIndices(ctx, g)
		_, errs[1] = MultigraphIndices(ctx, 2, [][2]int32{{0, 1}})
		_, errs[2] = MSFIndices(ctx, g)
		_, errs[3] = ExactStrengths(ctx, g)
		_, errs[4] = EstimateStrengths(ctx, g)
		_, _, errs[5] = MinCuts(ctx, g)
		_, errs[6] = Certificate(ctx, g, 1)
		for _, err := range errs {
			require.ErrorIs(t, err, context.Canceled)
		}
	}
}
