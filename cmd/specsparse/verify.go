package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/internal/phrase"
	"github.com/specsparse/specsparse/internal/report"
	"github.com/specsparse/specsparse/laplacian"
	"github.com/specsparse/specsparse/spanner"
	"github.com/specsparse/specsparse/wgraph"
)

const (
	// rounding is how far a measured value may exceed a bound that still counts as met.
	rounding = 1e-9

	worstVerticesShown = 5
)

// The verdicts on a bound. Only the first gives exit status 0.
const (
	holds     = "holds"
	fails     = "fails"
	undecided = "undecided"
)

type verifySummary struct {
	comparison
	EpsilonFound  *float64 `json:"epsilon_found"`
	WorstVertices []string `json:"worst_vertices"`
	Stretch       *float64 `json:"stretch"`
	Verdict       *string  `json:"verdict"`
	closing

	lines []string
}

func (s *verifySummary) say(format string, args ...any) {
	s.lines = append(s.lines, fmt.Sprintf(format, args...))
}

// decide records the verdict on one bound, with its reason. The worst verdict stands.
func (s *verifySummary) decide(verdict, format string, args ...any) {
	s.say(verdict+": "+format, args...)
	if s.Verdict == nil || *s.Verdict == holds || verdict == fails {
		s.Verdict = &verdict
	}
}

// aligned is two graphs on the same vertices.
type aligned struct {
	g, h  *wgraph.Graph
	names *graphio.Names
}

func (a *app) verifyCommand() *cobra.Command {
	var eps, stretch float64
	cmd := &cobra.Command{
		Use:   "verify G H",
		Short: "Measure how closely one graph follows another",
		Long: `Verify certifies an ε for which (1−ε)·L_G ⪯ L_H ⪯ (1+ε)·L_G, and says where the
error is worst. H need not be a subgraph of G. Vertices are matched by name.

With --stretch it compares distances instead, and with --eps as well it does both.
The exit status is 1 unless every bound that is given is shown to hold.`,
		Example: `  specsparse verify graph.txt small.txt --eps 0.3
  specsparse verify roads.txt spanner.txt --stretch 3`,
		Args: files("G", "H"),
		RunE: func(cmd *cobra.Command, args []string) error { return a.verify(cmd.Context(), args, eps, stretch) },
	}
	flags := cmd.Flags()
	flags.Var(openFraction(&eps), "eps", "check that the spectral error is at most `E`, between 0 and 1")
	flags.Var(stretchFlag(&stretch), "stretch", "check that no distance shrinks, or grows by more than the factor `T`")
	a.addInputFlags(flags)
	a.addHTMLFlag(flags)
	return cmd
}

// verify checks the bounds that are not zero. With neither, it measures the spectral error.
func (a *app) verify(ctx context.Context, paths []string, eps, stretch float64) error {
	if a.html != "" && stretch != 0 && eps == 0 {
		return errors.New("--html reports the spectral error, which --stretch alone does not measure: add --eps, or leave one out")
	}
	if err := cmp.Or(checkInputs(paths...), a.checkHTML(ctx, paths...)); err != nil {
		return err
	}
	if eps != 0 && stretch != 0 {
		// Lengths and conductances are merged by different rules, so each check reads for itself.
		for _, path := range paths {
			if !canReread(path) {
				return fmt.Errorf("--eps with --stretch reads each graph twice, and %s is not a plain file: check one at a time", path)
			}
		}
	}

	s := &verifySummary{WorstVertices: []string{}}
	if stretch != 0 {
		if err := a.verifyStretch(ctx, paths, stretch, s); err != nil {
			return err
		}
	}
	if stretch == 0 || eps != 0 {
		if err := a.verifySpectrum(ctx, paths, eps, s); err != nil {
			return err
		}
	}
	if err := a.report(s, append([]string{s.describe()}, s.lines...)...); err != nil {
		return err
	}
	if s.Verdict != nil && *s.Verdict != holds {
		return errRejected
	}
	return nil
}

func (a *app) readAligned(ctx context.Context, paths []string, weights meaning) (in aligned, err error) {
	var data [2]*graphio.Data
	if data[0], err = a.readGraph(ctx, paths[0], weights); err != nil {
		return in, err
	}
	if data[1], err = a.readSecond(ctx, paths[1], weights); err != nil {
		return in, err
	}
	if in.g, in.h, in.names, err = graphio.Align(data[0], data[1]); err != nil {
		return in, err
	}
	if own := data[0].Graph.NumVertices(); in.g.NumVertices() > own {
		a.warn(fmt.Sprintf("H has %s that G lacks, such as %q: vertices are matched by name",
			phrase.Count(in.g.NumVertices()-own, "vertex", "vertices"), in.names.Name(own)))
	}
	return in, nil
}

func (a *app) verifySpectrum(ctx context.Context, paths []string, eps float64, s *verifySummary) error {
	in, err := a.readAligned(ctx, paths, conductances)
	if err != nil {
		return err
	}
	r, err := laplacian.Verify(ctx, in.g, in.h, &laplacian.VerifyOptions{Epsilon: eps, Seed: a.seed, Progress: a.console.update})
	if err != nil {
		return err
	}
	found := r.EpsilonFound()
	s.comparison, s.EpsilonFound = a.compare(in.g, in.h), known(found)
	s.certify(r.Bounds)
	s.say("%s", describeBounds(r.Bounds))

	worst := r.Low
	if r.High.Ratio-1 > 1-r.Low.Ratio {
		worst = r.High
	}
	if found > rounding {
		for _, v := range worst.Vertices[:min(len(worst.Vertices), worstVerticesShown)] {
			s.WorstVertices = append(s.WorstVertices, in.names.Name(v))
		}
		s.say("found ε ≥ %s: xᵀL_Hx / xᵀL_Gx = %.5g for an x whose error is worst at %s",
			phrase.Below(found), worst.Ratio, cmp.Or(strings.Join(s.WorstVertices, ", "), "no one vertex"))
	}

	switch {
	case eps == 0:
	case r.Epsilon <= eps+rounding:
		s.decide(holds, "ε is at most %g", eps)
	case found > eps+rounding:
		s.decide(fails, "that vector disproves ε ≤ %g", eps)
	default:
		s.decide(undecided, "no vector that was found disproves ε ≤ %g, but it is too close to certify", eps)
	}
	page := &report.Input{G: in.g, H: in.h, EdgesIn: int64(in.g.NumEdges()), Names: in.names, Asked: eps, Bounds: &r.Bounds, Witnesses: r}
	if eps != 0 {
		page.Verdict = *s.Verdict
	}
	return a.writeHTML(ctx, paths[0], page)
}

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
	case r.Stretch > stretch*(1+rounding):
		s.decide(fails, "the stretch is above %g", stretch)
	case r.Shortens:
		s.decide(fails, "some distance is shorter in H than in G")
	default:
		s.decide(holds, "the stretch is at most %g", stretch)
	}
	return nil
}
