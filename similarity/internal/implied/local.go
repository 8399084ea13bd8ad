package implied

import (
	"context"
	"math"
	"slices"
	"sync/atomic"

	"gonum.org/v1/gonum/floats"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/linalg/kernel"
	"github.com/specsparse/specsparse/internal/sys/par"
	"github.com/specsparse/specsparse/similarity/internal/nearest"
)

const (
	// LocalLoss is the most that the pairs which Local leaves out have together, as a share of any energy.
	LocalLoss = 1e-7
	// A pair takes about so many nanoseconds in a pass, and one more for each column.
	localPairWork = 2
)

// Local is the engine for a Gaussian's exponents −d²/(2σ²) that leaves out far pairs of leaves in a k-d tree.
// Its vertices are the points in the order of that tree.
//
// Take a spanning tree of the points. If the longest edge on its path between two has the length b, their
// resistance is under n·exp(b²/(2σ²)). An edge's share of any energy is at most its weight times that. So all n²/2
// pairs with (d² − b²)/(2σ²) above ln(n³/LocalLoss) may go, and no edge of the tree is among them.
type Local struct {
	// Pairs is how many have a weight, with those left out.
	Pairs int64

	tree    *nearest.Tree
	scale   float64         // from a squared distance to an exponent
	near    [][]vertexRange // for each leaf, the vertices from its own on that it is paired with
	tried   int64           // pairs in a pass
	columns [][]float64
}

type vertexRange struct{ lo, hi int }

// Order returns the point for each vertex.
func (l *Local) Order() []int32 { return l.tree.Order }

// NewLocal returns nil if a pass would take more than so much work.
func NewLocal(ctx context.Context, p *nearest.Dense, sigma, work float64) (*Local, error) {
	tree, err := nearest.NewTree(ctx, p)
	if err != nil {
		return nil, err
	}
	l, n := &Local{tree: tree, scale: -1 / (2 * sigma * sigma), near: make([][]vertexRange, tree.Leaves)}, float64(p.Len())
	margin, faintest := -math.Log(n*n*n/LocalLoss)/l.scale, math.Log(Faintest)/l.scale
	// A first look at some leaves, as if the spanning tree had no length, spares finding it in vain.
	const looks, pastRounding = 32, 1.001
	for look := range looks {
		_, tried := l.within(nil, tree.Leaves+look*tree.Leaves/looks, 1, func(int, int) float64 { return margin })
		l.tried += tried * int64(tree.Leaves) / looks
	}
	if l.Work() > work {
		return nil, nil
	}
	paths, err := nearest.NewBottlenecks(ctx, p, tree)
	if err != nil {
		return nil, err
	}
	var tried atomic.Int64
	most := int64(work / l.pairWork())
	err = par.Try(ctx, tree.Leaves, func(i int) error {
		if tried.Load() <= most {
			near, pairs := l.within(nil, tree.Leaves+i, 1, func(a, b int) float64 { return min(paths.Among(a, b)+margin, pastRounding*faintest) })
			l.near[i] = slices.Clone(near)
			tried.Add(pairs)
		}
		return nil
	})
	if l.tried = tried.Load(); err != nil || l.tried > most {
		return nil, err
	}
	for j := range p.Dims {
		l.columns = append(l.columns, make([]float64, p.Len()))
		for v := range l.columns[j] {
			l.columns[j][v] = tree.Sorted.Row(int32(v))[j]
		}
	}
	l.Pairs, err = tree.CountPairs(ctx, faintest)
	return l, err
}

// within appends the leaves under a node that are in reach of the leaf from and not before it, and counts their pairs with it.
func (l *Local) within(list []vertexRange, from, node int, reach func(a, b int) float64) ([]vertexRange, int64) {
	low, high := l.tree.Box(from)
	first, end := l.tree.Span(from)
	lo, hi := l.tree.Span(node)
	if hi <= first || l.tree.Gap(low, high, node) > reach(from, node) {
		return list, 0
	} else if node >= l.tree.Leaves {
		if last := len(list) - 1; last >= 0 && list[last].hi == lo && hi-list[last].lo <= tileColumns {
			list[last].hi = hi
		} else {
			list = append(list, vertexRange{lo, hi})
		}
		return list, int64((end - first) * (hi - lo))
	}
	list, left := l.within(list, from, 2*node, reach)
	list, right := l.within(list, from, 2*node+1, reach)
	return list, left + right
}

func (l *Local) pairWork() float64 { return localPairWork + float64(l.tree.Sorted.Dims) }
func (l *Local) Vertices() int     { return len(l.tree.Order) }
func (l *Local) Work() float64     { return float64(l.tried) * l.pairWork() }
func (l *Local) Lanes() int        { return edges.LanesFor(l.Vertices(), l.tried/8) }

// Scan hands on a block for each leaf and range.
func (l *Local) Scan(ctx context.Context, lane int, fn func(*edges.Block)) error {
	t, all := l.tree, csr.Identity(l.Vertices())
	heads, squares := make([]int32, tileRows*tileColumns), make([]float64, tileRows*tileColumns)
	var b edges.Block
	for i := lane * t.Leaves / l.Lanes(); i < (lane+1)*t.Leaves/l.Lanes() && ctx.Err() == nil; i++ {
		for _, near := range l.near[i] {
			count := 0
			b.Runs = b.Runs[:0]
			for u, end := t.Span(t.Leaves + i); u < min(end, near.hi-1); u++ {
				lo := max(near.lo, u+1)
				out := squares[count:][:copy(heads[count:], all[lo:near.hi])]
				clear(out)
				for _, column := range l.columns {
					x := column[u]
					for at, y := range column[lo:][:len(out)] {
						out[at] += float64((x - y) * (x - y))
					}
				}
				b.Runs = append(b.Runs, edges.Run{Tail: int32(u), Lo: int32(count), Hi: int32(count + len(out))})
				count += len(out)
			}
			if padded := par.Chunks(count, kernel.Width) * kernel.Width; count > 0 {
				clear(squares[count:padded])
				b.Heads, b.Weights = heads[:padded], squares[:padded]
				floats.Scale(l.scale, b.Weights)
				fn(&b)
			}
		}
	}
	return ctx.Err()
}
