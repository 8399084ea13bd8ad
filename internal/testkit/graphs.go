package testkit

import (
	"math"
	"math/rand/v2"
	"runtime"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/generate"
	"github.com/specsparse/specsparse/internal/sys/rng"
	"github.com/specsparse/specsparse/wgraph"
)

// Must returns x, and panics on an error.
func Must[T any](x T, err error) T {
	if err != nil {
		panic(err)
	}
	return x
}

// Edges lists g's edges by id.
func Edges(g *wgraph.Graph) []wgraph.Edge {
	var list []wgraph.Edge
	for _, e := range g.Edges() {
		list = append(list, e)
	}
	return list
}

// Reweighted returns g with the weights that fn gives.
func Reweighted(g *wgraph.Graph, fn func(id int, e wgraph.Edge) float64) *wgraph.Graph {
	list := Edges(g)
	for id, e := range list {
		list[id].Weight = fn(id, e)
	}
	return Must(wgraph.New(g.NumVertices(), list))
}

// Scaled returns g with every weight multiplied by c.
func Scaled(g *wgraph.Graph, c float64) *wgraph.Graph {
	return Reweighted(g, func(_ int, e wgraph.Edge) float64 { return c * e.Weight })
}

// Joined returns the parts side by side, with further edges in the new numbering.
func Joined(parts []*wgraph.Graph, links ...wgraph.Edge) *wgraph.Graph {
	n := 0
	for _, part := range parts {
		for _, e := range part.Edges() {
			links = append(links, wgraph.Edge{U: n + e.U, V: n + e.V, Weight: e.Weight})
		}
		n += part.NumVertices()
	}
	return Must(wgraph.New(n, links))
}

// Zoo returns graphs of every family and of the shapes that trouble sparsifiers. All but the
// tiny ones have just over 200 vertices, so that they are certified by iteration.
func Zoo() map[string]*wgraph.Graph {
	clique := Must(generate.Complete(105))
	var pieces []*wgraph.Graph
	for i := range 100 {
		pieces = append(pieces, Scaled(Must(generate.Complete(1+i%6)), float64(1+i)))
	}
	return map[string]*wgraph.Graph{
		"no vertices":     Must(wgraph.New(0, nil)),
		"one vertex":      Must(wgraph.New(1, nil)),
		"no edges":        Must(wgraph.New(3, nil)),
		"one edge":        Must(generate.Complete(2)),
		"triangle":        Must(generate.Complete(3)),
		"small":           Must(generate.GNP(40, 0.7, 1)),
		"complete":        Must(generate.Complete(210)),
		"gnp":             Must(generate.GNP(220, 0.3, 1)),
		"barbell":         Must(generate.Barbell(103, 5)),
		"ring":            Must(generate.RingOfCliques(6, 36, 4)),
		"planted":         Must(generate.PlantedPartition(3, 70, 0.7, 0.01, 1)),
		"geometric":       Must(generate.Geometric(220, 2, 0.3, 1)),
		"kernel":          Must(generate.GaussianKernel(210, 2, 0.1, 1)),
		"power law":       Must(generate.PowerLaw(220, 30, 2.3, 1)),
		"grid":            Must(generate.Grid(15, 15)),
		"grid power":      Must(generate.GridWalks(15, 15, 5)),
		"twelve orders":   Must(generate.LogUniform(Must(generate.GNP(210, 0.5, 2)), 1e-6, 1e6, 3)),
		"faint links":     Joined([]*wgraph.Graph{clique, clique}, wgraph.Edge{U: 0, V: 105, Weight: 1e-4}, wgraph.Edge{U: 7, V: 150, Weight: 3e-4}),
		"many components": Joined(append(pieces, Must(generate.Complete(40)))),
	}
}

// Shaken returns g with each weight changed by up to 40%.
func Shaken(g *wgraph.Graph) *wgraph.Graph {
	key := rng.New(1, "shaken")
	return Reweighted(g, func(id int, e wgraph.Edge) float64 { return e.Weight * (0.6 + 0.8*key.Float(uint64(id))) })
}

// SameAtAnyThreadCount checks that fn gives equal results on one thread and on several. A test
// that calls it must not be parallel.
func SameAtAnyThreadCount(t *testing.T, fn func() any) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	one := fn()
	runtime.GOMAXPROCS(5)
	require.Equal(t, one, fn())
}

// Spread returns g with weights that are log-uniform over so many orders of magnitude.
func Spread(g *wgraph.Graph, orders float64) *wgraph.Graph {
	random := rand.New(rand.NewPCG(1, 2))
	return Reweighted(g, func(int, wgraph.Edge) float64 { return math.Pow(10, orders*(random.Float64()-0.5)) })
}

// Some returns so many distinct vertices of g, in no order.
func Some(g *wgraph.Graph, count int) []int {
	return rand.New(rand.NewPCG(3, 4)).Perm(g.NumVertices())[:min(count, g.NumVertices())]
}
