package graphio_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/graphio/internal/fault"
	"github.com/specsparse/specsparse/graphio/internal/filetest"
	"github.com/specsparse/specsparse/graphio/internal/textio"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/testkit"
	"github.com/specsparse/specsparse/wgraph"
)

const (
	general = "%%MatrixMarket matrix coordinate real general\n"
	dense   = "%%MatrixMarket matrix array real general\n"
)

func TestRead(t *testing.T) {
	filetest.CheckTables(t, []filetest.Sample{
		{Text: "", Want: ":", Warning: "no edges"},
		{Text: "# a\n\n10 2 # b, c\n% d\n 2\t 3 ", Want: "2|3|10: 2-3=1 2-10=1"},
		{Text: "7 007\n7 7\n", Want: "7|007: 7-007=1", Warning: "1 self-loop"},
		{Text: "99999999999999999999999 5\n3000000000 2000000000\n", Want: "5|2000000000|3000000000|99999999999999999999999: 5-99999999999999999999999=1 2000000000-3000000000=1"},
		{Text: "\ufeff1 2 3\r\n2 3 .5\r\n", Want: "1|2|3: 1-2=3 2-3=0.5"},
		{Text: "1 2\r2 3\r", Want: "1|2|3: 1-2=1 2-3=1"},
		{Text: "\xff\xfea\x00 \x00\xe9\x00", Want: "a|é: a-é=1"},
		{Text: filetest.Gzipped("1 2\n") + filetest.Gzipped("2 3\n"), Want: "1|2|3: 1-2=1 2-3=1"},
		{Text: "New York\tLa Paz, BO\t2\n", Want: "New York|La Paz, BO: New York-La Paz, BO=2"},
		{Text: `"a,""b""", c ,2` + "\n,,\n", Want: `a,"b"|c: a,"b"-c=2`},
		{Text: "Weight;To;From\n2;a;b\n", Want: "b|a: b-a=2"},
		{Text: ",source,target\n0,5,6\n", Want: "5|6: 5-6=1"},
		{Text: "from,to,time\n5,6,99\n", Want: "5|6: 5-6=1", Warning: `"time"`},
		{Text: "x,y,flow\na,b,3\n", Want: "a|b: a-b=3", Warning: `"flow"`},
		{Text: "u v\n1 2\n", Want: "1|2: 1-2=1"},
		{Text: "u v\nv w\n", Want: "u|v|w: u-v=1 v-w=1"},
		{Text: "who,whom\na,b\n", Want: "who|whom|a|b: who-whom=1 a-b=1", Warning: "if it is a header"},
		{Text: "1 2 3 1700000000\n", Want: "1|2: 1-2=3", Warning: "1, 2 and 3 of 4"},
		{Text: "a,b c\n", Opts: graphio.ReadOptions{Format: graphio.EdgeList}, Want: "a,b|c: a,b-c=1"},
		{Text: "a,b\n#tag,b\n", Want: "a|b: a-b=1", Warning: "comment that would also do as a row"},
		{Text: "1 2.5\n", Want: "1|2.5: 1-2.5=1", Warning: "different vertices"},
		{Text: "a \xe9\n", Want: "a|é: a-é=1", Warning: "not UTF-8"},
		{Text: "a b\n1 2\n3 4\nb 1\n", Want: "a|b|1|2|3|4: a-b=1 b-1=1 1-2=1 3-4=1"},
		{Text: "a b 0\n", Want: "a|b:", Warning: "weight zero"},
		{Text: "a b -0\nb a 3\n", Opts: graphio.ReadOptions{Lengths: true}, Want: "a|b: a-b=0"},
		{Text: "1 2 1\n1 2 3\n2 1 2\n", Want: "1|2: 1-2=4", Warning: "heavier"},
		{Text: "1 2 -2\n", Opts: graphio.ReadOptions{Negative: graphio.NegativeAbs}, Want: "1|2: 1-2=2", Warning: "absolute"},
		{Text: "1 2 -2\n", Opts: graphio.ReadOptions{Negative: graphio.NegativeDrop}, Want: "1|2:", Warning: "negative"},
		{Text: general + "3 3 2\n1 1 -4\n3 1 2\n", Want: "1|2|3: 1-3=2", Warning: "1 self-loop"},
		{Text: general + "2 2 3\n1 1 2\n2 1 -2\n2 2 2\n", Opts: graphio.ReadOptions{Laplacian: true}, Want: "1|2: 1-2=2"},
		{Text: dense + "3 3\n0\n5\n0\n5\n0\n7\n0\n7\n0\n", Opts: graphio.ReadOptions{Lengths: true}, Want: "1|2|3: 1-2=5 2-3=7"},
		{Text: "%%MatrixMarket matrix array integer symmetric\n3 3\n0\n2\n3\n0\n4\n0\n", Want: "1|2|3: 1-2=2 1-3=3 2-3=4"},
	})

}

func TestReadRefuses(t *testing.T) {
	long := strings.Repeat("1 2 3\n", 100_000)
	filetest.CheckBadFiles(t, "in", []filetest.BadFile{
		{"1\n", 1, "1 field"},
		{"1 2 3\n\n2 3\n", 3, "expected 3"},
		{"1 2\n2 3 4\n", 2, "expected 2"},
		{"a,b\n,c\n", 2, "empty"},
		{"a b\n\"c d\n", 2, "quote"},
		{"a b NA\nb c 1\n", 1, "not a number"},
		{"1 2 NaN\n", 1, "finite"},
		{"1 2 1e999\n", 1, "range"},
		{"1 2 1e-999\n", 1, "range"},
		{"1 2 1e308\n1 2 1e308\n", 0, "add up"},
		{long + "1 2 -1\nx\n" + long + "y\n", 100_001, `ReadOptions{Negative: "drop"}`},
		{"\x7fELF\x02\x01\x00\x00\x00", 0, "not a text file"},
		{filetest.Gzipped("1 2\n2 3\n")[:12], 1, "cut short"},
		{general, 0, "size line"},
		{general + "2 3 0\n", 2, "not square"},
		{general + "300000000 300000000 0\n", 2, "ReadOptions.MaxVertices"},
		{general + "2 2 999999999999\n2 1 1\n", 2, "cut short"},
		{general + "2 2 0\n2 1 1\n", 2, "has 1"},
		{general + "2 2 1\n0 1 1\n", 3, "from 1 to 2"},
		{general + "2 2 1\n1 3 1\n", 3, "from 1 to 2"},
		{general + "2 2 2\n2 1 -1\n2 2 1\n", 3, "ReadOptions{Laplacian: true}"},
		{general + "% specsparse vertex 1 \"a\"\n2 2 0\n", 0, "name of its own"},
		{dense + "2 2\n0\n1\n", 2, "calls for 4"},
	})
}

func TestLimits(t *testing.T) {
	for _, text := range []string{"1 2\n2 3\n", "a b\nb c\n"} {
		_, err := filetest.Read(text, &graphio.ReadOptions{MaxVertices: 2})
		assert.ErrorContains(t, err, "ReadOptions.MaxVertices")
	}
	long, rows := strings.Repeat("x", 3*textio.ChunkSize), strings.Repeat("1 2\n", 200)
	assert.Equal(t, long, filetest.MustRead(t, rows+long+" 1\n"+rows).Names.Name(2))
	assert.Equal(t, 1, filetest.MustRead(t, strings.Repeat("# note\n", textio.SampleBytes/3)+"1,2").Graph.NumEdges())
	_, err := filetest.Read(rows+strings.Repeat("x", textio.MaxLine+1), nil)
	assert.ErrorContains(t, err, "line 201: the line is longer")
	if runtime.GOOS == "linux" {
		assert.ErrorContains(t, new(fault.Budget).Check(1<<60, 0), "stream.Sparsify")
		assert.NotContains(t, new(fault.Budget).Check(0, 1<<60).Error(), "stream", "which holds the vertices too")
	}

	for _, opts := range []graphio.ReadOptions{{Format: "x"}, {Merge: "x"}, {Negative: "x"}, {MaxVertices: -1}} {
		_, err := filetest.Read("", &opts)
		assert.ErrorAs(t, err, new(*wgraph.ArgumentError))
	}
}

func TestReadStops(t *testing.T) {
	text := strings.Repeat("1 2\n", 200_000)
	for _, broken := range []error{errors.New("broken"), io.ErrUnexpectedEOF} {
		_, err := graphio.Read(t.Context(), io.MultiReader(strings.NewReader(text), iotest.ErrReader(broken)), "in", nil)
		assert.ErrorIs(t, err, broken)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := graphio.Read(ctx, strings.NewReader(text), "in", &graphio.ReadOptions{Progress: func(_ string, done, _ int64) {
		if done > 2*textio.ChunkSize {
			cancel()
		}
	}})
	assert.Equal(t, context.Canceled, err)
}

// TestReadAgainstMaps compares files of several chunks with the merge rules spelled out on maps.
func TestReadAgainstMaps(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	spellings := []func(int) string{
		strconv.Itoa,
		func(v int) string { return strconv.Itoa(3*v + 1) },
		func(v int) string { return strconv.FormatInt(int64(v)*7_000_003, 10) },
		func(v int) string { return "v"[:v%2] + strconv.Itoa(v) },
	}
	for trial := range 20 {
		grouped, unit := trial%3, trial >= 15 || trial == 10 // a column that repeats, if 1 or 2; weights that are all 1
		runtime.GOMAXPROCS(1 + trial%3*2)
		r := rand.New(rand.NewPCG(1, uint64(trial)))
		spell, n, weighted := spellings[trial%4], []int{40, 400, 4000}[r.IntN(3)], trial%7 != 0 && trial != 1
		rule := []graphio.Merge{"", graphio.MergeSum, graphio.MergeMax, graphio.MergeMin, graphio.MergeMean}[trial%5]

		var text strings.Builder
		var order []int
		seen, arcs, loops := map[int]bool{}, map[[2]int][]float64{}, 0
		const lines = 40_000
		var ends [3]int
		for line := range lines {
			last := ends[grouped]
			if ends = [3]int{0, r.IntN(n), r.IntN(n)}; r.IntN(1+line/400) > 0 {
				ends[grouped] = last
			}
			if grouped > 0 && trial%2 == 0 { // it is the lower end, as in a sorted file
				ends[grouped] %= n - 1
				ends[3-grouped] = ends[grouped] + 1 + r.IntN(n-1-ends[grouped])
			}
			u, v, w := ends[1], ends[2], 1.0
			text.WriteString(spell(u) + " " + spell(v))
			if weighted {
				if !unit || trial < 17 && line > lines*3/4 {
					w = float64(1+r.IntN(99)) / 8
				}
				fmt.Fprint(&text, " ", w)
			}
			if text.WriteByte('\n'); line == 200 {
				text.WriteString(filetest.PastTheSample())
			}
			for _, x := range [2]int{u, v} {
				if !seen[x] {
					seen[x], order = true, append(order, x)
				}
			}
			if u == v {
				loops++
			} else {
				arcs[[2]int{u, v}] = append(arcs[[2]int{u, v}], w)
			}
		}
		if trial%4 != 3 {
			slices.Sort(order)
		}

		d, err := filetest.Read(text.String(), &graphio.ReadOptions{Merge: rule})
		require.NoError(t, err)
		require.Equal(t, len(order), d.Names.Len())
		for v, x := range order {
			require.Equal(t, spell(x), d.Names.Name(v))
		}
		require.Equal(t, loops, d.SelfLoops)
		require.Equal(t, lines-loops-d.Graph.NumEdges(), d.Duplicates)
		sum := func(list []float64) (total float64) {
			for _, w := range list {
				total += w
			}
			return total
		}
		for id, e := range d.Graph.Edges() {
			up, down := [2]int{order[e.U], order[e.V]}, [2]int{order[e.V], order[e.U]}
			all, want := slices.Concat(arcs[up], arcs[down]), 1.0
			switch {
			case rule == graphio.MergeSum:
				want = sum(all)
			case rule == graphio.MergeMax:
				want = slices.Max(all)
			case rule == graphio.MergeMin:
				want = slices.Min(all)
			case rule == graphio.MergeMean:
				want = sum(all) / float64(len(all))
			case weighted:
				want = max(sum(arcs[up]), sum(arcs[down]))
			}
			if found, _ := d.Graph.EdgeID(e.U, e.V); found != id || len(all) == 0 || max(want-e.Weight, e.Weight-want) > 1e-12 {
				t.Fatalf("trial %d: edge %v, want weight %v", trial, e, want)
			}
			delete(arcs, up)
			delete(arcs, down)
		}
		require.Empty(t, arcs)
	}
}

func FuzzRead(f *testing.F) {
	filetest.FuzzFormat(f, "", []filetest.Sample{{Text: "1 2\n2 3\n"}, {Text: "from,to,w\n\"a\",b,1e3\n"},
		{Text: general + "2 2 1\n2 1 3\n"}, {Text: dense + "2 2\n0\n1\n1\n0\n"}})
}

// requireScansAsRead takes a file that names no pair twice.
func requireScansAsRead(t *testing.T, content string) (*graphio.Scanned, []csr.Edge) {
	t.Helper()
	var list []csr.Edge
	n := 0
	scanned := testkit.Must(graphio.Scan(t.Context(), strings.NewReader(content), "in", nil, func(batch []wgraph.Edge) error {
		for _, e := range batch {
			list, n = append(list, csr.Edge{U: int32(e.U), V: int32(e.V), W: e.Weight}), max(n, e.U+1, e.V+1)
		}
		return nil
	}))
	g, names, err := scanned.Arrange((*wgraph.Graph)(csr.FromEdges(n, list)))
	require.NoError(t, err)
	want := testkit.Must(graphio.Read(t.Context(), strings.NewReader(content), "in", nil))
	require.True(t, (*csr.Graph)(g).Equal((*csr.Graph)(want.Graph)))
	require.Equal(t, want.Names, names)
	require.Equal(t, want.Format, scanned.Format)
	require.ElementsMatch(t, want.Warnings, scanned.Warnings)
	return scanned, list
}

func TestScanTellsWhetherThereAreWeights(t *testing.T) {
	for content, weighted := range map[string]bool{
		"":                                false,
		"9 4\n4 2000000000\n7 7\n":        false,
		"9 4 1\n4 99999999999999999999 1": true,
		"b a 2\nc d 0\n5 a 3\n":           true,
		"a b {}\nb c {}\n":                false,
		"a b {}\nb c {'weight': 2}\n":     true,
		"p edge 5 1\ne 2 1\n":             false,
	} {
		scanned, _ := requireScansAsRead(t, content)
		require.Equal(t, weighted, scanned.Weighted, content)
	}
}

func TestScanGivesDeclaredEdgesOnce(t *testing.T) {
	g := (*wgraph.Graph)(csr.FromEdges(6, []csr.Edge{{U: 3, V: 1, W: 2}, {U: 1, V: 2, W: 5}, {U: 4, V: 2, W: 1}}))
	for _, format := range []graphio.Format{graphio.METIS, graphio.MatrixMarket, graphio.GraphML} {
		var file bytes.Buffer
		testkit.Must(graphio.Write(t.Context(), &file, g, nil, &graphio.WriteOptions{Format: format}))
		_, list := requireScansAsRead(t, file.String())
		for _, e := range list {
			require.LessOrEqual(t, e.U, e.V, format)
		}
	}
}

func TestScanKeepsNumbersAsItsTableGrows(t *testing.T) {
	var text strings.Builder
	for v := range 40000 {
		fmt.Fprintln(&text, v, 400000+v%50)
	}
	requireScansAsRead(t, text.String())
}

func TestScanErrors(t *testing.T) {
	scan := func(content string, opts *graphio.ReadOptions, fail error) error {
		_, err := graphio.Scan(t.Context(), strings.NewReader(content), "in", opts, func([]wgraph.Edge) error { return fail })
		return err
	}
	require.ErrorIs(t, scan("1 2\n", nil, errors.ErrUnsupported), errors.ErrUnsupported)
	require.ErrorContains(t, scan("1 2\n3 4\n", &graphio.ReadOptions{MaxVertices: 3}, nil), "ReadOptions.MaxVertices")
	require.ErrorContains(t, scan("1 2 1\n3 4 -1\n", nil, nil), "in: line 2")
}
