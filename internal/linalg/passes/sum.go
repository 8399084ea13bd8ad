// Package passes runs the kernels over a whole graph, on all cores.
package passes

import (
	"context"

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

// Sum sets each total to what add makes of all its blocks, starting from zero.
func (s *Summer) Sum(ctx context.Context, add func(y []kernel.Vec, b *edges.Block), totals ...Total) error {
	type task struct {
		Total
		lane int
		part []kernel.Vec
	}
	var tasks []task
	used := 0
	for _, t := range totals {
		if t.Into == nil {
			continue
		}
		tasks = append(tasks, task{t, 0, t.Into})
		for lane := 1; lane < t.Source.Lanes(); lane++ {
			if used == len(s.spare) {
				s.spare = append(s.spare, large.Make[kernel.Vec](len(t.Into)))
			}
			tasks = append(tasks, task{t, lane, s.spare[used]})
			used++
		}
	}
	err := par.Try(ctx, len(tasks), func(_, i int) error {
		t := tasks[i]
		clear(t.part)
		return t.Source.Scan(ctx, t.lane, func(b *edges.Block) { add(t.part, b) })
	})
	if used > 0 {
		par.Ranges(len(s.spare[0]), 1<<13, func(lo, hi int) {
			for _, t := range tasks {
				if t.lane > 0 {
					kernel.Combine(t.Into[lo:hi], kernel.All(1), t.Into[lo:], kernel.All(1), t.part[lo:])
				}
			}
		})
	}
	return err
}
