package spool

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/graph/mergerule"
	"github.com/specsparse/specsparse/internal/testkit"
)

// tiny makes a few thousand arcs take hubs, several passes over the log, many tiles and split runs.
var tiny = sizes{bandArcs: 150, openBands: 3, dealtArcs: 20, tileWidth: 4, blockEdges: 19}

func quiet(int64, int64) {}

func filled(t *testing.T, s sizes, list []csr.Edge) *Writer {
	w := testkit.Must(NewWriter(t.TempDir(), 1<<20))
	t.Cleanup(w.Close)
	w.sizes, w.log.limit = s, 100
	for _, e := range list {
		require.NoError(t, w.Add(Arc{uint32(e.U), uint32(e.V)}, e.W))
	}
	return w
}

// randomArcs joins 60 vertices that are stride apart, with many repeats and a hub.
func randomArcs(stride int32, weighted bool) (list []csr.Edge) {
	random := rand.New(rand.NewPCG(1, 2))
	for i := range 3000 {
		e := csr.Edge{U: stride * random.Int32N(60), V: stride * random.Int32N(60), W: 1}
		if i%5 == 0 {
			e.V = 7 * stride
		}
		if weighted && i > 1050 {
			e.W = random.ExpFloat64()
		}
		if e.U != e.V {
			list = append(list, e)
		}
	}
	return list
}

func TestMergesAsTheReaderDoes(t *testing.T) {
	for _, stride := range []int32{1, 1500} {
		for _, weighted := range []bool{false, true} {
			list, n := randomArcs(stride, weighted), 60*int(stride)
			var text strings.Builder
			fmt.Fprintln(&text, "%%MatrixMarket matrix coordinate real general\n", n, n, len(list))
			for _, e := range list {
				fmt.Fprintln(&text, e.U+1, e.V+1, e.W)
			}
			for _, rule := range []mergerule.Rule{mergerule.Default, mergerule.Sum, mergerule.Max, mergerule.Min, mergerule.Mean} {
				want := testkit.Must(graphio.Read(t.Context(), strings.NewReader(text.String()), "", &graphio.ReadOptions{Merge: graphio.Merge(rule)}))
				for _, s := range []sizes{tiny, sizesFor(1 << 20)} {
					g, found, err := filled(t, s, list).Finish(t.Context(), n, rule, quiet)
					require.NoError(t, err)
					got := testkit.Must(edges.Load(t.Context(), g))
					g.Close()
					require.Len(t, got, want.Graph.NumEdges())
					require.EqualValues(t, len(got), g.Edges())
					require.True(t, csr.FromEdges(n, got).Equal((*csr.Graph)(want.Graph)), "stride %d, rule %q", stride, rule)
					require.ElementsMatch(t, want.Warnings, found.Warnings("ReadOptions.Merge"))
				}
			}
		}
	}
}

func TestUnweightedEdgesTakeAboutTwoBytes(t *testing.T) {
	var list []csr.Edge
	for u := range int32(400) {
		for v := range u {
			list = append(list, csr.Edge{U: u, V: v, W: 1})
		}
	}
	w := filled(t, sizesFor(1<<20), list)
	g, _, err := w.Finish(t.Context(), 400, mergerule.Default, quiet)
	require.NoError(t, err)
	defer g.Close()
	require.Greater(t, g.Lanes(), 1)
	require.EqualValues(t, 4*len(list), w.log.store.size)
	require.Less(t, float64(g.file.size), 2.1*float64(len(list)))

	g.Unit = 3
	require.Equal(t, 8.0*399, testkit.Must(edges.Measure(t.Context(), g)).Degrees[17])
}

func TestOverflowNamesThePair(t *testing.T) {
	for _, repeats := range []int{2, 200} {
		list := []csr.Edge{{U: 0, V: 1, W: 1}}
		for range repeats {
			list = append(list, csr.Edge{U: 9, V: 4, W: math.MaxFloat64})
		}
		_, _, err := filled(t, tiny, list).Finish(t.Context(), 10, mergerule.Default, quiet)
		require.Equal(t, &mergerule.OverflowError{U: 4, V: 9}, err)
	}
}

func TestFilesHaveNoNames(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("an open file cannot be removed")
	}
	w := filled(t, tiny, randomArcs(1, true))
	g, _, err := w.Finish(t.Context(), 60, mergerule.Sum, func(int64, int64) { require.Empty(t, testkit.Must(os.ReadDir(w.dir))) })
	require.NoError(t, err)
	g.Close()
}

func TestFailures(t *testing.T) {
	_, err := NewWriter(filepath.Join(t.TempDir(), "missing"), 1<<20)
	require.ErrorIs(t, err, os.ErrNotExist)

	ctx, cancel := context.WithCancel(t.Context())
	_, _, err = filled(t, tiny, randomArcs(1, false)).Finish(ctx, 60, mergerule.Sum, func(int64, int64) { cancel() })
	require.ErrorIs(t, err, context.Canceled)

	full, err := os.OpenFile("/dev/full", os.O_WRONLY, 0)
	if err != nil {
		t.Skip("no device that is always full")
	}
	w := filled(t, tiny, randomArcs(1, false)[:50])
	w.log.Close()
	w.log.store.os, w.log.store.named = full, false
	_, _, err = w.Finish(t.Context(), 60, mergerule.Sum, quiet)
	require.ErrorIs(t, err, syscall.ENOSPC)
	require.ErrorContains(t, err, "stream.Options.TempDir")
}
