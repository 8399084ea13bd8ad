package spectral_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/specsparse/specsparse/generate"
	"github.com/specsparse/specsparse/internal/testkit"
	"github.com/specsparse/specsparse/spectral"
	"github.com/specsparse/specsparse/wgraph"
)

// shareBetween returns the share of the weight that joins different groups of consecutive vertices.
func shareBetween(g *wgraph.Graph, size int) float64 {
	var between, total float64
	for _, e := range testkit.Edges(g) {
		if total += e.Weight; e.U/size != e.V/size {
			between += e.Weight
		}
	}
	return between / total
}

func TestFavoredClustersAreClearerAndTheBoundsTrue(t *testing.T) {
	const size = 100
	g := testkit.Must(generate.PlantedPartition(4, size, 0.7, 0.2, 1))
	for name, opts := range map[string]spectral.Options{
		"error": {}, "budget": {Edges: 3500}, "condition": {Condition: 3}, "resistance": {Method: spectral.Resistance},
	} {
		plain := testkit.Must(spectral.Sparsify(t.Context(), g, &opts))
		opts.FavorClusters = true
		r := testkit.Must(spectral.Sparsify(t.Context(), g, &opts))
		testkit.RequireSubgraph(t, g, r.Graph, r.EdgeIDs)
		if low, high := testkit.Extremes(t, g, r.Graph); low < r.Bounds.LambdaMin || high > r.Bounds.LambdaMax {
			t.Errorf("%s: the ratios %g and %g are outside %+v", name, low, high, r.Bounds)
		}
		if got, without := shareBetween(r.Graph, size), shareBetween(plain.Graph, size); got > 0.8*without {
			t.Errorf("%s: %.3f of the weight is between groups, and %.3f without the option", name, got, without)
		}
		if got, without := r.Graph.NumEdges(), plain.Graph.NumEdges(); 5*got > 8*without || len(r.Warnings) > 0 {
			t.Errorf("%s: %d edges against %d, and the warnings %q", name, got, without, r.Warnings)
		}
	}
}

func TestFavoringClustersIsTrueOnAnyGraph(t *testing.T) {
	for name, g := range testkit.Zoo() {
		r := testkit.Must(spectral.Sparsify(t.Context(), g, &spectral.Options{FavorClusters: true, Effort: spectral.Fast}))
		testkit.RequireSubgraph(t, g, r.Graph, r.EdgeIDs)
		if got := testkit.Epsilon(t, g, r.Graph); got > r.Bounds.Epsilon+1e-9 || r.Bounds.Epsilon > 0.5 {
			t.Errorf("%s: ε is %g, and certified as %g", name, got, r.Bounds.Epsilon)
		}
	}
	g := testkit.Must(generate.RingOfCliques(6, 60, 2))
	testkit.SameAtAnyThreadCount(t, func() any {
		return testkit.Edges(testkit.Must(spectral.Sparsify(t.Context(), g, &spectral.Options{FavorClusters: true})).Graph)
	})
}

func TestFavoringClustersNeedsACheckedSample(t *testing.T) {
	for _, opts := range []spectral.Options{{Raw: true}, {Check: spectral.None}, {Method: spectral.Tree}, {Method: spectral.Spanner}, {KeepWeights: true}} {
		if opts.FavorClusters = true; !errors.As(opts.Validate(), new(*wgraph.ArgumentError)) {
			t.Errorf("%+v is accepted", opts)
		}
	}
}

func TestOnlyFaintClustersGetAWarning(t *testing.T) {
	faint := testkit.Must(generate.PlantedPartition(3, 150, 0.9, 0.45, 1)) // its strength is 1/4
	random := testkit.Must(generate.GNP(400, 0.5, 1))
	for name, c := range map[string]struct {
		g     *wgraph.Graph
		eps   float64
		warns bool
	}{
		"faint": {faint, 0.5, true}, "faint, at a small error": {faint, 0.2, false},
		"clear":    {testkit.Must(generate.PlantedPartition(3, 150, 0.9, 0.05, 1)), 0.5, false},
		"complete": {testkit.Must(generate.Complete(200)), 0.5, false},
		"random":   {random, 0.5, false}, "wide weights": {testkit.Must(generate.LogUniform(random, 1, 1e4, 1)), 0.5, false},
	} {
		r := testkit.Must(spectral.Sparsify(t.Context(), c.g, &spectral.Options{Epsilon: c.eps, Effort: spectral.Fast}))
		if got := slices.ContainsFunc(r.Warnings, func(w string) bool { return strings.Contains(w, "FavorClusters, or an ε of about 0.1") }); got != c.warns || !got && len(r.Warnings) > 0 {
			t.Errorf("%s: the warnings are %q", name, r.Warnings)
		}
	}
}
