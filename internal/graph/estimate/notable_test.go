package estimate_test

import (
	"math"
	"runtime"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/generate"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/graph/estimate"
	"github.com/specsparse/specsparse/internal/sys/rng"
	"github.com/specsparse/specsparse/internal/testkit"
	"github.com/specsparse/specsparse/wgraph"
)

// spread gives g weights over so many octaves.
func spread(g *wgraph.Graph, octaves float64) *wgraph.Graph {
	list := (*csr.Graph)(g).AppendEdges(nil)
	for i := range list {
		list[i].W = math.Exp2(octaves * (rng.Key(7).Float(uint64(i)) - 0.5))
	}
	return (*wgraph.Graph)(csr.FromEdges(g.NumVertices()+3, list))
}

// Package robust holds the general estimator to Algorithm 2.
func TestNotableAgreesWithTheGeneralEstimator(t *testing.T) {
	powerLaw := testkit.Must(generate.PowerLaw(1000, 20, 2.2, 1))
	for i, g := range []*wgraph.Graph{
		powerLaw, spread(powerLaw, 12), spread(powerLaw, 1700),
		testkit.Must(generate.RingOfCliques(12, 40, 2)),
		testkit.Must(generate.GaussianKernel(150, 1, 0.03, 1)),
	} {
		src, list := edges.InMemory((*csr.Graph)(g)), (*csr.Graph)(g).AppendEdges(nil)
		survey, notable := testkit.Must(edges.Measure(t.Context(), src)), 0
		for _, repetitions := range []int{1, 7, 10} {
			p := estimate.Params{Kappa: math.Inf(1), Repetitions: repetitions, Key: rng.Key(repetitions)}
			want, got := make([]float64, len(list)), make([]float64, len(list))
			require.NoError(t, testkit.Must(estimate.New(t.Context(), src, survey, p)).Estimate(t.Context(), list, want))
			e := testkit.Must(estimate.NewNotable(t.Context(), src, survey, p))
			require.NoError(t, e.Estimate(t.Context(), list, got))
			groups, ceilings := e.Ceilings()
			for id, x := range list {
				if want[id] > 2*(1/survey.Degrees[x.U]+1/survey.Degrees[x.V]) {
					notable++
				} else {
					want[id] = 0
				}
				if got[id] != want[id] || groups[x.U] == groups[x.V] && got[id] > max(ceilings[x.U], ceilings[x.V]) {
					t.Fatalf("graph %d, %d repetitions, edge %v: got %g, want %g", i, repetitions, x, got[id], want[id])
				}
			}
		}
		require.Positive(t, notable)
	}
}

func TestCeilingsRuleOutMostEdgesAtAnyThreadCount(t *testing.T) {
	g := (*csr.Graph)(testkit.Must(generate.PowerLaw(5000, 44, 2.5, 1)))
	src := edges.InMemory(g)
	require.Greater(t, edges.Split(src).Lanes(), src.Lanes())
	require.Equal(t, g.AppendEdges(nil), testkit.Must(edges.Load(t.Context(), edges.Split(src))))
	survey := testkit.Must(edges.Measure(t.Context(), src))
	with := func(threads int) ([]int32, []float64) {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(threads))
		return testkit.Must(estimate.NewNotable(t.Context(), src, survey, estimate.Params{})).Ceilings()
	}
	groups, ceilings := with(1)
	otherGroups, otherCeilings := with(4)
	require.Equal(t, groups, otherGroups)
	require.Equal(t, ceilings, otherCeilings)
	open := 0
	g.Each(func(_, u, v int32, _ float64) {
		if groups[u] != groups[v] || estimate.IsNotable(max(ceilings[u], ceilings[v]), survey.Degrees[u], survey.Degrees[v]) {
			open++
		}
	})
	require.Less(t, open, g.M()/8)
}
