package estimate

import (
	"context"
	"slices"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/wgraph"
)

// A small δ takes many repetitions, but only the few greatest depths of an edge decide its estimate.
// So the repetitions can run in turns, and memory does not grow with their number.
const (
	turnSize     = 16
	mostDeciding = 8 // with more, the depths of a dense graph may outweigh the repetitions
)

// Edges returns q̂ for every edge of a caller's graph, as an Estimator would.
func Edges(ctx context.Context, input *wgraph.Graph, p Params, progress func(done, total int64)) ([]float64, error) {
	graphs, unit, err := edges.Conductances(input)
	if err != nil {
		return nil, err
	}
	g, src := (*csr.Graph)(input), edges.InMemory(graphs[0])
	if p, err = p.WithDefaults(g.N()); err != nil {
		return nil, err
	}
	survey, err := edges.Measure(ctx, src)
	if err != nil {
		return nil, err
	}
	size, deciding := p.Repetitions, p.Repetitions-p.Needed()+1
	var greatest []int16 // of each edge, its deciding depths in rising order
	if size > turnSize && deciding <= mostDeciding {
		size, greatest = turnSize, slices.Repeat([]int16{-1}, deciding*g.M())
	}
	scores, turns, done := make([]float64, g.M()), (p.Repetitions+size-1)/size, int64(0)
	for turn := range turns {
		part := p
		part.first, part.Repetitions = turn*size, min(size, p.Repetitions-turn*size)
		e, err := New(ctx, src, survey, part)
		if err != nil {
			return nil, err
		}
		var batch []csr.Edge
		for id, edge := range input.Edges() {
			batch = append(batch, csr.Edge{U: int32(edge.U), V: int32(edge.V), W: unit.In(edge.Weight)})
			if len(batch) < e.BatchSize() && id+1 < g.M() {
				continue
			}
			lo := id + 1 - len(batch)
			out := scores[lo : id+1]
			if turns == 1 {
				err = e.Estimate(ctx, batch, out)
			} else {
				err = e.accumulate(ctx, batch, greatest[lo*deciding:], deciding, out)
			}
			if err != nil {
				return nil, err
			}
			e.ForCaller(batch, out, unit)
			done, batch = done+int64(len(batch)), batch[:0]
			progress(done, int64(turns)*int64(g.M()))
		}
	}
	return scores, nil
}

// accumulate merges the pairs' depths into the k greatest that each has so far, and sets out to the
// estimates that those give.
func (e *Estimator) accumulate(ctx context.Context, pairs []csr.Edge, greatest []int16, k int, out []float64) error {
	depths, err := e.depths(ctx, pairs)
	if err != nil {
		return err
	}
	for i := range pairs {
		top := greatest[i*k : (i+1)*k]
		for _, of := range depths {
			for j := 0; j < k && top[j] < of[i]; j++ {
				if j > 0 {
					top[j-1] = top[j]
				}
				top[j] = of[i]
			}
		}
		out[i] = e.rate(int32(top[0]) + 1)
	}
	return nil
}
