package solve

import (
	"context"

	"github.com/specsparse/specsparse/internal/cholesky"
	"github.com/specsparse/specsparse/internal/edges"
	"github.com/specsparse/specsparse/internal/kernel"
	"github.com/specsparse/specsparse/internal/rng"
)

// Spielman and Srivastava estimate a resistance as the mean squared difference of random potentials
// x with covariance L⁺. With L = D − A, and on vectors that sum to zero,
//
//	L⁺ = D⁻¹ + D⁻¹AD⁻¹ + (D⁻¹A)·L⁺·(AD⁻¹).
//
// The first two terms are known exactly, and in a dense graph they are most of a resistance. So
// only the last is left to chance: it is the covariance of D⁻¹A·x, the potentials averaged over
// neighbours. The estimate is unbiased, and its variance is never above the plain one's.

// Resistances holds random projections of a graph. It is safe for concurrent use.
type Resistances struct {
	factor  *cholesky.Factor
	inverse []float64 // of each degree
	blocks  [][]kernel.Vec
}

// Resistances solves for the given number of projections, rounded up to whole blocks.
func (s *System) Resistances(ctx context.Context, degrees []float64, projections int, tolerance float64, key rng.Key) (*Resistances, error) {
	r := &Resistances{factor: s.Factor, inverse: make([]float64, len(degrees))}
	for v, d := range degrees {
		if d > 0 {
			r.inverse[v] = 1 / d
		}
	}
	b := s.NewBlock()
	for len(r.blocks)*kernel.Width < projections {
		signs := key.Sub(uint64(len(r.blocks)))
		if err := s.sum(ctx, b, func(y []kernel.Vec, block *edges.Block) { s.Factor.Excite(y, block, signs) }); err != nil {
			return nil, err
		}
		x, err := s.Solve(ctx, b, tolerance)
		if err != nil {
			return nil, err
		}
		// D⁻¹A·x = x − D⁻¹L·x.
		s.Factor.PlainCurrents(b)
		for v := range b {
			for k := range b[v] {
				b[v][k] *= r.inverse[v]
			}
		}
		s.Factor.NestPotentials(b)
		kernel.Combine(x, kernel.All(1), x, kernel.All(-1), b)
		r.blocks = append(r.blocks, x)
	}
	return r, nil
}

// Runs returns a function that estimates the resistances of a run of edges, for one goroutine. Its
// next call overwrites the result.
func (r *Resistances) Runs() func(b *edges.Block, run kernel.Run) []float64 {
	ruler, mean := cholesky.Ruler{Factor: r.factor}, 1/float64(len(r.blocks)*kernel.Width)
	var out []float64
	return func(b *edges.Block, run kernel.Run) []float64 {
		out = out[:0]
		atTail := r.inverse[run.Tail]
		for i, squares := range ruler.Distances(b, run, r.blocks...) {
			w, atHead := b.Weight(run.Lo+int32(i)), r.inverse[b.Heads[run.Lo+int32(i)]]
			out = append(out, max(0, atTail*(1-w*atHead)+atHead*(1-w*atTail))+mean*(squares[0]+squares[1]))
		}
		return out
	}
}
