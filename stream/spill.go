package stream

import (
	"context"
	"errors"

	"github.com/specsparse/specsparse/internal/fit"
	"github.com/specsparse/specsparse/internal/fit/byrobust"
	"github.com/specsparse/specsparse/internal/fit/favor"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/graph/estimate"
	"github.com/specsparse/specsparse/internal/graph/sample"
	"github.com/specsparse/specsparse/laplacian"
	"github.com/specsparse/specsparse/wgraph"
)

// bySpilling runs the default method of package spectral on a copy of the stream on disk.
func bySpilling(ctx context.Context, src Source, opts *Options) (*Result, error) {
	places := func(n int) int64 {
		if opts.FavorClusters {
			return favor.VertexBytes * int64(n)
		}
		return 0
	}
	g, err := copyToDisk(ctx, src, opts, false, func(n int, m int64) int64 { return spillBytes(n, m, opts.Epsilon) + places(n) })
	if err != nil {
		return nil, err
	}
	defer g.Close()
	if g.Unit, err = edges.UnitFor(g.Range()); err != nil {
		return nil, err
	}
	state := stateBytes(g.Vertices(), g.Edges()) + places(g.Vertices())
	out, err := fitOnDisk(ctx, g, opts.goal(), max(1, (opts.Memory-state)/candidateBytes))
	if e, ok := errors.AsType[*sample.TooManyError](err); ok {
		return nil, tooLittle(opts, state+candidateBytes*e.Candidates)
	} else if err != nil {
		return nil, err
	}

	r := &Result{Graph: out.Graph, Bounds: (*laplacian.Bounds)(out.Bounds), EdgesIn: g.Edges(), Repeats: RepeatsMerged, Warnings: append(g.warnings, out.Warnings...)}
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
	return r, nil
}

func fitOnDisk(ctx context.Context, g *diskGraph, goal *fit.Goal, mostCandidates int64) (*fit.Result, error) {
	job, err := fit.NewJobOnDisk(ctx, g, g.Unit, goal, mostCandidates)
	if err != nil {
		return nil, err
	}
	return job.Do(ctx, func() (*fit.Result, error) {
		method, err := byrobust.Method(ctx, job, estimate.Params{})
		if err != nil {
			return nil, err
		}
		r, err := job.Fit(ctx, method)
		if err != nil {
			return nil, err
		}
		return r, job.WarnOfFaintClusters(ctx, r)
	})
}
