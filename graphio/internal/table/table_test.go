package table_test

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/graphio/internal/filetest"
	"github.com/specsparse/specsparse/graphio/internal/lex"
	"github.com/specsparse/specsparse/graphio/internal/textio"
	"github.com/specsparse/specsparse/wgraph"
)

const (
	abc1 = "a|b|c: a-b=1 b-c=1"
	n567 = "5|6|7: 5-6=1.5 6-7=2"
)

func TestSeparatorsAndQuotes(t *testing.T) {
	filetest.CheckTables(t, []filetest.Sample{
		{Text: "a|b|1.5\nb|c|2\n", Want: filetest.ABC},
		{Text: "a, b, 1.5\nb , c , 2\n", Want: filetest.ABC},
		{Text: "a;b;1,5\nb;c;2\n", Want: filetest.ABC},
		{Text: "a b 1,5\nb c 2,0\n", Want: filetest.ABC},
		{Text: "a\tb\t1,5\nb\tc\t2,0\n", Want: filetest.ABC},
		{Text: "a\t\tb\t1.5\nb\t\tc\t2\n", Want: filetest.ABC},
		{Text: "a\tb 1.5\nb\tc\t2\n", Want: filetest.ABC},
		{Text: "5\t6 1.5\n6\t7 2\n", Want: n567},
		{Text: "5 6\t1.5\n6 7\t2\n", Want: n567},
		{Text: "sep=:\na:b:1.5\nb:c:2\n", Want: filetest.ABC},
		{Text: "a:b:1.5\nb:c:2\n", Want: filetest.ABC, Opts: graphio.ReadOptions{Separator: ":"}},
		{Text: "a:b:1.5\nb:c:2\n", Want: "!ReadOptions.Separator"},
		{Text: "a,b,1.5,,\n\"\",\"\"\n,,,,\nb,c,2,,\n\x1a", Want: filetest.ABC},
		{Text: ",a,b,1.5\n,b,c,2\n", Want: filetest.ABC},
		{Text: "a\u00a0,b,1.5\n\ufeffb,c,2\n", Want: filetest.ABC},
		{Text: "Room 1,Room 2\nRoom 2,Room 3\n", Want: "Room 1|Room 2|Room 3: Room 1-Room 2=1 Room 2-Room 3=1"},
		{Text: "sp|a|x sp|b|y 2\n", Want: "sp|a|x|sp|b|y: sp|a|x-sp|b|y=2"},
		{Text: "0,1 0,2 3\n", Want: "0,1|0,2: 0,1-0,2=3"},
		{Text: "\"a\nb\",\"c\r\n\"\"d\",2\n", Want: "a\nb|c\r\n\"d: a\nb-c\r\n\"d=2"},
		{Text: "from,to,weight,note\na,b,1.5,\"x\n\n# y;z\"\nb,c,2,5\" nail\n", Want: filetest.ABC},
		{Text: "from,to,weight\n\"a\nb\",c,1\nc,d,x\n", Want: "!line 4"},
		{Text: "from,to\na,b\n\"c,d\ne,f\n", Want: "!line 3: a quoted field"},
		{Text: `"a \"x\"" b 2` + "\n", Want: `a "x"|b: a "x"-b=2`},
		{Text: `"a\" b 2` + "\n", Want: `a\|b: a\-b=2`},
		{Text: "a,b,1,\nb,c,2,x\nc,d\n", Want: "!found 2 fields"},
		{Text: "1,2,3\n2,3,1,5\n", Want: "!found 4 fields"},
		{Text: "from,to,weight\n1,2,0,5\n2,3,1,5\n", Want: "!found 4 fields"},
	})
}

func TestHeadersAndTitles(t *testing.T) {
	filetest.CheckTables(t, []filetest.Sample{
		{Text: "Links, 2024\nBy road\n\nFROM;To;Weight (t)\na;b;1,5\nb;c;2\n", Want: filetest.ABC, Warning: "lines 1 to 2"},
		{Text: "Links,,\nMade:,today,\nx,y,weight\na,b,1.5\nb,c,2\n", Want: filetest.ABC, Warning: "lines 1 to 2"},
		{Text: "Links\na,b,1.5\nb,c,2\n", Want: filetest.ABC, Warning: "title"},
		{Text: "Links of the year 2024\n5 6 1.5\n6 7 2\n", Want: n567, Warning: "title"},
		{Text: "Road links\nsource target weight\na b 1.5\nb c 2\n", Want: filetest.ABC, Warning: "title"},
		{Text: "a b\nb c 2\nc d 2\n", Want: "!expected 2"},
		{Text: "3 2\n5 6 1\n6 7 1\n", Want: "!expected 2"},
		{Text: "a b\nfrom to\n", Want: "a|b|from|to: a-b=1 from-to=1"},
		{Text: "node1 node2\nnode3 node4\n", Want: "node1|node2|node3|node4: node1-node2=1 node3-node4=1"},
		{Text: "node1 node2\na b\nb c\n", Want: abc1},
		{Text: "from,to,weight\na,b,1.5\nfrom,to,weight\nb,c,2\n", Want: filetest.ABC},
		{Text: "who,whom\na,b\nb,c\n", Want: abc1, Warning: "header", Opts: graphio.ReadOptions{Header: "yes"}},
		{Text: "from,to\n", Want: "from|to: from-to=1", Opts: graphio.ReadOptions{Header: "no"}},
		{Text: "# weight src dst\n1.5 5 6\n2 6 7\n", Want: n567},
		{Text: "# src dst time\na b 5\nb c 6\n", Want: abc1, Warning: `"time"`},
		{Text: "# from here to\na b 1.5\nb c 2\n", Want: filetest.ABC},
		{Text: "#,source,target,weight\n1,a,b,1.5\n2,b,c,2\n", Want: filetest.ABC},
		{Text: "score,protein1,protein2\n1.5,a,b\n2,b,c\n", Want: filetest.ABC, Warning: `"score"`},
		{Text: "from,to,x,y\na,b,1,2\nb,c,3,4\n", Want: abc1, Warning: `ReadOptions.Weight picks one of "x", "y"`},
		{Text: "from,to,weight,Weight\na,b,1,2\n", Want: "!two columns"},
		{Text: "from,to,weight\na,b,1\nb,c,\n", Want: "!line 3: the weight is missing"},
	})
}

func TestIndexColumns(t *testing.T) {
	filetest.CheckTables(t, []filetest.Sample{
		{Text: ",0,1,2\n0,5,6,1.5\n1,6,7,2\n", Want: n567, Warning: "header"},
		{Text: "0,1,2\na,b,1.5\nb,c,2\n", Want: filetest.ABC, Warning: "header"},
		{Text: "0 1 2\na b 1\n", Want: "0|1|a|b: 0-1=2 a-b=1", Warning: `ReadOptions{Header: "yes"}`},
		{Text: "0,a,b,1.5\n1,b,c,2\n", Want: filetest.ABC, Warning: "row numbers"},
		{Text: "0,5,6,1\n1,6,7,2\n2,5,7,2\n", Want: `!ReadOptions{Source: "2", Target: "3"}`},
		{Text: ",Unnamed: 0,x,y,weight\n0,0,5,6,1.5\n1,1,6,7,2\n", Want: n567, Warning: `"x" and "y"`},
		{Text: "id,x,y,weight\n1,5,6,1.5\n2,6,7,2\n", Want: n567, Warning: `"x" and "y"`},
		{Text: `"","from","to","weight"` + "\n" + `"1","a","b",1.5` + "\n" + `"2","b","c",2`, Want: filetest.ABC},
		{Text: `"from" "to" "weight"` + "\n" + `"1" 5 6 1.5` + "\n" + `"2" 6 7 2`, Want: n567},
		{Text: `"V1" "V2"` + "\n" + `"1" "a" "b"` + "\n" + `"2" "b" "c"`, Want: abc1},
		{Text: "from\tto\tweight\n1\t5\t6\t1.5\n2\t6\t7\t2\n", Want: n567},
	})
}

func TestChosenColumns(t *testing.T) {
	filetest.CheckTables(t, []filetest.Sample{
		{Text: "n,P,Q,km,kg\n9,a,b,7,1.5\n8,b,c,7,2\n", Want: filetest.ABC, Opts: graphio.ReadOptions{Source: "p", Target: "Q", Weight: "kg"}},
		{Text: "1.5 x a b\n2 y b c z\n", Want: filetest.ABC, Opts: graphio.ReadOptions{Source: "3", Target: "4", Weight: "1"}},
		{Text: "from,to,2023,2024\na,b,7,1.5\nb,c,7,2\n", Want: filetest.ABC, Opts: graphio.ReadOptions{Weight: "2024"}},
		{Text: "a b x\nb c y\n", Want: abc1, Opts: graphio.ReadOptions{Weight: "none"}},
		{Text: "a b x\nb c y\n", Want: `!ReadOptions{Weight: "none"}`},
		{Text: "0 5 0\n5 0 2\n0 2 0\n", Want: "1|2|3: 1-2=1 2-3=1", Opts: graphio.ReadOptions{Weight: "none"}},
		{Text: "a b 1\n", Want: "!no column", Opts: graphio.ReadOptions{Source: "x"}},
		{Text: "from,to,kg\na,b,1\n", Want: `!one of "from", "to", "kg"`, Opts: graphio.ReadOptions{Weight: "km"}},
		{Text: "a b 1\n", Want: "!from 1 to 3", Opts: graphio.ReadOptions{Weight: "4"}},
		{Text: "a b 1\n", Want: "!twice", Opts: graphio.ReadOptions{Source: "1", Target: "1"}},
	})
}

func TestOtherPrograms(t *testing.T) {
	filetest.CheckTables(t, []filetest.Sample{
		{Text: "a b {'weight': 1.5, 'c': 'x, y'}\nb c {'d': {'weight': 9}, 'weight': np.float64(2.0)}\n", Want: filetest.ABC},
		{Text: "a,b,{\"km\": 1.5}\nb,c,{\"km\": 2}\n", Want: filetest.ABC, Warning: "as a strength", Opts: graphio.ReadOptions{Weight: "km"}},
		{Text: "a b {'km': 1.5}\nb c {}\n", Want: abc1, Warning: "ReadOptions.Weight"},
		{Text: "a b {'km': 1.5}\n", Want: "!no edge has", Opts: graphio.ReadOptions{Weight: "kg"}},
		{Text: "a b {}\na b {}\nb c {}\n", Want: abc1},
		{Text: "a b {}\nb c {'weight': 2}\n", Want: "a|b|c: a-b=1 b-c=2", Warning: "1 edge without"},
		{Text: "% sym posweighted\n5 6 1.5 1200000000\n6 7 2\n", Want: n567},
		{Text: "% bip unweighted\n1 1\n2 1\n", Want: "1|b1|2: 1-b1=1 b1-2=1", Warning: "bipartite"},
		{Text: "5 6 1200000000\n", Want: "5|6: 5-6=1.2e+09", Warning: `ReadOptions{Weight: "none"}`},
		{Text: "5.000000000000000000e+00 6.000000000000000000e+00 1.500000000000000000e+00\n", Want: "5|6: 5-6=1.5"},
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
			got, err := lex.EitherMark.Parse([]byte(s))
			assert.Nil(t, err, s)
			assert.Equal(t, want, got, s)
		}
	}
	for _, s := range []string{"1,2,3", "1.2.2024", "12 34", "1-2", "5 kg", "1e", "$", "1,234", "1.234", "--1"} {
		_, err := lex.EitherMark.Parse([]byte(s))
		assert.NotNil(t, err, s)
	}
	filetest.CheckTables(t, []filetest.Sample{
		{Text: "a;b;1,234\n", Want: `!ReadOptions{Decimal: ","}`},
		{Text: "a;b;1.234\n", Want: `!ReadOptions{Decimal: ","}`},
		{Text: "a,b,\"1,234\"\n", Want: `!ReadOptions{Decimal: ","}`},
		{Text: "a,b,1.234\n", Want: "a|b: a-b=1.234"},
		{Text: "a;b;1,234\n", Want: "a|b: a-b=1234", Opts: graphio.ReadOptions{Decimal: "."}},
		{Text: "1 2 1.234\n", Want: "1|2: 1-2=1234", Opts: graphio.ReadOptions{Decimal: ","}},
		{Text: "1 2 1.5\n", Want: "!decimal mark", Opts: graphio.ReadOptions{Decimal: ","}},
		{Text: "1;2;1.234\n2;3;0,5\n", Want: "1|2|3: 1-2=1234 2-3=0.5"},
		{Text: "1\t2\t1,234\n2\t3\t0.5\n", Want: "1|2|3: 1-2=1234 2-3=0.5"},
		{Text: "a;b;1,5\nb;c;2.0\n", Want: filetest.ABC},
		{Text: strings.Repeat("1\t2\t1.000\n", 150_000) + "2\t3\t0,5\n", Want: "!line 150001"},
	})
}

func TestLaplacianTriplets(t *testing.T) {
	laplacian := graphio.ReadOptions{Laplacian: true}
	filetest.CheckTables(t, []filetest.Sample{
		{Text: "5 5 1.5\n5 6 -1.5\n6 7 -2\n6 6 3.5\n7 7 2\n", Want: n567, Opts: laplacian},
		{Text: strings.Repeat("5 5 3e-5\n", 50_000) + "5 6 -1.5\n6 7 -2\n6 6 3.5\n7 7 2\n", Want: n567, Opts: laplacian},
		{Text: "5 6 1.5\n6 7 2\n", Want: n567, Opts: laplacian},
		{Text: "a b\nb c\n", Want: abc1, Opts: laplacian},
		{Text: "5 6 -1\n6 7 2\n", Want: "!is positive", Opts: laplacian},
		{Text: "%%MatrixMarket matrix coordinate real general\n2 2 1\n2 1 3\n", Want: "!is positive", Opts: laplacian},
		{Text: "0 1 1\n1 0 1\n1 1 0\n", Want: "!is positive", Opts: laplacian},
	})
}

func TestRecordsAcrossChunks(t *testing.T) {
	name := strings.Repeat("x\n", 2*textio.ChunkSize)
	rows := strings.Repeat("\"a\nb\",c\n", textio.ChunkSize/3)
	d := filetest.MustRead(t, "from,to\n"+rows+`c,"`+name+"\"\n"+rows)
	assert.True(t, d.Names.Name(2) == name)
	assert.Equal(t, 2, d.Graph.NumEdges())
	_, err := filetest.Read("from,to\n"+rows+"x\n", nil)
	assert.ErrorContains(t, err, "line 87382:")
}

// checkAnyTable reads any bytes under a mix of options. What it accepts must read back once written.
func checkAnyTable(t *testing.T, text string, choice uint16) {
	pick := func(list ...string) string {
		defer func() { choice /= uint16(len(list)) }()
		return list[int(choice)%len(list)]
	}
	opts := &graphio.ReadOptions{MaxVertices: 1000, Format: graphio.Format(pick("", "dense", "csv", "edgelist", "sif", "adjlist")), Header: pick("", "yes", "no"),
		Source: pick("", "2", "a"), Target: pick("", "1"), Weight: pick("", "none", "3", "weight"), Decimal: pick("", ","),
		Separator: pick("", ";", "tab"), Laplacian: pick("", "y") != "", Bipartite: pick("", "y") != ""}
	if _, err := graphio.ReadPairs(t.Context(), strings.NewReader(text), "in", nil); err != nil {
		require.ErrorAs(t, err, new(*graphio.ParseError))
	}
	d, err := filetest.Read(text, opts)
	if err != nil {
		require.ErrorAs(t, err, new(*graphio.ParseError))
	} else if slices.Contains([]graphio.Format{graphio.EdgeList, graphio.TSV, graphio.CSV, graphio.Dense, graphio.SIF, graphio.AdjacencyList}, d.Format) {
		filetest.CheckRoundTrip(t, d.Graph, d.Names, filetest.Tables...)
	}
}

// TestRandomTables reaches the layouts that changes to single bytes seldom do.
func TestRandomTables(t *testing.T) {
	cells := []string{"0", "1", "2", "", "3", "a", "b", "1.5", "1,5", "-", "NA", "from", "to", "weight", "id", `"a"`, `"1"`, "\"x\ny\"", `"`, "#", "{}", "V1", "a b", "-1", "pp", "(0, 1)", "2.0", "Inf", "101"}
	r := rand.New(rand.NewPCG(13, 14))
	for range 1000 {
		var text strings.Builder
		sep, width, variety := string(",; \t"[r.IntN(4)]), 1+r.IntN(5), 2+r.IntN(len(cells)-1)
		for i := range 1 + r.IntN(6) {
			row := make([]string, width+r.IntN(8)/7-r.IntN(8)/7)
			for c := range row {
				if row[c] = cells[r.IntN(variety)]; i == 0 && r.IntN(2) == 0 {
					row[c] = cells[r.IntN(len(cells))]
				}
			}
			text.WriteString(strings.Join(row, sep) + "\n")
		}
		checkAnyTable(t, text.String(), uint16(r.IntN(2)*r.IntN(1<<16)))
	}
}

func FuzzTable(f *testing.F) {
	for i, seed := range []string{"Links\nfrom;to;weight\n\"a\nb\";\xe9;1.234,5\n", ",a,b,c\na,0,1,2\nb,1,0,3\nc,2,3,0\n", "0 1 2\n1 0 3\n2 3 0\n",
		"a b {'weight': 2}\n", "sep=|\r\n0|a|b|5%\r\n", "\"u\" \"v\"\n\"1\" 2 3\n", "% bip x\n1 1 1 1\n", "# src dst\n1\t2\n",
		"a pp b c\nd\n", "(0, 1) (1, 1) {}\n", "3 4\n0 1\n1 2\n2 0\n1 0\n", "3\nA\nB 1\nC 2 3\n", "0,71,72,73\n71,0,1,2\n72,NA,0,3\n73,NA,NA,0\n", ",x,y,z\na,1,0,1\nx,0,1,2\n", "1\x00 \x002\x00", filetest.Gzipped("1 2\n")} {
		f.Add(seed, uint16(0))
		f.Add(seed, uint16(i*997))
	}
	f.Fuzz(checkAnyTable)
}

func TestDense(t *testing.T) {
	const numbered = "1|2|3: 1-2=1.5 2-3=2"
	filetest.CheckTables(t, []filetest.Sample{
		{Text: "0 1.5 0\n1.5 0 2\n0 2 0\n", Want: numbered},
		{Text: "0;1,5;0\n1,5;0;2\n0;2;0\n", Want: numbered},
		{Text: "0,1.5,0\n0,0,2\n0,0,0\n", Want: numbered},
		{Text: "0 1 0\n1 0 1\n0 1 0\n", Want: "1|2|3: 1-2=1 2-3=1"},
		{Text: "1 .5\n.5 1\n", Want: "1|2: 1-2=0.5", Warning: "self-loops"},
		{Text: "1.5 -1.5 0\n-1.5 3.5 -2\n0 -2 2\n", Want: numbered, Opts: graphio.ReadOptions{Laplacian: true}},
		{Text: "1.5 -1.5 0\n-1.5 3.5 -2\n0 -2 2\n", Want: "!ReadOptions{Laplacian: true}"},
		{Text: "0 1.5 0\n1.5 0 2\n0 2 0\n", Want: numbered, Opts: graphio.ReadOptions{Lengths: true}},
		{Text: ",a,b,c\na,0,1.5,0\nb,1.5,0,2\nc,0,2,0\n", Want: filetest.ABC},
		{Text: "Flows\ncity,a,b,c\nc,0,2,0\na,-,1.5,0\nb,1.5,NA,2\n", Want: filetest.ABC, Warning: "title"},
		{Text: ",a,b,c\na,,1.5,\nb,,,2\nc,,,\n", Want: filetest.ABC},
		{Text: "\ta\tb\tc\na\t0\nb\t1.5\t0\nc\t0\t2\t0\n", Want: filetest.ABC},
		{Text: "a b c\na 0 1.5 0\nb 1.5 0 2\nc 0 2 0\n", Want: filetest.ABC},
		{Text: "a,b,c\n0,1.5,0\n1.5,0,2\n0,2,0\n", Want: filetest.ABC},
		{Text: "a,0,1.5,0\nb,1.5,0,2\nc,0,2,0\n", Want: filetest.ABC},
		{Text: ",a,b,c\n0,0,1.5,0\n1,1.5,0,2\n2,0,2,0\n", Want: filetest.ABC},
		{Text: ",V1,V2,V3\n1,0,1.5,0\n2,1.5,0,2\n3,0,2,0\n", Want: numbered},
		{Text: ",0,1,2\n0,0,1.5,0\n1,1.5,0,2\n2,0,2,0\n", Want: "0|1|2: 0-1=1.5 1-2=2"},
		{Text: "0,1,2\n0,1.5,0\n1.5,0,2\n0,2,0\n", Want: "0|1|2: 0-1=1.5 1-2=2"},
		{Text: ",1.5,0\n1.5,,2\n0,2,\n", Want: numbered},
		{Text: ",5,3,4\n5,,1,0\n3,1,,2\n4,0,2,\n", Want: "1|2|3|4: 1-2=5 1-3=3 1-4=4 2-3=1 3-4=2"},
		{Text: ",5,3,4\n5,0,1,0\n3,1,0,2\n4,0,2,0\n", Want: "5|3|4: 5-3=1 3-4=2"},
		{Text: ",a,b\na,False,True\nb,True,False\n", Want: "a|b: a-b=1"},
		{Text: ",a,b,c\nx,0,1,0\ny,1,0,2\nz,0,2,0\n", Want: "!does not match"},
		{Text: ",a,b,c\na,0,1,0\nb,1,0,2\n", Want: "!2 by 3"},
		{Text: ",a,b,c\na,0,1,0\nb,1,0\nc,0,0,0\n", Want: "!line 3: found 2 numbers"},
		{Text: ",a,b,c\na,0,NA,0\nb,1,0,2\nc,0,2,0\n", Want: "!line 2"},
		{Text: ",a,b,c\na,0,1,0\nb,1,0,2\nc,0,2,0\nTotal,1,3,2\n", Want: "!line 5"},
		{Text: ",a,b,c,note\na,0,1,0,x\nb,1,0,2,y\nc,0,2,0,z\n", Want: "!line 2"},
		{Text: "source,target,weight\ntarget,1,2\nweight,3,4\n", Want: "target|1|weight|3: target-1=2 weight-3=4"},
		{Text: "0 1 0 1\n1 0 1 0\n", Want: "!not square"},

		{Text: "1,2\nNA,3\n", Want: "1|2|NA|3: 1-2=1 NA-3=1", Warning: "missing value"},
		{Text: "0,1,2\n5,6,1\n", Want: "0|1|5|6: 0-1=2 5-6=1", Warning: `ReadOptions{Header: "yes"}`},
		{Text: "0 1 1\n0 2 1\n1 2 1\n", Want: "0|1|2: 0-1=1 0-2=1 1-2=1"},
		{Text: "1 2 3\n2 3 4\n3 4 5\n", Want: "1|2|3|4: 1-2=3 2-3=4 3-4=5"},
		{Text: "0 5\n5 0\n", Want: "0|5: 0-5=1", Warning: `ReadOptions{Format: "dense"}`},
		{Text: "0 5\n5 0\n", Want: "1|2: 1-2=5", Opts: graphio.ReadOptions{Format: graphio.Dense}},
		{Text: "1 2 1 9\n2 3 1 9\n3 4 1 9\n4 1 1 9\n", Want: "1|2|3|4: 1-2=1 1-4=1 2-3=1 3-4=1", Warning: `ReadOptions{Format: "dense"}`},
		{Text: "1 1 0 2\n2 3 1 9\n3 4 1 9\n4 1 1 9\n", Want: `!ReadOptions{Format: "dense"}`},
	})
}

// TestDenseSizes goes past the rows that are looked at to tell the layout.
func TestDenseSizes(t *testing.T) {
	r := rand.New(rand.NewPCG(9, 10))
	for _, n := range []int{4, 8, 9, 99, 100, 101, 200} {
		for style := range 16 {
			header, labels, prefix, sep := style&1 != 0, style&2 != 0, "v"[:style>>2&1], ", "[style>>3:][:1]
			var lines []string
			total, names := 0.0, make([]string, n)
			for i := range names {
				names[i] = prefix + strconv.Itoa(i)
			}
			if header {
				lines = append(lines, sep[:style>>1&1]+strings.Join(names, sep))
			}
			for i := range n {
				cells := []string{names[i]}[:style>>1&1]
				for j := range n {
					w := 0
					if j > i {
						w = r.IntN(4)
					}
					cells, total = append(cells, strconv.Itoa(w)), total+float64(w)
				}
				lines = append(lines, strings.Join(cells, sep))
			}
			d, err := filetest.Read(strings.Join(lines, "\n"), nil)
			require.NoError(t, err, "size %d, style %d", n, style)
			first := "1"
			if header || labels {
				first = names[0]
			}
			require.Equal(t, []any{graphio.Dense, n, total, first}, []any{d.Format, d.Names.Len(), d.Graph.TotalWeight(), d.Names.Name(0)}, "style %d", style)
		}
	}
}

func TestAnyNamesReadBack(t *testing.T) {
	pieces := []string{"0", "1", "2", "3", "0", "1", "2", "a", "b", "1.5", "-1", "-", "1e3", "NA", "true", "inf", "50%", "$5", "1.000000000000000000e+00",
		"source", "target", "weight", "from", "to", "V1", "sep=", "#", "%", " ", "\t", "\n", "\r", "\r\n", ",", ";", "|", `"`, `\`, "'", "=", "+", "@",
		"{}", "{'weight': 2}", "\ufeff", "\u00a0", "\x1a", "é", "p", "e", "c", "graph", "[", "*Vertices", "<graphml", "p edge 1 1"}
	r := rand.New(rand.NewPCG(11, 12))
	for trial := range 1200 {
		var list []string
		for n := 2 + r.IntN(4); len(list) < n; {
			name := ""
			for range 1 + trial%2*r.IntN(4) {
				name += pieces[r.IntN([]int{len(pieces), 12, len(pieces)}[trial%3])]
			}
			if !slices.Contains(list, name) {
				list = append(list, name)
			}
		}
		edges := make([]wgraph.Edge, 1+r.IntN(5))
		for i := range edges {
			edges[i] = wgraph.Edge{U: r.IntN(len(list)), V: r.IntN(len(list)), Weight: []float64{1, 1, 2, 3, 1.5, 1.234}[r.IntN(6)]}
		}
		g, err := wgraph.New(len(list), edges)
		require.NoError(t, err)
		names, err := graphio.NewNames(list)
		require.NoError(t, err)
		filetest.CheckRoundTrip(t, g, names, filetest.Tables...)
	}
}

func TestFormulaGuard(t *testing.T) {
	g, _ := wgraph.New(4, []wgraph.Edge{{U: 0, V: 1, Weight: 1}, {U: 2, V: 3, Weight: 1}})
	names, _ := graphio.NewNames([]string{"=1+x", "-5", "'=x", "@a"})
	var text strings.Builder
	warnings, err := graphio.Write(t.Context(), &text, g, names, &graphio.WriteOptions{Format: graphio.CSV})
	require.NoError(t, err)
	assert.Equal(t, "source,target,weight\n\"'=1+x\",\"-5\",1\n'=x,\"'@a\",1\n", text.String())
	assert.Contains(t, strings.Join(warnings, ""), "2 names")

	text.Reset()
	warnings, err = graphio.Write(t.Context(), &text, g, names, &graphio.WriteOptions{Format: graphio.CSV, NoFormulaGuard: true})
	require.NoError(t, err)
	assert.Equal(t, "source,target,weight\n=1+x,\"-5\",1\n'=x,@a,1\n", text.String())
	assert.Empty(t, warnings)

	filetest.CheckTables(t, []filetest.Sample{{Text: "from,to\n\"'=x\",=x\n", Want: "'=x|=x: '=x-=x=1"}})
}

func TestFormulaGuardInTSV(t *testing.T) {
	g, _ := wgraph.New(4, []wgraph.Edge{{U: 0, V: 1, Weight: 1}, {U: 2, V: 3, Weight: 2}})
	names, _ := graphio.NewNames([]string{"=x", "'=x", "'=x y", "=x y"})
	text, warnings := filetest.Written(t, g, names, graphio.WriteOptions{Format: graphio.TSV})
	assert.Equal(t, "\"source\"\ttarget\tweight\n\"'=x\"\t'=x\t1\n\"''=x y\"\t\"'=x y\"\t2\n", text)
	assert.Contains(t, warnings, "2 names")
	filetest.CheckRoundTrip(t, g, names, filetest.Tables...)

	plain, _ := graphio.NewNames([]string{"=x", "b", "c", "d"})
	unguarded, warnings := filetest.Written(t, g, plain, graphio.WriteOptions{Format: graphio.TSV, NoFormulaGuard: true})
	assert.Equal(t, "=x\tb\t1\nc\td\t2\n", unguarded+warnings)

	path := filepath.Join(t.TempDir(), "out.tsv")
	written := func(err error) string {
		require.NoError(t, err)
		file, err := os.ReadFile(path)
		require.NoError(t, err)
		assert.NotRegexp(t, `(?m)(^|\t)"?=`, string(file))
		return string(file)
	}
	values := written(graphio.WriteValuesFile(t.Context(), path, names, func(yield func([2]int, float64) bool) {
		_ = yield([2]int{0, 1}, 1) && yield([2]int{2, 3}, 2)
	}))
	columns := written(graphio.WriteColumnsFile(t.Context(), path, names, graphio.Column{Title: "=t", Values: []float64{5, 6, 7, 8}}))

	// The last of each list are as the releases wrote them, without guards.
	const oldRows = "=x\t'=x\t1\n\"'=x y\"\t\"=x y\"\t2\n"
	for _, text := range []string{text, values, oldRows, "source\ttarget\tweight\n" + oldRows} {
		d := filetest.MustRead(t, text)
		assert.Equal(t, filetest.Describe(g, names), filetest.Describe(d.Graph, d.Names), text)
	}
	for _, text := range []string{text, values, oldRows, "source\t\"target\"\tflow\n" + oldRows} {
		pairs, err := graphio.ReadPairs(t.Context(), strings.NewReader(text), "in", names)
		require.NoError(t, err)
		assert.Equal(t, [][2]int{{0, 1}, {2, 3}}, pairs, text)
	}
	for _, text := range []string{columns, "vertex\t=t\n=x\t5\n'=x\t6\n\"'=x y\"\t7\n\"=x y\"\t8\n"} {
		table, err := graphio.ReadByVertex(t.Context(), strings.NewReader(text), "in", names, nil)
		require.NoError(t, err)
		assert.Equal(t, []string{"=t"}, table.Columns)
		assert.Equal(t, []float64{5, 6, 7, 8}, mat.Col(nil, 0, table.Rows), text)
		table, err = graphio.ReadTable(t.Context(), strings.NewReader(text), "in", nil)
		require.NoError(t, err)
		assert.Equal(t, filetest.Describe(g, names), filetest.Describe(g, table.Names), text)
	}
}

func FuzzNames(f *testing.F) {
	f.Add("a", "=b\n", `"c`, uint8(7))
	f.Add("\t\tto\n1\tfrom\t1\n1\t", "\t\nto\tfrom\t1\n#\t", "c", uint8(1))
	f.Add("0", "1", "2.5", uint8(3))
	f.Fuzz(func(t *testing.T, a, b, c string, pairs uint8) {
		names, err := graphio.NewNames([]string{a, b, c})
		if all := a + " " + b + " " + c; err != nil || !utf8.ValidString(all) || strings.Contains(all, "\x00") {
			return
		}
		var edges []wgraph.Edge
		for i := range 3 {
			if pairs>>i&1 != 0 {
				edges = append(edges, wgraph.Edge{U: i, V: (i + 1) % 3, Weight: float64(1 + pairs>>(3+i)&3)})
			}
		}
		g, _ := wgraph.New(3, edges)
		filetest.CheckRoundTrip(t, g, names, filetest.Tables...)
	})
}
