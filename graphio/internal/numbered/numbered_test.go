package numbered_test

import (
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/generate"
	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/graphio/internal/filetest"
	"github.com/specsparse/specsparse/graphio/internal/textio"
	"github.com/specsparse/specsparse/internal/testkit"
	"github.com/specsparse/specsparse/wgraph"
)

var metisSamples = []filetest.Sample{
	{Text: "% a\n4 2\n2 4\n% b\n1\n\n1\n\n", Want: "1|2|3|4: 1-2=1 1-4=1"},
	{Text: "3 2 001\r\n2 5\r\n1 5\t3 .5\r\n2 0.5", Want: "1|2|3: 1-2=5 2-3=0.5"},
	{Text: "2 1 111 2\n9 8 7 2 3\n9 8 7 1 3\n", Want: "1|2: 1-2=3"},
	{Text: "2 1 1\n2 3\n1 3\n", Opts: graphio.ReadOptions{Merge: graphio.MergeSum}, Want: "1|2: 1-2=3"},
	{Text: "2 1 1\n2 3\n1 3\n", Opts: graphio.ReadOptions{Weight: "none"}, Want: "1|2: 1-2=1"},
	{Text: "3 2\n1 2\n1\n\n", Want: "1|2|3: 1-2=1", Warning: "self-loop"},
	{Text: "3 1\n2\n1", Want: "1|2|3: 1-2=1", Warning: "1 line early"},
	{Text: "3 3\n2 3\n1 3\n1 2\n", Opts: graphio.ReadOptions{Format: graphio.METIS}, Want: "1|2|3: 1-2=1 1-3=1 2-3=1"},
	{Text: "% specsparse weight-factor 100\n2 1 1\n2 7\n1 7\n", Want: "1|2: 1-2=0.07", Warning: "divided"},
}

func FuzzMETIS(f *testing.F) { filetest.FuzzFormat(f, graphio.METIS, metisSamples) }

func TestMETIS(t *testing.T) {
	filetest.CheckSamples(t, graphio.METIS, metisSamples)
	filetest.CheckBadFiles(t, "in.graph", []filetest.BadFile{
		{"3 2\n2\n1 3\n1\n", 2, "vertex 1"},
		{"3 2 1\n2 1\n1 1 3 4\n2 5\n", 3, "vertex 2"},
		{"3 2\n2\n1\n\n", 1, "calls for 2 edges"},
		{"9 5\n2\n1\n", 1, "cut short"},
		{"2 1\n\n2\n1\n", 4, "more lines"},
		{"2 1\n0\n1\n", 2, "from 1 to 2"},
		{"2 1 1\n2\n1\n", 2, "no weight"},
		{"2 1 1\n2 -1\n1 -1\n", 2, `ReadOptions{Negative: "drop"}`},
		{"200000001 1\n", 1, "ReadOptions.MaxVertices"},
		{"2 9223372036854775809\n2\n1\n", 1, "calls for"},
	})
}

// Plain lists are parsed on all cores, and a chunk with a comment line by line.
func TestMETISOfManyChunks(t *testing.T) {
	plain := testkit.Must(generate.GeometricEdges(9000, 3, 60_000, 1))
	weighted := testkit.Reweighted(plain, func(id int, _ wgraph.Edge) float64 { return float64(1 + id%9) })
	for _, g := range []*wgraph.Graph{plain, weighted} {
		text, _ := filetest.Written(t, g, nil, graphio.WriteOptions{Format: graphio.METIS})
		require.Greater(t, len(text), 4*textio.ChunkSize)
		lines := strings.SplitAfter(text, "\n")
		const middle, late = 4000, 8000
		lines[10] += filetest.PastTheSample()
		lines[middle] += " % a comment\n"
		d := filetest.MustRead(t, strings.Join(lines, ""))
		require.Equal(t, testkit.Edges(g), testkit.Edges(d.Graph))
		require.Empty(t, d.Warnings)

		list, number := lines[late], 1+strings.Count(strings.Join(lines[:late], ""), "\n")
		lines[late] = "9001 1 " + list
		bad := strings.Join(lines, "")
		lines[late] = "8999 9000 " + list
		filetest.CheckBadFiles(t, "in.graph", []filetest.BadFile{
			{bad, number, "from 1 to 9000"},
			{strings.Join(lines, ""), number, "not the same"},
		})
	}
}

func TestMETISOrEdgeList(t *testing.T) {
	filetest.CheckBadFiles(t, "in", []filetest.BadFile{{"3 3\n2 3\n1 3\n1 2\n", 1, `ReadOptions{Format: "metis"} or ReadOptions{Format: "edgelist"}`}})
	filetest.CheckSamples(t, graphio.EdgeList, []filetest.Sample{
		{Text: "3 2\n1 2\n1 3\n", Want: "1|2|3: 1-2=1 1-3=1 2-3=1", Warning: "first line"},
		{Text: "1 0\n\n", Want: "0|1: 0-1=1"},
		{Text: "2 1 1\n", Want: "1|2: 1-2=1"},
	})
	long := "900000 800000\n" + strings.Repeat("700000 600000\n", 5000)
	assert.Equal(t, graphio.EdgeList, filetest.MustRead(t, long).Format)
	long = "3 2\n2\n1 3\n" + strings.Repeat("% longer than what detection looks at\n", textio.SampleBytes/30) + "2\n"
	assert.Equal(t, graphio.METIS, filetest.MustRead(t, long).Format)
}

func TestMETISWeights(t *testing.T) {
	for _, c := range []struct {
		weights []float64
		whole   []int
		warning string
	}{
		{[]float64{3, 4}, []int{3, 4}, ""},
		{[]float64{0.07, 2.5}, []int{7, 250}, "by 100; rounding adds no error"},
		{[]float64{1.0 / 3, 1}, []int{266666667, 800000000}, "by 8e+08; rounding changes each weight, and so each cut and eigenvalue, by a relative error of up to 1.251e-9"},
		{[]float64{1e-18, 1}, []int{1, 1e9}, "up to 1e9"},
		{[]float64{3e9, 1e9}, []int{780e6, 260e6}, "by 0.26"},
		{[]float64{math.MaxFloat64 / 2, math.MaxFloat64}, nil, "multiplied"},
		{[]float64{5e-324, 5e-324}, []int{1, 1}, "relative error"},
	} {
		g, _ := wgraph.New(3, []wgraph.Edge{{U: 0, V: 1, Weight: c.weights[0]}, {U: 1, V: 2, Weight: c.weights[1]}})
		text, warning := filetest.Written(t, g, nil, graphio.WriteOptions{Format: graphio.METIS})
		assert.Contains(t, warning, c.warning)
		assert.Equal(t, c.warning == "", warning == "")
		lines := strings.Split(text, "\n")
		middle := strings.Fields(lines[len(lines)-3])
		a, err := strconv.Atoi(middle[1])
		require.NoError(t, err)
		b, err := strconv.Atoi(middle[3])
		require.NoError(t, err)
		assert.LessOrEqual(t, a+b, math.MaxInt32/2)
		if c.whole != nil {
			assert.Equal(t, c.whole, []int{a, b})
		}
	}
	d, err := filetest.Read("1 2 0\n", &graphio.ReadOptions{Lengths: true})
	require.NoError(t, err)
	_, err = graphio.Write(t.Context(), io.Discard, d.Graph, nil, &graphio.WriteOptions{Format: graphio.METIS})
	assert.ErrorContains(t, err, "length zero")
}

var dimacsSamples = []filetest.Sample{
	{Text: "c x\nc\np edge 3 1\nn 1 9\ne 1 2\n", Want: "1|2|3: 1-2=1"},
	{Text: "P  COL 2 1\r\nE 1 2\r\nE 2 1\r\n", Want: "1|2: 1-2=1", Warning: "both directions"},
	{Text: "p sp 2 2\na 1 2 7\na 2 1 5\n", Opts: graphio.ReadOptions{Lengths: true}, Want: "1|2: 1-2=5"},
	{Text: "p max 3 2\nn 1 s\nn 3 t\na 1 2 4\na 2 3 2.5", Want: "1|2|3: 1-2=4 2-3=2.5"},
	{Text: "p tw 2 1\n1 2\n", Want: "1|2: 1-2=1"},
	{Text: "p edge 3 2\ne 1 2\ne 2 3 4\n", Want: "1|2|3: 1-2=1 2-3=4", Warning: "gave weight 1 to 1 edge"},
}

func FuzzDIMACS(f *testing.F) { filetest.FuzzFormat(f, graphio.DIMACS, dimacsSamples) }

func TestDIMACS(t *testing.T) {
	filetest.CheckSamples(t, graphio.DIMACS, dimacsSamples)
	filetest.CheckSamples(t, graphio.EdgeList, []filetest.Sample{{Text: "c a 2\np e 3\n", Want: "c|a|p|e: c-a=2 p-e=3"}})
	filetest.CheckBadFiles(t, "in.col", []filetest.BadFile{
		{"c x\ne 1 2\n", 2, "problem line is missing"},
		{"p cnf 2 1\n1 -2 0\n", 1, "not supported"},
		{"p edge 3 3\ne 1 2\n", 1, "cut short"},
		{"p sp 3 2\na 1 2 1\n", 1, "cut short"},
		{"p sp 2 1\na 1 2\n", 2, "one weight"},
		{"p sp 2 1\na 1 2 1,5\n", 2, "decimal point"},
		{"p sp 2 2\na 1 2 -1\nq\n", 2, `ReadOptions{Negative: "drop"}`},
		{"p edge 2 1\ne 1 3\n", 2, "from 1 to 2"},
		{"p edge 2 0\np edge 2 0\n", 2, "expected an edge"},
		{"p edge 200000001 0\n", 1, "ReadOptions.MaxVertices"},
	})
}

func TestFirstWeightAfterSeveralBlocks(t *testing.T) {
	const n = 40_000
	var b strings.Builder
	fmt.Fprintln(&b, "p edge", n+2, n+1)
	for v := range n {
		fmt.Fprintln(&b, "e 1", v+3)
	}
	assert.Equal(t, n+0.5, filetest.MustRead(t, b.String()+"e 1 2 0.5\n").Graph.TotalWeight())
}

var pajekSamples = []filetest.Sample{
	{Text: "About it\n*Network n\n*Vertices 3\n2 \"b &#34;c\" 0.1 0.2\n1 a box\n3 \"5\"x\"\n*Arcs\n*Edges :1 \"r\"\n1 2 2.5 c Blue\n", Want: `a|b "c|5"x: a-b "c=2.5`},
	{Text: "*vertices 3\n*arcs\n1 2 c Red\n2: 2 1\n", Want: "1|2|3: 1-2=1"},
	{Text: "*Vertices 3\n1 a\n2 a\n3 b\n*Edgeslist\n1 2 3\n", Want: "1|2|3: 1-2=1 1-3=1", Warning: "missing or repeated"},
	{Text: "*Vertices 2\n1 a\n", Want: "1|2:", Warning: "missing or repeated"},
	{Text: "*Vertices 2\n*Matrix\n0 3\n3\n0\n", Want: "1|2: 1-2=3"},
	{Text: "*Vertices 3 1\n*Matrix\n4 5\n", Want: "1|2|3: 1-2=4 1-3=5"},
	{Text: "*Network a\n*Vertices 2\n*Edges\n1 2\n*Partition p\n*Vertices 2\n1\n1\n*Network b\n*Vertices 9\n", Want: "1|2: 1-2=1", Warning: "only the first"},
}

func FuzzPajek(f *testing.F) { filetest.FuzzFormat(f, graphio.Pajek, pajekSamples) }

func TestPajek(t *testing.T) {
	filetest.CheckSamples(t, graphio.Pajek, pajekSamples)
	filetest.CheckBadFiles(t, "in", []filetest.BadFile{
		{"*Vertices 2\n1 a\n2 b\n1 2\n", 4, "listed twice"},
		{"*Vertices 2\n1 \"a\n", 2, "not closed"},
		{"*Vertices 2\n*Edges\n1 3\n", 3, "from 1 to 2"},
		{"*Vertices 2\n*Edges\n1 2 NA\n", 3, "not a number"},
		{"*Vertices 2\n*Matrix\n0 1\n*Edges\n", 2, "calls for 4"},
		{"*Vertices 2\n*Events\n", 2, "not supported"},
		{"*Network n\n*Edges\n1 2\n", 2, "*Vertices"},
		{"*Vertices 200000001\n", 1, "ReadOptions.MaxVertices"},
	})
}
