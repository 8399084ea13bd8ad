package graphio_test

import (
	"encoding/csv"
	"encoding/xml"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/graphio/internal/filetest"
	"github.com/specsparse/specsparse/wgraph"
)

type values = map[string]any

// attributed has the attributes of the first vertex, and of its edge to the second.
var attributed = []struct {
	text         string
	vertex, edge values
	row          string // in CSV, with the header
}{
	{"from,to,cost,code,n,ok\nb,a,2,007,NA,TRUE\nb,c,1,8,3,FALSE\n", values{}, values{"code": "007", "ok": true}, "source,target,cost,code,n,ok\nb,a,2,007,,TRUE\n"},
	{",from,to,weight,way\n0,9,4,1,up\n1,9,4,3,down\n2,4,4,7,loop\n3,4,9,0,none\n", values{}, values{"way": "down"}, "source,target,weight,way\n9,4,4,down\n"},
	{"from;to;weight;share\na;b;1,5;0,25\n", values{}, values{"share": 0.25}, "source,target,weight,share\na,b,1.5,0.25\n"},
	{"from,to,weight,source,f\na,b,1,survey,=A1\n", values{}, values{"source": "survey", "f": "=A1"}, "source,\"target\",weight,source_input,f\na,b,1,survey,\"'=A1\"\n"},
	{"1 2 0.5 1999\n", values{}, values{"column4": int64(1999)}, "source,target,weight,column4\n1,2,0.5,1999\n"},
	{`a b {'weight': 2, 'n': '7', 's': 'it\'s', 'x': np.float64(-1e-05), 'no': None}` + "\n", values{}, values{"n": "7", "s": "it's", "x": -1e-5}, "source,target,weight,n,s,x\na,b,2,7,it's,-1e-05\n"},
	{`graph [ node [ id 0 label "a" label "z" graphics [ x 1.5 ] ] node [ id 1 label "b" ] edge [ source 1 target 0 value 5 weight 2 t 1 t 2 ] ]`,
		values{"label": "a", "other_labels": "z", "graphics.x": 1.5}, values{"value": int64(5), "t": "1,2"}, "source,target,weight,value,t\nb,a,2,5,\"1,2\"\n"},
	{"*Vertices 2\n1 \"a\" 0.5 1 box ic Red\n2 \"b\"\n*Edges\n2 1 3 l \"x y\"\n",
		values{"label": "a", "x": 0.5, "y": int64(1), "shape": "box", "ic": "Red"}, values{"l": "x y"}, "source,target,weight,l\nb,a,3,\"x y\"\n"},
	{`<graphml><key id="k" for="node" attr.name="name"/><key id="k" for="edge" attr.name="length" attr.type="int"/>
		<key id="d" attr.name="on" attr.type="boolean"><default>1</default></key><key id="s" for="edge" attr.name="s"/><graph>
		<node id="n0"><data key="k">ann</data></node><node id="n1"><data key="k">bob</data></node>
		<edge id="e" source="n1" target="n0"><data key="k">4</data><data key="s"> &lt;b&gt; </data></edge></graph></graphml>`,
		values{"name": "ann", "on": true}, values{"on": true, "s": " <b> "}, "source,target,length,s,on\nbob,ann,4,\" <b> \",1\n"},
	{`<graphml><key id="g" for="node" yfiles.type="nodegraphics"/><graph><node id="n0"><data key="g"><y:N><y:NodeLabel>ann<y:M/></y:NodeLabel></y:N></data></node>
		<node id="n1"><data key="g"><y:NodeLabel>bob</y:NodeLabel></data></node><edge source="n0" target="n1"/></graph></graphml>`,
		values{"label": "ann"}, values{}, "source,target,weight\nann,bob,1\n"},
	{`graph [ node [ id 0 label "n0" name "x" ] node [ id 1 label "n1" name "y" ] edge [ source 0 target 1 ] ]`,
		values{"label": "n0", "name": "x"}, values{}, "source,target,weight\nn0,n1,1\n"},
}

func readAttributed(text string) (*graphio.Data, error) {
	return filetest.Read(text, &graphio.ReadOptions{Attributes: graphio.AttributesKeep, MaxVertices: 1000})
}

func writeAttributed(t *testing.T, d *graphio.Data, format graphio.Format) (text, warnings string) {
	return filetest.Written(t, d.Graph, d.Names, graphio.WriteOptions{Format: format, Attributes: d.Attributes})
}

func TestAttributesSurvive(t *testing.T) {
	for _, c := range attributed {
		d, err := readAttributed(c.text)
		require.NoError(t, err)
		table, _ := writeAttributed(t, d, graphio.CSV)
		assert.True(t, strings.HasPrefix(table, c.row), "%q", table)
		_, err = csv.NewReader(strings.NewReader(table)).ReadAll()
		assert.NoError(t, err)

		text, _ := writeAttributed(t, d, graphio.GraphML)
		back, err := readAttributed(text)
		require.NoError(t, err)
		assert.Equal(t, filetest.Describe(d.Graph, d.Names), filetest.Describe(back.Graph, back.Names))
		for _, d := range []*graphio.Data{d, back} {
			assert.Equal(t, c.vertex, d.Attributes.Vertex(0), c.text)
			assert.Equal(t, c.edge, d.Attributes.Edge(1, 0), c.text)
		}
	}
}

func TestAttributesThatAreLeftOutAreNamed(t *testing.T) {
	text := attributed[7].text
	d, err := readAttributed(text)
	require.NoError(t, err)
	for _, format := range graphio.WriteFormats() {
		_, warnings := writeAttributed(t, d, format)
		holdsAll := format == graphio.GraphML || format == graphio.DOT
		assert.Equal(t, !holdsAll, strings.Contains(warnings, `"shape"`), format)
		assert.Equal(t, !holdsAll && format != graphio.CSV && format != graphio.TSV, strings.Contains(warnings, `edge attribute "l"`), format)
	}
	scanned, err := graphio.Scan(t.Context(), strings.NewReader(text), "", &graphio.ReadOptions{Attributes: graphio.AttributesKeep}, func([]wgraph.Edge) error { return nil })
	require.NoError(t, err)
	assert.Contains(t, strings.Join(scanned.Warnings, ""), `"shape", "ic" and the edge attribute "l"`)
	assert.Nil(t, filetest.MustRead(t, text).Attributes)

	_, err = graphio.Write(t.Context(), io.Discard, new(wgraph.Graph), nil, &graphio.WriteOptions{Attributes: d.Attributes})
	assert.ErrorAs(t, err, new(*wgraph.ArgumentError))
}

// Whatever the flags chose as the weight, the output gives the same without them.
func TestWrittenWeightIsReadBack(t *testing.T) {
	for _, weight := range []string{"", "none", "flow", "5"} {
		d, err := filetest.Read("from,to,weight,flow,length\na,b,2,3,4\n", &graphio.ReadOptions{Weight: weight, Attributes: graphio.AttributesKeep})
		require.NoError(t, err)
		for _, format := range []graphio.Format{graphio.CSV, graphio.TSV, graphio.GraphML} {
			text, _ := writeAttributed(t, d, format)
			assert.Equal(t, d.Graph.Edge(0), filetest.MustRead(t, text).Graph.Edge(0), text)
		}
	}
}

func TestAttributesAreTextInDOT(t *testing.T) {
	d, err := readAttributed("from,to,label,URL\na,b,\"<b>\"\"];&lt;\\N\",x\n")
	require.NoError(t, err)
	text, _ := writeAttributed(t, d, graphio.DOT)
	assert.Contains(t, text, `"a" -- "b" [label="<b>\"];&amp;lt;\\N", "URL_input"="x"];`)
}

func FuzzAttributes(f *testing.F) {
	for _, c := range attributed {
		f.Add(c.text)
	}
	f.Add("from,to,AAA\xd7,AAA,A,AA,000,00,0000\nA,0000000000000") // as written, it has the shape of a matrix
	f.Fuzz(func(t *testing.T, text string) {
		d, err := readAttributed(text)
		plain, plainErr := filetest.Read(text, &graphio.ReadOptions{MaxVertices: 1000})
		if plainErr != nil {
			require.Error(t, err)
			return
		}
		require.NoError(t, err)
		require.Equal(t, filetest.Describe(plain.Graph, plain.Names), filetest.Describe(d.Graph, d.Names))
		writeAttributed(t, d, graphio.DOT)
		for _, format := range []graphio.Format{graphio.GraphML, graphio.CSV, graphio.TSV} {
			var out strings.Builder
			if _, err := graphio.Write(t.Context(), &out, d.Graph, d.Names, &graphio.WriteOptions{Format: format, Attributes: d.Attributes}); err != nil {
				require.ErrorContains(t, err, "vertex name")
				continue
			} else if format == graphio.GraphML {
				require.NoError(t, xml.Unmarshal([]byte(out.String()), new(struct{})))
			}
			back, err := readAttributed(out.String())
			require.NoError(t, err, "%q", &out)
			_, h, names, err := graphio.Align(d, back)
			require.NoError(t, err)
			require.Equal(t, filetest.Describe(d.Graph, d.Names), filetest.Describe(h, names), "%q", &out)
		}
	})
}

func TestDeclaredUndirected(t *testing.T) {
	graphML := func(edgeDefault, own string) string {
		return `<graphml><graph edgedefault="` + edgeDefault + `"><node id="1"/><node id="2"/><edge source="1" target="2" weight="2"/><edge source="2" target="1" weight="3" ` + own + `/></graph></graphml>`
	}
	const gml = ` node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 weight 2 ] edge [ source 2 target 1 weight 3 ] ]`
	for text, want := range map[string]float64{
		graphML("undirected", ""): 5, graphML("directed", ""): 3, graphML("undirected", `directed="true"`): 3, graphML("directed", `directed="false"`): 5,
		"graph [" + gml: 5, "graph [ directed 0" + gml: 5, "graph [ directed 1" + gml: 3,
		"*Vertices 2\n*Edges\n1 2 2\n2 1 3\n": 5, "*Vertices 2\n*Arcs\n1 2 2\n2 1 3\n": 3, "*Vertices 2\n*Edges\n1 2\n2 1\n": 1,
		"% sym posweighted\n1 2 2\n2 1 3\n": 5, "% asym posweighted\n1 2 2\n2 1 3\n": 3,
	} {
		assert.Equal(t, want, filetest.MustRead(t, text).Graph.TotalWeight(), text)
	}
}

func TestKeepIDs(t *testing.T) {
	keep := graphio.ReadOptions{KeepIDs: true, MaxVertices: 5}
	filetest.CheckTables(t, []filetest.Sample{
		{Text: "4 1 2\n", Want: "0|1|2|3|4: 1-4=2", Opts: keep},
		{Text: "graph [ node [ id 2 ] node [ id 0 ] edge [ source 2 target 0 ] ]", Want: "0|1|2: 0-2=1", Opts: keep},
		{Text: "%%MatrixMarket matrix coordinate pattern symmetric\n2 2 1\n2 1\n", Want: "1|2: 1-2=1", Opts: keep},
		{Text: "5 1 2\n", Want: "!ReadOptions.MaxVertices", Opts: keep},
		{Text: "1 01 2\n", Want: "!leave out ReadOptions.KeepIDs", Opts: keep},
	})
	keep.Attributes = graphio.AttributesKeep
	d, err := filetest.Read("from,to,kind\n4,2,x\n", &keep)
	require.NoError(t, err)
	assert.Equal(t, values{"kind": "x"}, d.Attributes.Edge(2, 4))
}
