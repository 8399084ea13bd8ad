package main

import (
	"context"

	"github.com/specsparse/specsparse/internal/sys/phrase"
	"github.com/specsparse/specsparse/spanner"
)

func (a *app) verifyStretch(ctx context.Context, paths []string, stretch float64, s *verifySummary) error {
	in, err := a.readAligned(ctx, paths, lengths)
	if err != nil {
		return err
	}
	r, err := spanner.Stretch(ctx, in.g, in.h)
	if err != nil {
		return err
	}
	s.comparison, s.Stretch = a.compare(in.g, in.h), known(r.Stretch)
	s.Check = "stretch"
	if r.U >= 0 {
		s.say("stretch %.6g: from %s to %s is %.6g in G and %.6g in H",
			r.Stretch, in.names.Name(r.U), in.names.Name(r.V), r.DistanceG, r.DistanceH)
	}
	if !r.Subgraph {
		a.warn("H is not a subgraph of G: some edge is new or has another length")
	}
	switch {
	case !phrase.Within(r.Stretch, stretch):
		s.decide(fails, "the stretch is above %g", stretch)
	case r.Shortens:
		s.decide(fails, "some distance is shorter in H than in G")
	default:
		s.decide(holds, "the stretch is at most %g", stretch)
	}
	return nil
}
