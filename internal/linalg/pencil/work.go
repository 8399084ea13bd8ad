package pencil

import (
	"context"

	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/linalg/kernel"
	"github.com/specsparse/specsparse/internal/linalg/passes"
)

// An iteration on a large graph waits for memory, so it is nearly twice as fast in float32.
const (
	// manyVertices have blocks that do not stay in a core's cache.
	manyVertices = 12_000
	// singleNoise is some roundings of a float32.
	singleNoise = 0x1p-20
	// Beyond singleRatio, the graphs are too unlike for one factor to tell how float32 rounds in both.
	singleRatio = 100.0
)

// SuitsSingle reports whether a Work in float32 is quicker, and still sees ratios to within the tolerance.
func (p *Pencil) SuitsSingle(tolerance float64) bool {
	_, g := p.G.(*edges.TwoWay)
	_, h := p.H.(*edges.TwoWay)
	return g && h && p.Factor.Vertices() > manyVertices && singleNoise*p.Factor.SingleAmplification() < tolerance
}

// Work is an iteration's blocks in one precision. They are scratch memory, but for an X of float64.
type Work[F kernel.Float] struct {
	*Pencil
	X     []kernel.Of[F] // stands for the caller's block
	Spare [][]kernel.Of[F]

	double *Work[float64] // the same, if that is the precision
	home   kernel.Block
}

// NewWork returns work on x, with so many spare blocks. It does not Load.
func NewWork[F kernel.Float](p *Pencil, x kernel.Block, spare int) *Work[F] {
	w := &Work[F]{Pencil: p, home: x}
	if w.double, _ = any(w).(*Work[float64]); w.double != nil {
		w.double.X, w.double.Spare = x, p.Scratch(spare)
		return w
	}
	var blocks [][]kernel.Of[F]
	for _, memory := range p.Scratch(spare/2 + 1) {
		both := kernel.Lend[F](memory)
		blocks = append(blocks, both[:len(x)], both[len(x):])
	}
	w.X, w.Spare = blocks[0], blocks[1:1+spare]
	return w
}

// Load sets X to the caller's block.
func (w *Work[F]) Load() {
	if w.double == nil {
		passes.Convert(w.X, w.home)
	}
}

// Store sets the caller's block to X.
func (w *Work[F]) Store() {
	if w.double == nil {
		passes.Convert(w.home, w.X)
	}
}

// Multiply is Pencil.Multiply in the work's precision.
func (w *Work[F]) Multiply(ctx context.Context, gx, hx, x []kernel.Of[F], then func(lo, hi int, y [2][]kernel.Of[F]) passes.Sums) (passes.Sums, error) {
	if w.double != nil {
		return w.Pencil.Multiply(ctx, any(gx).(kernel.Block), any(hx).(kernel.Block), any(x).(kernel.Block), any(then).(func(int, int, [2]kernel.Block) passes.Sums))
	} else if w.OnStep != nil {
		w.OnStep()
	}
	return passes.Gather(w.Space, x, [2]*edges.TwoWay{w.G.(*edges.TwoWay), w.H.(*edges.TwoWay)}, [2][]kernel.Of[F]{gx, hx}, then), ctx.Err()
}
