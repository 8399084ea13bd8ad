package nearest

import (
	"context"

	"github.com/specsparse/specsparse/internal/graph/csr"
)

// Points can be searched. Their coordinates must be at most about 1, so that squares stay in range.
type Points interface {
	Len() int
	// Subset returns some of the points, in the order given.
	Subset(list []int32) Points
	// Search fills the lists exactly. It calls done with the number of points that it has just finished.
	Search(ctx context.Context, lists *Lists, done func(points int)) error
	// Work is about the nanoseconds that Search takes on one core.
	Work() float64
}

// FewColumns is the most for which a tree beats the tiles, even on points that fill their space.
const FewColumns = 10

// Dense is rows of Dims coordinates, at least one.
type Dense struct {
	Dims   int
	Values []float64
}

func (p *Dense) Len() int              { return len(p.Values) / p.Dims }
func (p *Dense) Row(v int32) []float64 { return p.Values[int(v)*p.Dims:][:p.Dims] }

func (p *Dense) Subset(list []int32) Points { return p.gather(list) }

func (p *Dense) gather(list []int32) *Dense {
	sub := &Dense{p.Dims, make([]float64, 0, len(list)*p.Dims)}
	for _, v := range list {
		sub.Values = append(sub.Values, p.Row(v)...)
	}
	return sub
}

func (p *Dense) Search(ctx context.Context, lists *Lists, done func(int)) error {
	if p.Dims > FewColumns {
		all := csr.Identity(p.Len())
		return p.tilesOf(all).searchAll(ctx, lists, all, done)
	}
	t, err := NewTree(ctx, p)
	if err != nil {
		return err
	}
	return t.Search(ctx, lists, done)
}

func (p *Dense) Work() float64 {
	n := float64(p.Len())
	if p.Dims <= FewColumns {
		return 1000 * n * float64(p.Dims)
	}
	return n * n * (0.3 + float64(p.Dims)/25)
}

// squaredDistance rounds each term, so that it is the same on every processor and never below a box's.
func squaredDistance(a, b []float64) (sum float64) {
	for i, x := range b[:len(a)] {
		sum += float64((a[i] - x) * (a[i] - x))
	}
	return sum
}
