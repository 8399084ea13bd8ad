package edges

import (
	"math"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/sys/large"
	"github.com/specsparse/specsparse/internal/sys/par"
)

// TwoWay is a Source that also lists each edge at both ends. Every vertex can then add up its
// own edges, so a sum over edges needs no partial sums and runs on any number of cores.
type TwoWay struct {
	*Memory
	Upper csr.Half // the graph's own rows
	// Halves together have each edge at both ends. They are Upper and the lower half, or an empty one and
	// the csr.Padded rows.
	Halves    [2]csr.Half
	Scattered bool // as the graph is

	ids []int32 // of the edge behind each arc of the second half, if the weights may change
}

const (
	// twoWayDegree is the most edges a vertex at which a second copy pays. Above that, a pass has many
	// lanes, and their partial sums are cheap beside the edges.
	twoWayDegree = 128
	// paddedDegree is the most at which a third does, in padded rows.
	paddedDegree = 24
)

// IsDense reports whether a second copy of the edges would cost more than it saves.
func IsDense(src Source) bool { return src.Edges() > twoWayDegree*int64(src.Vertices()) }

// ForPasses returns g in the form that is quickest to read many times.
func ForPasses(g *csr.Graph) Source { return forPasses(g, nil) }

func forPasses(g *csr.Graph, lower *csr.Half) Source {
	if src := InMemory(g); IsDense(src) {
		return src
	}
	if lower == nil {
		lower = new(g.Upper().Lower())
	}
	return newTwoWay(g, g.Upper(), *lower)
}

func newTwoWay(g *csr.Graph, upper, lower csr.Half) *TwoWay {
	t := &TwoWay{Memory: InMemory(g), Upper: upper, Halves: [2]csr.Half{upper, lower}, Scattered: g.Scattered()}
	if g.M() <= paddedDegree*g.N() && 2*int64(g.M())+csr.Stride*int64(g.N()) < math.MaxInt32 {
		t.Halves = [2]csr.Half{{Start: make([]int32, g.N()+1)}, csr.Padded(t.Halves)}
	}
	return t
}

func (t *TwoWay) padded() bool { return len(t.Halves[0].Ends) < len(t.Upper.Ends) }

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
	upper := csr.Half{Start: g.Upper().Start, Ends: g.Upper().Ends}
	lower, ids := upper.LowerWithPlaces()
	t := newTwoWay(g, upper, lower)
	if t.ids = ids; t.padded() { // any weight will do for a loop
		t.ids = csr.Join(t.Halves[1], [2]csr.Half{upper, lower}, csr.Identity(g.M()), ids, func(u int32) int32 { return min(upper.Start[u], int32(g.M()-1)) })
	}
	t.Halves[1].Weights = large.Make[float64](len(t.ids))
	return t
}

// Adopt takes weights by edge id. The caller may change them, and must then call Refresh.
func (t *TwoWay) Adopt(weights []float64) {
	if t.weights, t.Upper.Weights, t.graph = weights, weights, nil; !t.padded() {
		t.Halves[0] = t.Upper
	}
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
