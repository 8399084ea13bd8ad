package estimate

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/generate"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/sys/rng"
	"github.com/specsparse/specsparse/internal/testkit"
	"github.com/specsparse/specsparse/wgraph"
)

func run(t *testing.T, g *wgraph.Graph, p Params) (*Estimator, []csr.Edge, []float64) {
	p.Delta, p.Repetitions, p.Key = 0.5, 9, rng.New(1, "test")
	src := edges.InMemory((*csr.Graph)(g))
	e := testkit.Must(New(t.Context(), src, testkit.Must(edges.Measure(t.Context(), src)), p))
	list := (*csr.Graph)(g).AppendEdges(nil)
	q := make([]float64, len(list))
	require.NoError(t, e.Estimate(t.Context(), list, q))
	return e, list, q
}

// plain is Algorithm 2 with the same ranks, whole levels and exact distances.
func plain(e *Estimator, list []csr.Edge, hops int) []float64 {
	q := make([]float64, len(list))
	for rate := 1 / e.minimum; slices.Contains(q, 0); rate /= 2 {
		far := make([]int, len(list))
		for _, r := range e.reps {
			neighbours := make([][]int32, e.n)
			for _, edge := range list {
				if r.draw(rng.Pair(edge.U, edge.V)) < rate*edge.W {
					neighbours[edge.U], neighbours[edge.V] = append(neighbours[edge.U], edge.V), append(neighbours[edge.V], edge.U)
				}
			}
			var distance []int
			for i, edge := range list {
				if i == 0 || edge.U != list[i-1].U {
					distance = distancesFrom(edge.U, neighbours)
				}
				if distance[edge.V] > hops {
					far[i]++
				}
			}
		}
		for i := range q {
			if q[i] == 0 && 2*far[i] >= len(e.reps) {
				q[i] = rate
			}
		}
	}
	return q
}

func distancesFrom(source int32, neighbours [][]int32) []int {
	distance := slices.Repeat([]int{math.MaxInt}, len(neighbours))
	distance[source] = 0
	for queue := []int32{source}; len(queue) > 0; queue = queue[1:] {
		for _, v := range neighbours[queue[0]] {
			if distance[v] == math.MaxInt {
				distance[v], queue = distance[queue[0]]+1, append(queue, v)
			}
		}
	}
	return distance
}

func graphs() []*wgraph.Graph {
	return []*wgraph.Graph{
		testkit.Must(generate.RingOfCliques(4, 25, 2)),
		testkit.Must(generate.GridPower(40, 3, 2)),
		testkit.Must(generate.GaussianKernel(50, 1, 0.15, 1)),
		testkit.Must(generate.PowerLaw(100, 20, 2.2, 1)),
	}
}

func TestThinnedLevelsHaveTheRightComponents(t *testing.T) {
	for _, g := range graphs() {
		e, list, q := run(t, g, Params{Kappa: math.Inf(1)})
		require.Equal(t, plain(e, list, e.n), q)
	}
}

// An oracle of stretch κ must call a pair near within κ hops and far beyond κ². The shortcuts only
// ever prove true paths, so they lie between the exact answer and Thorup-Zwick's.
func TestShortcutsAgreeWithThorupZwick(t *testing.T) {
	for _, g := range graphs() {
		e, list, quick := run(t, g, Params{Kappa: 3})
		_, _, slow := run(t, g, Params{Kappa: 3, oraclesOnly: true})
		least, most := plain(e, list, 9), plain(e, list, 3)
		groups, ceilings := e.Ceilings()
		for i, edge := range list {
			require.True(t, least[i] <= quick[i] && quick[i] <= slow[i] && slow[i] <= most[i])
			if groups[edge.U] == groups[edge.V] {
				require.LessOrEqual(t, quick[i], max(ceilings[edge.U], ceilings[edge.V]))
			}
		}
		_, _, quick = run(t, g, Params{Kappa: 15})
		_, _, slow = run(t, g, Params{Kappa: 15, oraclesOnly: true, whole: true})
		require.Equal(t, slow, quick)
	}
}
