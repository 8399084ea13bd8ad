package robust

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/generate"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/graph/estimate"
	"github.com/specsparse/specsparse/internal/testkit"
	"github.com/specsparse/specsparse/wgraph"
)

type table [][]float64

func (d table) Distance(u, v int) float64 { return d[u][v] }

// hopsTimes makes oracles that answer with a multiple of the true distance.
func hopsTimes(factor float64) estimate.NewOracle {
	return func(_ context.Context, g *wgraph.Graph, _ float64, _ uint64) (estimate.Oracle, error) {
		d, neighbours := make(table, g.NumVertices()), make([][]int, g.NumVertices())
		for _, e := range g.Edges() {
			neighbours[e.U], neighbours[e.V] = append(neighbours[e.U], e.V), append(neighbours[e.V], e.U)
		}
		for s := range d {
			d[s] = slices.Repeat([]float64{math.Inf(1)}, len(d))
			d[s][s] = 0
			for queue := []int{s}; len(queue) > 0; queue = queue[1:] {
				for _, v := range neighbours[queue[0]] {
					if math.IsInf(d[s][v], 1) {
						d[s][v], queue = d[s][queue[0]]+factor, append(queue, v)
					}
				}
			}
		}
		return d, nil
	}
}

// forms returns q̂ by the plain form and by the fast one, whose ceilings it checks.
func forms(t *testing.T, g *wgraph.Graph, κ float64, oracles estimate.NewOracle) (plain, fast []float64) {
	p := (&Options{Kappa: κ, Delta: 0.5, Repetitions: 9, Seed: 1}).params()
	p.NewOracle = oracles
	src, list := edges.InMemory((*csr.Graph)(g)), (*csr.Graph)(g).AppendEdges(nil)
	e := testkit.Must(estimate.New(t.Context(), src, testkit.Must(edges.Measure(t.Context(), src)), p))
	fast = make([]float64, len(list))
	require.NoError(t, e.Estimate(t.Context(), list, fast))
	groups, ceilings := e.Ceilings()
	for id, edge := range list {
		require.True(t, groups[edge.U] != groups[edge.V] || fast[id] <= max(ceilings[edge.U], ceilings[edge.V]))
	}
	return testkit.Must(algorithm2(t.Context(), (*csr.Graph)(g), p)), fast
}

func graphs() []*wgraph.Graph {
	return []*wgraph.Graph{
		testkit.Must(generate.RingOfCliques(4, 25, 2)),
		testkit.Must(generate.GridPower(40, 3, 2)),
		testkit.Must(generate.GaussianKernel(50, 1, 0.15, 1)),
		testkit.Must(generate.PowerLaw(100, 20, 2.2, 1)),
	}
}

// The small values of κ keep whole levels, and the large ones thin them.
func TestTheFormsAgreeGivenExactDistances(t *testing.T) {
	for _, g := range graphs() {
		for _, κ := range []float64{1.5, 3, 15, math.Inf(1)} {
			plain, fast := forms(t, g, κ, hopsTimes(1))
			require.Equal(t, plain, fast, "κ = %g", κ)
		}
	}
}

// An oracle of stretch κ must call a pair near within κ hops and far beyond κ². The fast form may
// find a true path that the oracle misses, so the two can differ, but only within those limits.
func TestTheFormsStayWithinTheStretchOfThorupZwick(t *testing.T) {
	for _, g := range graphs() {
		least, _ := forms(t, g, 3, hopsTimes(1))
		most, _ := forms(t, g, 3, hopsTimes(3))
		plain, fast := forms(t, g, 3, thorupZwick)
		for id := range fast {
			require.True(t, least[id] <= fast[id] && fast[id] <= plain[id] && plain[id] <= most[id])
		}
	}
}
