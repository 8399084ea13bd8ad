package graphio

import (
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/wgraph"
)

// A sampleFile is an input and what describe gives for it.
type sampleFile struct {
	text, want, warning string
	opts                ReadOptions
}

// checkSamples reads each file without a telling name, plain and compressed. It allows no warning
// unless one is expected.
func checkSamples(t *testing.T, format Format, samples []sampleFile) {
	t.Helper()
	for _, c := range samples {
		for _, text := range []string{c.text, gzipped(c.text)} {
			d, err := Read(t.Context(), iotest.HalfReader(strings.NewReader(text)), "in", &c.opts)
			if !assert.NoError(t, err, c.text) {
				break
			}
			assert.Equal(t, format, d.Format, c.text)
			assert.Equal(t, c.want, describe(d.Graph, d.Names), c.text)
			if assert.Contains(t, strings.Join(d.Warnings, "\n"), c.warning, c.text); c.warning == "" {
				assert.Empty(t, d.Warnings, c.text)
			}
		}
	}
}

// A badFile is an input, the line at fault and part of the message.
type badFile struct {
	text string
	line int
	want string
}

func checkBadFiles(t *testing.T, name string, files []badFile) {
	t.Helper()
	for _, c := range files {
		_, err := Read(t.Context(), strings.NewReader(c.text), name, nil)
		if e, ok := errors.AsType[*ParseError](err); assert.True(t, ok, "%s: %v", c.want, err) {
			assert.ErrorContains(t, err, c.want)
			assert.Equal(t, c.line, e.Line, err)
			assert.Equal(t, name, e.File)
			assert.NotEmpty(t, e.WayOut)
		}
	}
}

func written(t testing.TB, g *wgraph.Graph, names *Names, opts WriteOptions) (text, warnings string) {
	var b strings.Builder
	list, err := Write(t.Context(), &b, g, names, &opts)
	require.NoError(t, err)
	return b.String(), strings.Join(list, "\n")
}

// fuzzFormat checks that any input gives a *ParseError, or a graph that can be written and read back.
func fuzzFormat(f *testing.F, format Format, seeds []sampleFile) {
	for _, seed := range seeds {
		f.Add(seed.text, false)
	}
	f.Fuzz(func(t *testing.T, text string, detect bool) {
		opts := &ReadOptions{Format: format, MaxVertices: 1000}
		if detect {
			opts.Format = ""
		}
		d, err := read(text, opts)
		if err != nil {
			require.ErrorAs(t, err, new(*ParseError))
			return
		}
		require.Equal(t, d.Graph.NumVertices(), d.Names.Len())
		for _, e := range d.Graph.Edges() {
			require.True(t, e.U < e.V && e.Weight > 0 && e.Weight <= math.MaxFloat64, e)
		}
		out, _ := written(t, d.Graph, d.Names, WriteOptions{Format: GraphML})
		back := mustRead(t, out)
		require.Equal(t, describe(d.Graph, d.Names), describe(back.Graph, back.Names))
	})
}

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
		names, err := NewNames(list)
		require.NoError(t, err)
		if first := r.Uint64N(10); first < 3 {
			names = &Names{n: len(list), first: first}
		}
		opts := WriteOptions{Format: []Format{MatrixMarket, NPZ, METIS, GraphML}[trial%4], Laplacian: trial%8 < 2}
		var edges []wgraph.Edge
		for range r.IntN(1 + 2*len(list)) {
			e := wgraph.Edge{U: r.IntN(len(list)), V: r.IntN(len(list)), Weight: math.Exp(1200*r.Float64() - 600)}
			if trial%3 == 0 {
				e.Weight = 1
			} else if opts.Format == METIS {
				e.Weight = float64(1+r.IntN(999)) / 8
			}
			edges = append(edges, e)
		}
		g, err := wgraph.New(len(list), edges)
		require.NoError(t, err)
		text, _ := written(t, g, names, opts)
		d, err := read(text, &ReadOptions{Laplacian: opts.Laplacian})
		require.NoError(t, err, text)
		require.Equal(t, opts.Format, d.Format)
		require.Equal(t, describe(g, names), describe(d.Graph, d.Names), text)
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
	want := describe(g, nil)
	for _, format := range []Format{MatrixMarket, METIS, GraphML, NPZ} {
		var done, total int64
		text, _ := written(t, g, nil, WriteOptions{Format: format, Progress: func(_ string, d, all int64) {
			assert.Greater(t, d, done)
			done, total = d, all
		}})
		assert.True(t, done == total && total > 0, format)
		d := mustRead(t, strings.TrimPrefix(text, metisComment))
		assert.True(t, want == describe(d.Graph, d.Names), format)

		start := text[:min(len(text)/2, 2*sampleBytes)]
		_, err := read(start, nil)
		assert.ErrorAs(t, err, new(*ParseError), format)
		_, err = Read(t.Context(), io.MultiReader(strings.NewReader(start), iotest.ErrReader(broken)), "in", nil)
		assert.ErrorIs(t, err, broken, format)
	}
}

func TestFormatOfName(t *testing.T) {
	for name, want := range map[string]Format{"g": EdgeList, "g.gz": EdgeList, "g.GRAPH": METIS, "g.graphml.zst": GraphML, "g.npz": NPZ, "a.b/g.gv": DOT} {
		format, err := FormatOfName(name)
		require.NoError(t, err)
		assert.Equal(t, want, format)
	}
	for _, name := range []string{"g.gml", "g.npy", "g.txt.bz2", "g.xlsx"} {
		_, err := FormatOfName(name)
		assert.ErrorAs(t, err, new(*wgraph.ArgumentError), name)
	}
	for _, opts := range []WriteOptions{{Format: GML}, {Laplacian: true}, {Format: METIS, Laplacian: true}} {
		_, err := Write(t.Context(), io.Discard, &wgraph.Graph{}, nil, &opts)
		assert.ErrorAs(t, err, new(*wgraph.ArgumentError))
	}
}

func TestDetectRefuses(t *testing.T) {
	checkBadFiles(t, "in", []badFile{
		{"digraph G { a -> b }\n", 1, "DOT"},
		{"{\n \"nodes\": []}\n", 1, "JSON"},
		{"DL n=2\n1 2\n", 1, "UCINET"},
		{"<?xml version='1.0'?>\n<gexf/>", 2, "gexf"},
	})
	checkBadFiles(t, "in.mtx", []badFile{
		{"", 0, "no data"},
		{"x" + general + "2 2 1\n2 1 3\n", 1, "banner"},
	})
}

func TestWriteDOT(t *testing.T) {
	g, _ := wgraph.New(3, []wgraph.Edge{{U: 0, V: 1, Weight: 1e-9}})
	names, _ := NewNames([]string{`a"b\`, "x\ny", "&lt;"})
	text, _ := written(t, g, names, WriteOptions{Format: DOT})
	assert.Equal(t, `graph {
  "a\"b\\";
  "x\ny";
  "&lt;" [label="&amp;lt;"];
  "a\"b\\" -- "x\ny" [weight="1e-09"];
}
`, text)
}

func BenchmarkReadFormats(b *testing.B) {
	g := randomGraph(10_000, 500_000)
	var dimacs strings.Builder
	fmt.Fprintln(&dimacs, "p sp", g.NumVertices(), g.NumEdges())
	for _, e := range g.Edges() {
		fmt.Fprintln(&dimacs, "a", e.U+1, e.V+1, e.Weight)
	}
	for _, format := range []Format{MatrixMarket, METIS, DIMACS, NPZ, GraphML} {
		text := dimacs.String()
		if format != DIMACS {
			text, _ = written(b, g, nil, WriteOptions{Format: format})
		}
		b.Run(string(format), func(b *testing.B) {
			for b.Loop() {
				mustRead(b, text)
			}
			b.ReportMetric(float64(b.N*g.NumEdges())/b.Elapsed().Seconds()/1e6, "Medges/s")
		})
	}
}
