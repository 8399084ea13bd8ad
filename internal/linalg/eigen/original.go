package eigen

import (
	"context"
	"slices"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/linalg/kernel"
	"github.com/specsparse/specsparse/internal/sys/large"
	"github.com/specsparse/specsparse/internal/sys/par"
)

// A sparsifier's error spreads its normalised eigenvalues over about 1 ± ε. An eigenvector of the
// original whose value is near that range, or in it, drowns there. But then the original is well
// conditioned, so the iteration can go on with it, by a few products and with no preconditioner.

const (
	// blurred is the eigenvalue above which clusters are notably better in the original.
	blurred      = 0.2
	resumedSteps = 60
	// leastDegree, and its inverse, leave room for sums and for rounding errors.
	leastDegree = 1e-280
)

// Blurred reports whether these eigenvalues of a sparsifier call for the original graph.
func Blurred(values []float64) bool { return slices.Max(values) > blurred }

// An Adjacency multiplies vectors by the matrix of a graph's weights.
type Adjacency func(ctx context.Context, vectors [][]float64) ([][]float64, error)

// Induced returns the subgraph on some of n vertices, in their order. Nil stands for all.
func (a Adjacency) Induced(n int, vertices []int32) Adjacency {
	if vertices == nil {
		return a
	}
	return func(ctx context.Context, vectors [][]float64) ([][]float64, error) {
		whole := make([][]float64, len(vectors))
		for i, x := range vectors {
			whole[i] = make([]float64, n)
			for at, v := range vertices {
				whole[i][v] = x[at]
			}
		}
		products, err := a(ctx, whole)
		for i, y := range products {
			products[i] = make([]float64, len(vertices))
			for at, v := range vertices {
				products[i][at] = y[v]
			}
		}
		return products, err
	}
}

// degrees returns nil if one is out of the range in which the iteration can work.
func (a Adjacency) degrees(ctx context.Context, n int) ([]float64, error) {
	products, err := a(ctx, [][]float64{slices.Repeat([]float64{1}, n)})
	if err != nil || slices.ContainsFunc(products[0], func(d float64) bool { return !(d > leastDegree && d < 1/leastDegree) }) {
		return nil, err
	}
	return products[0], nil
}

// pencil writes the graph out, for a dense solve.
func (a Adjacency) pencil(ctx context.Context, n int, r *Request) (*pencil, error) {
	units := make([][]float64, n)
	for v := range units {
		units[v] = make([]float64, n)
		units[v][v] = 1
	}
	rows, err := a(ctx, units)
	if err != nil {
		return nil, err
	}
	return newPencil(ctx, csr.Collect(n, true, func(add func(u, v int32, w float64)) {
		for u, row := range rows {
			for v := u + 1; v < n; v++ {
				if row[v] > 0 {
					add(int32(u), int32(v), row[v])
				}
			}
		}
	}), nil, r), nil
}

// resume replaces the vectors by the original's, unless its degrees are too extreme.
func (s *solution) resume(ctx context.Context, original Adjacency, r *Request) error {
	n := s.p.g.N()
	original = original.Induced(n, s.p.order)
	degrees, err := original.degrees(ctx, n)
	if s.resumed = degrees != nil; !s.resumed {
		return err
	} else if s.it != nil {
		if err := s.it.resume(ctx, original, degrees); err != nil {
			return err
		}
		for i, value := range s.it.values[:r.Count] {
			if value > nearFloor { // below that, the sparsifier's sum of squares is the more accurate
				s.values[i] = value
			}
		}
		return s.settle(r)
	}
	p, err := original.pencil(ctx, n, r)
	if err != nil {
		return err
	}
	return s.densely(p, r)
}

// resume goes on from the vectors found, with the original's degrees and products in place of the pencil's.
func (it *iteration) resume(ctx context.Context, original Adjacency, degrees []float64) error {
	it.setMasses(degrees, it.Request)
	it.original, it.held, it.preconditioner = original, 0, nil
	it.images = map[*kernel.Vec]block{}
	for _, x := range it.basis {
		it.images[&x[0]] = large.Make[kernel.Vec](len(x))
	}
	return it.improve(ctx, it.steps+resumedSteps)
}

// imagesOf returns the blocks that hold the original's Laplacian times these.
func (p *pencil) imagesOf(blocks []block) (images []block) {
	for _, x := range blocks {
		images = append(images, p.images[&x[0]])
	}
	return images
}

// multiply sets the images of some blocks.
func (it *iteration) multiply(ctx context.Context, blocks []block) error {
	vectors := make([][]float64, len(blocks)*kernel.Width)
	err := par.Try(ctx, len(vectors), func(i int) error {
		vectors[i] = make([]float64, it.g.N())
		for v := range vectors[i] {
			vectors[i][v] = blocks[i/kernel.Width][v][i%kernel.Width]
		}
		return nil
	})
	if err != nil {
		return err
	}
	products, err := it.original(ctx, vectors)
	if err != nil {
		return err
	}
	images := it.imagesOf(blocks)
	it.eachBlock(images, func(j int) {
		for k, y := range products[j*kernel.Width:][:kernel.Width] {
			for v, d := range it.degrees {
				images[j][v][k] = d*blocks[j][v][k] - y[v]
			}
		}
	})
	return ctx.Err()
}
