package eigen

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/unionfind"
	"github.com/specsparse/specsparse/internal/linalg/kernel"
	"github.com/specsparse/specsparse/internal/sys/rng"
)

// resolution is the least share of a matrix's top eigenvalue that is known to about three digits.
const resolution = 1e-12

// Spectra pairs the ascending eigenvalues of L_G with those of L_H, or their Ritz values in one
// subspace. By the Courant-Fischer theorem, either kind of pair obeys any bounds on xᵀL_Hx / xᵀL_Gx.
// The zeros of L_G are left out.
type Spectra struct {
	G, H       []float64
	Exact      bool // they are eigenvalues
	Unresolved int  // pairs left out because rounding hides them
}

// Compare returns the spectra of two graphs on the same vertices. They are exact if that costs no
// more than a dense solve for one component of denseLimit vertices.
func Compare(ctx context.Context, g, h *csr.Graph, denseLimit float64, key rng.Key) (*Spectra, error) {
	s := &Spectra{}
	if g.M() == 0 {
		return s, nil
	}
	parts, position := components(g, h)
	work := 0.0
	for _, part := range parts {
		work += math.Pow(float64(len(part)), 3)
	}
	if s.Exact = work <= denseLimit*denseLimit*denseLimit; !s.Exact {
		return s, s.addRitzValues(ctx, g, h, key)
	}
	for _, part := range parts {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		a, zerosG := denseLaplacian(g, part, position)
		b, zerosH := denseLaplacian(h, part, position)
		s.add(ctx, a, b, zerosG, zerosH)
	}
	slices.Sort(s.G)
	slices.Sort(s.H)
	zeros, _ := slices.BinarySearch(s.G, math.SmallestNonzeroFloat64)
	s.G, s.H = s.G[zeros:], s.H[zeros:]
	return s, ctx.Err()
}

// A subspace has from minBlocks to maxBlocks blocks of vectors: as many as have about basisEntries
// numbers.
const minBlocks, maxBlocks, basisEntries = 3, 10, 1 << 21

// The eigensolver only steers the subspace. Its Ritz values are true however early that stops.
const steeringTolerance, steeringSteps = 0.05, 5

// addRitzValues compares L_G and L_H in a subspace that reaches across the spectrum of G: roughly its
// lowest eigenvectors, random vectors, and what repeated products with L_G make of those.
func (s *Spectra) addRitzValues(ctx context.Context, g, h *csr.Graph, key rng.Key) error {
	blocks := min(maxBlocks, max(minBlocks, basisEntries/(g.N()*kernel.Width)))
	low := blocks / 2
	it := newIteration(ctx, g, low, &Request{Count: low * kernel.Width, Unnormalized: true, Tolerance: steeringTolerance, Key: key})
	if err := it.run(ctx, steeringSteps); err != nil {
		return err
	}
	basis := it.basis[:blocks]
	for j := low; j < blocks; j++ {
		if err := ctx.Err(); err != nil {
			return err
		} else if j == low {
			it.randomize(basis[j])
		} else {
			it.spans(func(_, lo, hi int) {
				it.laplace(basis[j][lo:hi], basis[j-1], lo)
				scaleRows(basis[j][lo:hi], basis[j][lo:hi], it.lightness[lo:])
			})
		}
		if !it.orthonormalize(basis[:j+1], j) {
			basis = basis[:j]
			break
		}
	}
	// With equal masses, vectors of length 1 are longer by the mass's root.
	restrict := func(p *pencil) *mat.Dense {
		l := it.products(basis, 0, p.laplace)[0]
		l.Scale(it.heaviest, l)
		return l
	}
	s.add(ctx, restrict(it.pencil), restrict(newPencil(ctx, h, it.order, &Request{Unnormalized: true})), 0, 0)
	return ctx.Err()
}

// add pairs the eigenvalues of two symmetric matrices, of which the given numbers are known to be zero.
func (s *Spectra) add(ctx context.Context, a, b *mat.Dense, zerosG, zerosH int) {
	n, _ := a.Dims()
	g, _, errG := decompose(ctx, a, 0)
	h, _, errH := decompose(ctx, b, 0)
	if errG != nil || errH != nil {
		s.Unresolved += n - zerosG
		return
	}
	clear(h[:zerosH])
	for k := range n {
		if k < zerosG {
			s.G, s.H = append(s.G, 0), append(s.H, max(0, h[k]))
		} else if g[k] > resolution*g[n-1] && (k < zerosH || h[n-1] == 0 || h[k] > resolution*h[n-1]) {
			s.G, s.H = append(s.G, g[k]), append(s.H, h[k])
		} else {
			s.Unresolved++
		}
	}
}

// components lists the vertices of each component of two graphs' union, ascending, leaving out
// isolated ones. It also returns each vertex's position in its list.
func components(g, h *csr.Graph) (parts [][]int32, position []int32) {
	sets := unionfind.New(g.N())
	for _, graph := range []*csr.Graph{g, h} {
		graph.Each(func(_, u, v int32, _ float64) { sets.Union(u, v) })
	}
	parts, position = make([][]int32, g.N()), make([]int32, g.N())
	for v := range int32(g.N()) {
		part := &parts[sets.Find(v)]
		position[v], *part = int32(len(*part)), append(*part, v)
	}
	return slices.DeleteFunc(parts, func(part []int32) bool { return len(part) < 2 }), position
}

// denseLaplacian returns the upper triangle of the Laplacian of some whole components of g, and their number.
func denseLaplacian(g *csr.Graph, part, position []int32) (*mat.Dense, int) {
	l := mat.NewDense(len(part), len(part), nil)
	start, heads, _ := g.Rows()
	labels, _ := g.Components()
	seen := map[int32]bool{}
	for i, u := range part {
		seen[labels[u]] = true
		for id := start[u]; id < start[u+1]; id++ {
			j, w := int(position[heads[id]]), g.Weight(id)
			l.Set(i, j, -w)
			l.Set(i, i, l.At(i, i)+w)
			l.Set(j, j, l.At(j, j)+w)
		}
	}
	return l, len(seen)
}
