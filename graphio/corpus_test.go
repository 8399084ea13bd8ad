package graphio_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/graphio/internal/filetest"
	"github.com/specsparse/specsparse/internal/summary"
)

func corpusPath(t *testing.T, elem ...string) string {
	dir := os.Getenv("SPECSPARSE_CORPUS")
	if dir == "" {
		t.Skip("SPECSPARSE_CORPUS is not set")
	}
	return filepath.Join(dir, filepath.Join(elem...))
}

func corpusRows(t *testing.T, elem ...string) (rows [][]string) {
	content, err := os.ReadFile(corpusPath(t, elem...))
	require.NoError(t, err)
	for line := range strings.Lines(string(content)) {
		rows = append(rows, strings.Split(line, "\t"))
	}
	return rows[1:]
}

// Each file must read the same without its name, and compressed.
func TestCorpusFormats(t *testing.T) {
	for _, row := range corpusRows(t, "formats", "EXPECTED.tsv") {
		t.Run(row[0], func(t *testing.T) {
			path := corpusPath(t, "formats", row[0])
			d, err := graphio.ReadFile(t.Context(), path, nil)
			switch {
			case row[1] == "warn or refuse" && err == nil:
				assert.NotEmpty(t, d.Warnings)
				return
			case row[1] != "accept":
				assert.ErrorAs(t, err, new(*graphio.ParseError))
				return
			}
			require.NoError(t, err)
			weight, _ := strconv.ParseFloat(row[4], 64)
			assert.Equal(t, row[2:4], []string{strconv.Itoa(d.Graph.NumVertices()), strconv.Itoa(d.Graph.NumEdges())})
			assert.InDelta(t, weight, d.Graph.TotalWeight(), 1e-8)

			content, err := os.ReadFile(path)
			require.NoError(t, err)
			nameless := filetest.MustRead(t, filetest.Gzipped(string(content)))
			assert.Equal(t, filetest.Describe(d.Graph, d.Names), filetest.Describe(nameless.Graph, nameless.Names))
		})
	}
}

func TestCorpusGraphs(t *testing.T) {
	for _, row := range corpusRows(t, "graphs", "SOURCES.tsv") {
		d, err := graphio.ReadFile(t.Context(), corpusPath(t, "graphs", row[0]), &graphio.ReadOptions{Negative: graphio.NegativeAbs})
		if assert.NoError(t, err) {
			_, components := d.Graph.Components()
			assert.Equal(t, row[2:5], []string{strconv.Itoa(d.Graph.NumVertices()), strconv.Itoa(d.Graph.NumEdges()), strconv.Itoa(components)}, row[0])
		}
	}
}

func TestCorpusCases(t *testing.T) {
	content, err := os.ReadFile(corpusPath(t, "formats", "cases.json"))
	require.NoError(t, err)
	var cases []struct {
		Name, Text, Encoding string
		Vertices, Edges      int
		Weight               float64 `json:"total_weight"`
		RefusedWith          string  `json:"refused_with"`
	}
	require.NoError(t, json.Unmarshal(content, &cases))
	encodings := map[string]encoding.Encoding{
		"utf-8": unicode.UTF8, "cp1252": charmap.Windows1252, "utf-16": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
	}
	for _, c := range cases {
		text, err := encodings[c.Encoding].NewEncoder().String(c.Text)
		require.NoError(t, err)
		switch d, err := graphio.Read(t.Context(), strings.NewReader(text), c.Name, nil); {
		case c.RefusedWith != "":
			require.Error(t, err, c.Name)
			assert.Contains(t, summary.InFlags(err.Error()), c.RefusedWith, c.Name)
		case assert.NoError(t, err):
			assert.Equal(t, []int{c.Vertices, c.Edges}, []int{d.Graph.NumVertices(), d.Graph.NumEdges()}, c.Name)
			assert.InDelta(t, c.Weight, d.Graph.TotalWeight(), 1e-9, c.Name)
		}
	}
}
