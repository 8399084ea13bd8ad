package main

import (
	"context"

	"github.com/specsparse/specsparse/stream"
)

// verifyOnDisk is verifySpectrum for a G that stays in a temporary file.
func (a *app) verifyOnDisk(ctx context.Context, paths []string, eps float64, opts stream.Options, s *verifySummary) error {
	defer a.limitMemory(&opts.Memory)()
	h, err := a.readSecond(ctx, paths, "", conductances)
	if err != nil {
		return err
	}
	opts.Epsilon, opts.Seed, opts.Progress = eps, a.seed, a.console.update
	g := a.openStream(paths[0])
	r, err := stream.Verify(ctx, g, h, &opts)
	if err != nil {
		return a.explainSides(err)
	}
	a.warnAbout(paths[0], g.Warnings())
	a.warnAbout(paths[0], r.Warnings)
	a.warnOfStrangers(r.Names, r.Vertices)
	s.comparison = a.compare(r.H, r.H)
	s.EdgesIn, s.Components = int(r.Edges), r.Components+r.Names.Len()-r.Vertices
	return a.judgeSpectrum(ctx, paths, aligned{h: r.H, names: r.Names}, &r.Report, eps, s)
}
