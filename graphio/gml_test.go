package graphio

import (
	"bufio"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

const twoNodes = "graph [ node [ id 1 ] node [ id 2 ]\n"

var gmlSamples = []sampleFile{
	{text: "Creator \"a\n[b\" # c\ngraph\n[edge[source 07 target -1]node[id -1 graphics[id 5]]node[id 7]node[id 3]]", want: "7|-1|3: 7--1=1"},
	{text: `graph [ node [ id 0 label "&#233;&quot;&copyleft;" ] node [ id 1 label 5 ] edge [ source 0 target 1 value 2 weight 1.E-3 ] ]`, want: `é"&copyleft;|5: é"&copyleft;-5=0.001`},
	{text: `Graph [ Node [ ID 0 Label "a" ] node [ id 1 ] ]`, want: "0|1:", warning: "missing or repeated"},
	{text: twoNodes + "edge [ source 1 target 2 flow 3 ] ]", want: "1|2: 1-2=1", warning: `take them from "flow"`},
	{text: twoNodes + "edge [ source 1 target 2 cost 3 ] ]", want: "1|2: 1-2=3", warning: `"cost" as the weight`},
	{text: twoNodes + "edge [ source 1 target 2 flow 3 weight 4 ] ]", opts: ReadOptions{Weight: "Flow"}, want: "1|2: 1-2=3"},
	{text: twoNodes + `edge [ source 1 target 2 weight "x" ] ]`, opts: ReadOptions{Weight: "none"}, want: "1|2: 1-2=1"},
	{text: twoNodes + "] graph [ node [ id 3 ] ]", want: "1|2:", warning: "only the first"},
	{text: twoNodes + strings.Repeat("a [", maxDepth-1) + strings.Repeat("]", maxDepth), want: "1|2:"},
}

func FuzzGML(f *testing.F) { fuzzFormat(f, GML, gmlSamples) }

func TestGML(t *testing.T) {
	checkSamples(t, GML, gmlSamples)
	checkBadFiles(t, "in", []badFile{
		{twoNodes, 2, "cut short"},
		{twoNodes + "node [ id 1 ] ]", 2, "two nodes"},
		{twoNodes + "node [ label \"a ] ]", 2, "not closed"},
		{twoNodes + "node [ id ] ]", 2, "no value"},
		{twoNodes + "edge [ source 1 ] ]", 2, "missing"},
		{twoNodes + "edge [ source 1 target 3 ]\n]", 2, "no node has"},
		{twoNodes + "edge [ source 1 target 2 weight NAN\n] ]", 2, "finite"},
		{twoNodes + "edge [ source 1 target 2 weight 1 weight 2 ] ]", 2, "two values"},
		{twoNodes + "edge [ source 1 target 2 value 1 ]\nedge [ source 1 target 2 weight 2 ] ]", 3, "--weight"},
		{twoNodes + "] ]", 2, "expected a key"},
		{twoNodes + strings.Repeat("a [", maxDepth), 2, "64 levels"},
	})
	tokens := gmlTokens{r: bufio.NewReader(strings.NewReader("xx")), text: make([]byte, maxLine-1)}
	assert.ErrorContains(t, tokens.readUntil(gmlWordEnd), "64 MiB")
	_, err := read(twoNodes+"edge [ source 1 target 2 flow 3 ] ]", &ReadOptions{Weight: "load"})
	assert.ErrorContains(t, err, `no edge has the attribute "load"; give --weight one of "flow"`)
	_, err = read(twoNodes+"]", &ReadOptions{MaxVertices: 1})
	assert.ErrorContains(t, err, "--max-vertices")
}
