package stream

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/internal/fit"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/sample"
	"github.com/specsparse/specsparse/internal/testkit"
	"github.com/specsparse/specsparse/wgraph"
)

// piped returns the edges as a reader of a Matrix Market file, which keeps their numbers.
func piped(n int, list []wgraph.Edge) *FileSource {
	var text strings.Builder
	fmt.Fprintln(&text, "%%MatrixMarket matrix coordinate real general\n", n, n, len(list))
	for _, e := range list {
		fmt.Fprintln(&text, e.U+1, e.V+1, e.Weight)
	}
	return Reader(strings.NewReader(text.String()), "pipe", nil)
}

func pipedGraph(g *wgraph.Graph) *FileSource { return piped(g.NumVertices(), testkit.Edges(g)) }

// bridgedCliques returns two cliques, and their edges with the only bridge last.
func bridgedCliques(size int) (*wgraph.Graph, []wgraph.Edge) {
	var list []csr.Edge
	for u := range int32(2 * size) {
		for v := u + 1; int(v)%size != 0; v++ {
			list = append(list, csr.Edge{U: u, V: v, W: 1})
		}
	}
	list = append(list, csr.Edge{U: 0, V: int32(size), W: 1})
	wide := make([]wgraph.Edge, len(list))
	for i, e := range list {
		wide[i] = wgraph.Edge{U: int(e.U), V: int(e.V), Weight: e.W}
	}
	return (*wgraph.Graph)(csr.FromEdges(2*size, list)), wide
}

func requireSpilled(t *testing.T, g *wgraph.Graph, src Source, opts *Options) *Result {
	t.Helper()
	r := testkit.Must(Sparsify(t.Context(), src, opts))
	require.EqualValues(t, g.NumEdges(), r.EdgesIn)
	require.LessOrEqual(t, r.Bounds.Epsilon, 0.5)
	testkit.RequireSubgraph(t, g, r.Graph, (*csr.Graph)(g).Locate((*csr.Graph)(r.Graph)))
	testkit.RequireTrueBounds(t, g, r.Graph, testkit.Bounds(*r.Bounds))
	return r
}

func TestSpillHoldsOnTheZoo(t *testing.T) {
	for name, g := range testkit.Zoo() {
		t.Run(name, func(t *testing.T) { requireSpilled(t, g, pipedGraph(g), nil) })
	}
}

func TestSpillHoldsInAnyOrder(t *testing.T) {
	g, list := bridgedCliques(110)
	require.Less(t, requireSpilled(t, g, piped(220, list), nil).Graph.NumEdges(), 10*220)

	for _, e := range list {
		list = append(list, wgraph.Edge{U: e.V, V: e.U, Weight: 1})
	}
	rand.New(rand.NewPCG(1, 1)).Shuffle(len(list), func(i, j int) { list[i], list[j] = list[j], list[i] })
	require.Empty(t, requireSpilled(t, g, piped(220, list), nil).Warnings)
}

func TestSpillIsTheSameAtAnyThreadCount(t *testing.T) {
	g, _ := bridgedCliques(150)
	testkit.SameAtAnyThreadCount(t, func() any { return testkit.Must(Sparsify(t.Context(), pipedGraph(g), &Options{Seed: 3})) })
}

func TestSpillTakesExtremeWeights(t *testing.T) {
	g, _ := bridgedCliques(30)
	for _, scale := range []float64{0x1p-1000, 0x1p1015} {
		r := testkit.Must(Sparsify(t.Context(), pipedGraph(testkit.Scaled(g, scale)), nil))
		testkit.RequireTrueBounds(t, g, testkit.Scaled(r.Graph, 1/scale), testkit.Bounds(*r.Bounds))
		v := testkit.Must(Verify(t.Context(), pipedGraph(testkit.Scaled(g, scale)), numberedFromOne(r.Graph), nil))
		require.InDelta(t, r.Bounds.Epsilon, v.Epsilon, 1e-6)
	}
}

func TestSpillMergesAsTheReaderDoes(t *testing.T) {
	for _, content := range []string{"", "7 7\n", "5 3\n3 5\n5 3\n3 1\n", "5 3 1\n3 5 1\n5 3 1\n3 1 1\n", "b a 2\na b 3\nc d 0\n"} {
		for _, rule := range []graphio.Merge{"", graphio.MergeSum, graphio.MergeMean} {
			opts := &graphio.ReadOptions{Merge: rule}
			want := testkit.Must(graphio.Read(t.Context(), strings.NewReader(content), "pipe", opts))
			src := Reader(strings.NewReader(content), "pipe", opts)
			r := testkit.Must(Sparsify(t.Context(), src, nil))
			g, names, err := src.Arrange(r.Graph)
			require.NoError(t, err)
			require.Equal(t, testkit.Edges(want.Graph), testkit.Edges(g), content)
			require.Equal(t, want.Names, names)
			for _, warning := range want.Warnings {
				require.Contains(t, append(r.Warnings, src.Warnings()...), strings.Replace(warning, "ReadOptions.Merge", "stream.Options.MergeRule", 1))
			}
			require.Zero(t, r.Bounds.Epsilon)
		}
	}
}

func TestSpillSaysHowMuchMemoryWouldDo(t *testing.T) {
	g, _ := bridgedCliques(60)
	_, err := Sparsify(t.Context(), pipedGraph(g), &Options{Memory: 1 << 20})
	short, ok := errors.AsType[*MemoryError](err)
	require.True(t, ok, err)
	requireSpilled(t, g, pipedGraph(g), &Options{Memory: short.Needed})

	_, err = Sparsify(t.Context(), piped(1e8, nil), nil)
	require.ErrorAs(t, err, &short)

	opts := testkit.Must(new(Options).resolve())
	disk := testkit.Must(copyToDisk(t.Context(), pipedGraph(g), opts, false, stateBytes))
	defer disk.Close()
	_, err = fitOnDisk(t.Context(), disk, &fit.Goal{}, 500)
	require.ErrorAs(t, err, new(*sample.TooManyError))
}

func TestSpillErrors(t *testing.T) {
	run := func(content string, opts *Options) error {
		_, err := Sparsify(t.Context(), Reader(strings.NewReader(content), "pipe", nil), opts)
		return err
	}
	require.ErrorAs(t, run("a b 1\nb c x\n", nil), new(*graphio.ParseError))
	require.ErrorContains(t, run("a b 1e308\na b 1e308\n", nil), `between "a" and "b"`)
	require.ErrorAs(t, run("a b\n", &Options{TempDir: filepath.Join(t.TempDir(), "missing")}), new(*TempFileError))
	require.ErrorAs(t, run("a b\n", &Options{MergeRule: "median"}), new(*wgraph.ArgumentError))
}
