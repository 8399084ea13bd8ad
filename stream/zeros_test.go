package stream_test

import (
	"context"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/stream"
	"github.com/specsparse/specsparse/wgraph"
)

type edgeSlice []wgraph.Edge

func (s edgeSlice) Scan(_ context.Context, fn func([]wgraph.Edge) error) error { return fn(s) }

func TestZeroWeightsAreReported(t *testing.T) {
	src := edgeSlice{{U: 0, V: 1}, {U: 1, V: 2, Weight: 1}, {U: 3, V: 3}}
	for _, method := range []stream.Method{stream.Spill, stream.Merge, stream.OnePass} {
		r, err := stream.Sparsify(t.Context(), src, &stream.Options{Method: method, TempDir: t.TempDir()})
		require.NoError(t, err)
		require.Equal(t, 1, strings.Count(strings.Join(r.Warnings, "\n"), "Weight is zero, 1 in all"), method)
	}
}
