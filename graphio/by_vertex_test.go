package graphio_test

import (
	"encoding/binary"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/internal/testkit"
)

var (
	numberedVertices = testkit.Must(graphio.NewNames([]string{"0", "1", "2"}))
	namedVertices    = testkit.Must(graphio.NewNames([]string{"id", "Doe, Jane", "=b"}))
)

func npyVector(values ...float64) string {
	header := fmt.Sprintf("{'descr': '<f8', 'fortran_order': False, 'shape': (%d,), }\n", len(values))
	return string(testkit.Must(binary.Append([]byte("\x93NUMPY\x01\x00"+string(rune(len(header)))+"\x00"+header), binary.LittleEndian, values)))
}

var byVertexCases = []struct {
	text   string
	names  *graphio.Names
	named  string
	titles []string
	values []float64
}{
	{"2 1\n0 -1\n", numberedVertices, "1", nil, []float64{-1, 0, 1}},
	{"0 1\n1 -0.5\n2 -0.5\n", numberedVertices, "1", nil, []float64{1, -0.5, -0.5}},
	{"2.000e+00 1\n0.000e+00 -1\n1.000e+00 0\n", numberedVertices, "1", nil, []float64{-1, 0, 1}},
	{"1 5\n", numberedVertices, "1", nil, []float64{0, 5, 0}},
	{"2\n0\n1\n", numberedVertices, "", nil, []float64{2, 0, 1}},
	{"b\n1\n0\n-1\n", numberedVertices, "", []string{"b"}, []float64{1, 0, -1}},
	{"1 2\n0 0\n-1 -2\n", numberedVertices, "", nil, []float64{1, 2, 0, 0, -1, -2}},
	{"source,target\n0.5,2\n0,0\n1,-2\n", numberedVertices, "", []string{"source", "target"}, []float64{0.5, 2, 0, 0, 1, -2}},
	{",0,1\n0,1,2\n2,-1,-2\n", numberedVertices, "1", []string{"0", "1"}, []float64{1, 2, 0, 0, -1, -2}},
	{"node;2020\n0;1,5\n2;-1,5\n", numberedVertices, "node", []string{"2020"}, []float64{1.5, 0, -1.5}},
	{"\"x\"\n\"1\" 1\n\"2\" -1\n", numberedVertices, "1", []string{"x"}, []float64{0, 1, -1}},
	{npyVector(2, 0, 1), numberedVertices, "", nil, []float64{2, 0, 1}},
	{",vertex,b\n0,2,1\n1,0,-1\n", numberedVertices, "vertex", []string{"b"}, []float64{-1, 0, 1}},
	{"b,vertex\n1,2\n-1,0\n", numberedVertices, "vertex", []string{"b"}, []float64{-1, 0, 1}},
	{"vertex,b,note\n2,1,checked\n0,-1,\n", numberedVertices, "vertex", []string{"b"}, []float64{-1, 0, 1}},
	{"Currents in May\nvertex,b\n2,1\n0,-1\n", numberedVertices, "vertex", []string{"b"}, []float64{-1, 0, 1}},
	{"# vertex b\n2 1\n0 -1\n", numberedVertices, "vertex", []string{"b"}, []float64{-1, 0, 1}},
	{"#go,1\nb,-1\n", testkit.Must(graphio.NewNames([]string{"#go", "b", "c"})), "1", nil, []float64{1, -1, 0}},
	{"id,1\n\"Doe, Jane\",-3\n\"'=b\",2\n", namedVertices, "1", nil, []float64{1, -3, 2}},
	{"id\tlabel\nDoe, Jane\t1\nid\t-1\n", namedVertices, "id", []string{"label"}, []float64{-1, 1, 0}},
}

func TestReadByVertex(t *testing.T) {
	for _, c := range byVertexCases {
		table, err := graphio.ReadByVertex(t.Context(), strings.NewReader(c.text), "b", c.names, nil)
		require.NoError(t, err, c.text)
		require.Equal(t, []any{c.named, c.titles, c.values}, []any{table.NameColumn, table.Columns, mat.DenseCopyOf(table.Rows).RawMatrix().Data}, c.text)
	}
}

func TestReadByVertexRefuses(t *testing.T) {
	for text, want := range map[string]string{
		"":                                 "no rows",
		"vertex,b\n":                       "no rows",
		"nobody 1\n1 -1\n":                 `no vertex "nobody"`,
		"甲 1\n1 -1\n":                      `no vertex "甲"`,
		"1 1\n2 0\n3 -1\n":                 `no vertex "3"`,
		"1 1\n1 -1\n":                      "also on line 1",
		"1\n-1\n":                          "found 2 rows without names, and the graph has 3 vertices",
		"1\n-1\n0\n0\n":                    "more rows than",
		"vertex,b\n0,#DIV/0!\n1,2\n2,-2\n": "not a finite number",
		"0 1\n1 nan\n":                     "not a finite number",
		"0,1,2\n1,,3\n":                    "not a finite number",
		"0 1 2\n1 3\n":                     "found 2 fields, expected 3",
		npyVector(1, -1):                   "found 2 rows",
		npyVector(1, math.NaN(), 0):        "give finite numbers",
	} {
		_, err := graphio.ReadByVertex(t.Context(), strings.NewReader(text), "b", numberedVertices, nil)
		require.ErrorAs(t, err, new(*graphio.ParseError), text)
		require.ErrorContains(t, err, want, text)
	}
}

func FuzzReadByVertex(f *testing.F) {
	for _, c := range byVertexCases {
		f.Add(c.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if table, err := graphio.ReadByVertex(t.Context(), strings.NewReader(text), "b", numberedVertices, nil); err == nil {
			height, width := table.Rows.Dims()
			require.Equal(t, 3, height)
			require.True(t, table.Columns == nil || len(table.Columns) == width)
		}
	})
}
