package cutsearch

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/generate"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/sys/rng"
	"github.com/specsparse/specsparse/internal/testkit"
	"github.com/specsparse/specsparse/wgraph"
)

func weigh(g *wgraph.Graph, inside func(v int) bool) (weight float64) {
	for _, e := range g.Edges() {
		if inside(e.U) != inside(e.V) {
			weight += e.Weight
		}
	}
	return weight
}

func search(t *testing.T, g, h *wgraph.Graph) *Result {
	x := make([]float64, g.NumVertices()) // a guide that says nothing
	r := testkit.Must(New((*csr.Graph)(g)).Search(t.Context(), (*csr.Graph)(h), [2][][]float64{{x}, {x}}, nil, Quick, rng.New(1, "test")))
	for _, c := range r.Cuts {
		inside := func(v int) bool { return slices.Contains(c.Vertices, int32(v)) }
		require.InEpsilon(t, weigh(g, inside), c.G, 1e-12)
		require.InEpsilon(t, weigh(h, inside), c.H, 1e-12)
	}
	return r
}

func TestEveryCutAgainstPlainEnumeration(t *testing.T) {
	for n := 2; n <= 11; n++ {
		g := testkit.Must(generate.LogUniform(testkit.Must(generate.Complete(n)), 1e-30, 1e30, uint64(n)))
		h := testkit.Reweighted(g, func(id int, e wgraph.Edge) float64 { return e.Weight * (0.5 + float64(id*7%10)/10) })
		low, high := math.Inf(1), 0.0
		for set := 1; set < 1<<n-1; set++ {
			inside := func(v int) bool { return set>>v&1 == 1 }
			ratio := weigh(h, inside) / weigh(g, inside)
			low, high = min(low, ratio), max(high, ratio)
		}
		r := search(t, g, h)
		require.True(t, r.Exact)
		require.InDeltaSlice(t, []float64{high, low}, []float64{r.Cuts[0].Ratio(), r.Cuts[1].Ratio()}, 1e-12)
	}
}

// One isolated vertex too many turns the enumeration off, and changes no cut.
func TestSearchFindsWhatEnumerationDoes(t *testing.T) {
	lone := testkit.Must(generate.Complete(1))
	for seed := range uint64(5) {
		g := testkit.Must(generate.GNP(ExactLimit, 0.7, seed))
		h := testkit.Must(generate.LogUniform(g, 0.01, 5, seed))
		exact, found := search(t, g, h), search(t, testkit.Joined([]*wgraph.Graph{g, lone}), testkit.Joined([]*wgraph.Graph{h, lone}))
		require.False(t, found.Exact)
		for side := range exact.Cuts {
			require.InEpsilon(t, exact.Cuts[side].Ratio(), found.Cuts[side].Ratio(), 1e-9)
		}
	}
}
