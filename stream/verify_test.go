package stream

import (
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/internal/linalg/bounds"
	"github.com/specsparse/specsparse/internal/testkit"
	"github.com/specsparse/specsparse/wgraph"
)

// numberedFromOne names the vertices as piped does.
func numberedFromOne(g *wgraph.Graph) *graphio.Data {
	names := make([]string, g.NumVertices())
	for v := range names {
		names[v] = strconv.Itoa(v + 1)
	}
	return &graphio.Data{Graph: g, Names: testkit.Must(graphio.NewNames(names))}
}

func TestVerifyBracketsTheDenseExtremes(t *testing.T) {
	g, _ := bridgedCliques(110)
	h := testkit.Reweighted(g, func(id int, e wgraph.Edge) float64 {
		if e.V == 200 {
			return 2
		}
		return 0.7 + 0.1*float64(id%5)
	})
	r := testkit.Must(Verify(t.Context(), pipedGraph(g), numberedFromOne(h), nil))
	testkit.RequireTrueBounds(t, g, h, testkit.Bounds(r.Bounds))
	require.InDelta(t, testkit.Epsilon(t, g, h), r.Epsilon, 0.01)
	require.Equal(t, 200, r.High.Vertices[0])
	require.Equal(t, []int{220, g.NumEdges(), 1}, []int{r.Vertices, int(r.Edges), r.Components})

	require.Zero(t, testkit.Must(Verify(t.Context(), pipedGraph(g), numberedFromOne(g), nil)).Epsilon)
}

func TestVerifyMatchesByName(t *testing.T) {
	h := testkit.Must(graphio.Read(t.Context(), strings.NewReader("z z 1\nc b 2.5\nb a 1\n"), "h", nil))
	r := testkit.Must(Verify(t.Context(), Reader(strings.NewReader("a b 1\nb c 2\n"), "g", nil), h, nil))
	require.InDelta(t, 0.25, r.Epsilon, 1e-9)
	require.Equal(t, "z", r.Names.Name(r.Vertices))
}

func TestMeasureAgainstAddsRepeats(t *testing.T) {
	g, list := bridgedCliques(5)
	for _, e := range list {
		list = append(list, wgraph.Edge{U: e.V, V: e.U, Weight: 1})
	}
	for both, want := range map[bool]float64{false: 0.5, true: 0} {
		opts := testkit.Must((&Options{BothDirections: both, MergeRule: graphio.MergeSum}).resolve())
		require.InDelta(t, want, testkit.Must(measureAgainst(t.Context(), piped(10, list), g, opts, bounds.NewRisk(0))).Epsilon, 1e-9)
	}
}
