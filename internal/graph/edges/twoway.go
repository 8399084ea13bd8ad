package edges

import (
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/sys/large"
	"github.com/specsparse/specsparse/internal/sys/par"
)

// TwoWay is a Source that also lists each edge at its higher end. Every vertex can then add up its
// own edges, so a sum over edges needs no partial sums and runs on any number of cores.
type TwoWay struct {
	*Memory
	Halves [2]csr.Half // at the lower ends and at the higher

	ids []int32 // of the edges in the second half, if the weights may change
}

// twoWayDegree is the most edges a vertex at which a second copy pays. Above that, a pass has many
// lanes, and their partial sums are cheap beside the edges.
const twoWayDegree = 128

// ForPasses returns g in the form that is quickest to read many times.
func ForPasses(g *csr.Graph) Source { return forPasses(g, nil) }

func forPasses(g *csr.Graph, lower *csr.Half) Source {
	if g.M() > twoWayDegree*g.N() {
		return InMemory(g)
	}
	if lower == nil {
		lower = new(g.Upper().Lower())
	}
	return &TwoWay{Memory: InMemory(g), Halves: [2]csr.Half{g.Upper(), *lower}}
}

// Reordered returns g with its vertex order[i] as vertex i, and the same in the form for passes. A nil
// order keeps g.
func Reordered(g *csr.Graph, order []int32) (*csr.Graph, Source) {
	if order == nil {
		return g, forPasses(g, nil)
	}
	g, lower := g.RenumberWithLower(order)
	return g, forPasses(g, &lower)
}

// Reweighable returns g's edges, ready to Adopt other weights.
func Reweighable(g *csr.Graph) *TwoWay {
	t := &TwoWay{Memory: InMemory(g), Halves: [2]csr.Half{g.Upper()}}
	t.Halves[1], t.ids = g.Upper().LowerWithPlaces()
	t.Halves[1].Weights = large.Make[float64](g.M())
	return t
}

// Adopt takes weights by edge id. The caller may change them, and must then call Refresh.
func (t *TwoWay) Adopt(weights []float64) {
	t.weights, t.Halves[0].Weights, t.graph = weights, weights, nil
	t.Refresh()
}

// Refresh copies the weights to the second half.
func (t *TwoWay) Refresh() {
	par.Ranges(len(t.ids), 1<<14, func(lo, hi int) {
		from, to := t.weights, t.Halves[1].Weights[lo:hi]
		for i, id := range t.ids[lo:hi] {
			to[i] = from[id]
		}
	})
}
