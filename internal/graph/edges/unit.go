package edges

import (
	"fmt"
	"math"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/wgraph"
)

// Weights within 2^±safeExponent leave room for sums of 2^40 of them and for their reciprocals.
const safeExponent = 900

// Unit is the power of two that weights are multiplied by while they are worked on.
type Unit int

// UnitFor returns the unit that brings weights from lightest to heaviest into the safe range: 0
// unless they are near the ends of float64.
func UnitFor(lightest, heaviest float64) (Unit, error) {
	if lightest > heaviest {
		return 0, nil
	}
	lo, hi := math.Ilogb(lightest), math.Ilogb(heaviest)
	switch {
	case lo >= -safeExponent && hi <= safeExponent:
		return 0, nil
	case hi-lo > 2*safeExponent:
		return 0, &wgraph.ArgumentError{
			Name:  "the range of the weights",
			Value: fmt.Sprintf("%g to %g", lightest, heaviest),
			Want:  "at most 540 orders of magnitude; drop the lightest edges",
		}
	}
	return Unit(-(lo + hi) / 2), nil
}

// In converts a caller's weight to the working unit.
func (u Unit) In(w float64) float64 { return math.Ldexp(w, int(u)) }

// Out converts a working weight to the caller's unit, staying positive and finite.
func (u Unit) Out(w float64) float64 {
	return min(max(math.Ldexp(w, -int(u)), math.SmallestNonzeroFloat64), math.MaxFloat64)
}

// Conductances prepares graphs for numerical work: edges of weight zero go, and all weights take
// one safe unit. A graph that needs neither is returned as it is. The first graph is refused if it
// loses every edge, as its weights were then most likely never set.
func Conductances(graphs ...*wgraph.Graph) ([]*csr.Graph, Unit, error) {
	out, unit, err := ConductancesBeside(math.Inf(1), 0, graphs...)
	if err == nil && out[0].M() == 0 && graphs[0].NumEdges() > 0 {
		return nil, 0, &wgraph.ArgumentError{Name: "the Weight of every edge", Value: "zero", Want: "set, to 1 in an unweighted graph, as an edge of weight zero is no edge"}
	}
	return out, unit, err
}

// WarnOfZeros returns the warning, if any is due, for a graph with so many edges of weight zero.
func WarnOfZeros(count int) []string {
	if count == 0 {
		return nil
	}
	return []string{fmt.Sprintf("left out the edges whose Weight is zero, %d in all; if that was not meant, set it to 1", count)}
}

// ConductancesBeside is Conductances with a unit that also suits another graph's range of weights.
func ConductancesBeside(lightest, heaviest float64, graphs ...*wgraph.Graph) ([]*csr.Graph, Unit, error) {
	out, zeros := make([]*csr.Graph, len(graphs)), make([]bool, len(graphs))
	for i, g := range graphs {
		if g == nil {
			return nil, 0, &wgraph.ArgumentError{Name: "graph", Value: nil, Want: "a graph"}
		}
		out[i] = (*csr.Graph)(g)
		_, _, weights := out[i].Rows()
		if weights == nil && g.NumEdges() > 0 {
			weights = []float64{1}
		}
		for _, w := range weights {
			if w == 0 {
				zeros[i] = true
			} else if w < lightest || w > heaviest {
				lightest, heaviest = min(lightest, w), max(heaviest, w)
			}
		}
	}
	unit, err := UnitFor(lightest, heaviest)
	if err != nil {
		return nil, 0, err
	}
	for i, g := range out {
		if unit == 0 && !zeros[i] {
			continue
		}
		var ids []int32
		var weights []float64
		g.Each(func(id, _, _ int32, w float64) {
			if w > 0 {
				ids, weights = append(ids, id), append(weights, unit.In(w))
			}
		})
		out[i] = g.Subgraph(ids, weights)
	}
	return out, unit, nil
}

// Distinct returns a caller's list of vertices, if they are among n and none is repeated. What is the name of one.
func Distinct(what string, vertices []int, n int) ([]int32, error) {
	list, seen := make([]int32, len(vertices)), make([]bool, n)
	for i, v := range vertices {
		if v < 0 || v >= n {
			return nil, &wgraph.ArgumentError{Name: what, Value: v, Want: fmt.Sprintf("one of the graph's %d vertices", n)}
		} else if seen[v] {
			return nil, &wgraph.ArgumentError{Name: what, Value: v, Want: "listed only once"}
		}
		list[i], seen[v] = int32(v), true
	}
	return list, nil
}
