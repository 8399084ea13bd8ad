package table_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/graphio/internal/filetest"
)

func TestReadAs(t *testing.T) {
	for text, want := range map[string]graphio.ReadAs{
		"5 6\n":                  {Format: graphio.EdgeList, Source: "1", Target: "2"},
		"Count,To,From\n2,a,b\n": {Format: graphio.CSV, Source: "From", Target: "To", Weight: "Count", Weighted: true},
		"a b {}\n":               {Format: graphio.EdgeList, Source: "1", Target: "2"},
		"1 .5\n.5 1\n":           {Format: graphio.Dense, Weighted: true},
		"graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 cost 3 ] ]": {Format: graphio.GML, Weight: "cost", Weighted: true},
	} {
		assert.Equal(t, want, filetest.MustRead(t, text).ReadAs, text)
	}
}

func TestRivalColumns(t *testing.T) {
	filetest.CheckTables(t, []filetest.Sample{
		{Text: "from,to,TravelTime\na,b,1.5\nb,c,2\n", Want: filetest.ABC, Warning: "as a strength"},
		{Text: "from,to,cost\na,b,1.5\nb,c,2\n", Want: filetest.ABC, Opts: graphio.ReadOptions{Lengths: true}},
		{Text: "from,to,seats,value\na,b,7,1.5\nb,c,8,2\n", Want: filetest.ABC, Warning: `such as "seats"`},
		{Text: "from,to,weight,p\na,b,1.5,.1\nb,c,2,.2\n", Want: filetest.ABC},
		{Text: "graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 value 3 seats 4 ] ]", Want: "1|2: 1-2=3", Warning: `such as "seats"`},
		{Text: "from,to,Time\na,b,5\nb,c,6\n", Want: abc1, Warning: `"Time"`},
		{Text: "from,to,mutual\na,b,0\nb,c,1\n", Want: abc1, Warning: "yes or no"},
		{Text: "p,q,score1,score2\na,b,3,4\nb,c,5,6\n", Want: abc1, Warning: `"p" and "q"`},
		{Text: "home,work,age1,age2\na,b,3,4\nb,c,5,6\n", Want: abc1, Warning: `"age1" and "age2" could also`},
		{Text: "start_time,start_stop,end_time,end_stop,weight\n1,a,2,b,1.5\n3,b,4,c,2\n", Want: filetest.ABC},
		{Text: "#protA\tprotB\tp\tweight\na\tb\t.1\t1.5\nb\tc\t.2\t2\n", Want: filetest.ABC},
		{Text: "x,a,7,b,8,y\nx,b,8,c,9,y\n", Want: abc1, Warning: "ReadOptions.Weight", Opts: graphio.ReadOptions{Source: "2", Target: "4"}},
	})
}

func TestNothingSkippedInSilence(t *testing.T) {
	const tags = "from,to,weight\n#go,b,1.5\nb,c,2\n"
	filetest.CheckTables(t, []filetest.Sample{
		{Text: tags, Want: "b|c: b-c=2", Warning: "1 comment that would also do as a row"},
		{Text: tags, Want: "#go|b|c: #go-b=1.5 b-c=2", Opts: graphio.ReadOptions{Comments: "none"}},
		{Text: "#go b 1.5\nb c 2\n% fat c 3\n%d c 3\n", Want: "b|c: b-c=2", Warning: "2 comments that would also do as rows"},
		{Text: "# made by hand\na b 1.5\nb c 2\n", Want: filetest.ABC},
		{Text: "from,to,capacity\na,b,high\nb,c,2\n", Want: abc1, Warning: `"capacity" holds text`},
		{Text: "from,to,length\na,b,1.5\nb,c,2\nc,a,∞\n", Want: filetest.ABC, Warning: "infinite length", Opts: graphio.ReadOptions{Lengths: true}},
		{Text: "a b {'capacity': 1.5}\nb c {'capacity': 2}\n", Want: filetest.ABC, Warning: `"capacity"`},
		{Text: "a b 1700000000123\n", Want: "a|b: a-b=1.700000000123e+12", Warning: "looks like times"},
		{Text: "from,to,at\na,b,1700000000123456\n", Want: "a|b: a-b=1.700000000123456e+15", Warning: "looks like times"},
		{Text: "Trips in May\n,a,b,c\na,0,1.5,0\nb,1.5,0,2\nc,0,2,0\n", Want: filetest.ABC, Warning: "as a title"},
	})
}

func TestNotQuiteEdgeLists(t *testing.T) {
	adjacency := graphio.ReadOptions{Format: graphio.AdjacencyList}
	filetest.CheckTables(t, []filetest.Sample{
		{Text: "a b {}\nb El Paso {}\n", Want: "!delimiter"},
		{Text: "(1, 'x') (2, 'y') 3\n", Want: "(1, 'x')|(2, 'y'): (1, 'x')-(2, 'y')=3"},
		{Text: "(1, 2)\n(2, 3)\n", Want: "!brackets"},
		{Text: "1: 2 3\n2: 1 3\n", Want: "!colon"},
		{Text: "7 2\n5 6 1.5\n6 7 2\n", Want: n567, Warning: "first line"},
		{Text: "7\n2\n5 6 1.5\n6 7 2\n", Want: n567, Warning: "first line"},
		{Text: "3 2\n0 1\n1 2\n", Want: "0|1|2|3: 0-1=1 1-2=1 2-3=1", Warning: `ReadOptions{Header: "yes"}`},
		{Text: "3 2\n0 1\n3 2\n", Want: "0|1|2|3: 0-1=1 2-3=1", Warning: "skipped", Opts: graphio.ReadOptions{Header: "yes"}},
		{Text: "6.0 5 1.5\n7e+00 6.00 2\n", Want: n567, Warning: "whole numbers"},
		{Text: "1.0 1.1\n", Want: "1.0|1.1: 1.0-1.1=1", Warning: "vertex name"},
		{Text: "a b 1.5\nb c 2\nd\n", Want: "a|b|c|d: a-b=1.5 b-c=2", Warning: "one name"},
		{Text: "a b\nb c\nc,d\n", Want: "!found 1 field"},
		{Text: "a pp b c\nd\n", Want: "a|b|c|d: a-b=1 a-c=1", Warning: "SIF"},
		{Text: "a,binds,b\nb,blocks,c\n", Want: abc1, Warning: "SIF"},
		{Text: "1 2 3 4\n2 3\n4\n", Want: `!ReadOptions{Format: "adjlist"}`},
		{Text: "b;a;c\nd\n", Want: "b|a|c|d: b-a=1 b-c=1", Opts: adjacency},
		{Text: "a b 0.5\n", Want: "!has weights", Opts: adjacency},
		{Text: "# x\ny\nz\n# y\nz\n", Want: "!LGL"},
		{Text: "# x\ny 2\nz 3\n# w\nz 1\n", Want: "!LGL"},
		{Text: "# 0\n2 0.5\n# 1\n2 1.5\n", Want: "!LGL"},
		{Text: "# one\na b\n# two\nb c\n", Want: abc1},
		{Text: "#x.py\n# GMT\n# \na 1\nb {'weight': 2}\nb 0\n", Want: "!has weights"},
		{Text: "#x.py\n# GMT\n# \na 1\nb {}\nb 0\n", Want: "!has weights"},
		{Text: "  (0, 1)\t2.0\n  (1, 0)\t2.0\n", Want: "!printout"},
		{Text: "1 1 2 3 4\n2 3 3 4 5\n", Want: "!transpose"},
		{Text: "src,1,2,3\ndst,2,3,4\n", Want: "!transpose"},
		{Text: "a binds b\nb blocks c\n", Want: `!ReadOptions{Format: "sif"}`},
		{Text: "Not Found", Want: "!error message"},
		{Text: "<!DOCTYPE html>\n<p>Sign in\n", Want: "!HTML"},
		{Text: "version https://git-lfs.example/spec/v1\nsize 5\n", Want: "!LFS"},
		{Text: "*Vertices 3\n1 a\n2 b\n3 c\n*Edges\na \"b\" 1.5\n2 c 2\n", Want: filetest.ABC},
		{Text: "*Vertices 3\n1 a\n2 b\n3 c\n*Edgeslist\n2 -1 3\n", Want: abc1},
		{Text: "copied\np edge 2 1\ne 1 2\n", Want: "1|2: 1-2=1"},
		{Text: "%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2 2.5d-1\n", Want: "1|2: 1-2=0.25"},
		{Text: "%%MatrixMarket matrix coordinate pattern general\n2 2 1\n1 2 7\n", Want: "1|2: 1-2=1", Warning: "pattern"},
	})
}

func TestBordersAndTriangles(t *testing.T) {
	const ids = "50|70|90: 50-70=1.5 70-90=2"
	filetest.CheckTables(t, []filetest.Sample{
		{Text: "0,50,70,90\n50,0,1.5,0\n70,1.5,0,2\n90,0,2,0\n", Want: ids, Warning: `ReadOptions{Header: "no"}`},
		{Text: "50,70,90\n0,1.5,0\n1.5,0,2\n0,2,0\n", Want: ids},
		{Text: "50,0,1.5,0\n70,1.5,0,2\n90,0,2,0\n", Want: ids},
		{Text: "0 1 2 3\n1 0 0 4\n2 0 0 0\n3 4 0 0\n", Want: "1|2|3|4: 1-2=1 1-3=2 1-4=3 2-4=4"},
		{Text: ",a,b,c\na,nan,nan,nan\nb,1.5,nan,nan\nc,0,2,nan\n", Warning: "self-loops", Want: filetest.ABC},
		{Text: ",a,b,c\na,0,1.5,inf\nb,1.5,0,2\nc,inf,2,0\n", Want: filetest.ABC, Opts: graphio.ReadOptions{Lengths: true}},
		{Text: "a b inf\n", Want: "!Lengths: true"},
		{Text: "a b inf\n", Want: "a|b:", Warning: "no edge", Opts: graphio.ReadOptions{Lengths: true}},
		{Text: " 3\na\nb 1.5\nc 0 2\n", Want: filetest.ABC, Warning: "as a strength"},
	})
	var text strings.Builder
	for i := range 150 {
		text.WriteString(strings.Repeat("2 ", i) + "0\n")
	}
	d, err := filetest.Read(text.String(), nil)
	require.NoError(t, err)
	assert.Equal(t, 150.0*149, d.Graph.TotalWeight())
}

func TestBipartite(t *testing.T) {
	const rectangle = "1|2|b1|b2|b3: 1-b1=1.5 2-b3=2"
	flag := graphio.ReadOptions{Bipartite: true}
	filetest.CheckTables(t, []filetest.Sample{
		{Text: ",x,y,z\na,1,0,3\nb,0,2,0\n", Want: "!ReadOptions{Bipartite: true}"},
		{Text: ",x,y,z\na,1,0,3\nb,0,2,0\n", Want: "a|b|x|y|z: a-x=1 a-z=3 b-y=2", Opts: flag},
		{Text: ",a,b\na,1,0\nb,0,2\n", Want: "a|b|ba|bb: a-ba=1 b-bb=2", Warning: `"b"`, Opts: flag},
		{Text: ",day1,day2\na,3,4\nb,1,0\nc,2,2\n", Want: "!ReadOptions{Bipartite: true}"},
		{Text: ",0,1,2\n0,1,0,0\n1,0,3,0\n", Want: "0|1|b0|b1|b2: 0-b0=1 1-b1=3", Warning: `"b"`, Opts: flag},
		{Text: ",user,film,stars\n0,7,7,5\n1,8,7,4\n", Want: "7|b7|8: 7-b7=5 b7-8=4", Warning: `ReadOptions{Format: "dense"}`, Opts: flag},
		{Text: "1.5 0 0\n0 0 2\n", Want: rectangle, Opts: flag},
		{Text: "%%MatrixMarket matrix coordinate real general\n2 3 2\n1 1 1.5\n2 3 2\n", Want: rectangle, Opts: flag},
		{Text: "%%MatrixMarket matrix array real general\n2 3\n1.5\n0\n0\n0\n0\n2\n", Want: rectangle, Opts: flag},
		{Text: "user,film,weight\nann,up,2\n", Want: "ann|up: ann-up=2", Warning: "header", Opts: flag},
		{Text: "ob ob\nbob ob\n", Want: "ob|bbob|bob: ob-bbob=1 bbob-bob=1", Warning: `"bb"`, Opts: flag},
		{Text: "p edge 2 1\ne 1 2\n", Want: "!leave out ReadOptions.Bipartite", Opts: flag},
	})
}
