package report

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/linalg/eigen"
	"github.com/specsparse/specsparse/internal/sys/phrase"
	"github.com/specsparse/specsparse/internal/sys/rng"
)

// page is what the template shows. A part that is nil or empty is left out.
type page struct {
	Title, Subtitle string
	Verdict         verdict
	Warnings        []string
	Tiles           []tile
	Sizes           []row
	Drawings        []*drawing
	Spectrum        []*chart
	Histograms      []*chart
	Clusters        []survival
	Suspects        []suspects
	Cut             *cutSide

	DrawingNote, SpectrumNote, ClustersNote, SuspectsNote string
}

// A tile is a headline figure.
type tile struct{ Value, Label string }

// A row sets a figure of G beside that of H.
type row struct{ Label, G, H string }

// pair is the two graphs without their edges of weight zero, with weights in one unit.
type pair struct {
	g, h *csr.Graph // g is nil if it was streamed
	unit edges.Unit
}

func newPair(in *Input) (*pair, error) {
	graphs, unit, err := edges.ConductancesBeside(math.Inf(1), 0, cmp.Or(in.G, in.H), in.H)
	if err != nil {
		return nil, err
	}
	if in.G == nil {
		graphs[0] = nil
	}
	return &pair{graphs[0], graphs[1], unit}, nil
}

// base returns G, or H if there is no G.
func (p *pair) base() *csr.Graph { return cmp.Or(p.g, p.h) }

// log returns log₁₀ of a working weight in the caller's unit, where it might overflow.
func (p *pair) log(w float64) float64 { return math.Log10(w) - float64(p.unit)*math.Log10(2) }

func newPage(ctx context.Context, in *Input) (*page, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	graphs, err := newPair(in)
	if err != nil {
		return nil, err
	}
	g, err := newProfile(ctx, graphs.g)
	if err != nil {
		return nil, err
	}
	h, err := newProfile(ctx, graphs.h)
	if err != nil {
		return nil, err
	}
	p := &page{
		Title: cmp.Or(in.Title, "H against G"), Subtitle: subtitle(in), Warnings: in.Warnings,
		Tiles: tiles(in), Sizes: sizes(in, graphs, g, h), Histograms: histograms(graphs, g, h), Cut: describeCut(in),
	}

	found, err := witnesses(ctx, in)
	if err != nil {
		return nil, err
	}
	p.Verdict = judge(in, found)
	p.Suspects, p.SuspectsNote = listSuspects(in, found, graphs, g, h)

	key := rng.New(in.Seed, "report")
	spectra, err := eigen.Compare(ctx, graphs.base(), graphs.h, denseLimit, key.Sub(0))
	if err != nil {
		return nil, err
	}
	s := &spectrum{*spectra}
	p.Spectrum, p.SpectrumNote = s.charts(in, graphs), s.describe(in)

	if p.Drawings, p.DrawingNote, err = draw(ctx, in, graphs, p.Suspects, key.Sub(1)); err != nil {
		return nil, err
	}
	if p.Clusters, p.ClustersNote, err = clusterSurvival(ctx, graphs, key.Sub(2)); err != nil {
		return nil, err
	}
	return p, ctx.Err()
}

func subtitle(in *Input) string {
	g, h := "G", "H"
	if in.Title != "" {
		g += " (" + in.Title + ")"
	}
	if in.FileH != "" {
		h += " (" + in.FileH + ")"
	}
	if in.Method == "" {
		return fmt.Sprintf("The graph %s, checked against the original %s. Seed %d.", h, g, in.Seed)
	}
	return fmt.Sprintf("The input %s and its sparsifier %s. Method %s, seed %d.", g, h, in.Method, in.Seed)
}

func (in *Input) edgesOfG() int {
	if in.G != nil {
		return in.G.NumEdges()
	}
	return int(in.EdgesIn)
}

func tiles(in *Input) []tile {
	before, after := in.edgesOfG(), in.H.NumEdges()
	kept, epsilon := "edges in H", tile{"none", "certified ε"}
	if before > 0 {
		kept += " (" + brief(100*float64(after)/float64(before)) + "%)"
	}
	switch {
	case in.Bounds != nil && in.Bounds.Epsilon == 0:
		epsilon.Value = "0"
	case in.Bounds != nil && !math.IsInf(in.Bounds.Epsilon, 1):
		epsilon.Value = "≤ " + phrase.Above(in.Bounds.Epsilon)
	case in.Bounds == nil && in.Cut != nil && in.Cut.Exact:
		epsilon = tile{phrase.Above(in.Cut.Error), "worst cut error"}
	}
	if in.Asked > 0 {
		epsilon.Label += fmt.Sprintf(" (asked:\u00a0%g)", in.Asked)
	}
	if in.leadsWithCondition() && in.Asked == 0 {
		epsilon = tile{"≤ " + phrase.Rough(in.Bounds.ConditionNumber()), "certified condition number"}
	}
	return []tile{{phrase.Grouped(in.H.NumVertices()), "vertices"}, {phrase.Grouped(before), "edges in G"}, {phrase.Grouped(after), kept}, epsilon}
}
