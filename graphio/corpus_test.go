package graphio

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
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

// Files in other formats must be refused, not misread.
func TestCorpusFormats(t *testing.T) {
	for _, row := range corpusRows(t, "formats", "EXPECTED.tsv") {
		d, err := ReadFile(t.Context(), corpusPath(t, "formats", row[0]), nil)
		if ext := filepath.Ext(row[0]); row[1] == "refuse" || ext != ".mtx" && ext != ".edgelist" && ext != ".konect" {
			assert.ErrorAs(t, err, new(*ParseError), row[0])
		} else if assert.NoError(t, err) {
			weight, _ := strconv.ParseFloat(row[4], 64)
			assert.Equal(t, row[2:4], []string{strconv.Itoa(d.Graph.NumVertices()), strconv.Itoa(d.Graph.NumEdges())}, row[0])
			assert.InDelta(t, weight, d.Graph.TotalWeight(), 1e-6, row[0])
		}
	}
}

func TestCorpusGraphs(t *testing.T) {
	for _, row := range corpusRows(t, "graphs", "SOURCES.tsv") {
		d, err := ReadFile(t.Context(), corpusPath(t, "graphs", row[0]), &ReadOptions{Negative: NegativeAbs})
		supported := false
		for _, format := range []string{"edge list", "CSV with header", "KONECT", "Matrix Market"} {
			supported = supported || strings.Contains(row[1], format)
		}
		if !supported {
			assert.ErrorContains(t, err, "not supported", row[0])
		} else if assert.NoError(t, err) {
			_, components := d.Graph.Components()
			assert.Equal(t, row[2:5], []string{strconv.Itoa(d.Graph.NumVertices()), strconv.Itoa(d.Graph.NumEdges()), strconv.Itoa(components)}, row[0])
		}
	}
}

func TestCorpusCases(t *testing.T) {
	content, err := os.ReadFile(corpusPath(t, "formats", "cases.json"))
	require.NoError(t, err)
	var cases []struct {
		Name, Text      string
		Vertices, Edges int
		Weight          float64 `json:"total_weight"`
		RefusedWith     string  `json:"refused_with"`
	}
	require.NoError(t, json.Unmarshal(content, &cases))
	for _, c := range cases {
		d, err := Read(t.Context(), strings.NewReader(c.Text), c.Name, nil)
		switch ext := filepath.Ext(c.Name); {
		case err != nil && ext != ".mtx" && ext != ".txt":
			assert.ErrorAs(t, err, new(*ParseError), c.Name)
		case c.RefusedWith != "":
			assert.ErrorContains(t, err, c.RefusedWith, c.Name)
		case assert.NoError(t, err):
			assert.Equal(t, []int{c.Vertices, c.Edges}, []int{d.Graph.NumVertices(), d.Graph.NumEdges()}, c.Name)
			assert.InDelta(t, c.Weight, d.Graph.TotalWeight(), 1e-9, c.Name)
		}
	}
}
