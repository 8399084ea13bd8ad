package fit

import (
	"context"
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/generate"
	"github.com/specsparse/specsparse/internal/fit/optimise"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/graph/sample"
	"github.com/specsparse/specsparse/internal/linalg/pencil"
	"github.com/specsparse/specsparse/internal/testkit"
	"github.com/specsparse/specsparse/wgraph"
)

func jobOf(t *testing.T, g *wgraph.Graph, epsilon float64) *Job {
	return testkit.Must(NewJob(t.Context(), g, &Goal{Epsilon: epsilon}))
}

func TestBracketFindsTheConstantOfAPowerLaw(t *testing.T) {
	for _, exponent := range []float64{0.3, 0.55, 1.5} {
		for _, want := range []float64{0.7, 9, 400} {
			b, c := newBracket(), 8.0
			for range 12 {
				ratio := math.Pow(want/c, exponent)
				if math.Abs(ratio-1) < 0.003 {
					break
				} else if ratio > 1 {
					b.below = c
				} else {
					b.above = c
				}
				c = b.next(c, ratio, errorExponent)
			}
			require.InEpsilon(t, want, c, 0.02, "exponent %g", exponent)
		}
	}
}

// trialOf returns a path on ten vertices, that counts as a sample of so many edges.
func trialOf(size int, c, e float64) *trial {
	path := (*csr.Graph)(testkit.Must(generate.Grid(1, 10)))
	h := optimise.NewSubgraph(edges.Reweighable(path), make([]float64, path.M()), e)
	return &trial{Subgraph: h, size: size, c: c, error: e}
}

func TestWhenTheSearchEnds(t *testing.T) {
	type step struct{ c, error float64 }
	for name, steps := range map[string][]step{
		"on target":      {{8, 0.6}, {12, 0.495}},
		"near enough":    {{12, 0.485}, {8, 0.6}},
		"out of trials":  {{40, 0.2}, {20, 0.3}, {8, 0.6}, {15, 0.35}},
		"bracket closed": {{8, 0.6}, {8.1, 0.3}},
		"at a forest":    {{0.2, 0.1}},
	} {
		s := newSizeSearch(plan{trials: 2, tolerance: 0.02, goal: 0.5, limit: 0.51})
		for i, at := range steps {
			s.record(trialOf(max(9, int(10*at.c)), at.c, at.error))
			require.Equal(t, i == len(steps)-1, s.finished(), "%s, step %d", name, i)
		}
		require.LessOrEqual(t, s.best.error, 0.5, name)
	}
}

// With no scores at all, the floor misses the links between the cliques, and mending must find them.
func TestMendingMakesUpForBadScores(t *testing.T) {
	g := testkit.Must(generate.RingOfCliques(5, 50, 1))
	j := jobOf(t, g, 0.4)
	r := testkit.Must(j.Fit(t.Context(), j.Scored(&sample.Scores{})))
	testkit.RequireTrueBounds(t, g, r.Graph, testkit.Bounds(*r.Bounds))
	require.LessOrEqual(t, r.Bounds.Epsilon, 0.4)
	require.Less(t, r.Graph.NumEdges(), 13*g.NumVertices())
}

// Whatever a method offers, the claim is true.
func TestAStubbornMethodGivesNoFalseClaim(t *testing.T) {
	g := testkit.Must(generate.Complete(30))
	j := jobOf(t, g, 0.3)
	r := testkit.Must(j.Fit(t.Context(), j.Procedure(func(context.Context, float64) (*sample.Sample, error) { return &sample.Sample{}, nil })))
	require.LessOrEqual(t, r.Bounds.Epsilon, 0.3)
	require.True(t, testkit.Between(g, r.Graph, r.Bounds.LambdaMin, r.Bounds.LambdaMax))
}

// hopeful is a checker whose estimates are a third too low.
type hopeful struct{ certificate }

func (hopeful) estimate(_ context.Context, t *trial, _ *pencil.Pencil) (float64, error) {
	return t.Error() * 2 / 3, nil
}

func TestALowEstimateGivesNoFalseClaim(t *testing.T) {
	for _, n := range []int{100, 300} { // checked densely, and by the certificate
		g := testkit.Must(generate.GNP(n, 0.5, 1))
		j := jobOf(t, g, 0.5)
		r := j.newRun(j.Scored(&sample.Scores{}))
		r.checker = hopeful{certificate{j}}
		out := j.result(testkit.Must(r.loop(t.Context(), math.MaxInt64)))
		require.LessOrEqual(t, out.Bounds.Epsilon, 0.5)
		require.Less(t, out.Graph.NumEdges(), g.NumEdges()/2)
		testkit.RequireTrueBounds(t, g, out.Graph, testkit.Bounds(*out.Bounds))
	}
}
