package optimise

import (
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/linalg/bounds"
	"github.com/specsparse/specsparse/internal/linalg/cholesky"
	"github.com/specsparse/specsparse/internal/linalg/kernel"
)

// Subgraph is H, with what is known of its spectrum against G.
type Subgraph struct {
	Weights  []float64
	Expected float64    // the error of the bulk of the spectrum; 1 if it has no bulk
	Ratios   [2]float64 // the most extreme that were found, by side

	Basis  Basis
	Factor *cholesky.Factor // of H, as it was at some time
	// X is near the extremes, in the factor's coordinates. In the basis Apart it is near the high one, in
	// those of G's factor.
	X kernel.Block

	h     *edges.TwoWay // reads Weights
	weak  kernel.Block  // near the low extreme, in the basis Apart
	steps int           // of improvement so far
}

// NewSubgraph adopts the weights, which are those of the edges of h.
func NewSubgraph(h *edges.TwoWay, weights []float64, expected float64) *Subgraph {
	h.Adopt(weights)
	return &Subgraph{h: h, Weights: weights, Expected: expected, Ratios: [2]float64{1, 1}}
}

// Graph returns H. It shares the weights.
func (s *Subgraph) Graph() *csr.Graph {
	return csr.FromRows(s.h.Upper.Start, s.h.Upper.Ends, s.Weights)
}

// Error is the measured one, after the best common rescaling.
func (s *Subgraph) Error() float64 { return Centred(s.Ratios[bounds.Low], s.Ratios[bounds.High]) }

// Centred is the error of the ratios from low to high after the best common rescaling.
func Centred(low, high float64) float64 {
	if e := (high - low) / (high + low); e < 1 {
		return max(0, e)
	}
	return 1
}

// Scale multiplies the weights, and rounds them to what the caller's unit can hold.
func (s *Subgraph) Scale(factor float64, unit edges.Unit) {
	for i, w := range s.Weights {
		if s.Weights[i] = w * factor; unit != 0 {
			s.Weights[i] = unit.In(unit.Out(w * factor))
		}
	}
	s.h.Refresh()
	s.Ratios[bounds.Low] *= factor
	s.Ratios[bounds.High] *= factor
}

// Keep drops all edges but the given ones, which must be in order and leave the components whole. The
// factor and the vectors go on serving.
func (s *Subgraph) Keep(ids []int32) {
	s.h, s.Weights = edges.Reweighable(s.Graph().Subgraph(ids, nil)), picked(s.Weights, ids)
	s.h.Adopt(s.Weights)
}

func picked[T any](values []T, ids []int32) []T {
	rest := make([]T, len(ids))
	for i, id := range ids {
		rest[i] = values[id]
	}
	return rest
}
