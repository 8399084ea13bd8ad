// Package fit turns a way of sampling edges into a sparsifier of the size or the error asked for.
//
// It tunes the probabilities, samples, balances the degrees, improves the weights, measures the error,
// changes the oversampling constant and repeats; then it certifies the weights that it returns. It reads the
// graph only by passes over an edges.Source.
package fit

import (
	"context"

	"github.com/specsparse/specsparse/internal/fit/cutsearch"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/graph/sample"
	"github.com/specsparse/specsparse/internal/linalg/bounds"
	"github.com/specsparse/specsparse/internal/linalg/passes"
	"github.com/specsparse/specsparse/internal/linalg/pencil"
	"github.com/specsparse/specsparse/internal/sys/rng"
)

// Problem is a graph and what is wanted of its sparsifier.
type Problem struct {
	Source edges.Source
	Survey *edges.Survey
	Unit   edges.Unit // of the source's weights
	Key    rng.Key

	Epsilon   float64 // the error to reach, if Edges is 0
	Edges     int     // the most edges to keep; enough for a spanning forest
	Risk      *bounds.Risk
	Unchecked bool // measure nothing
	// MostCandidates, if not 0, ends a run that would hold more edges to sample from, with a
	// *sample.TooManyError.
	MostCandidates int64
	// Searcher, if set, replaces the certificate by a search for the worst cut.
	Searcher *cutsearch.Searcher
	Effort   Effort
	Progress func(stage string, done, total int64)
}

// Outcome is a sparsifier.
type Outcome struct {
	// Graph has its weights in the caller's unit. It is nil if the answer is the whole graph.
	Graph *csr.Graph
	// Bounds is nil if nothing was certified.
	Bounds *bounds.Range
	// Cuts is what the searcher found, if there is one.
	Cuts *cutsearch.Result
}

// uncheckedOversampling times 1/ε² is the constant when nothing is measured. It is about twice what
// well-mixed graphs need.
const uncheckedOversampling = 4

// Run makes the sparsifier.
func Run(ctx context.Context, p *Problem, sampler Sampler) (*Outcome, error) {
	f := &fitter{Problem: p, sampler: sampler, pair: pencil.Pencil{Space: new(passes.Multiplier)}}
	var s *sample.Sample
	var err error
	switch {
	case p.Source.Edges() <= int64(p.Edges):
		return p.Whole(), nil
	case p.Edges > 0:
		if _, _, err = f.tune(ctx, ramanujanError(float64(p.Edges)/float64(p.Source.Vertices()))); err == nil {
			s, err = f.drawAtMost(ctx, p.Edges)
		}
	case p.Unchecked:
		s, err = sampler.Draw(ctx, uncheckedOversampling/(p.Epsilon*p.Epsilon))
	default:
		return f.reachError(ctx)
	}
	switch {
	case err != nil:
		return nil, err
	case f.isWhole(s):
		return p.Whole(), nil
	case p.Unchecked:
		return p.outcome(s, s.Balanced(p.Survey.Degrees), nil), nil
	}
	return f.bestWeights(ctx, s)
}

// Whole returns the outcome that keeps every edge.
func (p *Problem) Whole() *Outcome {
	if p.Unchecked {
		return &Outcome{}
	}
	if p.Searcher != nil {
		return &Outcome{Cuts: &cutsearch.Result{Exact: true}}
	}
	return &Outcome{Bounds: new(bounds.Exact)}
}

// outcome adopts the weights, which are in the source's unit.
func (p *Problem) outcome(s *sample.Sample, weights []float64, proved *bounds.Range) *Outcome {
	for i, w := range weights {
		weights[i] = p.Unit.Out(w)
	}
	return &Outcome{Graph: s.Graph(p.Source.Vertices(), weights), Bounds: proved}
}

// Report passes progress on, if anyone listens. A total of 0 means that it is not known.
func (p *Problem) Report(stage string, done, total int64) {
	if p.Progress != nil {
		p.Progress(stage, done, total)
	}
}

// The uses of a problem's key.
const (
	keyPool = iota
	keyFactor
	keyStart
	keyNoise
	keyCertificate
	keyMend
	keyRaw
	keySearch
	keyTree
)
