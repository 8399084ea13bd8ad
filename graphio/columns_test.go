package graphio_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/graphio"
)

func TestColumnsFollowTheFileName(t *testing.T) {
	data, err := graphio.Read(t.Context(), strings.NewReader("\"a b\" c\n"), "g.txt", nil)
	require.NoError(t, err)
	columns := []graphio.Column{{Title: "x", Values: []float64{-0.5, 2}}, {Title: "y,z", Values: []float64{0, 1e-9}}}
	for name, want := range map[string]string{
		"v.txt": "\"a b\" -0.5 0\nc 2 1e-09\n",
		"v.csv": "vertex,x,\"y,z\"\n\"a b\",-0.5,0\nc,2,1e-09\n",
		"v.tsv": "vertex\tx\t\"y,z\"\n\"a b\"\t-0.5\t0\nc\t2\t1e-09\n",
	} {
		path := filepath.Join(t.TempDir(), name)
		require.NoError(t, graphio.WriteColumnsFile(t.Context(), path, data.Names, columns...))
		got, err := os.ReadFile(path)
		require.NoError(t, err)
		require.Equal(t, want, string(got))
	}
	var text strings.Builder
	require.NoError(t, graphio.WriteColumns(t.Context(), &text, nil, columns[0]))
	require.Equal(t, "0 -0.5\n1 2\n", text.String())
	require.ErrorContains(t, graphio.WriteColumns(t.Context(), &text, data.Names, graphio.Column{}), "column length")
	require.ErrorContains(t, graphio.WriteColumnsFile(t.Context(), filepath.Join(t.TempDir(), "v.mtx"), nil), "output name")
}
