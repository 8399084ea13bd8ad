package main

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/wgraph"
)

// writtenFolder has a folder for each release, with what its build wrote in each format that can be read.
const writtenFolder = "testdata/release/written"

// writtenPaths are the graphs there, by the first part of a file's name. Each is a path, and a vertex
// beyond its end is isolated.
var writtenPaths = map[string]struct {
	names   []string
	weights []float64
	files   int
}{
	"names": {
		[]string{"=A1", "'=A1", "'tis", `Doe, "J"`, " two\tcells\nand lines ", "#007", "Tromsø <&>\x01", "-x", "-1", "alone"},
		[]float64{0.07, 2.5, 3, 4, 5, 6, 7, 1000}, 10,
	},
	"attributes": {[]string{"@a", "'@b", "c"}, []float64{1.5, 2}, 4},
	"ids":        {[]string{"3", "10", "1000"}, []float64{1, 1}, 3},
	"from5":      {[]string{"5", "6", "7"}, []float64{2, 3}, 3},
}

func TestReleasedFilesReadBack(t *testing.T) {
	for _, release := range releases {
		for graph, want := range writtenPaths {
			paths, err := filepath.Glob(filepath.Join(writtenFolder, release, graph+".*"))
			require.NoError(t, err)
			require.Len(t, paths, want.files, "%s of %s", graph, release)
			for _, path := range paths {
				data := readWritten(t, path)
				names := want.names
				if slices.Contains([]string{".txt", ".tsv", ".csv"}, filepath.Ext(path)) {
					names = names[:len(want.weights)+1] // an edge list has no isolated vertex
				}
				var gotNames []string
				for v := range data.Graph.NumVertices() {
					gotNames = append(gotNames, data.Names.Name(v))
				}
				assert.Equal(t, names, gotNames, path)
				require.Equal(t, len(want.weights), data.Graph.NumEdges(), path)
				for v, w := range want.weights {
					assert.Equal(t, wgraph.Edge{U: v, V: v + 1, Weight: w}, data.Graph.Edge(v), path)
				}
			}
		}
	}
}

// readWritten reads a file by its content alone, as from a pipe.
func readWritten(t *testing.T, path string) *graphio.Data {
	file, err := os.Open(path)
	require.NoError(t, err)
	defer file.Close()
	data, err := graphio.Read(t.Context(), file, "", &graphio.ReadOptions{Attributes: graphio.AttributesKeep, Laplacian: strings.Contains(path, ".laplacian.")})
	require.NoError(t, err, path)
	return data
}

// The release cf356b7 wrote neither attributes nor tables of vertices.
func TestReleasedAttributesAndTablesReadBack(t *testing.T) {
	folder := filepath.Join(writtenFolder, "1f1ff26")
	for _, name := range []string{"attributes.csv", "attributes.tsv", "attributes.graphml"} {
		data := readWritten(t, filepath.Join(folder, name))
		assert.Equal(t, "flow", data.ReadAs.Weight, name)
		assert.Equal(t, map[string]any{"cost": int64(7), "note": "=1+1"}, data.Attributes.Edge(0, 1), name)
		if data.Format != graphio.TSV { // where the release itself takes this apostrophe for a guard
			assert.Equal(t, map[string]any{"cost": int64(8), "note": "'+x, y"}, data.Attributes.Edge(1, 2), name)
		}
		if data.Format == graphio.GraphML {
			assert.Equal(t, map[string]any{"port": true}, data.Attributes.Vertex(0))
		}
	}

	names, err := graphio.NewNames(writtenPaths["names"].names)
	require.NoError(t, err)
	for _, name := range []string{"parts.csv", "parts.tsv"} {
		text, err := os.ReadFile(filepath.Join(folder, name))
		require.NoError(t, err)
		table, err := graphio.ReadByVertex(t.Context(), strings.NewReader(string(text)), name, names, nil)
		require.NoError(t, err, name)
		assert.Equal(t, []string{"part"}, table.Columns, name)
		for v, part := range []float64{0, 0, 0, 0, 0, 0, 0, 1, 1, 0} {
			assert.Equal(t, part, table.Rows.At(v, 0), "%s: %q", name, names.Name(v))
		}
	}
}
