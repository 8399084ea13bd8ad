package graphio_test

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/testkit"
	"github.com/specsparse/specsparse/wgraph"
)

// requireScansAsRead takes a file that names no pair twice.
func requireScansAsRead(t *testing.T, content string) (*graphio.Scanned, []csr.Edge) {
	t.Helper()
	var list []csr.Edge
	n := 0
	scanned := testkit.Must(graphio.Scan(t.Context(), strings.NewReader(content), "in", nil, func(batch []wgraph.Edge) error {
		for _, e := range batch {
			list, n = append(list, csr.Edge{U: int32(e.U), V: int32(e.V), W: e.Weight}), max(n, e.U+1, e.V+1)
		}
		return nil
	}))
	g, names, err := scanned.Arrange((*wgraph.Graph)(csr.FromEdges(n, list)))
	require.NoError(t, err)
	want := testkit.Must(graphio.Read(t.Context(), strings.NewReader(content), "in", nil))
	require.True(t, (*csr.Graph)(g).Equal((*csr.Graph)(want.Graph)))
	require.Equal(t, want.Names, names)
	require.Equal(t, want.Format, scanned.Format)
	require.ElementsMatch(t, want.Warnings, scanned.Warnings)
	return scanned, list
}

func TestScanTellsWhetherThereAreWeights(t *testing.T) {
	for content, weighted := range map[string]bool{
		"":                                false,
		"9 4\n4 2000000000\n7 7\n":        false,
		"9 4 1\n4 99999999999999999999 1": true,
		"b a 2\nc d 0\n5 a 3\n":           true,
		"a b {}\nb c {}\n":                false,
		"a b {}\nb c {'weight': 2}\n":     true,
		"p edge 5 1\ne 2 1\n":             false,
	} {
		scanned, _ := requireScansAsRead(t, content)
		require.Equal(t, weighted, scanned.Weighted, content)
	}
}

func TestScanGivesDeclaredEdgesOnce(t *testing.T) {
	g := (*wgraph.Graph)(csr.FromEdges(6, []csr.Edge{{U: 3, V: 1, W: 2}, {U: 1, V: 2, W: 5}, {U: 4, V: 2, W: 1}}))
	for _, format := range []graphio.Format{graphio.METIS, graphio.MatrixMarket, graphio.GraphML} {
		var file bytes.Buffer
		testkit.Must(graphio.Write(t.Context(), &file, g, nil, &graphio.WriteOptions{Format: format}))
		_, list := requireScansAsRead(t, file.String())
		for _, e := range list {
			require.LessOrEqual(t, e.U, e.V, format)
		}
	}
}

func TestScanKeepsNumbersAsItsTableGrows(t *testing.T) {
	var text strings.Builder
	for v := range 40000 {
		fmt.Fprintln(&text, v, 400000+v%50)
	}
	requireScansAsRead(t, text.String())
}

func TestScanErrors(t *testing.T) {
	scan := func(content string, opts *graphio.ReadOptions, fail error) error {
		_, err := graphio.Scan(t.Context(), strings.NewReader(content), "in", opts, func([]wgraph.Edge) error { return fail })
		return err
	}
	require.ErrorIs(t, scan("1 2\n", nil, errors.ErrUnsupported), errors.ErrUnsupported)
	require.ErrorContains(t, scan("1 2\n3 4\n", &graphio.ReadOptions{MaxVertices: 3}, nil), "--max-vertices")
	require.ErrorContains(t, scan("1 2 1\n3 4 -1\n", nil, nil), "in: line 2")
}
