package main

import (
	"encoding/json"
	"slices"
	"time"

	"github.com/specsparse/specsparse/internal/original"
	"github.com/specsparse/specsparse/internal/summary"
	"github.com/specsparse/specsparse/internal/sys/phrase"
	"github.com/specsparse/specsparse/laplacian"
	"github.com/specsparse/specsparse/wgraph"
)

// A finisher is the JSON object of a command. It embeds closing, last.
type finisher interface {
	Finish(read summary.Inputs, seconds float64, warnings []string)
}

// The parts of a summary that specsparse-beam prints too.
type (
	closing    = summary.Closing
	comparison = summary.Comparison
)

// known returns x for a summary, in which what is infinite or undefined is null.
func known(x float64) *float64 { return summary.Known(x) }

// shape describes one graph.
type shape struct {
	Vertices    int      `json:"vertices"`
	Edges       int      `json:"edges"`
	Components  int      `json:"components"`
	TotalWeight *float64 `json:"total_weight"`
}

func (s shape) describe() string {
	return summary.DescribeVertices(s.Vertices, s.Components) + "; " + phrase.Count(s.Edges, "edge", "edges")
}

func shapeOf(g *wgraph.Graph) shape {
	return shape{g.NumVertices(), g.NumEdges(), original.Stored(g).NumComponents(), known(g.TotalWeight())}
}

// sizesOf describes h beside the input.
func (a *app) sizesOf(g original.Graph, h *wgraph.Graph) comparison {
	return comparison{
		Vertices: g.NumVertices(), EdgesIn: int(g.NumEdges()), EdgesOut: h.NumEdges(), Components: g.NumComponents(),
		Seed: a.seed, Check: "none",
	}
}

func (a *app) compare(g, h *wgraph.Graph) comparison { return a.sizesOf(original.Stored(g), h) }

// warn prints new warnings at once, and keeps them for the summary.
func (a *app) warn(warnings ...string) {
	for _, warning := range warnings {
		if warning = summary.InFlags(warning); !slices.Contains(a.warnings, warning) {
			a.console.println("warning:", warning)
			a.warnings = append(a.warnings, warning)
		}
	}
}

// report ends a command with its summary: s for a program, or the lines for a person. The files
// appear first, so that whoever reads the summary finds them.
func (a *app) report(s finisher, lines ...string) error {
	a.console.begin("")
	if err := a.outputs.Commit(); err != nil {
		return err
	}
	if a.json {
		s.Finish(a.read, time.Since(a.started).Seconds(), a.warnings)
		encoder := json.NewEncoder(a.stdout)
		encoder.SetEscapeHTML(false)
		return encoder.Encode(s)
	}
	if !a.quiet {
		for _, line := range append(a.read.Lines(), lines...) {
			a.console.println(line)
		}
	}
	return nil
}

// describeCut never words what a search found as a bound from above.
func describeCut(c *laplacian.Cut) string {
	if c.Exact {
		return "the worst of all cuts has error " + phrase.Above(c.Error)
	}
	return "the worst cut that a search found has error " + phrase.Below(c.Error) + ": this is evidence and no proof, as a worse cut may exist"
}
