package separation

import (
	"math"
	"slices"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/sample"
)

// Sample is what a method keeps of a stream.
type Sample struct {
	// Exact says that every edge was kept for certain.
	Exact bool

	edges   []csr.Edge // at their unbiased weights
	weights []float64  // of the same edges in the stream
	degrees []float64  // in the stream
	parts   ladder     // only its base
	forest  int        // edges that joined two parts
	config  *Config
}

func newSample(c *Config) *Sample {
	return &Sample{Exact: true, parts: ladder{reserve: c.Reserve}, config: c}
}

// overflows reports whether w/p is too large to be a weight.
func overflows(w, p float64) bool { return w/p > math.MaxFloat64 }

// see counts an edge of the stream, and turns its score into a probability. An edge that joins two
// components is certain, so the sample has the stream's components and every bridge.
func (s *Sample) see(e csr.Edge, score float64) (float64, error) {
	if err := s.parts.cover(e.V); err != nil {
		return 0, err
	}
	if more := len(s.parts.base) - len(s.degrees); more > 0 {
		if err := s.config.Reserve(8 * int64(more)); err != nil {
			return 0, err
		}
		s.degrees = append(s.degrees, make([]float64, more)...)
	}
	s.degrees[e.U] += e.W
	s.degrees[e.V] += e.W
	if s.parts.base.Union(e.U, e.V) {
		s.forest++
		return 1, nil
	}
	// A score of 0 has underflowed, and such an edge is never drawn.
	if score >= 1 || score > 0 && overflows(e.W, score) {
		return 1, nil
	}
	s.Exact = false
	return score, nil
}

func (s *Sample) keep(e csr.Edge, p float64) error {
	if err := s.config.Keep(len(s.edges) + 1); err != nil {
		return err
	}
	s.edges, s.weights = append(s.edges, csr.Edge{U: e.U, V: e.V, W: e.W / p}), append(s.weights, e.W)
	return nil
}

// Unbiased returns the sample on n vertices, with each edge's weight divided by its probability.
// Parallel edges add, and their sum may be infinite.
func (s *Sample) Unbiased(n int) *csr.Graph { return csr.FromEdges(n, s.edges) }

// Balanced is Unbiased with each vertex brought near its degree in the stream, unless weights at
// the ends of float64 prevent that. It uses the sample up.
func (s *Sample) Balanced(n int) *csr.Graph {
	g := s.Unbiased(n)
	if s.Exact {
		return g
	}
	for i, w := range s.weights {
		s.edges[i].W = w
	}
	merged := sample.Sample{Edges: csr.FromEdges(n, s.edges).AppendEdges(s.edges[:0]), Chance: s.weights[:g.M()]}
	s.edges, s.weights = nil, nil
	for id, e := range merged.Edges {
		merged.Chance[id] = e.W / g.Weight(int32(id))
	}
	weights := merged.Balanced(s.degrees, sample.Closely)
	badWeight := func(w float64) bool { return !(w > 0 && w <= math.MaxFloat64) }
	if slices.ContainsFunc(weights, badWeight) || slices.Max(s.degrees) > math.MaxFloat64/2 {
		return g
	}
	start, heads, _ := g.Rows()
	return csr.FromRows(start, heads, weights)
}
