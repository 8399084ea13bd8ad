package graphio

import (
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestDense(t *testing.T) {
	const numbered = "1|2|3: 1-2=1.5 2-3=2"
	checkTables(t, []tableCase{
		{text: "0 1.5 0\n1.5 0 2\n0 2 0\n", want: numbered},
		{text: "0;1,5;0\n1,5;0;2\n0;2;0\n", want: numbered},
		{text: "0,1.5,0\n0,0,2\n0,0,0\n", want: numbered},
		{text: "0 1 0\n1 0 1\n0 1 0\n", want: "1|2|3: 1-2=1 2-3=1"},
		{text: "1 .5\n.5 1\n", want: "1|2: 1-2=0.5", warning: "self-loops"},
		{text: "1.5 -1.5 0\n-1.5 3.5 -2\n0 -2 2\n", want: numbered, opts: ReadOptions{Laplacian: true}},
		{text: "1.5 -1.5 0\n-1.5 3.5 -2\n0 -2 2\n", want: "!--laplacian"},
		{text: "0 1.5 0\n1.5 0 2\n0 2 0\n", want: numbered, opts: ReadOptions{Lengths: true}},
		{text: ",a,b,c\na,0,1.5,0\nb,1.5,0,2\nc,0,2,0\n", want: abc},
		{text: "Flows\ncity,a,b,c\nc,0,2,0\na,-,1.5,0\nb,1.5,NA,2\n", want: abc, warning: "title"},
		{text: ",a,b,c\na,,1.5,\nb,,,2\nc,,,\n", want: abc},
		{text: "\ta\tb\tc\na\t0\nb\t1.5\t0\nc\t0\t2\t0\n", want: abc},
		{text: "a b c\na 0 1.5 0\nb 1.5 0 2\nc 0 2 0\n", want: abc},
		{text: "a,b,c\n0,1.5,0\n1.5,0,2\n0,2,0\n", want: abc},
		{text: "a,0,1.5,0\nb,1.5,0,2\nc,0,2,0\n", want: abc},
		{text: ",a,b,c\n0,0,1.5,0\n1,1.5,0,2\n2,0,2,0\n", want: abc},
		{text: ",V1,V2,V3\n1,0,1.5,0\n2,1.5,0,2\n3,0,2,0\n", want: numbered},
		{text: ",0,1,2\n0,0,1.5,0\n1,1.5,0,2\n2,0,2,0\n", want: "0|1|2: 0-1=1.5 1-2=2"},
		{text: "0,1,2\n0,1.5,0\n1.5,0,2\n0,2,0\n", want: "0|1|2: 0-1=1.5 1-2=2"},
		{text: ",1.5,0\n1.5,,2\n0,2,\n", want: numbered},
		{text: ",5,3,4\n5,,1,0\n3,1,,2\n4,0,2,\n", want: "1|2|3|4: 1-2=5 1-3=3 1-4=4 2-3=1 3-4=2"},
		{text: ",5,3,4\n5,0,1,0\n3,1,0,2\n4,0,2,0\n", want: "5|3|4: 5-3=1 3-4=2"},
		{text: ",a,b\na,False,True\nb,True,False\n", want: "a|b: a-b=1"},
		{text: ",a,b,c\nx,0,1,0\ny,1,0,2\nz,0,2,0\n", want: "!does not match"},
		{text: ",a,b,c\na,0,1,0\nb,1,0,2\n", want: "!2 by 3"},
		{text: ",a,b,c\na,0,1,0\nb,1,0\nc,0,0,0\n", want: "!line 3: found 2 numbers"},
		{text: ",a,b,c\na,0,NA,0\nb,1,0,2\nc,0,2,0\n", want: "!line 2"},
		{text: ",a,b,c\na,0,1,0\nb,1,0,2\nc,0,2,0\nTotal,1,3,2\n", want: "!line 5"},
		{text: ",a,b,c,note\na,0,1,0,x\nb,1,0,2,y\nc,0,2,0,z\n", want: "!line 2"},
		{text: "source,target,weight\ntarget,1,2\nweight,3,4\n", want: "target|1|weight|3: target-1=2 weight-3=4"},
		{text: "0 1 0 1\n1 0 1 0\n", want: "!not square"},

		{text: "1,2\nNA,3\n", want: "1|2|NA|3: 1-2=1 NA-3=1", warning: "missing value"},
		{text: "0,1,2\n5,6,1\n", want: "0|1|5|6: 0-1=2 5-6=1", warning: "--header"},
		{text: "0 1 1\n0 2 1\n1 2 1\n", want: "0|1|2: 0-1=1 0-2=1 1-2=1"},
		{text: "1 2 3\n2 3 4\n3 4 5\n", want: "1|2|3|4: 1-2=3 2-3=4 3-4=5"},
		{text: "0 5\n5 0\n", want: "0|5: 0-5=1", warning: "--from dense"},
		{text: "0 5\n5 0\n", want: "1|2: 1-2=5", opts: ReadOptions{Format: Dense}},
		{text: "1 2 1 9\n2 3 1 9\n3 4 1 9\n4 1 1 9\n", want: "1|2|3|4: 1-2=1 1-4=1 2-3=1 3-4=1", warning: "--from dense"},
		{text: "1 1 0 2\n2 3 1 9\n3 4 1 9\n4 1 1 9\n", want: "!--from dense"},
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
			d, err := read(strings.Join(lines, "\n"), nil)
			require.NoError(t, err, "size %d, style %d", n, style)
			first := "1"
			if header || labels {
				first = names[0]
			}
			require.Equal(t, []any{Dense, n, total, first}, []any{d.Format, d.Names.Len(), d.Graph.TotalWeight(), d.Names.Name(0)}, "style %d", style)
		}
	}
}
