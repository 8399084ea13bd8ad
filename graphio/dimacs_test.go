package graphio

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

var dimacsSamples = []sampleFile{
	{text: "c x\nc\np edge 3 1\nn 1 9\ne 1 2\n", want: "1|2|3: 1-2=1"},
	{text: "P  COL 2 1\r\nE 1 2\r\nE 2 1\r\n", want: "1|2: 1-2=1", warning: "both directions"},
	{text: "p sp 2 2\na 1 2 7\na 2 1 5\n", opts: ReadOptions{Lengths: true}, want: "1|2: 1-2=5"},
	{text: "p max 3 2\nn 1 s\nn 3 t\na 1 2 4\na 2 3 2.5", want: "1|2|3: 1-2=4 2-3=2.5"},
	{text: "p tw 2 1\n1 2\n", want: "1|2: 1-2=1"},
	{text: "p edge 3 2\ne 1 2\ne 2 3 4\n", want: "1|2|3: 1-2=1 2-3=4", warning: "gave weight 1 to 1 edge"},
}

func FuzzDIMACS(f *testing.F) { fuzzFormat(f, DIMACS, dimacsSamples) }

func TestDIMACS(t *testing.T) {
	checkSamples(t, DIMACS, dimacsSamples)
	checkSamples(t, EdgeList, []sampleFile{{text: "c a 2\np e 3\n", want: "c|a|p|e: c-a=2 p-e=3"}})
	checkBadFiles(t, "in.col", []badFile{
		{"c x\ne 1 2\n", 2, "problem line is missing"},
		{"p cnf 2 1\n1 -2 0\n", 1, "not supported"},
		{"p edge 3 3\ne 1 2\n", 1, "cut short"},
		{"p sp 3 2\na 1 2 1\n", 1, "cut short"},
		{"p sp 2 1\na 1 2\n", 2, "one weight"},
		{"p sp 2 1\na 1 2 1,5\n", 2, "decimal point"},
		{"p sp 2 2\na 1 2 -1\nq\n", 2, "--negative"},
		{"p edge 2 1\ne 1 3\n", 2, "from 1 to 2"},
		{"p edge 2 0\np edge 2 0\n", 2, "expected an edge"},
		{"p edge 200000001 0\n", 1, "--max-vertices"},
	})
}

func TestFirstWeightAfterSeveralBlocks(t *testing.T) {
	const n = 40_000
	var b strings.Builder
	fmt.Fprintln(&b, "p edge", n+2, n+1)
	for v := range n {
		fmt.Fprintln(&b, "e 1", v+3)
	}
	assert.Equal(t, n+0.5, mustRead(t, b.String()+"e 1 2 0.5\n").Graph.TotalWeight())
}
