package table_test

import (
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/graphio/internal/filetest"
)

func TestDense(t *testing.T) {
	const numbered = "1|2|3: 1-2=1.5 2-3=2"
	filetest.CheckTables(t, []filetest.Sample{
		{Text: "0 1.5 0\n1.5 0 2\n0 2 0\n", Want: numbered},
		{Text: "0;1,5;0\n1,5;0;2\n0;2;0\n", Want: numbered},
		{Text: "0,1.5,0\n0,0,2\n0,0,0\n", Want: numbered},
		{Text: "0 1 0\n1 0 1\n0 1 0\n", Want: "1|2|3: 1-2=1 2-3=1"},
		{Text: "1 .5\n.5 1\n", Want: "1|2: 1-2=0.5", Warning: "self-loops"},
		{Text: "1.5 -1.5 0\n-1.5 3.5 -2\n0 -2 2\n", Want: numbered, Opts: graphio.ReadOptions{Laplacian: true}},
		{Text: "1.5 -1.5 0\n-1.5 3.5 -2\n0 -2 2\n", Want: "!--laplacian"},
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
		{Text: "0,1,2\n5,6,1\n", Want: "0|1|5|6: 0-1=2 5-6=1", Warning: "--header"},
		{Text: "0 1 1\n0 2 1\n1 2 1\n", Want: "0|1|2: 0-1=1 0-2=1 1-2=1"},
		{Text: "1 2 3\n2 3 4\n3 4 5\n", Want: "1|2|3|4: 1-2=3 2-3=4 3-4=5"},
		{Text: "0 5\n5 0\n", Want: "0|5: 0-5=1", Warning: "--from dense"},
		{Text: "0 5\n5 0\n", Want: "1|2: 1-2=5", Opts: graphio.ReadOptions{Format: graphio.Dense}},
		{Text: "1 2 1 9\n2 3 1 9\n3 4 1 9\n4 1 1 9\n", Want: "1|2|3|4: 1-2=1 1-4=1 2-3=1 3-4=1", Warning: "--from dense"},
		{Text: "1 1 0 2\n2 3 1 9\n3 4 1 9\n4 1 1 9\n", Want: "!--from dense"},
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
