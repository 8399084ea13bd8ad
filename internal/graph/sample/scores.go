package sample

import (
	"context"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
)

// Scores gives each edge an estimate of its effective resistance. An edge's leverage is that
// times its weight, and its probability in a sample is its leverage times the oversampling constant.
type Scores struct {
	// Runs makes a function that gives the estimates for a run of edges, for one goroutine. It is
	// for estimates that are cheap enough to compute for every edge.
	Runs func() func(b *edges.Block, r edges.Run) []float64
	// Of computes dearer estimates, Batch edges at a time. If both are set, the larger counts.
	Of    func(ctx context.Context, batch []csr.Edge, out []float64) error
	Batch int
	// The estimate for two vertices of one group is at most the larger of their ceilings. With
	// these, which are optional, Of is not asked about edges that have no chance.
	Groups   []int32
	Ceilings []float64
	// Of gives 0 for any estimate of at most Least·(1/d_u + 1/d_v), so it need not be asked about those.
	Least float64
}

// Raised returns the larger of s and the estimates that runs gives.
func (s Scores) Raised(runs func() func(*edges.Block, edges.Run) []float64) *Scores {
	own := s.Runs
	if s.Runs = runs; own != nil {
		s.Runs = func() func(*edges.Block, edges.Run) []float64 {
			first, second, larger := own(), runs(), []float64(nil)
			return func(b *edges.Block, r edges.Run) []float64 {
				larger = append(larger[:0], first(b, r)...)
				for i, x := range second(b, r) {
					larger[i] = edges.Larger(larger[i], x)
				}
				return larger
			}
		}
	}
	return &s
}

// Floor returns the least leverage that an edge can have, given the shares a and b that it has of
// its ends' degrees. It is the leverage once all other vertices are merged into one, which is near
// the truth wherever the graph mixes well, and free of sampling noise.
func Floor(a, b float64) float64 {
	if a*b > 1-1e-6 {
		return 1
	}
	return (a + b - 2*a*b) / (1 - a*b)
}
