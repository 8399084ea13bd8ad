package fit

import (
	"cmp"
	"context"
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/generate"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/graph/sample"
	"github.com/specsparse/specsparse/internal/linalg/bounds"
	"github.com/specsparse/specsparse/internal/linalg/passes"
	"github.com/specsparse/specsparse/internal/linalg/pencil"
	"github.com/specsparse/specsparse/internal/testkit"
	"github.com/specsparse/specsparse/wgraph"
)

func problemOf(t *testing.T, g *wgraph.Graph, epsilon float64) *Problem {
	src := edges.InMemory((*csr.Graph)(g))
	return &Problem{Source: src, Survey: testkit.Must(edges.Measure(t.Context(), src)), Epsilon: epsilon, Key: 1, Risk: bounds.NewRisk(0)}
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

// trialOf returns a trial of the given size and error.
func trialOf(size int, e float64) *trial {
	return &trial{Sample: &sample.Sample{Edges: make([]csr.Edge, size)}, found: [2]pencil.Found{{Ratio: 1 + e}, {Ratio: 1 - e}}}
}

func TestWhenTheSearchEnds(t *testing.T) {
	type step struct{ c, error float64 }
	for name, steps := range map[string][]step{
		"on target":      {{8, 0.6}, {12, 0.495}},
		"near enough":    {{12, 0.48}, {8, 0.6}},
		"out of trials":  {{40, 0.2}, {20, 0.3}, {8, 0.6}, {15, 0.35}},
		"bracket closed": {{8, 0.6}, {8.1, 0.3}},
		"at a forest":    {{0.2, 0.1}},
	} {
		s := &sizeSearch{bracket: newBracket(), plan: plan{trials: 2, tolerance: 0.02}, goal: 0.5}
		for i, at := range steps {
			s.record(trialOf(int(100*at.c), at.error), at.c, false)
			require.Equal(t, i == len(steps)-1, s.finished(at.c, at.error), "%s, step %d", name, i)
		}
		require.LessOrEqual(t, s.best.error(), 0.5, name)
	}
}

// With no scores at all, the floor misses the links between the cliques, and mending must find them.
func TestMendingMakesUpForBadScores(t *testing.T) {
	g := testkit.Must(generate.RingOfCliques(5, 50, 1))
	p := problemOf(t, g, 0.4)
	out := testkit.Must(Run(t.Context(), p, p.Scored(&sample.Scores{})))
	testkit.RequireTrueBounds(t, g, (*wgraph.Graph)(out.Graph), testkit.Bounds(*out.Bounds.Public()))
	require.LessOrEqual(t, out.Bounds.Epsilon(), 0.4)
	require.Less(t, out.Graph.M(), 13*g.NumVertices())
}

func TestImprovingLowersTheTrueError(t *testing.T) {
	g := testkit.Must(generate.GNP(120, 0.6, 1))
	p := problemOf(t, g, 0.5)
	f := &fitter{Problem: p, sampler: p.Scored(&sample.Scores{})}
	f.plan, f.pair.Space = p.planFor(800), new(passes.Multiplier)
	tried := testkit.Must(f.newTrial(t.Context(), testkit.Must(f.draw(t.Context(), 6))))
	trueError := func() float64 {
		return centred(testkit.Extremes(t, g, (*wgraph.Graph)(tried.Graph(g.NumVertices(), tried.weights))))
	}
	before := trueError()
	require.NoError(t, f.measure(t.Context(), tried))
	require.InDelta(t, before, tried.error(), 0.01)
	require.NoError(t, f.improve(t.Context(), tried, 150))
	require.Less(t, trueError(), 0.95*before)
}

// Whatever a sampler offers, the claim is true.
func TestAStubbornSamplerGivesNoFalseClaim(t *testing.T) {
	g := testkit.Must(generate.Complete(30))
	p := problemOf(t, g, 0.3)
	out := testkit.Must(Run(t.Context(), p, p.Procedure(func(context.Context, float64) (*sample.Sample, error) { return &sample.Sample{}, nil })))
	require.LessOrEqual(t, out.Bounds.Epsilon(), 0.3)
	require.True(t, testkit.Between(g, (*wgraph.Graph)(cmp.Or(out.Graph, (*csr.Graph)(g))), out.Bounds.Low, out.Bounds.High))
}
