package graphio_test

import (
	"io"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/graphio/internal/filetest"
	"github.com/specsparse/specsparse/graphio/internal/naming"
	"github.com/specsparse/specsparse/wgraph"
)

var matrixMarket = graphio.WriteOptions{Format: graphio.MatrixMarket}

func TestAwkwardNamesReadBack(t *testing.T) {
	list := []string{"0", "1", "007", "#a", "%b", "%%MatrixMarket", "a b", " a", "a\tb", "a,b", "a;b", `"`, `a"b`, "1 2", "1,5", "x # y",
		"source", "target", "weight", "<graphml", "*Vertices", "graph", "[", "{", "p", "\ufeffa", "BZh91AY&SY", "é", `\`}
	g, _ := wgraph.New(2, []wgraph.Edge{{U: 0, V: 1, Weight: 2}})
	for _, a := range list {
		for _, b := range list {
			names, err := graphio.NewNames([]string{a, b})
			if a == b {
				require.Error(t, err)
				continue
			}
			filetest.CheckRoundTrip(t, g, names, append(filetest.Tables, matrixMarket)...)
		}
	}
	names, _ := graphio.NewNames([]string{"a\nb", "c"})
	filetest.CheckRoundTrip(t, g, names, matrixMarket)
	names, _ = graphio.NewNames([]string{"a\x00", "c"})
	_, err := graphio.Write(t.Context(), io.Discard, g, names, nil)
	assert.ErrorContains(t, err, "zero bytes")
}

func TestWriteFile(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 8))
	edges := make([]wgraph.Edge, 20_000)
	for i := range edges {
		edges[i] = wgraph.Edge{U: r.IntN(500), V: r.IntN(500), Weight: math.Exp(100*r.Float64() - 50)}
	}
	g, _ := wgraph.New(501, edges)
	want, dir := maps.Collect(g.Edges()), t.TempDir()
	for name, format := range map[string]graphio.Format{"g": graphio.EdgeList, "g.TSV": graphio.TSV, "g.csv.gz": graphio.CSV, "g.mtx": graphio.MatrixMarket} {
		path := filepath.Join(dir, name)
		warnings, err := graphio.WriteFile(t.Context(), path, g, nil, nil)
		require.NoError(t, err)
		assert.Equal(t, format == graphio.MatrixMarket, len(warnings) == 0, "the isolated vertex")
		d, err := graphio.ReadFile(t.Context(), path, nil)
		require.NoError(t, err)
		assert.Equal(t, format, d.Format)
		assert.True(t, maps.Equal(want, maps.Collect(d.Graph.Edges())), name)
	}
	_, err := graphio.WriteFile(t.Context(), filepath.Join(dir, "g.gml"), g, nil, nil)
	assert.ErrorContains(t, err, "supported format")
	_, err = graphio.WriteFile(t.Context(), filepath.Join(dir, "h"), g, (*graphio.Names)(naming.Consecutive(1, 0)), nil)
	assert.ErrorContains(t, err, "name count")
	files, _ := os.ReadDir(dir)
	assert.Len(t, files, 4)

	filetest.CheckRoundTrip(t, &wgraph.Graph{}, nil, append(filetest.Tables, matrixMarket)...)
}

func TestAlign(t *testing.T) {
	g, h, names, err := graphio.Align(filetest.MustRead(t, "5 7 2\n"), filetest.MustRead(t, "x 7 3\n7 5 4\n"))
	require.NoError(t, err)
	assert.Equal(t, "5|7|x: 5-7=2", filetest.Describe(g, names))
	assert.Equal(t, "5|7|x: 5-7=4 7-x=3", filetest.Describe(h, names))
}

func TestPairs(t *testing.T) {
	names, _ := graphio.NewNames([]string{"a", "b c", "7"})
	pairs, err := graphio.ReadPairs(t.Context(), strings.NewReader("u,v\n7,a,x\n# note\n7,a\nb c,b c\n"), "p", names)
	require.NoError(t, err)
	assert.Equal(t, [][2]int{{2, 0}, {2, 0}, {1, 1}}, pairs)
	_, err = graphio.ReadPairs(t.Context(), strings.NewReader("a 7\n\na 07\n"), "p", names)
	assert.ErrorContains(t, err, `p: line 3: the graph has no vertex "07"`)

	var out strings.Builder
	require.NoError(t, graphio.WriteValues(t.Context(), &out, names, maps.All(map[[2]int]float64{{1, 2}: math.Inf(1)})))
	assert.Equal(t, "\"b c\" 7 inf\n", out.String())
	assert.Error(t, graphio.WriteValues(t.Context(), &out, names, maps.All(map[[2]int]float64{{1, 3}: 1})))
}
