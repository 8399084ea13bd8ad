package pencil

import (
	"context"

	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/linalg/kernel"
	"github.com/specsparse/specsparse/internal/linalg/passes"
)

const (
	// singleNoise is some roundings of a float32.
	singleNoise = 0x1p-20
	// Beyond singleRatio, the graphs are too unlike for one factor to tell how float32 rounds in both.
	singleRatio = 100.0
)

// SuitsSingle reports whether a Work in float32 is quicker, and still sees ratios to within the tolerance.
func (p *Pencil) SuitsSingle(tolerance float64) bool {
	return passes.SuitsSingle(p.G) && passes.SuitsSingle(p.H) && singleNoise*p.Factor.SingleAmplification() < tolerance
}

// Work is an iteration's blocks in one precision. They are scratch memory, but for an X of float64.
type Work[F kernel.Float] struct {
	*Pencil
	X     []kernel.Of[F] // stands for the caller's block
	Spare [][]kernel.Of[F]

	home kernel.Block // the caller's block, unless that is X
}

// NewWork returns work on x, with so many spare blocks. It does not Load.
func NewWork[F kernel.Float](p *Pencil, x kernel.Block, spare int) *Work[F] {
	if same, ok := any(x).([]kernel.Of[F]); ok {
		return &Work[F]{Pencil: p, X: same, Spare: passes.Lend[F](p.Space, len(x), spare)}
	}
	blocks := passes.Lend[F](p.Space, len(x), 1+spare)
	return &Work[F]{Pencil: p, X: blocks[0], Spare: blocks[1:], home: x}
}

// Load sets X to the caller's block.
func (w *Work[F]) Load() {
	if w.home != nil {
		passes.Convert(w.X, w.home)
	}
}

// Store sets the caller's block to X.
func (w *Work[F]) Store() {
	if w.home != nil {
		passes.Convert(w.home, w.X)
	}
}

// Multiply is Pencil.Multiply in the work's precision.
func (w *Work[F]) Multiply(ctx context.Context, gx, hx, x []kernel.Of[F], then func(lo, hi int, y [2][]kernel.Of[F]) passes.Sums) (passes.Sums, error) {
	if w.OnStep != nil {
		w.OnStep()
	}
	return passes.Products(ctx, w.Space, w.Factor, x, [2]edges.Source{w.G, w.H}, [2][]kernel.Of[F]{gx, hx}, then)
}
