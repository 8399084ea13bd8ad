package main

import (
	"time"

	"github.com/specsparse/specsparse/internal/original"
	"github.com/specsparse/specsparse/internal/summary"
	"github.com/specsparse/specsparse/internal/sys/phrase"
	"github.com/specsparse/specsparse/laplacian"
	"github.com/specsparse/specsparse/wgraph"
)

// A finisher is the JSON object of a command. It embeds closing, last.
type finisher interface {
	Finish(closing)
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
func (a *app) warn(kind summary.WarningKind, warnings ...string) {
	for _, warning := range warnings {
		if warning = a.word(summary.InFlags(warning)); a.warnings.Add(kind, warning) {
			a.console.println("warning:", warning)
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
	lines = append(a.read.Lines(), lines...)
	for i := range lines {
		lines[i] = a.word(lines[i])
	}
	if a.json {
		s.Finish(closing{Inputs: a.read, Seconds: time.Since(a.started).Seconds(), Text: lines, Warnings: a.warnings, Names: a.namesForPython()})
		return summary.Print(a.stdout, s)
	}
	for i := 0; i < len(lines) && !a.quiet; i++ {
		a.console.println(lines[i])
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
