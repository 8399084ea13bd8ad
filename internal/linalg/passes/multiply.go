package passes

import (
	"context"

	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/linalg/kernel"
	"github.com/specsparse/specsparse/internal/sys/large"
)

// Coordinates say how a block holds potentials and currents.
type Coordinates interface {
	// Plain reports whether each vertex simply holds its own.
	Plain() bool
	// Laplace adds to y the currents that the potentials x drive through a block's edges.
	Laplace(y, x []kernel.Vec, b *edges.Block)
}

// Multiplier multiplies a block by the Laplacians of one or two graphs. It keeps its scratch space
// between calls, and is not safe for concurrent use.
type Multiplier struct {
	summer Summer
	whole  [2][]kernel.Vec
	spans  [][2][Span]kernel.Vec // by worker
	blocks []kernel.Block
}

// Scratch lends blocks over n vertices, which hold what their last user left in them.
func (m *Multiplier) Scratch(n, count int) []kernel.Block {
	for len(m.blocks) < count {
		m.blocks = append(m.blocks, large.Make[kernel.Vec](n))
	}
	return m.blocks[:count]
}

// Lend is Scratch in any precision.
func Lend[F kernel.Float](m *Multiplier, n, count int) (blocks [][]kernel.Of[F]) {
	for len(blocks) < count {
		memory := m.Scratch(n, len(blocks)/kernel.PerVec[F]()+1)
		blocks = append(blocks, kernel.Lend[F](memory[len(memory)-1])[len(blocks)%kernel.PerVec[F]()*n:][:n])
	}
	return blocks
}

// Energies returns a function for Multiply that collects xᵀLx for both graphs.
func Energies[F kernel.Float](x []kernel.Of[F]) func(lo, hi int, y [2][]kernel.Of[F]) Sums {
	return func(lo, hi int, y [2][]kernel.Of[F]) Sums {
		return Sums{kernel.Dot(x[lo:hi], y[0]), kernel.Dot(x[lo:hi], y[1])}
	}
}

// Multiply computes L·x for each total that has a source, and hands each span of the products to
// then, which may be nil, while it is in the cache. A product is stored only if its total has a place.
func (m *Multiplier) Multiply(ctx context.Context, in Coordinates, x []kernel.Vec, totals [2]Total, then func(lo, hi int, y [2][]kernel.Vec) Sums) (Sums, error) {
	var gathered [2]*edges.TwoWay
	var summed []Total
	for i := range totals {
		t := &totals[i]
		if rows, ok := t.Source.(*edges.TwoWay); ok && in.Plain() {
			gathered[i] = rows
		} else if t.Source != nil {
			if t.Into == nil {
				if m.whole[i] == nil {
					m.whole[i] = large.Make[kernel.Vec](len(x))
				}
				t.Into = m.whole[i]
			}
			summed = append(summed, *t)
		}
	}
	if err := m.summer.Sum(ctx, func(y []kernel.Vec, b *edges.Block) { in.Laplace(y, x, b) }, summed...); err != nil {
		return Sums{}, err
	}
	return gather(m, x, gathered, [2]kernel.Block{totals[0].Into, totals[1].Into}, then), ctx.Err()
}

// Products is Multiply in any precision. For float32 the coordinates must be plain, and each graph nil or SuitsSingle.
func Products[F kernel.Float](ctx context.Context, m *Multiplier, in Coordinates, x []kernel.Of[F], graphs [2]edges.Source, into [2][]kernel.Of[F], then func(lo, hi int, y [2][]kernel.Of[F]) Sums) (Sums, error) {
	if x, ok := any(x).(kernel.Block); ok {
		into := any(into).([2]kernel.Block)
		return m.Multiply(ctx, in, x, [2]Total{{graphs[0], into[0]}, {graphs[1], into[1]}}, any(then).(func(int, int, [2]kernel.Block) Sums))
	}
	first, _ := graphs[0].(*edges.TwoWay)
	second, _ := graphs[1].(*edges.TwoWay)
	return gather(m, x, [2]*edges.TwoWay{first, second}, into, then), ctx.Err()
}

// SuitsSingle reports whether a graph's products can be in float32, and are quicker so: an iteration on a large graph
// waits for memory.
func SuitsSingle(g edges.Source) bool {
	const manyVertices = 12_000 // have blocks that do not stay in a core's cache
	_, twoWay := g.(*edges.TwoWay)
	return twoWay && g.Vertices() > manyVertices
}

// gather multiplies by the graphs that are not nil. For the others, then gets what is in their place already.
func gather[F kernel.Float](m *Multiplier, x []kernel.Of[F], graphs [2]*edges.TwoWay, into [2][]kernel.Of[F], then func(lo, hi int, y [2][]kernel.Of[F]) Sums) Sums {
	if workers := Workers(len(x)); len(m.spans) < workers {
		m.spans = make([][2][Span]kernel.Vec, workers)
	}
	return SweepWith(m.spans, len(x), func(own *[2][Span]kernel.Vec, lo, hi int) Sums {
		var y [2][]kernel.Of[F]
		for i, rows := range graphs {
			if y[i] = kernel.Lend[F](own[i][:])[:hi-lo]; into[i] != nil {
				y[i] = into[i][lo:hi]
			}
			if rows != nil {
				clear(y[i])
				kernel.Gather(y[i], x, &rows.Halves[0], lo, rows.Scattered)
				kernel.Gather(y[i], x, &rows.Halves[1], lo, rows.Scattered)
			}
		}
		if then == nil {
			return Sums{}
		}
		return then(lo, hi, y)
	})
}
