package nearest

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/sys/par"
	"github.com/specsparse/specsparse/internal/sys/rng"
)

const (
	// Each of so many random trees has its cells searched exactly. Larger cells would cost more than they find.
	trees, cellSize = 8, 2048
	descents        = 2
	// A descent follows so many of a point's links, in each direction.
	mostFollowed = 15
	// ApproximateRounds is how many times Approximate finishes each point.
	ApproximateRounds = trees + descents
	probes            = 8 * tileRows
)

// Approximate fills the lists with near points, in time about linear in their number: first from the cells of
// random projection trees (Dasgupta and Freund), and then from the neighbours' neighbours (Dong, Moses and Li).
// It returns the share of true neighbours that it found, on a sample.
func (p *Dense) Approximate(ctx context.Context, lists *Lists, key rng.Key, done func(int)) (recall float64, err error) {
	var order []int32
	for tree := range uint64(trees) {
		order = csr.Identity(p.Len())
		cells, err := p.cells(ctx, order, max(cellSize, 2*lists.K+2), key.Sub(tree))
		if err != nil {
			return 0, err
		}
		err = par.Try(ctx, len(cells), func(i int) error {
			t := p.tilesOf(cells[i])
			for at := 0; at < len(cells[i]); at += tileRows {
				t.search(ctx, lists, cells[i][at:min(at+tileRows, len(cells[i]))], at)
			}
			done(len(cells[i]))
			return ctx.Err()
		})
		if err != nil {
			return 0, err
		}
	}
	for range descents {
		if err := p.descend(ctx, lists, order, done); err != nil {
			return 0, err
		}
	}
	return p.recall(ctx, lists, key.Sub(trees))
}

// cells halves the points along the line through two random ones, until there are at most size in each cell.
func (p *Dense) cells(ctx context.Context, points []int32, size int, key rng.Key) ([][]int32, error) {
	cells := [][]int32{points}
	for len(cells[len(cells)-1]) > size { // the last is a largest
		halves := make([][]int32, 2*len(cells))
		err := par.Try(ctx, len(cells), func(i int) error {
			cell, random := cells[i], key.Sub(uint64(len(cells)+i)).Stream()
			line := floats.SubTo(make([]float64, p.Dims), p.Row(cell[random.IntN(len(cell))]), p.Row(cell[random.IntN(len(cell))]))
			halve(cell, make([]Neighbor, len(cell)), len(cell)/2, func(v int32) float64 { return floats.Dot(line, p.Row(v)) })
			halves[2*i], halves[2*i+1] = cell[:len(cell)/2], cell[len(cell)/2:]
			return nil
		})
		if cells = halves; err != nil {
			return nil, err
		}
	}
	return cells, nil
}

// descend offers each point those that were two links away when it began. The order keeps near points together.
func (p *Dense) descend(ctx context.Context, lists *Lists, order []int32, done func(int)) error {
	followed := min(lists.K, mostFollowed)
	links, room := make([][]int32, len(order)), make([]int32, 2*followed*len(order))
	for u := range links {
		links[u] = room[2*followed*u:][: 0 : 2*followed]
		for _, v := range lists.Of(int32(u))[:followed] {
			links[u] = append(links[u], v.Point)
		}
	}
	for u := range int32(len(links)) {
		for _, v := range links[u][:followed] {
			if len(links[v]) < 2*followed && !slices.Contains(links[v], u) {
				links[v] = append(links[v], u)
			}
		}
	}
	tasks := par.Chunks(len(order), taskSize)
	return par.TryWith(ctx, par.Scratch[[]int32](tasks), tasks, func(seen *[]int32, task int) error {
		if *seen == nil {
			*seen = slices.Repeat([]int32{-1}, len(order))
		}
		points := order[task*taskSize : min(len(order), (task+1)*taskSize)]
		for _, u := range points {
			for _, between := range links[u] {
				for _, v := range links[between] {
					if (*seen)[v] != u {
						(*seen)[v] = u
						lists.offer(u, v, squaredDistance(p.Row(u), p.Row(v)))
					}
				}
			}
		}
		done(len(points))
		return nil
	})
}

// recall corrects the lists of a sample, and returns the share of their entries that were near enough already.
func (p *Dense) recall(ctx context.Context, lists *Lists, key rng.Key) (float64, error) {
	all := csr.Identity(p.Len())
	var sample []int32
	var before []Neighbor
	for _, u := range key.Stream().Perm(len(all))[:min(probes, len(all))] {
		sample, before = append(sample, int32(u)), append(before, lists.Of(int32(u))...)
	}
	err := p.tilesOf(all).searchAll(ctx, lists, sample, func(int) {})
	right := 0
	for i, v := range before {
		if v.Square <= lists.last(sample[i/lists.K]).Square {
			right++
		}
	}
	return float64(right) / float64(len(before)), err
}
