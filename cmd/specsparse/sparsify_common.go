package main

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/specsparse/specsparse/cmd/specsparse/internal/report"
	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/internal/linalg/bounds"
	"github.com/specsparse/specsparse/internal/summary"
	"github.com/specsparse/specsparse/internal/sys/phrase"
	"github.com/specsparse/specsparse/laplacian"
	"github.com/specsparse/specsparse/wgraph"
)

// sparsifier is what a sparsifying command made.
type sparsifier struct {
	graph    *wgraph.Graph
	method   string
	bounds   *laplacian.Bounds
	cut      *laplacian.Cut
	reading  *summary.Reading // of a stream
	warnings []string
}

type sparsifierSummary struct {
	comparison
	*summary.Reading
	closing
}

// sparsify reads a graph, writes what run makes of it, and reports. It first calls run on the empty
// graph, to find bad options before a long read.
func (a *app) sparsify(ctx context.Context, path string, size sizing, run func(input, sizing) (*sparsifier, error)) error {
	_, badOptions := run(input{stored: new(wgraph.Graph)}, size)
	if err := cmp.Or(a.checkKernelFlags(), badOptions); err != nil {
		return err
	}
	if err := a.checkGraphOutput(ctx); err != nil {
		return err
	}
	if err := a.checkHTML(ctx, path); err != nil {
		return err
	}
	in, err := a.readInput(ctx, path)
	if err != nil {
		return err
	}
	asked := size.asked()
	if asked > 0 && !size.raw {
		size.eps = a.leaveRoomForRounding(asked)
	}
	h, err := run(in, size)
	if err != nil {
		return err
	}
	return a.deliver(ctx, path, h, a.sizesOf(in, h.graph), &report.Input{G: in.stored, Names: in.names, Asked: asked})
}

// deliver writes a sparsifier, its page and its summary. The page comes with what is known of the
// input.
func (a *app) deliver(ctx context.Context, path string, h *sparsifier, sizes comparison, page *report.Input) error {
	a.warn(h.warnings...)
	if err := a.allowForRounding(ctx, h, page.Asked); err != nil {
		return err
	}
	if err := a.writeGraph(ctx, h.graph, page.Names); err != nil {
		return err
	}
	page.H, page.EdgesIn, page.Method, page.Bounds, page.Cut = h.graph, int64(sizes.EdgesIn), h.method, h.bounds, cutForReport(h.cut)
	if err := a.writeHTML(ctx, path, a.out.path, page); err != nil {
		return err
	}
	return a.reportSparsifier(sizes, h)
}

// leaveRoomForRounding returns the error to aim at, so that the file usually stays within epsilon.
func (a *app) leaveRoomForRounding(epsilon float64) float64 {
	if a.out.format == graphio.METIS {
		return epsilon * 0.99
	}
	return epsilon
}

// allowForRounding widens the bounds by what writing whole weights for METIS does to them, so that
// they hold for the file.
func (a *app) allowForRounding(ctx context.Context, h *sparsifier, asked float64) error {
	if a.out.format != graphio.METIS || h.bounds == nil {
		return nil
	}
	var file bytes.Buffer
	if _, err := graphio.Write(ctx, &file, h.graph, nil, &graphio.WriteOptions{Format: graphio.METIS}); err != nil {
		return err
	}
	rounded, err := graphio.Read(ctx, &file, "the output", &graphio.ReadOptions{Format: graphio.METIS, MaxVertices: a.in.MaxVertices})
	if err != nil {
		return err
	}
	low, high := 1.0, 1.0
	for id, e := range h.graph.Edges() {
		ratio := rounded.Graph.Edge(id).Weight / e.Weight
		low, high = min(low, ratio), max(high, ratio)
	}
	before := h.bounds.Epsilon
	h.bounds = (*laplacian.Bounds)(new(bounds.Of(h.bounds).Then(bounds.Range{Low: low, High: high})).Public())
	if before <= asked && h.bounds.Epsilon > asked {
		a.warn(fmt.Sprintf("whole weights for METIS raise the certified ε from %s to %s: ask for a smaller one, or write another format",
			phrase.Above(before), phrase.Above(h.bounds.Epsilon)))
	}
	return nil
}

func (a *app) reportSparsifier(sizes comparison, h *sparsifier) error {
	s := &sparsifierSummary{comparison: sizes, Reading: h.reading}
	s.Method = &h.method
	lines := []string{s.Describe() + ", by method " + h.method}
	if h.cut != nil {
		s.Check, s.CutErrorFound = "search", known(h.cut.Error)
		return a.report(s, append(lines, describeCut(h.cut))...)
	}
	if h.bounds == nil {
		return a.report(s, slices.Concat(lines, []string{"not checked: no ε is claimed"}, s.Caveat())...)
	}
	s.Certify(bounds.Public(*h.bounds))
	return a.report(s, slices.Concat(lines, summary.DescribeBounds(bounds.Public(*h.bounds)), s.Caveat())...)
}
