package graphio_test

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/graphio/internal/filetest"
	"github.com/specsparse/specsparse/graphio/internal/naming"
	"github.com/specsparse/specsparse/graphio/internal/textio"
	"github.com/specsparse/specsparse/wgraph"
)

func TestStructuredFormatsReadBack(t *testing.T) {
	pieces := []string{"0", "1", "7", "a", " ", "\t", "\n", "\r", "\x00", "\x01", `"`, "'", `\`, "&", "&amp;", "<", "]]>", "%", "_",
		"\xff", "é", "\u00a0", "\u0085", "\u2028", "\ufeff", "\ufffd", "\uffff", "😀", `"\x01"`}
	r := rand.New(rand.NewPCG(5, 6))
	for trial := range 1000 {
		var list []string
		for range r.IntN(8) {
			name := ""
			for range 1 + r.IntN(3) {
				name += pieces[r.IntN(len(pieces))]
			}
			if !slices.Contains(list, name) {
				list = append(list, name)
			}
		}
		names, err := graphio.NewNames(list)
		require.NoError(t, err)
		if first := r.Uint64N(10); first < 3 {
			names = (*graphio.Names)(naming.Consecutive(len(list), first))
		}
		opts := graphio.WriteOptions{Format: []graphio.Format{graphio.MatrixMarket, graphio.NPZ, graphio.METIS, graphio.GraphML}[trial%4], Laplacian: trial%8 < 2}
		var edges []wgraph.Edge
		for range r.IntN(1 + 2*len(list)) {
			e := wgraph.Edge{U: r.IntN(len(list)), V: r.IntN(len(list)), Weight: math.Exp(1200*r.Float64() - 600)}
			if trial%3 == 0 {
				e.Weight = 1
			} else if opts.Format == graphio.METIS {
				e.Weight = float64(1+r.IntN(999)) / 8
			}
			edges = append(edges, e)
		}
		g, err := wgraph.New(len(list), edges)
		require.NoError(t, err)
		text, _ := filetest.Written(t, g, names, opts)
		d, err := filetest.Read(text, &graphio.ReadOptions{Laplacian: opts.Laplacian})
		require.NoError(t, err, text)
		require.Equal(t, opts.Format, d.Format)
		require.Equal(t, filetest.Describe(g, names), filetest.Describe(d.Graph, d.Names), text)
	}
}

func randomGraph(n, m int) *wgraph.Graph {
	r := rand.New(rand.NewPCG(3, 4))
	edges := make([]wgraph.Edge, m)
	for i := range edges {
		edges[i] = wgraph.Edge{U: r.IntN(n), V: r.IntN(n), Weight: float64(1 + r.IntN(99))}
	}
	g, _ := wgraph.New(n, edges)
	return g
}

// The files are of several blocks and pieces.
func TestLargeStructuredFiles(t *testing.T) {
	g, broken := randomGraph(3000, 40_000), errors.New("broken")
	want := filetest.Describe(g, nil)
	for _, format := range []graphio.Format{graphio.MatrixMarket, graphio.METIS, graphio.GraphML, graphio.NPZ} {
		var done, total int64
		text, _ := filetest.Written(t, g, nil, graphio.WriteOptions{Format: format, Progress: func(_ string, d, all int64) {
			assert.Greater(t, d, done)
			done, total = d, all
		}})
		assert.True(t, done == total && total > 0, format)
		d := filetest.MustRead(t, strings.TrimPrefix(text, naming.METISComment))
		assert.True(t, want == filetest.Describe(d.Graph, d.Names), format)

		start := text[:min(len(text)/2, 2*textio.SampleBytes)]
		_, err := filetest.Read(start, nil)
		assert.ErrorAs(t, err, new(*graphio.ParseError), format)
		_, err = graphio.Read(t.Context(), io.MultiReader(strings.NewReader(start), iotest.ErrReader(broken)), "in", nil)
		assert.ErrorIs(t, err, broken, format)
	}
}

func TestFormatOfName(t *testing.T) {
	for name, want := range map[string]graphio.Format{"g": graphio.EdgeList, "g.gz": graphio.EdgeList, "g.GRAPH": graphio.METIS, "g.graphml.zst": graphio.GraphML, "g.npz": graphio.NPZ, "a.b/g.gv": graphio.DOT} {
		format, err := graphio.FormatOfName(name)
		require.NoError(t, err)
		assert.Equal(t, want, format)
	}
	for _, name := range []string{"g.gml", "g.npy", "g.txt.bz2", "g.xlsx"} {
		_, err := graphio.FormatOfName(name)
		assert.ErrorAs(t, err, new(*wgraph.ArgumentError), name)
	}
	for _, opts := range []graphio.WriteOptions{{Format: graphio.GML}, {Laplacian: true}, {Format: graphio.METIS, Laplacian: true}} {
		_, err := graphio.Write(t.Context(), io.Discard, &wgraph.Graph{}, nil, &opts)
		assert.ErrorAs(t, err, new(*wgraph.ArgumentError))
	}
}

func TestDetectRefuses(t *testing.T) {
	filetest.CheckBadFiles(t, "in", []filetest.BadFile{
		{"digraph G { a -> b }\n", 1, "DOT"},
		{"{\n \"nodes\": []}\n", 1, "JSON"},
		{"DL n=2\n1 2\n", 1, "UCINET"},
		{"<?xml version='1.0'?>\n<gexf/>", 2, "gexf"},
	})
	filetest.CheckBadFiles(t, "in.mtx", []filetest.BadFile{
		{"", 0, "no data"},
		{"x" + general + "2 2 1\n2 1 3\n", 1, "banner"},
	})
}

func TestPointsOutrankEdgesInAnArchive(t *testing.T) {
	packed := filetest.Zipped("edges.csv", "1,2\n", "g.graphml", "<graphml/>", "features.csv", "x,y\n0.5,1\n2,3\n")
	table, err := graphio.ReadTable(t.Context(), strings.NewReader(packed), "in", nil)
	require.NoError(t, err)
	assert.Equal(t, "features.csv", table.ReadAs.Member)
}

func TestFormatsOfPointsAreNamed(t *testing.T) {
	for _, c := range [][2]string{
		{"ARFF", "% iris\n@RELATION t\n\n@ATTRIBUTE x REAL\n@DATA\n1\n"},
		{"ARFF", "@relation 'a b'\r\n@attribute class {u,v}\r\n@data\r\nu\r\n"},
		{"libsvm", "+1 1:0.5 2:1\n-1 1:0.25 3:1\n"},
		{"libsvm", "3 qid:1 1:1 5:1 9:1 # a\n0\n"},
		{"PLY", "ply\nformat ascii 1.0\nelement vertex 1\n"},
		{"OFF", "OFF\n# a triangle\n3 1 0\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2\n"},
		{"OFF", "COFF3 1 0\n0.5 0 0 9 9 9\n"},
		{"g2o", "VERTEX_SE3:QUAT 0 0 0 0 0 0 0 1\n"},
		{"g2o", "EDGE_SE2 0 1 0.2 -0.1 -0.3 100 0 0 100 0 200"},
		{"raster", "NCOLS 2\nNROWS 2\nXLLCENTER 0\nYLLCENTER -1.5\nCELLSIZE 30\n1 2\n3 4\n"},
		{"raster", "north: 2\nsouth: 0\neast: 2\nwest: 0\nrows: 2\ncols: 2\n1 2\n3 4\n"},
	} {
		_, err := filetest.Read(c[1], nil)
		assert.ErrorContains(t, err, c[0]+", which is not supported; export")
		_, err = graphio.ReadTable(t.Context(), strings.NewReader(c[1]), "in", nil)
		assert.ErrorContains(t, err, c[0]+", which is not supported; export")
	}
	for _, edges := range []string{"ply wood\nformat ascii\n", "OFF ON\nON OFF\n", "OFF 1 2\n1 2 3\n", "@relation @a\n@attribute @b\n", "1 2:3\n2 3:4\n",
		"1 10:30 11:45\n2 12:15 13:20\n", "ncols 1\nnrows 2\n", "VERTEX_SE2 1 2\n", "north: a\nsouth: b\n"} {
		if _, err := filetest.Read(edges, nil); err != nil {
			assert.NotContains(t, err.Error(), "not supported", edges)
		}
	}
}

func TestDOTEscapesOnlyWhatGraphvizCannotDraw(t *testing.T) {
	g, _ := wgraph.New(4, nil)
	names, _ := graphio.NewNames([]string{"a\u200cb\tc", "\x01", `\x01`, "\xff"})
	text, _ := filetest.Written(t, g, names, graphio.WriteOptions{Format: graphio.DOT})
	assert.Equal(t, "graph {\n  \"a\u200cb\tc\";"+`
  "\x01" [label="\\x01"];
  "\\x01";
  "\xff" [label="\\xff"];
}
`, text)
}

func TestWriteDOT(t *testing.T) {
	g, _ := wgraph.New(3, []wgraph.Edge{{U: 0, V: 1, Weight: 1e-9}})
	names, _ := graphio.NewNames([]string{`a"b\`, "x\ny", "&lt;"})
	text, _ := filetest.Written(t, g, names, graphio.WriteOptions{Format: graphio.DOT})
	assert.Equal(t, `graph {
  "a\"b\\";
  "x\ny";
  "&lt;" [label="&amp;lt;"];
  "a\"b\\" -- "x\ny" [weight="1e-09"];
}
`, text)
}

func BenchmarkRead(b *testing.B) {
	g := randomGraph(10_000, 500_000)
	unweighted, weighted, dimacs := []byte{}, []byte{}, fmt.Appendln(nil, "p sp", g.NumVertices(), g.NumEdges())
	for _, e := range g.Edges() {
		unweighted, weighted = fmt.Appendln(unweighted, e.U, e.V), fmt.Appendln(weighted, e.U, e.V, e.Weight/97)
		dimacs = fmt.Appendln(dimacs, "a", e.U+1, e.V+1, e.Weight)
	}
	texts := map[graphio.Format]string{"unweighted": string(unweighted), "weighted": string(weighted), graphio.DIMACS: string(dimacs)}
	for _, format := range []graphio.Format{graphio.MatrixMarket, graphio.METIS, graphio.NPZ, graphio.GraphML} {
		texts[format], _ = filetest.Written(b, g, nil, graphio.WriteOptions{Format: format})
	}
	for _, name := range slices.Sorted(maps.Keys(texts)) {
		b.Run(string(name), func(b *testing.B) {
			for b.Loop() {
				filetest.MustRead(b, texts[name])
			}
			b.ReportMetric(float64(b.N*g.NumEdges())/b.Elapsed().Seconds()/1e6, "Medges/s")
		})
	}
}
