package main

import (
	"context"

	"github.com/specsparse/specsparse/cut"
	"github.com/specsparse/specsparse/internal/sys/par"
	"github.com/specsparse/specsparse/laplacian"
	"github.com/specsparse/specsparse/robust"
	"github.com/specsparse/specsparse/wgraph"
)

// A scorer computes one kind of score.
type scorer interface {
	edges(ctx context.Context, g *wgraph.Graph) ([]float64, error)
}

// A pairScorer can also score pairs that are no edges.
type pairScorer interface {
	scorer
	pairs(ctx context.Context, g *wgraph.Graph, pairs [][2]int) ([]float64, error)
}

type robustScorer struct{ opts *robust.Options }

func (r robustScorer) edges(ctx context.Context, g *wgraph.Graph) ([]float64, error) {
	return robust.Edges(ctx, g, r.opts)
}

func (r robustScorer) pairs(ctx context.Context, g *wgraph.Graph, pairs [][2]int) ([]float64, error) {
	o, err := robust.NewOracle(ctx, g, r.opts)
	if err != nil {
		return nil, err
	}
	values := make([]float64, len(pairs))
	par.Ranges(len(pairs), 256, func(lo, hi int) {
		for i := lo; i < hi; i++ {
			values[i] = o.Query(pairs[i][0], pairs[i][1])
		}
	})
	return values, nil
}

type niScorer struct{}

func (niScorer) edges(ctx context.Context, g *wgraph.Graph) ([]float64, error) {
	return cut.ForestIndices(ctx, g)
}

type msfScorer struct{}

func (msfScorer) edges(ctx context.Context, g *wgraph.Graph) ([]float64, error) {
	indices, err := cut.MSFIndices(ctx, g)
	values := make([]float64, len(indices))
	for id, f := range indices {
		values[id] = float64(f)
	}
	return values, err
}

// A strengthScorer remembers whether its last scores were exact.
type strengthScorer struct{ exact bool }

func (s *strengthScorer) edges(ctx context.Context, g *wgraph.Graph) (values []float64, err error) {
	values, s.exact, err = cut.Strengths(ctx, g)
	return values, err
}

type resistanceScorer struct{ opts *laplacian.ResistanceOptions }

func (r resistanceScorer) edges(ctx context.Context, g *wgraph.Graph) ([]float64, error) {
	return laplacian.Resistances(ctx, g, r.opts)
}

func (r resistanceScorer) pairs(ctx context.Context, g *wgraph.Graph, pairs [][2]int) ([]float64, error) {
	return laplacian.PairResistances(ctx, g, pairs, r.opts)
}
