package graphio_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/graphio/internal/filetest"
	"github.com/specsparse/specsparse/wgraph"
)

func warningsOf(t *testing.T, text string, opts graphio.ReadOptions) string {
	t.Helper()
	d, err := filetest.Read(text, &opts)
	require.NoError(t, err, "%.120q", text)
	return strings.Join(d.Warnings, "\n")
}

func TestResistancesAreNoStrengths(t *testing.T) {
	const rows = "\na,b,1.5\nb,c,2\n"
	filetest.CheckTables(t, []filetest.Sample{
		{Text: "from,to,resistance" + rows, Want: filetest.ABC, Warning: "invert it first, to 1/R"},
		{Text: "from,to,R_Ohms" + rows, Want: filetest.ABC, Warning: "as a conductance"},
		{Text: "from,to,R (kΩ)" + rows, Want: filetest.ABC, Warning: "as a conductance"},
	})
	assert.NotContains(t, warningsOf(t, "from,to,conductance"+rows, graphio.ReadOptions{}), "invert")
	assert.NotContains(t, warningsOf(t, "from,to,resistance"+rows, graphio.ReadOptions{Lengths: true}), "invert")
}

// symmetricMatrix returns a matrix as text, with a cell for the distance of each two of n points. The last point repeats the first.
func symmetricMatrix(n int, diagonal float64, cell func(distance float64, random *rand.Rand) float64) string {
	random := rand.New(rand.NewPCG(1, uint64(n)))
	points, rows := make([]complex128, n), make([][]string, n)
	for u := range n {
		points[u], rows[u] = complex(random.NormFloat64(), random.NormFloat64()), make([]string, n)
	}
	points[n-1] = points[0]
	var text strings.Builder
	for u := range n {
		rows[u][u] = fmt.Sprint(diagonal)
		for v := u + 1; v < n; v++ {
			d := points[u] - points[v]
			rows[u][v] = fmt.Sprintf("%.2f", cell(math.Hypot(real(d), imag(d)), random))
			rows[v][u] = rows[u][v]
		}
		text.WriteString(strings.Join(rows[u], ",") + "\n")
	}
	return text.String()
}

func TestDistancesAreNoStrengths(t *testing.T) {
	distance := func(d float64, _ *rand.Rand) float64 { return d }
	for _, n := range []int{8, 30, 120} {
		assert.Contains(t, warningsOf(t, symmetricMatrix(n, 0, distance), graphio.ReadOptions{}), "invert them")
		assert.Contains(t, warningsOf(t, symmetricMatrix(n, 1e-16, distance), graphio.ReadOptions{}), "invert them")
		assert.NotContains(t, warningsOf(t, symmetricMatrix(n, 1, distance), graphio.ReadOptions{}), "invert")
		assert.NotContains(t, warningsOf(t, symmetricMatrix(n, 0, distance), graphio.ReadOptions{Lengths: true}), "invert")
		for name, cell := range map[string]func(float64, *rand.Rand) float64{
			"narrow kernel": func(d float64, _ *rand.Rand) float64 { return math.Exp(-d * d / 2) },
			"wide kernel":   func(d float64, _ *rand.Rand) float64 { return math.Exp(-d * d / 20) },
			"inverse":       func(d float64, _ *rand.Rand) float64 { return 1 / (1 + d) },
			"counts":        func(_ float64, r *rand.Rand) float64 { return math.Ceil(10 * r.ExpFloat64()) },
			"uniform":       func(_ float64, r *rand.Rand) float64 { return r.Float64() },
			"near constant": func(_ float64, r *rand.Rand) float64 { return 1 + r.Float64() },
		} {
			assert.NotContains(t, warningsOf(t, symmetricMatrix(n, 0, cell), graphio.ReadOptions{}), "invert", "%s on %d", name, n)
		}
	}
}

func TestCapacitiesLoseTheirDirectionAloud(t *testing.T) {
	graphML := func(kind, edge string) string {
		return `<graphml><graph edgedefault="` + kind + `"><node id="a"/><node id="b"/><edge source="b" target="a"` + edge + `/></graph></graphml>`
	}
	const gml = "node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ] ]"
	for text, directed := range map[string]bool{
		"p max 3 2\na 1 2 5\na 2 3 1\n":           true,
		"p sp 2 2\na 1 2 5\na 2 1 5\n":            false,
		"p edge 3 2\ne 1 2\ne 3 2\n":              false,
		"*Vertices 3\n*Arcs\n1 2\n*Edges\n2 3\n":  true,
		"*Vertices 3\n*Arcs\n*Edges\n2 1\n2 3\n":  false,
		graphML("directed", ""):                   true,
		graphML("undirected", ""):                 false,
		graphML("undirected", ` directed="true"`): true,
		"graph [ directed 1 " + gml:               true,
		"graph [ " + gml:                          false,
		"a b 1\nc b 2\nc a 3\n":                   false,
		"a b 1\nb a 1\n":                          false,
		"a b 1\nb a 2\n":                          true,
		"a b\nb a\nb c\n":                         true,
		"a b\nb a\na b\n":                         false,
		general + "3 3 2\n1 2 1\n3 2 1\n":         true,
		general + "3 3 2\n1 2 1\n2 3 1\n":         false,
		general + "2 2 2\n1 2 1\n2 1 1\n":         false,
	} {
		assert.Equal(t, directed, strings.Contains(warningsOf(t, text, graphio.ReadOptions{Capacities: true}), "undirected graph"), text)
		assert.NotContains(t, warningsOf(t, text, graphio.ReadOptions{}), "undirected graph", text)
	}
}

func TestInfiniteCapacities(t *testing.T) {
	for rule, want := range map[graphio.Merge]float64{
		"": math.MaxFloat64, graphio.MergeSum: math.MaxFloat64, graphio.MergeMax: math.MaxFloat64, graphio.MergeMean: math.MaxFloat64, graphio.MergeMin: 2,
	} {
		d, err := filetest.Read("a b inf\na b Infinity\nb a 2\n", &graphio.ReadOptions{Capacities: true, Merge: rule})
		require.NoError(t, err, rule)
		assert.Equal(t, want, d.Graph.Edge(0).Weight, rule)
	}
	filetest.CheckTables(t, []filetest.Sample{
		{Text: "a b inf\n", Want: "!must be finite"},
		{Text: "a b -inf\n", Want: "!must be finite", Opts: graphio.ReadOptions{Capacities: true, Negative: graphio.NegativeAbs}},
		{Text: "a b -inf\n", Want: "!must be finite", Opts: graphio.ReadOptions{Capacities: true, Laplacian: true}},
	})
	_, err := filetest.Read("a b\n", &graphio.ReadOptions{Capacities: true, Lengths: true})
	assert.ErrorAs(t, err, new(*wgraph.ArgumentError))
}

func TestRoundingIsNoDirection(t *testing.T) {
	filetest.CheckTables(t, []filetest.Sample{
		{Text: "a b 0.3\nb a 0.30000000000000004\n", Want: "a|b: a-b=0.30000000000000004"},
		{Text: "a b 0.30000004\nb a 0.3\n", Want: "a|b: a-b=0.30000004"},
		{Text: "a b 0.3\nb a 0.30001\n", Want: "a|b: a-b=0.30001", Warning: "heavier direction"},
		{Text: "a b 10000000\nb a 10000001\n", Want: "a|b: a-b=1.0000001e+07", Warning: "heavier direction"},
	})
}

func TestErrorValuesAreNamed(t *testing.T) {
	for text, want := range map[string]string{
		"source,target\n1,2\nc,#N/A\nd,#N/A\n":          `"#N/A" as a vertex with 2 edges`,
		"a,b\nc,#REF!\n\"#DIV/0!\",a\n":                 `"#DIV/0!" as a vertex with 1 edge`,
		"*Vertices 2\n1 a\n2 \"#NAME?\"\n*Edges\n1 2\n": `"#NAME?" as a vertex`,
	} {
		assert.Contains(t, warningsOf(t, text, graphio.ReadOptions{}), want)
		scanned, err := graphio.Scan(t.Context(), strings.NewReader(text), "in", nil, func([]wgraph.Edge) error { return nil })
		require.NoError(t, err)
		assert.Contains(t, strings.Join(scanned.Warnings, "\n"), want)
	}
	assert.Contains(t, warningsOf(t, "source,target\n1,2\n3,#N/A\n", graphio.ReadOptions{Bipartite: true}), `"#N/A" as a vertex with 1 edge`)
	assert.NotContains(t, warningsOf(t, "source,target\na,#YES!\n", graphio.ReadOptions{}), "error value")
}
