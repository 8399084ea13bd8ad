package csr

import (
	"github.com/specsparse/specsparse/internal/sys/large"
	"github.com/specsparse/specsparse/internal/sys/par"
)

// Stride is how many arcs a gather takes at a time.
const Stride = 4

// Padded joins two halves into one row for each vertex, and fills that up to a multiple of Stride with loops,
// which carry no current. Where rows are short, a pass over the halves spends half of its time on guessing
// wrongly where they end. The caller must see that 2m + Stride·n fits in an int32.
func Padded(halves [2]Half) Half {
	n := halves[0].N()
	rows := Half{Start: make([]int32, n+1)}
	for u := range int32(n) {
		rows.Start[u+1] = rows.Start[u] + int32(len(halves[0].Row(u))+len(halves[1].Row(u))+Stride-1)/Stride*Stride
	}
	rows.Ends = Join(rows, halves, halves[0].Ends, halves[1].Ends, func(u int32) int32 { return u })
	if halves[0].Weights != nil {
		rows.Weights = Join(rows, halves, halves[0].Weights, halves[1].Weights, func(int32) float64 { return 0 })
	}
	return rows
}

// Span returns the positions of a row's arcs, without the loops that pad it.
func (h *Half) Span(u int32) (first, end int32) {
	first, end = h.Start[u], h.Start[u+1]
	for end > first && h.Ends[end-1] == u {
		end--
	}
	return first, end
}

// Join arranges values of the arcs of two halves as their Padded rows are. Pad gives those of the loops.
func Join[T any](rows Half, halves [2]Half, upper, lower []T, pad func(u int32) T) []T {
	joined := large.Make[T](int(rows.Start[rows.N()]))
	par.Ranges(rows.N(), 1<<12, func(lo, hi int) {
		for u := lo; u < hi; u++ {
			row := joined[rows.Start[u]:rows.Start[u+1]]
			row = row[copy(row, lower[halves[1].Start[u]:halves[1].Start[u+1]]):]
			for i := copy(row, upper[halves[0].Start[u]:halves[0].Start[u+1]]); i < len(row); i++ {
				row[i] = pad(int32(u))
			}
		}
	})
	return joined
}
