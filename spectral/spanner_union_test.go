package spectral_test

import (
	"context"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/generate"
	"github.com/specsparse/specsparse/internal/testkit"
	"github.com/specsparse/specsparse/spanner"
	"github.com/specsparse/specsparse/spectral"
	"github.com/specsparse/specsparse/wgraph"
)

func TestTheResultIsWhatTheSpannersChose(t *testing.T) {
	offered, chosen := 0, 0
	routine := func(ctx context.Context, g *wgraph.Graph, stretch float64, seed uint64) ([]int, error) {
		ids, err := spanner.Greedy(ctx, g, stretch, seed)
		offered, chosen = offered+g.NumEdges(), chosen+len(ids)
		return ids, err
	}
	g := testkit.Must(generate.RingOfCliques(200, 20, 1))
	r := sparsify(t, g, spectral.Options{Method: spectral.Spanner, Spanner: routine, Check: spectral.None, Epsilon: 0.9})
	require.Equal(t, chosen, r.Graph.NumEdges())
	require.Less(t, chosen, offered)
}

func TestRawRoundsThatKeepEveryEdgeAreNotRun(t *testing.T) {
	never := func(context.Context, *wgraph.Graph, float64, uint64) ([]int, error) { return nil, context.Canceled }
	g := testkit.Must(generate.Complete(60))
	r := sparsify(t, g, spectral.Options{Method: spectral.Spanner, Spanner: never, Raw: true})
	require.Same(t, g, r.Graph)
	require.Regexp(t, `keeps every edge.* 1099 rounds, and spectral.Options.Oversample \d+ keeps about [2-5]\d%`, r.Warnings[0])
}
