package graphio

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

// A tableCase is a text with the graph that it must give, and a part of its warnings, of which it has
// none if that is empty. A want that starts with "!" is a part of the error.
type tableCase struct {
	text, want, warning string
	opts                ReadOptions
}

func checkTables(t *testing.T, cases []tableCase) {
	t.Helper()
	for _, c := range cases {
		d, err := read(c.text, &c.opts)
		label := c.text[:min(len(c.text), 120)]
		if part, refused := strings.CutPrefix(c.want, "!"); refused {
			assert.ErrorAs(t, err, new(*ParseError), "%q", label)
			assert.ErrorContains(t, err, part, "%q", label)
		} else if assert.NoError(t, err, "%q", label) {
			assert.Equal(t, c.want, describe(d.Graph, d.Names), "%q", label)
			if c.warning == "" {
				assert.Empty(t, d.Warnings, "%q", label)
			} else {
				assert.Contains(t, strings.Join(d.Warnings, "\n"), c.warning, "%q", label)
			}
		}
	}
}

const (
	abc  = "a|b|c: a-b=1.5 b-c=2"
	abc1 = "a|b|c: a-b=1 b-c=1"
	n567 = "5|6|7: 5-6=1.5 6-7=2"
)

func TestSeparatorsAndQuotes(t *testing.T) {
	checkTables(t, []tableCase{
		{text: "a|b|1.5\nb|c|2\n", want: abc},
		{text: "a, b, 1.5\nb , c , 2\n", want: abc},
		{text: "a;b;1,5\nb;c;2\n", want: abc},
		{text: "a b 1,5\nb c 2,0\n", want: abc},
		{text: "a\tb\t1,5\nb\tc\t2,0\n", want: abc},
		{text: "a\t\tb\t1.5\nb\t\tc\t2\n", want: abc},
		{text: "a\tb 1.5\nb\tc\t2\n", want: abc},
		{text: "5\t6 1.5\n6\t7 2\n", want: n567},
		{text: "5 6\t1.5\n6 7\t2\n", want: n567},
		{text: "sep=:\na:b:1.5\nb:c:2\n", want: abc},
		{text: "a:b:1.5\nb:c:2\n", want: abc, opts: ReadOptions{Separator: ":"}},
		{text: "a:b:1.5\nb:c:2\n", want: "!--separator"},
		{text: "a,b,1.5,,\n\"\",\"\"\n,,,,\nb,c,2,,\n\x1a", want: abc},
		{text: ",a,b,1.5\n,b,c,2\n", want: abc},
		{text: "a\u00a0,b,1.5\n\ufeffb,c,2\n", want: abc},
		{text: "Room 1,Room 2\nRoom 2,Room 3\n", want: "Room 1|Room 2|Room 3: Room 1-Room 2=1 Room 2-Room 3=1"},
		{text: "sp|a|x sp|b|y 2\n", want: "sp|a|x|sp|b|y: sp|a|x-sp|b|y=2"},
		{text: "0,1 0,2 3\n", want: "0,1|0,2: 0,1-0,2=3"},
		{text: "\"a\nb\",\"c\r\n\"\"d\",2\n", want: "a\nb|c\r\n\"d: a\nb-c\r\n\"d=2"},
		{text: "from,to,weight,note\na,b,1.5,\"x\n\n# y;z\"\nb,c,2,5\" nail\n", want: abc},
		{text: "from,to,weight\n\"a\nb\",c,1\nc,d,x\n", want: "!line 4"},
		{text: "from,to\na,b\n\"c,d\ne,f\n", want: "!line 3: a quoted field"},
		{text: `"a \"x\"" b 2` + "\n", want: `a "x"|b: a "x"-b=2`},
		{text: `"a\" b 2` + "\n", want: `a\|b: a\-b=2`},
		{text: "a,b,1,\nb,c,2,x\nc,d\n", want: "!found 2 fields"},
		{text: "1,2,3\n2,3,1,5\n", want: "!found 4 fields"},
		{text: "from,to,weight\n1,2,0,5\n2,3,1,5\n", want: "!found 4 fields"},
	})
}

func TestHeadersAndTitles(t *testing.T) {
	checkTables(t, []tableCase{
		{text: "Links, 2024\nBy road\n\nFROM;To;Weight (t)\na;b;1,5\nb;c;2\n", want: abc, warning: "lines 1 to 2"},
		{text: "Links,,\nMade:,today,\nx,y,weight\na,b,1.5\nb,c,2\n", want: abc, warning: "lines 1 to 2"},
		{text: "Links\na,b,1.5\nb,c,2\n", want: abc, warning: "title"},
		{text: "Links of the year 2024\n5 6 1.5\n6 7 2\n", want: n567, warning: "title"},
		{text: "Road links\nsource target weight\na b 1.5\nb c 2\n", want: abc, warning: "title"},
		{text: "a b\nb c 2\nc d 2\n", want: "!expected 2"},
		{text: "3 2\n5 6 1\n6 7 1\n", want: "!expected 2"},
		{text: "a b\nfrom to\n", want: "a|b|from|to: a-b=1 from-to=1"},
		{text: "node1 node2\nnode3 node4\n", want: "node1|node2|node3|node4: node1-node2=1 node3-node4=1"},
		{text: "node1 node2\na b\nb c\n", want: abc1},
		{text: "from,to,weight\na,b,1.5\nfrom,to,weight\nb,c,2\n", want: abc},
		{text: "who,whom\na,b\nb,c\n", want: abc1, warning: "header", opts: ReadOptions{Header: "yes"}},
		{text: "from,to\n", want: "from|to: from-to=1", opts: ReadOptions{Header: "no"}},
		{text: "# weight src dst\n1.5 5 6\n2 6 7\n", want: n567},
		{text: "# src dst time\na b 5\nb c 6\n", want: abc1},
		{text: "# from here to\na b 1.5\nb c 2\n", want: abc},
		{text: "#,source,target,weight\n1,a,b,1.5\n2,b,c,2\n", want: abc},
		{text: "score,protein1,protein2\n1.5,a,b\n2,b,c\n", want: abc, warning: `"score"`},
		{text: "from,to,x,y\na,b,1,2\nb,c,3,4\n", want: abc1, warning: `--weight picks one of "x", "y"`},
		{text: "from,to,weight,Weight\na,b,1,2\n", want: "!two columns"},
		{text: "from,to,weight\na,b,1\nb,c,\n", want: "!line 3: the weight is missing"},
	})
}

func TestIndexColumns(t *testing.T) {
	checkTables(t, []tableCase{
		{text: ",0,1,2\n0,5,6,1.5\n1,6,7,2\n", want: n567, warning: "header"},
		{text: "0,1,2\na,b,1.5\nb,c,2\n", want: abc, warning: "header"},
		{text: "0 1 2\na b 1\n", want: "0|1|a|b: 0-1=2 a-b=1", warning: "--header yes"},
		{text: "0,a,b,1.5\n1,b,c,2\n", want: abc, warning: "row numbers"},
		{text: "0,5,6,1\n1,6,7,2\n2,5,7,2\n", want: "!--source 2 --target 3"},
		{text: ",Unnamed: 0,x,y,weight\n0,0,5,6,1.5\n1,1,6,7,2\n", want: n567, warning: `"x" and "y"`},
		{text: "id,x,y,weight\n1,5,6,1.5\n2,6,7,2\n", want: n567, warning: `"x" and "y"`},
		{text: `"","from","to","weight"` + "\n" + `"1","a","b",1.5` + "\n" + `"2","b","c",2`, want: abc},
		{text: `"from" "to" "weight"` + "\n" + `"1" 5 6 1.5` + "\n" + `"2" 6 7 2`, want: n567},
		{text: `"V1" "V2"` + "\n" + `"1" "a" "b"` + "\n" + `"2" "b" "c"`, want: abc1},
		{text: "from\tto\tweight\n1\t5\t6\t1.5\n2\t6\t7\t2\n", want: n567},
	})
}

func TestChosenColumns(t *testing.T) {
	checkTables(t, []tableCase{
		{text: "n,P,Q,km,kg\n9,a,b,7,1.5\n8,b,c,7,2\n", want: abc, opts: ReadOptions{Source: "p", Target: "Q", Weight: "kg"}},
		{text: "1.5 x a b\n2 y b c z\n", want: abc, opts: ReadOptions{Source: "3", Target: "4", Weight: "1"}},
		{text: "from,to,2023,2024\na,b,7,1.5\nb,c,7,2\n", want: abc, opts: ReadOptions{Weight: "2024"}},
		{text: "a b x\nb c y\n", want: abc1, opts: ReadOptions{Weight: "none"}},
		{text: "a b x\nb c y\n", want: "!--weight none"},
		{text: "0 5 0\n5 0 2\n0 2 0\n", want: "1|2|3: 1-2=1 2-3=1", opts: ReadOptions{Weight: "none"}},
		{text: "a b 1\n", want: "!no column", opts: ReadOptions{Source: "x"}},
		{text: "from,to,kg\na,b,1\n", want: `!one of "from", "to", "kg"`, opts: ReadOptions{Weight: "km"}},
		{text: "a b 1\n", want: "!from 1 to 3", opts: ReadOptions{Weight: "4"}},
		{text: "a b 1\n", want: "!twice", opts: ReadOptions{Source: "1", Target: "1"}},
	})
}

func TestOtherPrograms(t *testing.T) {
	checkTables(t, []tableCase{
		{text: "a b {'weight': 1.5, 'c': 'x, y'}\nb c {'d': {'weight': 9}, 'weight': np.float64(2.0)}\n", want: abc},
		{text: "a,b,{\"km\": 1.5}\nb,c,{\"km\": 2}\n", want: abc, opts: ReadOptions{Weight: "km"}},
		{text: "a b {'km': 1.5}\nb c {}\n", want: abc1, warning: "--weight"},
		{text: "a b {'km': 1.5}\n", want: "!no edge has", opts: ReadOptions{Weight: "kg"}},
		{text: "a b {}\na b {}\nb c {}\n", want: abc1},
		{text: "a b {}\nb c {'weight': 2}\n", want: "a|b|c: a-b=1 b-c=2", warning: "1 edge without"},
		{text: "% sym posweighted\n5 6 1.5 1200000000\n6 7 2\n", want: n567},
		{text: "% bip unweighted\n1 1\n2 1\n", want: "1|b1|2: 1-b1=1 b1-2=1", warning: "bipartite"},
		{text: "5 6 1200000000\n", want: "5|6: 5-6=1.2e+09", warning: "--weight none"},
		{text: "5.000000000000000000e+00 6.000000000000000000e+00 1.500000000000000000e+00\n", want: "5|6: 5-6=1.5"},
	})
}

func TestNumberSpellings(t *testing.T) {
	for want, spellings := range map[float64][]string{
		1234.5: {"+1234.5", "1,234.5", "1.234,5", "1 234,5", "1\u202f234,50", "1'234.5", "1.2345E+03", "1,2345e3", "1.2345D3", "$1,234.50", "1.234,50 €", `="1234.5"`, "１２３４.５"},
		0.125:  {".125", "0,125", "12.5%", "12,5 %"},
		-2.5:   {"−2.5", "(2.5)", "-$2.50"},
		1e6:    {"1,000,000", "1.000.000", "10,00,000", "1_000_000"},
		1:      {"TRUE", "1."},
	} {
		for _, s := range spellings {
			got, err := eitherMark.parse([]byte(s))
			assert.Nil(t, err, s)
			assert.Equal(t, want, got, s)
		}
	}
	for _, s := range []string{"1,2,3", "1.2.2024", "12 34", "1-2", "5 kg", "1e", "$", "1,234", "1.234", "--1"} {
		_, err := eitherMark.parse([]byte(s))
		assert.NotNil(t, err, s)
	}
	checkTables(t, []tableCase{
		{text: "a;b;1,234\n", want: "!--decimal"},
		{text: "a;b;1.234\n", want: "!--decimal"},
		{text: "a,b,\"1,234\"\n", want: "!--decimal"},
		{text: "a,b,1.234\n", want: "a|b: a-b=1.234"},
		{text: "a;b;1,234\n", want: "a|b: a-b=1234", opts: ReadOptions{Decimal: "."}},
		{text: "1 2 1.234\n", want: "1|2: 1-2=1234", opts: ReadOptions{Decimal: ","}},
		{text: "1 2 1.5\n", want: "!decimal mark", opts: ReadOptions{Decimal: ","}},
		{text: "1;2;1.234\n2;3;0,5\n", want: "1|2|3: 1-2=1234 2-3=0.5"},
		{text: "1\t2\t1,234\n2\t3\t0.5\n", want: "1|2|3: 1-2=1234 2-3=0.5"},
		{text: "a;b;1,5\nb;c;2.0\n", want: abc},
		{text: strings.Repeat("1\t2\t1.000\n", 150_000) + "2\t3\t0,5\n", want: "!line 150001"},
	})
}

func TestLaplacianTriplets(t *testing.T) {
	laplacian := ReadOptions{Laplacian: true}
	checkTables(t, []tableCase{
		{text: "5 5 1.5\n5 6 -1.5\n6 7 -2\n", want: n567, opts: laplacian},
		{text: strings.Repeat("5 5 1\n", 50_000) + "5 6 -1.5\n6 7 -2\n", want: n567, opts: laplacian},
		{text: "5 6 1.5\n6 7 2\n", want: n567, opts: laplacian},
		{text: "a b\nb c\n", want: abc1, opts: laplacian},
		{text: "5 6 -1\n6 7 2\n", want: "!is positive", opts: laplacian},
		{text: general + "2 2 1\n2 1 3\n", want: "!is positive", opts: laplacian},
		{text: "0 1 1\n1 0 1\n1 1 0\n", want: "!is positive", opts: laplacian},
	})
}

func TestRecordsAcrossChunks(t *testing.T) {
	name := strings.Repeat("x\n", 2*chunkSize)
	rows := strings.Repeat("\"a\nb\",c\n", chunkSize/3)
	d := mustRead(t, "from,to\n"+rows+`c,"`+name+"\"\n"+rows)
	assert.True(t, d.Names.Name(2) == name)
	assert.Equal(t, 2, d.Graph.NumEdges())
	_, err := read("from,to\n"+rows+"x\n", nil)
	assert.ErrorContains(t, err, "line 87382:")
}
