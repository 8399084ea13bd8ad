package table_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/graphio/internal/filetest"
	"github.com/specsparse/specsparse/wgraph"
)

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
		filetest.CheckTableRoundTrip(t, g, names)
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
		filetest.CheckTableRoundTrip(t, g, names)
	})
}
