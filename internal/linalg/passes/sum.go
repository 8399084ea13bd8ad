// Package passes runs the kernels over a whole graph, on all cores.
package passes

import (
	"context"
	"slices"

	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/linalg/kernel"
	"github.com/specsparse/specsparse/internal/sys/large"
	"github.com/specsparse/specsparse/internal/sys/par"
)

// Total names a source and the vectors that its edges add up to. It is skipped if Into is nil.
type Total struct {
	Source edges.Source
	Into   []kernel.Vec
}

// Summer adds up what edges contribute to their ends, with a partial sum for each lane. It keeps
// those between calls, and is not safe for concurrent use.
type Summer struct {
	spare [][]kernel.Vec
}

// Sum sets each total to what add makes of all its blocks, starting from zero. The lanes run in waves
// of one for each core, and their sums are added in order.
func (s *Summer) Sum(ctx context.Context, add func(y []kernel.Vec, b *edges.Block), totals ...Total) error {
	type task struct {
		Total
		lane int
		part []kernel.Vec
	}
	var tasks []task
	for _, t := range totals {
		for lane := 0; t.Into != nil && lane < t.Source.Lanes(); lane++ {
			tasks = append(tasks, task{t, lane, t.Into})
		}
	}
	for wave := range slices.Chunk(tasks, par.Workers(len(tasks))) {
		used := 0
		for i, t := range wave {
			if t.lane > 0 {
				if used == len(s.spare) {
					s.spare = append(s.spare, large.Make[kernel.Vec](len(t.Into)))
				}
				wave[i].part, used = s.spare[used], used+1
			}
		}
		err := par.Try(ctx, len(wave), func(i int) error {
			t := wave[i]
			clear(t.part)
			return t.Source.Scan(ctx, t.lane, func(b *edges.Block) { add(t.part, b) })
		})
		if err != nil {
			return err
		}
		if used > 0 {
			par.Ranges(len(s.spare[0]), 1<<12, func(lo, hi int) {
				for _, t := range wave {
					if t.lane > 0 {
						kernel.Combine(t.Into[lo:hi], kernel.All(1), t.Into[lo:], kernel.All(1), t.part[lo:])
					}
				}
			})
		}
	}
	return nil
}
