package sample_test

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
	"github.com/specsparse/specsparse/internal/graph/sample"
	"github.com/specsparse/specsparse/internal/graph/score"
	"github.com/specsparse/specsparse/internal/sys/rng"
	"github.com/specsparse/specsparse/internal/testkit"
	"github.com/specsparse/specsparse/oracle"
	"github.com/specsparse/specsparse/wgraph"
)

func TestFloorIsBelowTheLeverage(t *testing.T) {
	for name, g := range testkit.Zoo() {
		if g.NumEdges() == 0 {
			continue
		}
		resistance, degrees := testkit.Resistance(t, g), g.Degrees()
		for _, e := range g.Edges() {
			floor, leverage := sample.Floor(e.Weight/degrees[e.U], e.Weight/degrees[e.V]), e.Weight*resistance(e.U, e.V)
			if floor > leverage*1.001 || name == "complete" && floor < leverage*0.999 {
				t.Fatalf("%s: edge %v has floor %g and leverage %g", name, e, floor, leverage)
			}
		}
	}
}

func thorupZwick(ctx context.Context, g *wgraph.Graph, stretch float64, seed uint64) (estimate.Oracle, error) {
	return oracle.New(ctx, g, &oracle.Options{Stretch: stretch, Seed: seed})
}

func robustPool(t *testing.T, g *wgraph.Graph, change func(*sample.Scores)) *sample.Pool {
	src := edges.InMemory((*csr.Graph)(g))
	survey := testkit.Must(edges.Measure(t.Context(), src))
	scores := testkit.Must(score.Robust(t.Context(), src, survey, estimate.Params{Kappa: 8, NewOracle: thorupZwick, Key: rng.New(1, "scores")}))
	change(scores)
	return testkit.Must(sample.NewPool(t.Context(), src, survey.Degrees, scores, 16, rng.New(1, "pool")))
}

func TestCeilingsLoseNoCandidate(t *testing.T) {
	for name, g := range testkit.Zoo() {
		sorted := func(change func(*sample.Scores)) []sample.Candidate {
			return slices.SortedFunc(robustPool(t, g, change).Candidates, func(a, b sample.Candidate) int { return sample.ByEnds(a.Edge, b.Edge) })
		}
		require.Equal(t, sorted(func(s *sample.Scores) { s.Groups = nil }), sorted(func(*sample.Scores) {}), name)
	}
}

// Independent sampling would leave degrees off by a quarter.
func TestSelectEvensOutDegrees(t *testing.T) {
	pool := robustPool(t, testkit.Must(generate.Complete(600)), func(*sample.Scores) {})
	s := pool.Select(8)
	spread := func(weights []float64) float64 {
		sum := 0.0
		for _, d := range (*wgraph.Graph)(s.Graph(600, weights)).Degrees() {
			sum += (d/599 - 1) * (d/599 - 1)
		}
		return math.Sqrt(sum / 600)
	}
	require.InEpsilon(t, 8*600, len(s.Edges), 0.1)
	require.Less(t, spread(s.Weights()), 0.05)
	require.Less(t, spread(s.Balanced(pool.Degrees, sample.Closely)), 0.001)
}

// Where degrees differ, tuned leverages give a smaller error with fewer edges, and about the one predicted.
func TestTuningSavesEdges(t *testing.T) {
	g := testkit.Must(generate.PowerLaw(500, 60, 2.2, 1))
	errorOf := func(s *sample.Sample) float64 {
		low, high := testkit.Extremes(t, g, (*wgraph.Graph)(s.Graph(g.NumVertices(), s.Balanced(g.Degrees(), sample.Closely))))
		return (high - low) / (high + low)
	}
	pool := robustPool(t, g, func(*sample.Scores) {})
	plain := pool.Select(5.5)
	tuned := pool.Select(pool.Tune(0.5, 6))
	require.Less(t, len(tuned.Edges), len(plain.Edges))
	require.Less(t, errorOf(tuned), errorOf(plain))
	require.InDelta(t, 0.5, errorOf(tuned), 0.04)
}

// Half of the edges are kept, so the error changes much faster than the root of the constant.
func TestTuningPredictsTheErrorWhereMostEdgesAreKept(t *testing.T) {
	g := testkit.Must(generate.GNP(600, 0.05, 1))
	src := edges.InMemory((*csr.Graph)(g))
	pool := testkit.Must(sample.NewPool(t.Context(), src, g.Degrees(), &sample.Scores{}, 60, 1))
	s := pool.Select(pool.Tune(0.25, 25))
	low, high := testkit.Extremes(t, g, (*wgraph.Graph)(s.Graph(g.NumVertices(), s.Balanced(g.Degrees(), sample.Closely))))
	require.InDelta(t, 0.25, (high-low)/(high+low), 0.02)
}

// The pool has several bands, and its components lie across them.
func TestTheThinnestSampleIsASpanningForest(t *testing.T) {
	part := testkit.Must(generate.GridPower(40, 50, 3))
	for _, g := range []*wgraph.Graph{testkit.Joined([]*wgraph.Graph{part, part, part}), testkit.Must(generate.PowerLaw(9000, 12, 2.2, 1))} {
		_, components := (*csr.Graph)(g).Components()
		for _, reach := range []float64{0.5, 1e9} {
			pool := testkit.Must(sample.NewPool(t.Context(), edges.InMemory((*csr.Graph)(g)), g.Degrees(), &sample.Scores{}, reach, 1))
			require.Equal(t, components, pool.Components)
			require.LessOrEqual(t, pool.Size(), g.NumEdges()) // no link repeats a candidate
			s := pool.Select(1e-9)
			_, kept := s.Graph(g.NumVertices(), nil).Components()
			require.Equal(t, components, kept)
			require.Len(t, s.Edges, g.NumVertices()-components)
		}
	}
}
