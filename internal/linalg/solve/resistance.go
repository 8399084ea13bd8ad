package solve

import (
	"cmp"
	"context"
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack/lapack64"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/linalg/cholesky"
	"github.com/specsparse/specsparse/internal/linalg/kernel"
	"github.com/specsparse/specsparse/internal/sys/par"
	"github.com/specsparse/specsparse/internal/sys/rng"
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
	inverse []float64 // of each degree; zero if the blocks are exact
	mean    float64   // turns a sum over the blocks into a resistance
	blocks  [][]kernel.Vec
}

// Resistances solves for the given number of projections, rounded up to whole blocks. The solver's
// error in any one direction is about the given share of a projection's noise there.
func (s *System) Resistances(ctx context.Context, degrees []float64, projections int, share float64, key rng.Key) (*Resistances, error) {
	tolerance := share / math.Sqrt(float64(1+s.Factor.Free()))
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
	r.mean = 1 / float64(len(r.blocks)*kernel.Width)
	return r, nil
}

// Projections returns how many are made when so many are asked for. Zero asks for the default.
func Projections(asked int) int {
	return par.Chunks(cmp.Or(asked, 64), kernel.Width) * kernel.Width
}

// MostProjections bounds what may be asked for.
const MostProjections = 1 << 16

// Up to this many pairs for each projection, it costs little more to solve for each pair.
const PairsPerProjection = 4

// ExactLimit is the most free vertices for which ExactResistances takes under a second.
const ExactLimit = 1000

// ExactResistances embeds the vertices, by a dense factorisation, so that squared distances are
// resistances.
func (s *System) ExactResistances(ctx context.Context) (*Resistances, error) {
	n := s.Factor.Free()
	r := &Resistances{factor: s.Factor, inverse: make([]float64, s.Source.Vertices()), mean: 1}
	matrix, err := s.Factor.Matrix(ctx, s.Source)
	if err != nil || n == 0 {
		return r, err
	}
	// With CᵀLC = UᵀU, the columns of C·U⁻¹ are a square root of L⁺.
	u, ok := lapack64.Potrf(blas64.Symmetric{Uplo: blas.Upper, N: n, Stride: n, Data: matrix})
	if !ok || !lapack64.Trtri(u) {
		return nil, &ConvergenceError{Residual: math.NaN()}
	}
	for first := 0; first < n; first += kernel.Width {
		x := s.NewBlock()
		for j := first; j < min(n, first+kernel.Width); j++ {
			for i := range j + 1 {
				x[s.Factor.FreeVertex(i)][j-first] = matrix[i*n+j]
			}
		}
		s.Factor.Expand(x, x)
		r.blocks = append(r.blocks, x)
	}
	return r, nil
}

// PairTolerance gives ten digits or more, as the error of an energy is the square of the solution's.
const PairTolerance = 1e-6

// Between returns the resistance of each of up to eight pairs, by solving for it. Each pair must be
// two vertices of one component.
func (s *System) Between(ctx context.Context, pairs []csr.Edge, out []float64) error {
	b := s.NewBlock()
	for k, p := range pairs {
		var unit kernel.Vec
		unit[k] = 1
		s.Factor.Inject(b, p.U, p.V, 1, &unit)
	}
	x, err := s.Solve(ctx, b, PairTolerance)
	for k := 0; k < len(pairs) && err == nil; k++ {
		out[k] = s.Factor.Difference(x, pairs[k].U, pairs[k].V)[k]
	}
	return err
}

// Runs returns a function that estimates the resistances of a run of edges, for one goroutine. Its
// next call overwrites the result.
func (r *Resistances) Runs() func(b *edges.Block, run edges.Run) []float64 {
	ruler := cholesky.Ruler{Factor: r.factor}
	var out []float64
	return func(b *edges.Block, run edges.Run) []float64 {
		out = out[:0]
		atTail := r.inverse[run.Tail]
		for i, squares := range ruler.Distances(b, run, r.blocks...) {
			w, atHead := b.Weight(run.Lo+int32(i)), r.inverse[b.Heads[run.Lo+int32(i)]]
			out = append(out, Local(w, atTail, atHead)+r.mean*(squares[0]+squares[1]))
		}
		return out
	}
}

// Local returns the part of a resistance that is known exactly, from the weight between the two
// vertices and the inverses of their degrees.
func Local(w, first, second float64) float64 {
	return max(0, first*(1-w*second)+second*(1-w*first))
}

// Accuracies for Resistances.
const (
	Rough = 1    // enough to sample edges by
	Fine  = 0.05 // negligible beside the noise of the projections
)
