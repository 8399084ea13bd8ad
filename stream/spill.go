package stream

import (
	"context"
	"errors"

	"github.com/specsparse/specsparse/internal/fit"
	"github.com/specsparse/specsparse/internal/fit/byrobust"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/graph/estimate"
	"github.com/specsparse/specsparse/internal/graph/sample"
	"github.com/specsparse/specsparse/laplacian"
	"github.com/specsparse/specsparse/wgraph"
)

// bySpilling runs the default method of package spectral on a copy of the stream on disk.
func bySpilling(ctx context.Context, src Source, opts *Options) (*Result, error) {
	g, err := copyToDisk(ctx, src, opts, false, func(n int, m int64) int64 { return spillBytes(n, m, opts.Epsilon) })
	if err != nil {
		return nil, err
	}
	defer g.Close()
	if g.Unit, err = edges.UnitFor(g.Range()); err != nil {
		return nil, err
	}
	state := stateBytes(g.Vertices(), g.Edges())
	p := new(opts.request().Problem(g.Unit))
	p.Source, p.MostCandidates = g, max(1, (opts.Memory-state)/candidateBytes)
	out, err := fitOnDisk(ctx, p, opts.Seed)
	if e, ok := errors.AsType[*sample.TooManyError](err); ok {
		return nil, tooLittle(opts, state+candidateBytes*e.Candidates)
	} else if err != nil {
		return nil, err
	}

	r := &Result{Graph: (*wgraph.Graph)(out.Graph), Bounds: (*laplacian.Bounds)(out.Bounds.Public()), EdgesIn: g.Edges(), Repeats: RepeatsMerged, Warnings: g.warnings}
	if out.Graph != nil {
		return r, nil
	}
	if needed := state + candidateBytes*g.Edges(); needed > opts.Memory {
		return nil, tooLittle(opts, needed)
	}
	g.Unit = 0
	whole, err := edges.Load(ctx, g)
	if err != nil {
		return nil, err
	}
	r.Graph = (*wgraph.Graph)(csr.FromEdges(g.Vertices(), whole))
	r.Warnings = append(r.Warnings, p.WhyWhole(opts.Epsilon))
	return r, nil
}

func fitOnDisk(ctx context.Context, p *fit.Problem, seed uint64) (*fit.Outcome, error) {
	p.Report("scoring", 0, 0)
	var err error
	if p.Survey, err = edges.Measure(ctx, p.Source); err != nil {
		return nil, err
	}
	if settled, err := p.LittleToRemove(ctx); settled || err != nil {
		return p.Whole(), err
	}
	sampler, err := byrobust.Sampler(ctx, p, estimate.Params{}, seed)
	if err != nil {
		return nil, err
	}
	return fit.Run(ctx, p, sampler)
}
