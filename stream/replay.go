package stream

import (
	"context"

	"github.com/specsparse/specsparse/stream/internal/spool"
	"github.com/specsparse/specsparse/wgraph"
)

// withPasses runs a method that may make several passes. It gives it a temporary copy of a pipe.
func withPasses(ctx context.Context, src Source, opts *Options, run method) (*Result, error) {
	if f, ok := src.(*FileSource); !ok || f.rereadable() || opts.Method == OnePass && opts.Check == None {
		return run(ctx, src, opts)
	}
	log, err := spool.NewLog(opts.TempDir)
	if err != nil {
		return nil, err
	}
	defer log.Close()
	return run(ctx, &replay{pipe: src, log: log}, opts)
}

// replay copies a source to disk during its first scan, and reads the copy from then on.
type replay struct {
	pipe     Source
	log      *spool.Log
	complete bool
}

func (r *replay) Scan(ctx context.Context, fn func([]wgraph.Edge) error) error {
	if !r.complete {
		err := r.pipe.Scan(ctx, func(batch []wgraph.Edge) error {
			for _, e := range batch {
				if err := r.log.Add(spool.Arc{U: uint32(e.U), V: uint32(e.V)}, e.Weight); err != nil {
					return err
				}
			}
			return fn(batch)
		})
		r.complete = err == nil
		return err
	}
	var batch []wgraph.Edge
	return r.log.Each(ctx, func(arcs []spool.Arc, weights []float64) error {
		batch = batch[:0]
		for i, a := range arcs {
			batch = append(batch, wgraph.Edge{U: int(a.U), V: int(a.V), Weight: weights[i]})
		}
		return fn(batch)
	})
}
