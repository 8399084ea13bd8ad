package stream

import (
	"context"
	"math"

	"github.com/specsparse/specsparse/internal/csr"
	"github.com/specsparse/specsparse/internal/repeats"
	"github.com/specsparse/specsparse/internal/rng"
	"github.com/specsparse/specsparse/wgraph"
)

// checkEdge refuses what no graph can hold.
func checkEdge(e wgraph.Edge) error {
	switch {
	case min(e.U, e.V) < 0 || max(e.U, e.V) >= csr.MaxSize:
		return &wgraph.EdgeError{Edge: e, Reason: "a vertex must be between 0 and 2147483646"}
	case !(e.Weight >= 0 && e.Weight <= math.MaxFloat64):
		return &wgraph.EdgeError{Edge: e, Reason: "a weight must be finite and not negative"}
	}
	return nil
}

// feed is a source for the methods that take repeats as parallel edges. It checks each edge, and
// leaves out loops, zeros and, if asked, one of two directions.
type feed struct {
	src  Source
	opts *Options

	// Of the last pass. Vertices is kept up to date during it.
	vertices int
	edges    int64
	repeats  repeats.Sample
}

// scan makes one pass. The edges that fn gets have their lower end first, and it may change them.
func (f *feed) scan(ctx context.Context, fn func([]csr.Edge) error) error {
	f.edges, f.repeats = 0, repeats.Sample{}
	var kept []csr.Edge
	return f.src.Scan(ctx, func(batch []wgraph.Edge) error {
		kept = kept[:0]
		for _, e := range batch {
			if err := checkEdge(e); err != nil {
				return err
			}
			u, v := int32(min(e.U, e.V)), int32(max(e.U, e.V))
			if f.vertices = max(f.vertices, int(v)+1); u == v || e.Weight == 0 {
				continue
			}
			f.repeats.Add(rng.Pair(u, v), e.U > e.V)
			if !f.opts.BothDirections || e.U < e.V {
				kept = append(kept, csr.Edge{U: u, V: v, W: e.Weight})
			}
		}
		if f.edges += int64(len(kept)); ctx.Err() != nil {
			return ctx.Err()
		}
		return fn(kept)
	})
}

// warnings says what the last pass noticed about repeated pairs.
func (f *feed) warnings() []string { return f.repeats.Warnings(f.opts.BothDirections) }
