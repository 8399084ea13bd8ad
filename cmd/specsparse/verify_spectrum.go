package main

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"strings"

	"github.com/specsparse/specsparse/cmd/specsparse/internal/report"
	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/internal/linalg/bounds"
	"github.com/specsparse/specsparse/internal/summary"
	"github.com/specsparse/specsparse/internal/sys/phrase"
	"github.com/specsparse/specsparse/laplacian"
)

func (a *app) verifySpectrum(ctx context.Context, paths []string, eps float64, cuts bool, s *verifySummary) error {
	g, h, err := a.readBoth(ctx, paths)
	if err != nil {
		return err
	}
	r, err := g.Verify(ctx, h, &laplacian.VerifyOptions{Epsilon: eps, Cuts: cuts, Seed: a.seed, Progress: a.console.update})
	if err != nil {
		return err
	}
	s.comparison = a.sizesOf(g, h)
	return a.judgeSpectrum(ctx, paths, &report.Input{G: g.stored, H: h, Names: g.names}, r, eps, s)
}

// judgeSpectrum words a report, once s has the sizes of the graphs, and page the graphs and their names.
func (a *app) judgeSpectrum(ctx context.Context, paths []string, page *report.Input, r *laplacian.Report, eps float64, s *verifySummary) error {
	found := r.EpsilonFound()
	s.EpsilonFound = known(found)
	s.Certify(bounds.Public(r.Bounds))
	s.lines = append(s.lines, summary.DescribeBounds(bounds.Public(r.Bounds))...)
	if r.LambdaMin == 0 && r.Low.Ratio > 0 || math.IsInf(r.LambdaMax, 1) && !math.IsInf(r.High.Ratio, 1) {
		a.warn(summary.AboutResult, "one side could not be bounded, so the certified ε says nothing about it")
	}

	worst := r.Low
	if r.High.Ratio-1 > 1-r.Low.Ratio {
		worst = r.High
	}
	if !phrase.Within(found, 0) {
		s.WorstVertices = nameAll(page.Names, worst.Vertices[:min(len(worst.Vertices), worstVerticesShown)])
		s.say("found ε ≥ %s: in the hardest test that a search found, H is %s times as strong as G; the error is worst at %s",
			phrase.Below(found), strings.Replace(fmt.Sprintf("%.5g", worst.Ratio), "+Inf", "∞", 1), cmp.Or(strings.Join(s.WorstVertices, ", "), "no one vertex"))
	}

	switch {
	case r.Cut != nil:
		a.judgeCuts(s, r, page.Names, eps)
	case eps == 0:
	case phrase.Within(r.Epsilon, eps):
		s.decide(holds, "ε is at most %g", eps)
	case !phrase.Within(found, eps):
		s.decide(fails, "that test disproves ε ≤ %g", eps)
	default:
		s.decide(undecided, "no test that was found disproves ε ≤ %g, but it is too close to certify", eps)
	}
	page.EdgesIn, page.Asked, page.Bounds, page.Witnesses, page.Cut = int64(s.EdgesIn), eps, &r.Bounds, r, cutForReport(r.Cut)
	if eps != 0 {
		page.Verdict = *s.Verdict
	}
	return a.writeHTML(ctx, paths[0], paths[1], page)
}

// judgeCuts reports the worst cut beside the certified bound, which holds for every cut.
func (a *app) judgeCuts(s *verifySummary, r *laplacian.Report, names *graphio.Names, eps float64) {
	c := r.Cut
	s.CutErrorFound, s.CutExact, s.CutVertices = known(c.Error), &c.Exact, nameAll(names, c.Vertices)
	s.say("%s", describeCut(c))
	if len(c.Vertices) > 0 {
		shown := strings.Join(s.CutVertices[:min(len(c.Vertices), cutVerticesShown)], ", ")
		if len(c.Vertices) > cutVerticesShown {
			shown += " and " + phrase.Grouped(len(c.Vertices)-cutVerticesShown) + " more"
		}
		s.say("it weighs %.6g in G and %.6g in H, and has on one side %s", c.WeightG, c.WeightH, shown)
	}
	switch {
	case eps == 0:
	case !phrase.Within(c.Error, eps):
		s.decide(fails, "that cut is not within %g", eps)
	case c.Exact || phrase.Within(r.Epsilon, eps):
		s.decide(holds, "every cut is within %g", eps)
	default:
		s.decide(undecided, "no cut that was found is beyond %g, but the certified bound is", eps)
		a.warn(summary.AboutResult, fmt.Sprintf("undecided: the worst cut error is between %s and %s, so ε ≤ %g is neither proved nor disproved",
			phrase.Below(c.Error), phrase.Above(r.Epsilon), eps))
	}
}

func nameAll(names *graphio.Names, vertices []int) []string {
	list := make([]string, len(vertices))
	for i, v := range vertices {
		list[i] = names.Name(v)
	}
	return list
}
