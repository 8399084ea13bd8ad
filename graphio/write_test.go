package graphio

import (
	"context"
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

	"github.com/specsparse/specsparse/wgraph"
)

func checkRoundTrip(t *testing.T, g *wgraph.Graph, names *Names, format Format) {
	var text strings.Builder
	_, err := Write(context.Background(), &text, g, names, &WriteOptions{Format: format})
	require.NoError(t, err)
	back, err := read(text.String(), nil)
	require.NoError(t, err, text.String())
	if format == MatrixMarket {
		require.Equal(t, describe(g, names), describe(back.Graph, back.Names))
	}
	_, h, all, err := Align(&Data{Graph: g, Names: names}, back)
	require.NoError(t, err)
	require.Equal(t, describe(g, names), describe(h, all), text.String())
}

func TestAwkwardNamesReadBack(t *testing.T) {
	list := []string{"0", "1", "007", "#a", "%b", "%%MatrixMarket", "a b", " a", "a\tb", "a,b", "a;b", `"`, `a"b`, "1 2", "1,5", "x # y",
		"source", "target", "weight", "<graphml", "*Vertices", "graph", "[", "{", "p", "\ufeffa", "BZh91AY&SY", "é", `\`}
	g, _ := wgraph.New(2, []wgraph.Edge{{U: 0, V: 1, Weight: 2}})
	for _, a := range list {
		for _, b := range list {
			names, err := NewNames([]string{a, b})
			if a == b {
				require.Error(t, err)
				continue
			}
			for _, format := range []Format{EdgeList, TSV, CSV, MatrixMarket} {
				checkRoundTrip(t, g, names, format)
			}
		}
	}
	names, _ := NewNames([]string{"a\nb", "c"})
	checkRoundTrip(t, g, names, MatrixMarket)
	names, _ = NewNames([]string{"a\x00", "c"})
	_, err := Write(t.Context(), io.Discard, g, names, nil)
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
	for name, format := range map[string]Format{"g": EdgeList, "g.TSV": TSV, "g.csv.gz": CSV, "g.mtx": MatrixMarket} {
		path := filepath.Join(dir, name)
		warnings, err := WriteFile(t.Context(), path, g, nil, nil)
		require.NoError(t, err)
		assert.Equal(t, format == MatrixMarket, len(warnings) == 0, "the isolated vertex")
		d, err := ReadFile(t.Context(), path, nil)
		require.NoError(t, err)
		assert.Equal(t, format, d.Format)
		assert.True(t, maps.Equal(want, maps.Collect(d.Graph.Edges())), name)
	}
	_, err := WriteFile(t.Context(), filepath.Join(dir, "g.gml"), g, nil, nil)
	assert.ErrorContains(t, err, "supported format")
	_, err = WriteFile(t.Context(), filepath.Join(dir, "h"), g, &Names{n: 1}, nil)
	assert.ErrorContains(t, err, "name count")
	files, _ := os.ReadDir(dir)
	assert.Len(t, files, 4)

	for _, format := range []Format{EdgeList, CSV, MatrixMarket} {
		checkRoundTrip(t, &wgraph.Graph{}, nil, format)
	}
}

func TestAlign(t *testing.T) {
	g, h, names, err := Align(mustRead(t, "5 7 2\n"), mustRead(t, "x 7 3\n7 5 4\n"))
	require.NoError(t, err)
	assert.Equal(t, "5|7|x: 5-7=2", describe(g, names))
	assert.Equal(t, "5|7|x: 5-7=4 7-x=3", describe(h, names))
}

func TestPairs(t *testing.T) {
	names, _ := NewNames([]string{"a", "b c", "7"})
	pairs, err := ReadPairs(t.Context(), strings.NewReader("u,v\n7,a,x\n# note\n7,a\nb c,b c\n"), "p", names)
	require.NoError(t, err)
	assert.Equal(t, [][2]int{{2, 0}, {2, 0}, {1, 1}}, pairs)
	_, err = ReadPairs(t.Context(), strings.NewReader("a 7\n\na 07\n"), "p", names)
	assert.ErrorContains(t, err, `p: line 3: the graph has no vertex "07"`)

	var out strings.Builder
	require.NoError(t, WriteValues(t.Context(), &out, names, maps.All(map[[2]int]float64{{1, 2}: math.Inf(1)})))
	assert.Equal(t, "\"b c\" 7 inf\n", out.String())
	assert.Error(t, WriteValues(t.Context(), &out, names, maps.All(map[[2]int]float64{{1, 3}: 1})))
}
