package implied

import (
	"context"
	"slices"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/linalg/kernel"
	"github.com/specsparse/specsparse/internal/sys/par"
)

// sparse is the engine for sparse rows. It adds up one row's products by way of the columns that it
// has, so the work follows the pairs that share a column.
type sparse struct {
	rows, columns csr.Half
	places        []int32 // of each entry of rows in columns
	offset        func(u, v int32) float64
	shared        float64 // pairs, once for each column that they share
}

// Sparse returns the engine for the inner products of rows with so many columns, each at most once in
// a row. If offset is not nil, that is added to the product of every pair.
func Sparse(rows csr.Half, columns int, offset func(u, v int32) float64) Engine {
	s := &sparse{rows: rows, offset: offset, places: make([]int32, len(rows.Ends))}
	s.columns = csr.Half{Start: csr.Offsets(columns, rows.Ends), Ends: make([]int32, len(rows.Ends)), Weights: make([]float64, len(rows.Ends))}
	next, i := slices.Clone(s.columns.Start), 0
	rows.Each(func(u, column int32, x float64) {
		at := next[column]
		s.columns.Ends[at], s.columns.Weights[at], s.places[i] = u, x, at
		s.shared += float64(at - s.columns.Start[column])
		next[column]++
		i++
	})
	return s
}

// span is the rows that a lane takes at a time.
const span = 16

func (s *sparse) Vertices() int { return s.rows.N() }

func (s *sparse) Work() float64 {
	if s.offset != nil {
		return 2*s.shared + 8*pairs(s.Vertices())
	}
	return 2*s.shared + 8*min(s.shared, pairs(s.Vertices()))
}

func (s *sparse) Lanes() int { return edges.LanesFor(s.Vertices(), int64(s.Work()/8)) }

func (s *sparse) Scan(ctx context.Context, lane int, fn func(*edges.Block)) error {
	n := s.Vertices()
	sums, metBy := make([]float64, n), make([]int32, n)
	heads, weights, runs := make([]int32, n+kernel.Width), make([]float64, n+kernel.Width), make([]edges.Run, 1)
	return eachOfLane(ctx, par.Chunks(n, span), s.Lanes(), lane, func(part int) {
		for u := int32(part * span); int(u) < min(n, (part+1)*span); u++ {
			count := 0
			for i := s.rows.Start[u]; i < s.rows.Start[u+1]; i++ {
				x := s.rows.Weight(i)
				for at := s.places[i] + 1; at < s.columns.Start[s.rows.Ends[i]+1]; at++ {
					v := s.columns.Ends[at]
					sums[v] += float64(x * s.columns.Weights[at])
					if heads[count] = v; metBy[v] != u+1 {
						count++
					}
					metBy[v] = u + 1
				}
			}
			if s.offset != nil {
				count = n - 1 - int(u)
				for i := range count {
					v := u + 1 + int32(i)
					heads[i], sums[v] = v, sums[v]+s.offset(u, v)
				}
			}
			if count == 0 {
				continue
			}
			for i, v := range heads[:count] {
				weights[i], sums[v] = sums[v], 0
			}
			padded := par.Chunks(count, kernel.Width) * kernel.Width
			for i := count; i < padded; i++ {
				weights[i] = weights[0]
			}
			runs[0] = edges.Run{Tail: u, Hi: int32(count)}
			fn(&edges.Block{Runs: runs, Heads: heads[:padded], Weights: weights[:padded]})
		}
	})
}
