package markup_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/graphio/internal/filetest"
	"github.com/specsparse/specsparse/graphio/internal/textio"
	"github.com/specsparse/specsparse/wgraph"
)

// graphML returns a document with the nodes a and b. What follows them starts on line 2.
func graphML(keys, members string) string {
	return "<graphml>" + keys + "<graph><node id='a'/><node id='b'/>\n" + members + "</graph></graphml>"
}

func declaring(encoding, id string) string {
	return `<?xml version="1.0" encoding="` + encoding + `"?>` + graphML("", "<node id='"+id+"'/>")
}

const (
	weightKey = "<key id='k' for='edge' attr.name='Weight'/>"
	abEdge    = "<edge source='a' target='b'><data key='k'> 2.5 </data></edge>"
)

var graphMLSamples = []filetest.Sample{
	{Text: graphML(weightKey, abEdge), Want: "a|b: a-b=2.5"},
	{Text: graphML(weightKey, abEdge), Opts: graphio.ReadOptions{Weight: "none"}, Want: "a|b: a-b=1"},
	{Text: graphML(weightKey, strings.Replace(abEdge, "2.5", "2,5", 1)), Opts: graphio.ReadOptions{Decimal: ","}, Want: "a|b: a-b=2.5"},
	{Text: graphML("<key id='k' attr.name='flow'/>", abEdge), Want: "a|b: a-b=1", Warning: `"flow"`},
	{Text: graphML("<key id='k' attr.name='flow'/><key id='weight'/>", abEdge), Opts: graphio.ReadOptions{Weight: "flow"}, Want: "a|b: a-b=2.5"},
	{Text: graphML("<key id='j' for='edge' attr.name='Weight'/>"+weightKey, abEdge+"<edge source='b' target='c'><data key='j'>3</data></edge><node id='c'/>"), Want: "a|b|c: a-b=2.5 b-c=3"},
	{Text: graphML("<key id='weight'><default>4</default></key>", "<edge source='a' target='b'/>"), Want: "a|b: a-b=4"},
	{Text: graphML("<key id='weight' for='node'><default>4</default></key>", "<edge source='a' target='b'/>"), Want: "a|b: a-b=1"},
	{Text: graphML("", "<edge source='a' target='c' weight='2'/>"), Want: "a|b|c: a-c=2", Warning: "only edges name"},
	{Text: graphML("", "<node id='c'><data key='x'><node id='no'/></data><graph><node id='&lt;d'/></graph></node>"), Want: "a|b|c|<d:"},
	{Text: "<!DOCTYPE graphml SYSTEM 'graphml.dtd'>" + graphML("", "</graph><graph><node id='c'/>"), Want: "a|b:", Warning: "only the first"},
	{Text: declaring("ISO-8859-1", "\xe9"), Want: "a|b|é:"},
	{Text: declaring("windows-1251", "\xe9"), Want: "a|b|й:"},
	{Text: declaring("Shift_JIS", "\x82\xa0"), Want: "a|b|あ:"},
}

func FuzzGraphML(f *testing.F) { filetest.FuzzFormat(f, graphio.GraphML, graphMLSamples) }

func TestGraphML(t *testing.T) {
	wide, _ := unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String(declaring("UTF-16", "é"))
	filetest.CheckSamples(t, graphio.GraphML, append(graphMLSamples, filetest.Sample{Text: wide, Want: "a|b|é:"}))
	long := strings.Repeat("x", 100_000)
	assert.Equal(t, long, filetest.MustRead(t, graphML("", "<node id='"+long+"'/>")).Names.Name(2))
	filetest.CheckBadFiles(t, "in", []filetest.BadFile{
		{"<!DOCTYPE graphml [<!ENTITY e 'c'>]>" + graphML("", "<node id='&e;'/>"), 2, "not expanded"},
		{declaring("no-such", "c"), 1, "ReadOptions.Encoding"},
		{strings.TrimSuffix(graphML("", ""), "</graphml>"), 2, "cut short"},
		{graphML("", "<node id='c'></edge>"), 2, "matches no"},
		{graphML("", "<node id='a'/>"), 2, "two nodes"},
		{graphML("", "<edge source='a'/>"), 2, "missing"},
		{graphML("", "<hyperedge/>"), 2, "hyperedge"},
		{graphML(weightKey, strings.Replace(abEdge, "2.5", "2,5", 1)), 2, "not a number"},
		{graphML("", strings.Repeat("<a>", 63)), 2, "64 levels"},
		{graphML("", "<a"+strings.Repeat(" a=''", 600_000)), 2, "attributes"},
		{graphML("", strings.Repeat("x", textio.MaxLine+1<<16)), 2, "64 MiB"},
		{"<graphml/>", 0, "no GraphML graph"},
	})
}

func TestGraphMLKeepsTheGraphsDefaults(t *testing.T) {
	for _, domain := range []string{"graph", "all"} {
		key := "<key id='k' for='" + domain + "' attr.name='year' attr.type='int'><default>1999</default></key>"
		d, err := filetest.Read(graphML(key, ""), &graphio.ReadOptions{Attributes: graphio.AttributesKeep})
		require.NoError(t, err)
		text, _ := filetest.Written(t, d.Graph, d.Names, graphio.WriteOptions{Format: graphio.GraphML, Attributes: d.Attributes})
		assert.Regexp(t, `for="graph" attr.name="year" attr.type="\w+"><default>1999<`, text)
		_, warning := filetest.Written(t, d.Graph, d.Names, graphio.WriteOptions{Format: graphio.DOT, Attributes: d.Attributes})
		assert.Contains(t, warning, `the graph attribute "year"`)
	}
}

func TestGraphMLNamesThatXMLCannotHold(t *testing.T) {
	g, _ := wgraph.New(2, []wgraph.Edge{{U: 0, V: 1, Weight: 1}})
	names, _ := graphio.NewNames([]string{"\x01", `"\x01"`})
	text, warning := filetest.Written(t, g, names, graphio.WriteOptions{Format: graphio.GraphML})
	assert.Contains(t, text, `<edge source="&quot;\x01&quot;_" target="&quot;\x01&quot;"/>`)
	assert.Contains(t, warning, "1 name")
	assert.Equal(t, filetest.Describe(g, names), filetest.Describe(g, filetest.MustRead(t, text).Names))
}

const twoNodes = "graph [ node [ id 1 ] node [ id 2 ]\n"

var gmlSamples = []filetest.Sample{
	{Text: "Creator \"a\n[b\" # c\ngraph\n[edge[source 07 target -1]node[id -1 graphics[id 5]]node[id 7]node[id 3]]", Want: "7|-1|3: 7--1=1"},
	{Text: `graph [ node [ id 0 label "&#233;&quot;&copyleft;" ] node [ id 1 label 5 ] edge [ source 0 target 1 value 2 weight 1.E-3 ] ]`, Want: `é"&copyleft;|5: é"&copyleft;-5=0.001`},
	{Text: `Graph [ Node [ ID 0 Label "a" ] node [ id 1 ] ]`, Want: "0|1:", Warning: "missing or repeated"},
	{Text: twoNodes + "edge [ source 1 target 2 flow 3 ] ]", Want: "1|2: 1-2=1", Warning: `take them from "flow"`},
	{Text: twoNodes + "edge [ source 1 target 2 cost 3 ] ]", Want: "1|2: 1-2=3", Warning: `"cost" as the weight`},
	{Text: twoNodes + "edge [ source 1 target 2 flow 3 weight 4 ] ]", Opts: graphio.ReadOptions{Weight: "Flow"}, Want: "1|2: 1-2=3"},
	{Text: twoNodes + `edge [ source 1 target 2 weight "x" ] ]`, Opts: graphio.ReadOptions{Weight: "none"}, Want: "1|2: 1-2=1"},
	{Text: twoNodes + "] graph [ node [ id 3 ] ]", Want: "1|2:", Warning: "only the first"},
	{Text: twoNodes + strings.Repeat("a [", 63) + strings.Repeat("]", 64), Want: "1|2:"},
}

func FuzzGML(f *testing.F) { filetest.FuzzFormat(f, graphio.GML, gmlSamples) }

func TestGML(t *testing.T) {
	filetest.CheckSamples(t, graphio.GML, gmlSamples)
	filetest.CheckBadFiles(t, "in", []filetest.BadFile{
		{twoNodes, 2, "cut short"},
		{twoNodes + "node [ id 1 ] ]", 2, "two nodes"},
		{twoNodes + "node [ label \"a ] ]", 2, "not closed"},
		{twoNodes + "node [ id ] ]", 2, "no value"},
		{twoNodes + "edge [ source 1 ] ]", 2, "missing"},
		{twoNodes + "edge [ source 1 target 3 ]\n]", 2, "no node has"},
		{twoNodes + "edge [ source 1 target 2 weight NAN\n] ]", 2, "finite"},
		{twoNodes + "edge [ source 1 target 2 weight 1 weight 2 ] ]", 2, "two values"},
		{twoNodes + "edge [ source 1 target 2 value 1 ]\nedge [ source 1 target 2 weight 2 ] ]", 3, "ReadOptions.Weight"},
		{twoNodes + strings.Repeat("x", textio.MaxLine+1), 2, "64 MiB"},
		{twoNodes + "] ]", 2, "expected a key"},
		{twoNodes + strings.Repeat("a [", 64), 2, "64 levels"},
	})
	_, err := filetest.Read(twoNodes+"edge [ source 1 target 2 flow 3 ] ]", &graphio.ReadOptions{Weight: "load"})
	assert.ErrorContains(t, err, `no edge has the attribute "load"; give ReadOptions.Weight one of "flow"`)
	_, err = filetest.Read(twoNodes+"]", &graphio.ReadOptions{MaxVertices: 1})
	assert.ErrorContains(t, err, "ReadOptions.MaxVertices")
}
