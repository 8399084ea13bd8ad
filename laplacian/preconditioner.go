package laplacian

import (
	"cmp"
	"context"
	"math"

	"github.com/specsparse/specsparse/internal/linalg/cholesky"
	"github.com/specsparse/specsparse/internal/sys/rng"
	"github.com/specsparse/specsparse/wgraph"
)

// PreconditionerOptions tune a Preconditioner. Nil means the defaults.
type PreconditionerOptions struct {
	// Ground is as in [Boundary].
	Ground []float64
	Seed   uint64
}

// A Preconditioner is a fixed matrix near the pseudoinverse of a Laplacian, for an iteration of your own. It is symmetric
// and positive semidefinite, with the Laplacian's null space. It is not safe for concurrent use.
//
// It is an approximate Cholesky factor, and a nearly exact one for a graph of little more than a tree. A step is cheapest
// if the graph is a sparsifier of the one that you iterate with.
type Preconditioner struct {
	factor *cholesky.Factor
	scale  float64
	labels []int32   // of the components; the ground is the last vertex
	shares []float64 // that one vertex has of each
	x      []float64
	sums   []float64 // by component
}

// NewPreconditioner factors the Laplacian of g, in near-linear time.
func NewPreconditioner(ctx context.Context, g *wgraph.Graph, opts *PreconditionerOptions) (*Preconditioner, error) {
	opts = cmp.Or(opts, &PreconditionerOptions{})
	whole, unit, err := grounded(g, opts.Ground)
	if err != nil {
		return nil, err
	}
	factor, err := cholesky.ForShape(whole)(ctx, whole, math.Inf(1), rng.New(opts.Seed, "preconditioner"))
	if err != nil {
		return nil, err
	}
	labels, count := whole.Components()
	p := &Preconditioner{factor, unit.In(1), labels, make([]float64, count), make([]float64, whole.N()), make([]float64, count)}
	for _, c := range labels {
		p.shares[c]++
	}
	for c, size := range p.shares {
		p.shares[c] = 1 / size
	}
	return p, nil
}

// Apply sets dst to the matrix times r, and allocates nothing. They may be the same slice. The only error is for a
// length that is not the number of vertices.
func (p *Preconditioner) Apply(dst, r []float64) error {
	ground := len(p.x) - 1
	if err := cmp.Or(checkLength(dst, ground), checkLength(r, ground)); err != nil {
		return err
	}
	// What does not sum to zero flows to the ground or, where there is none, is taken off.
	p.x[copy(p.x, r)] = 0
	grounded := p.labels[ground]
	p.addUp()
	p.x[ground], p.sums[grounded] = -p.sums[grounded], 0
	for v, c := range p.labels {
		p.x[v] -= p.sums[c] * p.shares[c]
	}
	p.factor.Precondition(p.x)
	p.addUp()
	for c, share := range p.shares {
		p.sums[c] *= share
	}
	p.sums[grounded] = p.x[ground]
	for v := range dst {
		dst[v] = p.scale * (p.x[v] - p.sums[p.labels[v]])
	}
	return nil
}

func (p *Preconditioner) addUp() {
	clear(p.sums)
	for v, c := range p.labels {
		p.sums[c] += p.x[v]
	}
}
