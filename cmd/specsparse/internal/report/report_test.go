package report

import (
	"context"
	"encoding/xml"
	"errors"
	"io"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/generate"
	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/internal/sys/phrase"
	"github.com/specsparse/specsparse/internal/testkit"
	"github.com/specsparse/specsparse/laplacian"
	"github.com/specsparse/specsparse/wgraph"
)

// render returns a page, having checked that its numbers are finite and that it loads nothing.
func render(t *testing.T, in *Input) string {
	t.Helper()
	var out strings.Builder
	require.NoError(t, Write(t.Context(), &out, in))
	for _, bad := range []string{"NaN", "Inf", "ZgotmplZ", "%!", "<script", "href", "url(", ">-0<"} {
		require.False(t, strings.Contains(out.String(), bad), "the page has %q", bad)
	}
	return out.String()
}

func TestEveryShapeGivesAPage(t *testing.T) {
	zoo := testkit.Zoo()
	zoo["300 orders"] = testkit.Must(generate.LogUniform(zoo["small"], 1e-150, 1e150, 1))
	zoo["huge"], zoo["tiny"] = testkit.Scaled(zoo["small"], 1e308), testkit.Scaled(zoo["small"], 1e-320)
	zoo["zero weights"] = testkit.Joined([]*wgraph.Graph{testkit.Scaled(zoo["triangle"], 0), zoo["one edge"]})
	zoo["large, 300 orders"] = testkit.Must(generate.LogUniform(testkit.Must(generate.Grid(27, 27)), 1e-150, 1e150, 1))
	for name, g := range zoo {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			h, empty := testkit.Shaken(g), testkit.Must(wgraph.New(g.NumVertices(), nil))
			page := render(t, &Input{G: g, H: h, Asked: 0.5})
			assert.Equal(t, 2*min(1, g.NumVertices()), strings.Count(page, `<svg class="drawing`))
			if g.NumVertices() < 100 {
				render(t, &Input{G: g, H: empty, Asked: 3})
				render(t, &Input{G: empty, H: h, Bounds: &laplacian.Bounds{Epsilon: math.Inf(1), LambdaMax: math.Inf(1)}})
				render(t, &Input{G: g, H: g, Bounds: &laplacian.Bounds{LambdaMin: 1, LambdaMax: 1}})
				assert.Contains(t, render(t, &Input{H: h, EdgesIn: 12_345_678}), "12,345,678")
			}
		})
	}
}

func TestVerdict(t *testing.T) {
	bounds := &laplacian.Bounds{Epsilon: 0.31231, LambdaMin: 0.70009, LambdaMax: 1.31231, FailureProbability: 1e-6}
	for _, c := range []struct {
		in         Input
		tone, text string
	}{
		{Input{Bounds: bounds}, "good", "to within 31.24%"},
		{Input{Bounds: bounds, Asked: 0.4}, "good", "between 0.7 and 1.3124 times"},
		{Input{Bounds: bounds, Asked: 0.3, Verdict: "fails"}, "bad", "H is not within the ε = 0.3"},
		{Input{Bounds: bounds, Asked: 0.31, Verdict: "undecided"}, "open", "not certified to be within the ε = 0.31"},
		{Input{Bounds: bounds, Asked: 0.3, Cut: &Cut{Error: 0.1}}, "open", "not certified to be within"},
		{Input{Bounds: bounds, Asked: 0.3, Cut: &Cut{Error: 0.1, Exact: true}}, "good", "every cut of G to within 10%"},
		{Input{Asked: 0.3, Verdict: "holds", Cut: &Cut{Error: 0.12349}}, "open", "at least 0.1234. That is evidence and no proof"},
		{Input{Asked: 0.3}, "open", "H was not checked"},
		{Input{Bounds: &laplacian.Bounds{Epsilon: 1, LambdaMax: 1}}, "open", "too weak"},
		{Input{Bounds: &laplacian.Bounds{Epsilon: math.Inf(1), LambdaMin: 0.9, LambdaMax: math.Inf(1)}}, "bad", "is at least 0.9 times"},
	} {
		v := judge(&c.in, nil)
		assert.Equal(t, c.tone, v.Tone, c.text)
		assert.Contains(t, v.Sentence+strings.Join(v.Details, " "), c.text)
	}
	assert.Equal(t, []string{"1.235e300", "1.234e300"}, []string{phrase.Above(1.2345e300), phrase.Below(1.2345e300)})
}

func TestNamesAreTextAndTheWorstComesFirst(t *testing.T) {
	const text = `</title></svg><script>alert("&'")</script>`
	g := testkit.Must(generate.Complete(5))
	h := testkit.Reweighted(g, func(_ int, e wgraph.Edge) float64 {
		if e.U == 2 || e.V == 2 {
			return 0.25
		}
		return 1
	})
	in := &Input{
		G: g, H: h, Title: text, FileH: text, Method: text, Warnings: []string{text}, Cut: &Cut{Error: 0.75, Vertices: []int{2}},
		Names: testkit.Must(graphio.NewNames([]string{"a", "b", text, "d", "e"})),
	}
	worst := testkit.Must(newPage(t.Context(), in)).Suspects
	require.Len(t, worst, 1)
	assert.Equal(t, suspect{2, text, "4", "4", "0.25"}, worst[0].Vertices[0])

	decoder := xml.NewDecoder(strings.NewReader(render(t, in)))
	decoder.Strict, decoder.AutoClose, decoder.Entity = false, xml.HTMLAutoClose, xml.HTMLEntity
	seen := 0
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			break
		}
		require.NoError(t, err)
		if data, ok := token.(xml.CharData); ok {
			seen += strings.Count(string(data), text)
		}
	}
	assert.Equal(t, 9, seen, "title, heading, both files, method, warning, ring, table and cut")
}

func TestSameBytesAtAnyThreadCount(t *testing.T) {
	for _, n := range []int{150, 750} {
		g := testkit.Must(generate.GeometricEdges(n, 2, 8*n, 1))
		testkit.SameAtAnyThreadCount(t, func() any { return render(t, &Input{G: g, H: testkit.Shaken(g), Seed: 3}) })
	}
}

func TestALargeGraphGivesASmallPage(t *testing.T) {
	g := testkit.Must(generate.GNP(maxDrawnVertices+1, 3e-4, 1))
	page := render(t, &Input{G: g, H: testkit.Shaken(g)})
	assert.Less(t, len(page), 50_000)
	assert.Contains(t, page, "too large to draw")
	assert.Contains(t, page, "These are Ritz values")
}

// A vertex can be too strong in a test although its edges have lost weight in all.
func TestSuspectsAreOnTheSideOfTheirTitle(t *testing.T) {
	path := func(a, b float64) *wgraph.Graph {
		return testkit.Must(wgraph.New(3, []wgraph.Edge{{U: 0, V: 1, Weight: a}, {U: 1, V: 2, Weight: b}}))
	}
	lists := testkit.Must(newPage(t.Context(), &Input{G: path(10, 1), H: path(5, 2)})).Suspects
	require.Len(t, lists, 2)
	for i, want := range []string{"0.5", "2"} {
		require.Len(t, lists[i].Vertices, 2)
		for _, v := range lists[i].Vertices {
			assert.Equal(t, want, v.Strength)
		}
	}
}

func TestErrors(t *testing.T) {
	g := testkit.Must(generate.Complete(4))
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	var out strings.Builder
	require.ErrorIs(t, Write(ctx, &out, &Input{G: g, H: g}), context.Canceled)
	for _, in := range []*Input{nil, {G: g}, {G: g, H: testkit.Must(generate.Complete(3))}} {
		require.ErrorAs(t, Write(t.Context(), &out, in), new(*wgraph.ArgumentError))
	}
	assert.Empty(t, out.String())
}

func TestLayoutOfThousandsOfVerticesKeepsAGridFlat(t *testing.T) {
	const side = 65
	at, _, err := layout(t.Context(), testkit.Must(newPair(&Input{H: testkit.Must(generate.Grid(side, side))})).h, 1)
	require.NoError(t, err)
	distance := func(u, v int) float64 { return math.Hypot(at[u].x-at[v].x, at[u].y-at[v].y) }
	assert.InEpsilon(t, math.Sqrt2*distance(0, side-1), distance(0, side*side-1), 0.15)
	assert.InEpsilon(t, math.Sqrt2*distance(0, side-1), distance(side-1, side*(side-1)), 0.15)
}

func TestHistogramShares(t *testing.T) {
	want := make([]float64, bins)
	want[0], want[bins/2], want[bins-1] = 0.2, 0.4, 0.2
	assert.Equal(t, want, bin([]float64{0, 1, 101, 101, 1e4}, math.Log10, axis{lo: 0, hi: 4}))
}

func TestLayoutKeepsComponentsApartAndAPathStraight(t *testing.T) {
	path, triangle := testkit.Must(generate.Grid(1, 12)), testkit.Must(generate.Complete(3))
	g := testkit.Joined([]*wgraph.Graph{path, triangle, triangle, testkit.Must(wgraph.New(2, nil))})
	at, size, err := layout(t.Context(), testkit.Must(newPair(&Input{H: g})).h, 1)
	require.NoError(t, err)
	distance := func(u, v int) float64 { return math.Hypot(at[u].x-at[v].x, at[u].y-at[v].y) }
	assert.InEpsilon(t, 9*distance(5, 6), distance(1, 10), 0.05)
	labels, _ := g.Components()
	for u, p := range at {
		assert.True(t, p.x >= 0 && p.x <= size.x && p.y >= 0 && p.y <= size.y)
		for v := range u {
			assert.True(t, labels[u] == labels[v] || distance(u, v) > 0.1)
		}
	}
}

func TestASelectionKeepsTheExtremes(t *testing.T) {
	s := &spectrum{}
	for k := range 10 * maxDots {
		s.G, s.H = append(s.G, 1), append(s.H, 1+0.1*math.Sin(float64(k)))
	}
	s.H[1234], s.H[4321] = 0.5, 1.5
	assert.LessOrEqual(t, len(s.shown()), maxDots)
	assert.Subset(t, s.shown(), []int{1234, 4321})
}
