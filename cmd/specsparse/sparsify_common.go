package main

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/specsparse/specsparse/cmd/specsparse/internal/report"
	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/internal/graph/csr"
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

// readToSparsify reads the input, after the checks that a long read should not delay.
func (a *app) readToSparsify(ctx context.Context, path string, opts interface{ Validate() error }) (input, error) {
	if err := cmp.Or(a.checkKernelFlags(), opts.Validate()); err != nil {
		return input{}, err
	}
	if err := a.checkGraphOutput(ctx); err != nil {
		return input{}, err
	}
	if err := a.checkHTML(ctx, path); err != nil {
		return input{}, err
	}
	return a.readInput(ctx, path)
}

// deliver writes a sparsifier, its page and its summary. The page comes with what is known of the
// input.
func (a *app) deliver(ctx context.Context, path string, h *sparsifier, sizes comparison, page *report.Input) error {
	a.warn(summary.AboutResult, h.warnings...)
	h.bounds = a.asWritten(h.graph, h.bounds, page.Asked)
	if err := a.writeGraph(ctx, h.graph, page.Names); err != nil {
		return err
	}
	page.H, page.EdgesIn, page.Method, page.Bounds, page.Cut = h.graph, int64(sizes.EdgesIn), h.method, h.bounds, cutForReport(h.cut)
	if err := a.writeHTML(ctx, path, a.out.path, page); err != nil {
		return err
	}
	return a.reportSparsifier(sizes, h)
}

// asWritten returns any bounds of h for the weights that the output will hold.
func (a *app) asWritten(h *wgraph.Graph, b *laplacian.Bounds, asked float64) *laplacian.Bounds {
	if a.out.format != graphio.METIS || b == nil {
		return b
	}
	rounded := (*laplacian.Bounds)(new(bounds.Of(b).InWholeWeights((*csr.Graph)(h))).Public())
	if b.Epsilon <= asked && rounded.Epsilon > asked {
		a.warn(summary.AboutOutput, fmt.Sprintf("whole weights for METIS raise the certified ε from %s to %s: ask for a smaller one, or write another format",
			phrase.Above(b.Epsilon), phrase.Above(rounded.Epsilon)))
	}
	return rounded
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
