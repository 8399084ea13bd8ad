package eigen

import (
	"cmp"
	"context"
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/linalg/cholesky"
	"github.com/specsparse/specsparse/internal/linalg/kernel"
	"github.com/specsparse/specsparse/internal/linalg/passes"
	"github.com/specsparse/specsparse/internal/linalg/solve"
	"github.com/specsparse/specsparse/internal/sys/rng"
)

// A subspace has from minBlocks to maxBlocks blocks of vectors: as many as have about basisEntries
// numbers.
const minBlocks, maxBlocks, basisEntries = 3, 10, 1 << 21

// The solves only steer the subspace. Its Ritz values are true however rough they are.
const solveTolerance, solveSteps = 0.05, 20

// subspace is an orthonormal basis of vectors that sum to zero on each component of a graph.
type subspace struct {
	labels []int32
	sizes  []float64
	basis  [][]float64
}

// addRitzValues compares L_G and L_H in a subspace that reaches across the spectrum of G: random
// vectors, and what repeated solves and repeated products with L_G make of them.
func (s *Spectra) addRitzValues(ctx context.Context, g, h *csr.Graph, sketch cholesky.Sketcher, key rng.Key) error {
	n, src := g.N(), edges.InMemory(g)
	system, err := solve.New(ctx, src, sketch, key.Sub(0))
	if err != nil {
		return err
	}
	system.Steps = solveSteps
	labels, count := g.Components()
	space := &subspace{labels: labels, sizes: make([]float64, count)}
	for _, c := range labels {
		space.sizes[c]++
	}
	noise := make([][]float64, kernel.Width)
	for k := range noise {
		noise[k] = make([]float64, n)
		random := key.Sub(uint64(1 + k)).Stream()
		for v := range n {
			noise[k][v] = random.NormFloat64()
		}
	}
	smooth := space.extend(noise)
	rough := smooth
	for block := 1; block < min(maxBlocks, max(minBlocks, basisEntries/(n*kernel.Width))); block++ {
		if block%3 == 2 {
			if rough, err = multiply(ctx, src, rough); err != nil {
				return err
			}
			rough = space.extend(rough)
			continue
		}
		currents := interleave(smooth, n)
		system.Factor.NestCurrents(currents)
		x, err := system.Solve(ctx, currents, solveTolerance)
		if _, slow := errors.AsType[*solve.ConvergenceError](err); slow {
			continue
		} else if err != nil {
			return err
		}
		for k := range smooth {
			smooth[k] = system.Factor.Potentials(x, k)
		}
		smooth = space.extend(smooth)
	}
	a, errG := space.restrict(ctx, src)
	b, errH := space.restrict(ctx, edges.InMemory(h))
	if err = cmp.Or(errG, errH); err == nil {
		s.add(a, b, 0, 0)
	}
	return err
}

// extend turns vectors into new members of the basis, and returns those. It drops any that add nothing.
func (s *subspace) extend(vectors [][]float64) (added [][]float64) {
	for _, x := range vectors {
		// The second round removes what rounding left behind in the first.
		if normalize(x) > 0 && s.orthogonalize(x) > 1e-10 && s.orthogonalize(x) > 0.5 {
			s.basis, added = append(s.basis, x), append(added, x)
		}
	}
	return added
}

// orthogonalize takes from x its means and its part in the subspace, and normalizes the rest.
func (s *subspace) orthogonalize(x []float64) float64 {
	sums := make([]float64, len(s.sizes))
	for v, c := range s.labels {
		sums[c] += x[v]
	}
	for v, c := range s.labels {
		x[v] -= sums[c] / s.sizes[c]
	}
	for _, b := range s.basis {
		floats.AddScaled(x, -floats.Dot(x, b), b)
	}
	return normalize(x)
}

// normalize scales x to length 1 and returns the length it had, or 0 if that cannot be done.
func normalize(x []float64) float64 {
	norm := floats.Norm(x, 2)
	if !(norm > 1e-300) || math.IsInf(norm, 1) {
		return 0
	}
	floats.Scale(1/norm, x)
	return norm
}

// restrict returns VᵀLV for the basis V.
func (s *subspace) restrict(ctx context.Context, src edges.Source) (*mat.SymDense, error) {
	l := mat.NewSymDense(len(s.basis), nil)
	for first := 0; first < len(s.basis); first += kernel.Width {
		products, err := multiply(ctx, src, s.basis[first:min(len(s.basis), first+kernel.Width)])
		if err != nil {
			return nil, err
		}
		for k, y := range products {
			for i := range first + k + 1 {
				l.SetSym(i, first+k, floats.Dot(s.basis[i], y))
			}
		}
	}
	return l, nil
}

// multiply returns L·x for each of at most one block of vectors.
func multiply(ctx context.Context, src edges.Source, vectors [][]float64) ([][]float64, error) {
	n := src.Vertices()
	x, y := interleave(vectors, n), make([]kernel.Vec, n)
	laplace := func(y []kernel.Vec, b *edges.Block) { kernel.Laplace(y, x, b.Runs, b.Heads, b.Weights) }
	if err := new(passes.Summer).Sum(ctx, laplace, passes.Total{Source: src, Into: y}); err != nil {
		return nil, err
	}
	products := make([][]float64, len(vectors))
	for k := range products {
		products[k] = make([]float64, n)
		for v := range y {
			products[k][v] = y[v][k]
		}
	}
	return products, nil
}

func interleave(vectors [][]float64, n int) []kernel.Vec {
	block := make([]kernel.Vec, n)
	for k, x := range vectors {
		for v := range x {
			block[v][k] = x[v]
		}
	}
	return block
}
