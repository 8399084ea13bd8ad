package graphio

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"golang.org/x/text/encoding/unicode"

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

var graphMLSamples = []sampleFile{
	{text: graphML(weightKey, abEdge), want: "a|b: a-b=2.5"},
	{text: graphML(weightKey, abEdge), opts: ReadOptions{Weight: "none"}, want: "a|b: a-b=1"},
	{text: graphML("<key id='k' attr.name='flow'/>", abEdge), want: "a|b: a-b=1", warning: `"flow"`},
	{text: graphML("<key id='k' attr.name='flow'/><key id='weight'/>", abEdge), opts: ReadOptions{Weight: "flow"}, want: "a|b: a-b=2.5"},
	{text: graphML("<key id='j' for='edge' attr.name='Weight'/>"+weightKey, abEdge+"<edge source='b' target='c'><data key='j'>3</data></edge><node id='c'/>"), want: "a|b|c: a-b=2.5 b-c=3"},
	{text: graphML("<key id='weight'><default>4</default></key>", "<edge source='a' target='b'/>"), want: "a|b: a-b=4"},
	{text: graphML("<key id='weight' for='node'><default>4</default></key>", "<edge source='a' target='b'/>"), want: "a|b: a-b=1"},
	{text: graphML("", "<edge source='a' target='c' weight='2'/>"), want: "a|b|c: a-c=2", warning: "only edges name"},
	{text: graphML("", "<node id='c'><data key='x'><node id='no'/></data><graph><node id='&lt;d'/></graph></node>"), want: "a|b|c|<d:"},
	{text: "<!DOCTYPE graphml SYSTEM 'graphml.dtd'>" + graphML("", "</graph><graph><node id='c'/>"), want: "a|b:", warning: "only the first"},
	{text: declaring("ISO-8859-1", "\xe9"), want: "a|b|é:"},
	{text: declaring("windows-1251", "\xe9"), want: "a|b|й:"},
	{text: declaring("Shift_JIS", "\x82\xa0"), want: "a|b|あ:"},
}

func FuzzGraphML(f *testing.F) { fuzzFormat(f, GraphML, graphMLSamples) }

func TestGraphML(t *testing.T) {
	wide, _ := unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String(declaring("UTF-16", "é"))
	checkSamples(t, GraphML, append(graphMLSamples, sampleFile{text: wide, want: "a|b|é:"}))
	long := strings.Repeat("x", 100_000)
	assert.Equal(t, long, mustRead(t, graphML("", "<node id='"+long+"'/>")).Names.Name(2))
	checkBadFiles(t, "in", []badFile{
		{"<!DOCTYPE graphml [<!ENTITY e 'c'>]>" + graphML("", "<node id='&e;'/>"), 2, "not expanded"},
		{declaring("no-such", "c"), 1, "--encoding"},
		{strings.TrimSuffix(graphML("", ""), "</graphml>"), 2, "cut short"},
		{graphML("", "<node id='c'></edge>"), 2, "matches no"},
		{graphML("", "<node id='a'/>"), 2, "two nodes"},
		{graphML("", "<edge source='a'/>"), 2, "missing"},
		{graphML("", "<hyperedge/>"), 2, "hyperedge"},
		{graphML(weightKey, strings.Replace(abEdge, "2.5", "2,5", 1)), 2, "not a number"},
		{graphML("", strings.Repeat("<a>", maxDepth-1)), 2, "64 levels"},
		{graphML("", "<a"+strings.Repeat(" a=''", 600_000)), 2, "attributes"},
		{"<graphml/>", 0, "no GraphML graph"},
	})
	_, err := (&tokenMeter{bytes: maxLine - 10, r: strings.NewReader(strings.Repeat("x", 1<<16))}).Read(nil)
	assert.ErrorContains(t, err, "64 MiB")
}

func TestGraphMLNamesThatXMLCannotHold(t *testing.T) {
	g, _ := wgraph.New(2, []wgraph.Edge{{U: 0, V: 1, Weight: 1}})
	names, _ := NewNames([]string{"\x01", `"\x01"`})
	text, warning := written(t, g, names, WriteOptions{Format: GraphML})
	assert.Contains(t, text, `<edge source="&quot;\x01&quot;_" target="&quot;\x01&quot;"/>`)
	assert.Contains(t, warning, "1 name")
	assert.Equal(t, names.text, mustRead(t, text).Names.text)
}
