package main

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/specsparse/specsparse/internal/report"
	"github.com/specsparse/specsparse/laplacian"
	"github.com/specsparse/specsparse/wgraph"
)

// sparsifier is what a sparsifying command made.
type sparsifier struct {
	graph    *wgraph.Graph
	method   string
	bounds   *laplacian.Bounds
	warnings []string
}

type sparsifierSummary struct {
	comparison
	closing
}

// sparsify reads a graph, writes what run makes of it, and reports. It first calls run on the empty
// graph, to find bad options before a long read.
func (a *app) sparsify(ctx context.Context, path string, asked float64, run func(*wgraph.Graph) (*sparsifier, error)) error {
	_, badOptions := run(new(wgraph.Graph))
	if err := cmp.Or(badOptions, a.checkGraphOutput(ctx), a.checkHTML(ctx, path)); err != nil {
		return err
	}
	data, err := a.readGraph(ctx, path, conductances)
	if err != nil {
		return err
	}
	h, err := run(data.Graph)
	if err != nil {
		return err
	}
	a.warn(h.warnings...)
	if err := a.writeGraph(ctx, h.graph, data.Names); err != nil {
		return err
	}
	err = a.writeHTML(ctx, path, &report.Input{
		G: data.Graph, H: h.graph, EdgesIn: int64(data.Graph.NumEdges()), Names: data.Names, Method: h.method, Asked: asked, Bounds: h.bounds,
	})
	if err != nil {
		return err
	}
	return a.reportSparsifier(a.compare(data.Graph, h.graph), h)
}

func (a *app) reportSparsifier(sizes comparison, h *sparsifier) error {
	s := &sparsifierSummary{comparison: sizes}
	s.Method = &h.method
	lines := []string{s.describe() + ", by method " + h.method}
	if h.bounds == nil {
		return a.report(s, append(lines, "not checked: no ε is claimed")...)
	}
	s.certify(*h.bounds)
	if lines = append(lines, describeBounds(*h.bounds)); h.bounds.Epsilon > 0 && h.bounds.Epsilon < 1 {
		lines = append(lines, fmt.Sprintf("so every cut and every Laplacian eigenvalue is within %.4g%% of the input's", math.Ceil(1e4*h.bounds.Epsilon-1e-7)/100))
	}
	return a.report(s, lines...)
}
