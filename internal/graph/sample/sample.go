package sample

import (
	"cmp"
	"math"
	"slices"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/sys/large"
	"github.com/specsparse/specsparse/internal/sys/par"
	"github.com/specsparse/specsparse/internal/sys/rng"
)

// Sample is a choice of edges from a graph.
type Sample struct {
	Edges []csr.Edge // in the order of their ends, with their weights in the graph
	// Chance is what each edge's weight is divided by to be right on average: for most samplers,
	// its probability of being chosen.
	Chance []float64
}

// ByEnds orders edges that have their lower end first.
func ByEnds(a, b csr.Edge) int { return cmp.Compare(rng.Pair(a.U, a.V), rng.Pair(b.U, b.V)) }

// Add appends an edge, which must come after the others.
func (s *Sample) Add(e csr.Edge, chance float64) {
	s.Edges, s.Chance = append(s.Edges, e), append(s.Chance, chance)
}

// With returns the sample with the given edges in it for certain.
func (s *Sample) With(certain []csr.Edge) *Sample {
	if len(certain) == 0 {
		return s
	}
	out, i := &Sample{}, 0
	for _, e := range slices.Compact(slices.SortedFunc(slices.Values(certain), ByEnds)) {
		for ; i < len(s.Edges) && ByEnds(s.Edges[i], e) <= 0; i++ {
			if ByEnds(s.Edges[i], e) != 0 {
				out.Add(s.Edges[i], s.Chance[i])
			}
		}
		out.Add(e, 1)
	}
	return &Sample{append(out.Edges, s.Edges[i:]...), append(out.Chance, s.Chance[i:]...)}
}

// Weights returns the unbiased weights.
func (s *Sample) Weights() []float64 {
	weights := make([]float64, len(s.Edges))
	for i, e := range s.Edges {
		weights[i] = e.W / s.Chance[i]
	}
	return weights
}

// Rounds of balancing.
const (
	Closely = 7
	Roughly = 2 // as good, if the weights will be optimised
)

// Balanced returns weights that bring each vertex near its degree in the graph. An edge moves in
// proportion to how uncertain it was, so one that had to be kept stays nearly as it is.
func (s *Sample) Balanced(degrees []float64, rounds int) []float64 {
	const (
		loose = 0.1 // how far a certain edge moves beside an unlikely one
		share = 0.6 // of its error that a vertex corrects; its neighbours do the rest
		most  = 0.3 // change that one end may ask for in a round
	)
	weights := s.Weights()
	// Each part of the edges has its own sums, and so its own core. More would cost more memory than they save time.
	const largeSample = 1 << 16
	type vertex struct{ degree, movable, change float64 }
	parts := make([][]vertex, min(2, 1+len(s.Edges)/largeSample))
	for part := range parts {
		parts[part] = large.Make[vertex](len(degrees))
	}
	for range rounds + 1 {
		par.Do(len(parts), func(part int) {
			vertices := parts[part]
			for i := part * len(weights) / len(parts); i < (part+1)*len(weights)/len(parts); i++ {
				u, v, freedom := &vertices[s.Edges[i].U], &vertices[s.Edges[i].V], 1+loose-min(1, s.Chance[i])
				w := weights[i] * (1 + (u.change+v.change)*freedom)
				weights[i] = w
				u.degree, u.movable = u.degree+w, u.movable+w*freedom
				v.degree, v.movable = v.degree+w, v.movable+w*freedom
			}
		})
		par.Ranges(len(degrees), 1<<12, func(lo, hi int) {
			for v := lo; v < hi; v++ {
				var sum, next vertex
				for _, vertices := range parts {
					sum.degree, sum.movable = sum.degree+vertices[v].degree, sum.movable+vertices[v].movable
				}
				if sum.movable > 0 {
					next.change = min(most, max(-most, share*(degrees[v]-sum.degree)/sum.movable))
				}
				for _, vertices := range parts {
					vertices[v] = next
				}
			}
		})
	}
	return weights
}

// BulkError predicts the spectral error of the balanced sample, if no part of the graph is unlucky
// or badly scored: the edge of the semicircle that a random matrix with these variances has.
func (s *Sample) BulkError(degrees []float64) float64 {
	variances := make([]float64, len(degrees))
	for i, e := range s.Edges {
		w := e.W / s.Chance[i]
		variance := (w / degrees[e.U]) * (w / degrees[e.V]) * max(0, 1-s.Chance[i])
		variances[e.U] += variance
		variances[e.V] += variance
	}
	// The vertices with the most variance set the edge, so they count for more in the mean.
	sum, squares := math.SmallestNonzeroFloat64, 0.0
	for _, v := range variances {
		sum, squares = sum+v, squares+v*v
	}
	mean := min(0.5, squares/sum)
	return 2 * math.Sqrt(mean*(1-mean))
}

// Graph returns the sample on n vertices. It adopts the weights.
func (s *Sample) Graph(n int, weights []float64) *csr.Graph {
	start, heads := make([]int32, n+1), make([]int32, len(s.Edges))
	for i, e := range s.Edges {
		start[e.U+1]++
		heads[i] = e.V
	}
	for u := range n {
		start[u+1] += start[u]
	}
	return csr.FromRows(start, heads, weights)
}

// Independent is the textbook sampler: it keeps each edge on its own with probability
// p = min(1, c·w·estimate), at weight w/p.
func Independent(g *csr.Graph, estimates []float64, c float64, key rng.Key) *csr.Graph {
	var ids []int32
	weights := []float64{}
	for id := range int32(g.M()) {
		w := g.Weight(id)
		if p := min(1, c*(w*estimates[id])); key.Float(uint64(id)) < p {
			ids, weights = append(ids, id), append(weights, w/p)
		}
	}
	return g.Subgraph(ids, weights)
}
