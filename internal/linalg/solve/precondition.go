package solve

import (
	"context"
	"math"

	"github.com/specsparse/specsparse/internal/graph/coarsen"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/linalg/cholesky"
	"github.com/specsparse/specsparse/internal/linalg/kernel"
	"github.com/specsparse/specsparse/internal/linalg/multigrid"
	"github.com/specsparse/specsparse/internal/sys/large"
	"github.com/specsparse/specsparse/internal/sys/par"
	"github.com/specsparse/specsparse/internal/sys/rng"
)

// leak is the share of its degree by which a Preconditioner's factor grounds each vertex. Without that, a part
// that is all but cut off would swamp every vector.
const leak = 1e-12

// Preconditioner is the solver's choice of one, for an iteration that is the caller's own: a multigrid cycle
// if that suits and until the caller stalls, and otherwise a factor. It is not safe for concurrent use.
type Preconditioner struct {
	// Order lists the graph's vertices as the vectors must, or is nil if they keep their numbers.
	Order []int32

	key     rng.Key
	cycle   func(blocks [][]kernel.Vec, scales []kernel.Vec, unit float64) // nil once it has given way
	factor  *cholesky.Factor
	scratch [][]kernel.Vec
}

// Operator is the Laplacian that the caller iterates with.
type Operator struct {
	Graph    *csr.Graph // numbered in the preconditioner's Order
	Degrees  []float64
	Heaviest float64             // of the degrees
	Floor    func(v int) float64 // what rounding may add to the diagonal
}

// NewPreconditioner takes a graph with positive weights and no isolated vertex.
func NewPreconditioner(g *csr.Graph, key rng.Key) *Preconditioner {
	if n := networkOf(g, false); n != nil {
		return &Preconditioner{Order: n.Order(), key: key, cycle: n.Preconditioner()}
	}
	return &Preconditioner{Order: coarsen.LocalOrder(g), key: key}
}

// IsLast reports that there is nothing to fall back on.
func (p *Preconditioner) IsLast() bool { return p.cycle == nil }

// FallBack is for a caller that has stalled.
func (p *Preconditioner) FallBack() { p.cycle = nil }

// Apply replaces currents by roughly their potentials, times a constant that keeps them in range. The currents
// are first multiplied by their scales, which must bring them to at most about 1.
func (p *Preconditioner) Apply(ctx context.Context, op *Operator, blocks [][]kernel.Vec, scales []kernel.Vec) (err error) {
	n, root := op.Graph.N(), math.Sqrt(op.Heaviest)
	if p.cycle != nil {
		const batch = multigrid.Width / kernel.Width
		for j := 0; j < len(blocks) && ctx.Err() == nil; j += batch {
			p.cycle(blocks[j:min(j+batch, len(blocks))], scales[j:], 1/root)
		}
		return ctx.Err()
	}
	if p.factor == nil {
		leaks := make([]float64, n)
		for v, d := range op.Degrees {
			leaks[v] = leak*d + op.Floor(v)
		}
		if p.factor, err = factorSketch(ctx, edges.InMemory(op.Graph), leaks, 1/leak, p.key); err != nil {
			return err
		}
		p.scratch = par.Scratch[[]kernel.Vec](len(blocks))
	}
	return par.TryWith(ctx, p.scratch, len(blocks), func(own *[]kernel.Vec, j int) error {
		if *own == nil {
			*own = large.Make[kernel.Vec](n + 1)
		}
		x, scale := *own, scales[j]
		for k := range scale {
			scale[k] *= root
		}
		kernel.Combine(x[:n], scale, blocks[j], kernel.Vec{}, blocks[j])
		x[n] = kernel.Vec{}
		p.factor.NestCurrents(x)
		p.factor.Reduce(x)
		p.factor.Expand(x, x)
		p.factor.PlainPotentials(x)
		copy(blocks[j], x)
		return nil
	})
}
