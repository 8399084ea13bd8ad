package graphio

import (
	"io"
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/wgraph"
)

var metisSamples = []sampleFile{
	{text: "% a\n4 2\n2 4\n% b\n1\n\n1\n\n", want: "1|2|3|4: 1-2=1 1-4=1"},
	{text: "3 2 001\r\n2 5\r\n1 5\t3 .5\r\n2 0.5", want: "1|2|3: 1-2=5 2-3=0.5"},
	{text: "2 1 111 2\n9 8 7 2 3\n9 8 7 1 3\n", want: "1|2: 1-2=3"},
	{text: "2 1 1\n2 3\n1 3\n", opts: ReadOptions{Merge: MergeSum}, want: "1|2: 1-2=3"},
	{text: "2 1 1\n2 3\n1 3\n", opts: ReadOptions{Weight: "none"}, want: "1|2: 1-2=1"},
	{text: "3 2\n1 2\n1\n\n", want: "1|2|3: 1-2=1", warning: "self-loop"},
	{text: "3 1\n2\n1", want: "1|2|3: 1-2=1", warning: "1 line early"},
	{text: "3 3\n2 3\n1 3\n1 2\n", opts: ReadOptions{Format: METIS}, want: "1|2|3: 1-2=1 1-3=1 2-3=1"},
	{text: scaleComment + "100\n2 1 1\n2 7\n1 7\n", want: "1|2: 1-2=0.07", warning: "divided"},
}

func FuzzMETIS(f *testing.F) { fuzzFormat(f, METIS, metisSamples) }

func TestMETIS(t *testing.T) {
	checkSamples(t, METIS, metisSamples)
	checkBadFiles(t, "in.graph", []badFile{
		{"3 2\n2\n1 3\n1\n", 2, "vertex 1"},
		{"3 2 1\n2 1\n1 1 3 4\n2 5\n", 3, "vertex 2"},
		{"3 2\n2\n1\n\n", 1, "calls for 2 edges"},
		{"9 5\n2\n1\n", 1, "cut short"},
		{"2 1\n\n2\n1\n", 4, "more lines"},
		{"2 1\n0\n1\n", 2, "from 1 to 2"},
		{"2 1 1\n2\n1\n", 2, "no weight"},
		{"2 1 1\n2 -1\n1 -1\n", 2, "--negative"},
		{"200000001 1\n", 1, "--max-vertices"},
		{"2 9223372036854775809\n2\n1\n", 1, "calls for"},
	})
}

func TestMETISOrEdgeList(t *testing.T) {
	checkBadFiles(t, "in", []badFile{{"3 3\n2 3\n1 3\n1 2\n", 1, "--from metis or --from edgelist"}})
	checkSamples(t, EdgeList, []sampleFile{
		{text: "3 2\n1 2\n1 3\n", want: "1|2|3: 1-2=1 1-3=1 2-3=1"},
		{text: "1 0\n\n", want: "0|1: 0-1=1"},
		{text: "2 1 1\n", want: "1|2: 1-2=1"},
	})
	long := "900000 800000\n" + strings.Repeat("700000 600000\n", 5000)
	assert.Equal(t, EdgeList, mustRead(t, long).Format)
	long = "3 2\n2\n1 3\n" + strings.Repeat("% longer than what detection looks at\n", sampleBytes/30) + "2\n"
	assert.Equal(t, METIS, mustRead(t, long).Format)
}

func TestMETISWeights(t *testing.T) {
	for _, c := range []struct {
		weights []float64
		whole   []int
		warning string
	}{
		{[]float64{3, 4}, []int{3, 4}, ""},
		{[]float64{0.07, 2.5}, []int{7, 250}, "by 100; rounding adds no error"},
		{[]float64{1.0 / 3, 1}, []int{266666667, 800000000}, "by 8e+08; rounding changes each weight, and so each cut and eigenvalue, by a relative error of up to 1.25e-09"},
		{[]float64{1e-18, 1}, []int{1, 1e9}, "up to 1e+09"},
		{[]float64{3e9, 1e9}, []int{780e6, 260e6}, "by 0.26"},
		{[]float64{math.MaxFloat64 / 2, math.MaxFloat64}, nil, "multiplied"},
		{[]float64{5e-324, 5e-324}, []int{1, 1}, "relative error"},
	} {
		g, _ := wgraph.New(3, []wgraph.Edge{{U: 0, V: 1, Weight: c.weights[0]}, {U: 1, V: 2, Weight: c.weights[1]}})
		text, warning := written(t, g, nil, WriteOptions{Format: METIS})
		assert.Contains(t, warning, c.warning)
		assert.Equal(t, c.warning == "", warning == "")
		lines := strings.Split(text, "\n")
		middle := strings.Fields(lines[len(lines)-3])
		a, err := strconv.Atoi(middle[1])
		require.NoError(t, err)
		b, err := strconv.Atoi(middle[3])
		require.NoError(t, err)
		assert.LessOrEqual(t, a+b, metisMaxTotal)
		if c.whole != nil {
			assert.Equal(t, c.whole, []int{a, b})
		}
	}
	d, err := read("1 2 0\n", &ReadOptions{Lengths: true})
	require.NoError(t, err)
	_, err = Write(t.Context(), io.Discard, d.Graph, nil, &WriteOptions{Format: METIS})
	assert.ErrorContains(t, err, "length zero")
}
