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

// search is an oracle that answers with a multiple of the true distance.
type search struct {
	factor     float64
	neighbours [][]int
	hops       []float64
	queue      []int // the vertices that the last search reached, its source first
}

func (s *search) Distance(u, v int) float64 {
	if len(s.queue) == 0 || s.queue[0] != u {
		for _, x := range s.queue {
			s.hops[x] = math.Inf(1)
		}
		s.hops[u], s.queue = 0, append(s.queue[:0], u)
		for i := 0; i < len(s.queue); i++ {
			for _, x := range s.neighbours[s.queue[i]] {
				if next := s.hops[s.queue[i]] + 1; next < s.hops[x] {
					s.hops[x], s.queue = next, append(s.queue, x)
				}
			}
		}
	}
	return s.factor * s.hops[v]
}

func hopsTimes(factor float64) estimate.NewOracle {
	return func(_ context.Context, g *wgraph.Graph, _ float64, _ uint64) (estimate.Oracle, error) {
		n := g.NumVertices()
		s := &search{factor: factor, neighbours: make([][]int, n), hops: slices.Repeat([]float64{math.Inf(1)}, n)}
		for _, e := range g.Edges() {
			s.neighbours[e.U], s.neighbours[e.V] = append(s.neighbours[e.U], e.V), append(s.neighbours[e.V], e.U)
		}
		return s, nil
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
