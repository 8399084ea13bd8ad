package graphio

import "testing"

var pajekSamples = []sampleFile{
	{text: "About it\n*Network n\n*Vertices 3\n2 \"b &#34;c\" 0.1 0.2\n1 a box\n3 \"5\"x\"\n*Arcs\n*Edges :1 \"r\"\n1 2 2.5 c Blue\n", want: `a|b "c|5"x: a-b "c=2.5`},
	{text: "*vertices 3\n*arcs\n1 2 c Red\n2: 2 1\n", want: "1|2|3: 1-2=1"},
	{text: "*Vertices 3\n1 a\n2 a\n3 b\n*Edgeslist\n1 2 3\n", want: "1|2|3: 1-2=1 1-3=1", warning: "missing or repeated"},
	{text: "*Vertices 2\n1 a\n", want: "1|2:", warning: "missing or repeated"},
	{text: "*Vertices 2\n*Matrix\n0 3\n3\n0\n", want: "1|2: 1-2=3"},
	{text: "*Vertices 3 1\n*Matrix\n4 5\n", want: "1|2|3: 1-2=4 1-3=5"},
	{text: "*Network a\n*Vertices 2\n*Edges\n1 2\n*Partition p\n*Vertices 2\n1\n1\n*Network b\n*Vertices 9\n", want: "1|2: 1-2=1", warning: "only the first"},
}

func FuzzPajek(f *testing.F) { fuzzFormat(f, Pajek, pajekSamples) }

func TestPajek(t *testing.T) {
	checkSamples(t, Pajek, pajekSamples)
	checkBadFiles(t, "in", []badFile{
		{"*Vertices 2\n1 a\n2 b\n1 2\n", 4, "listed twice"},
		{"*Vertices 2\n1 \"a\n", 2, "not closed"},
		{"*Vertices 2\n*Edges\n1 3\n", 3, "from 1 to 2"},
		{"*Vertices 2\n*Edges\n1 2 NA\n", 3, "not a number"},
		{"*Vertices 2\n*Matrix\n0 1\n*Edges\n", 2, "calls for 4"},
		{"*Vertices 2\n*Events\n", 2, "not supported"},
		{"*Network n\n*Edges\n1 2\n", 2, "*Vertices"},
		{"*Vertices 200000001\n", 1, "--max-vertices"},
	})
}
