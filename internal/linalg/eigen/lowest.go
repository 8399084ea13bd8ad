// Package eigen finds the lowest eigenvectors of a Laplacian, and sets the spectra of two side by side.
// Neither proves a bound on an error.
package eigen

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/linalg/kernel"
	"github.com/specsparse/specsparse/internal/sys/par"
	"github.com/specsparse/specsparse/internal/sys/rng"
)

// Request says which eigenvectors to find.
type Request struct {
	Count        int  // from 1 to the vertices less the components
	Unnormalized bool // L·x = λ·x, in place of L·x = λ·D·x
	// Regularized is (L + τ)·x = λ·(D + τ)·x, for the mean degree τ of the vertices with edges. It has no zero
	// eigenvalue, and the count may be all those vertices.
	Regularized bool
	Tolerance   float64 // for each residual, as a share of its eigenvalue
	Key         rng.Key
	OnStep      func() // may be nil
	// Original, if set, is the graph that the given one is a sparsifier of. The search for blurred vectors resumes in it.
	Original Adjacency
}

// Pairs are ascending eigenvalues with their vectors, which have xᵀDx = 1, or xᵀx = 1 if unnormalized.
type Pairs struct {
	Values    []float64
	Vectors   [][]float64
	Residuals []float64 // |A·y − λ·y| for the unit vector y and the symmetric matrix A
	Steps     int       // 0 for a dense solve
	Resumed   bool      // they are the original's
	// Of the residuals above the tolerance, rounding holds up so many, and so many were left when the steps ran out.
	Rounded, Unfinished int
}

const (
	mostSteps = 2000
	// Spare vectors speed up the last wanted one, whose eigenvalue may be close to the next.
	leastSpares, vectorsPerSpare = 2, 8
	// A dense solve takes graphs with at most denseSize nonzero eigenvalues, or denseShare for each vector.
	denseSize, denseShare = 100, 6
)

// Lowest returns the eigenvectors of the lowest eigenvalues but the zeros, of which each component has
// one. Weights must be positive. Vectors that fail the final check give an error.
func Lowest(ctx context.Context, g *csr.Graph, r *Request) (*Pairs, error) {
	var linked []int32
	for v, d := range g.Degrees() {
		if d > 0 {
			linked = append(linked, int32(v))
		}
	}
	width := par.Chunks(r.Count+max(leastSpares, r.Count/vectorsPerSpare), kernel.Width)
	var s solution
	var err error
	if _, components := g.Components(); g.N()-components <= max(denseSize, denseShare*width*kernel.Width) {
		err = s.densely(newPencil(ctx, g.Induced(linked), nil, r), r)
	} else {
		err = s.iterate(ctx, newIteration(ctx, g.Induced(linked), width, r))
	}
	if err == nil && r.Original != nil && !r.Unnormalized && Blurred(s.values[:r.Count]) {
		err = s.resume(ctx, r.Original.Induced(g.N(), linked), r)
	}
	if err = cmp.Or(ctx.Err(), err); err != nil {
		return nil, err
	}

	p, x, values, pairs := s.p, s.x, s.values, &Pairs{Resumed: s.resumed}
	if s.it != nil {
		pairs.Steps = s.it.steps
	}
	residuals, err := s.check(r, pairs)
	if err != nil {
		return nil, err
	}
	ranks := csr.Identity(r.Count)
	slices.SortStableFunc(ranks, func(a, b int32) int { return cmp.Compare(values[a], values[b]) })
	unit := 1.0
	if r.Unnormalized {
		unit = p.heaviest
	}
	for _, i := range ranks {
		pairs.Values, pairs.Residuals = append(pairs.Values, unit*values[i]), append(pairs.Residuals, unit*residuals[i])
	}
	pairs.Vectors = make([][]float64, r.Count)
	err = par.Try(ctx, r.Count, func(rank int) error {
		from, k, largest := x[ranks[rank]/kernel.Width], ranks[rank]%kernel.Width, 0.0
		for v := range from {
			if math.Abs(from[v][k]) > math.Abs(largest) {
				largest = from[v][k]
			}
		}
		pairs.Vectors[rank] = make([]float64, g.N())
		scale := math.Copysign(math.Sqrt(unit), largest)
		for v := range from {
			at := v
			if p.order != nil {
				at = int(p.order[v])
			}
			pairs.Vectors[rank][linked[at]] = scale*from[v][k] + 0 // adding 0 turns −0 into 0
		}
		return nil
	})
	return pairs, err
}

// solution is the vectors as a solver leaves them.
type solution struct {
	p       *pencil
	it      *iteration // nil for a dense solve
	x       []block
	values  []float64
	resumed bool
}

func (s *solution) densely(p *pencil, r *Request) error {
	x, err := p.solveDensely(r.Count)
	if err != nil {
		return err
	}
	return s.take(p, x, r)
}

func (s *solution) iterate(ctx context.Context, it *iteration) error {
	s.it = it
	if err := it.run(ctx, mostSteps); err != nil {
		return err
	}
	return s.take(it.pencil, it.basis[:par.Chunks(it.Count, kernel.Width)], it.Request)
}

func (s *solution) take(p *pencil, x []block, r *Request) error {
	s.p, s.x, s.values = p, x, p.quotients(x)
	return s.settle(r)
}

// solveDensely returns the lowest eigenvectors from all those of M^−½·L·M^−½.
func (p *pencil) solveDensely(count int) ([]block, error) {
	const aboveAll = 3 // where the zeros are moved to, so that no tiny eigenvalue is taken for one
	n := p.g.N()
	labels, components := p.g.Components()
	a, roots, totals := mat.NewDense(n, n, nil), make([]float64, n), make([]float64, components)
	for v, m := range p.masses {
		roots[v] = math.Sqrt(m)
		totals[labels[v]] += m
		a.Set(v, v, p.degrees[v]/m)
	}
	p.g.Each(func(_, u, v int32, w float64) { a.Set(int(u), int(v), -w/roots[u]/roots[v]) })
	for u := 0; u < n && p.ctx.Err() == nil; u++ {
		row := a.RawRowView(u)
		for v := u; v < n; v++ {
			if labels[u] == labels[v] && p.ground == 0 {
				row[v] += aboveAll * roots[u] * roots[v] / totals[labels[u]]
			}
		}
	}
	_, vectors, err := decompose(p.ctx, a, count)
	if err != nil {
		return nil, err
	}
	x := make([]block, par.Chunks(count, kernel.Width))
	for j := range x {
		x[j] = make(block, n)
		for v := range n {
			copy(x[j][v][:], vectors.RawRowView(v)[j*kernel.Width:count])
			for k := range x[j][v] {
				x[j][v][k] /= roots[v]
			}
		}
	}
	return x, nil
}

// quotients returns xᵀLx for each vector, as a sum of squares, which is accurate even where it is tiny.
func (p *pencil) quotients(x []block) []float64 {
	values := make([]float64, len(x)*kernel.Width)
	p.eachBlock(x, func(j int) {
		var sums kernel.Vec
		p.g.Each(func(_, u, v int32, w float64) {
			for k, at := range &x[j][u] {
				d := at - x[j][v][k]
				sums[k] += w * d * d
			}
		})
		if p.ground > 0 {
			addScaled(&sums, p.ground, new(kernel.Dot(x[j], x[j])))
		}
		copy(values[j*kernel.Width:], sums[:])
	})
	return values
}
