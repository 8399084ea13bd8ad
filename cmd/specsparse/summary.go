package main

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/specsparse/specsparse/internal/phrase"
	"github.com/specsparse/specsparse/laplacian"
	"github.com/specsparse/specsparse/wgraph"
)

// A summary is the JSON object of a command. It embeds closing, last.
type summary interface {
	finish(seconds float64, warnings []string)
}

// closing holds the keys that end every summary.
type closing struct {
	Seconds  float64  `json:"seconds"`
	Warnings []string `json:"warnings"`
}

func (c *closing) finish(seconds float64, warnings []string) {
	c.Seconds, c.Warnings = seconds, append([]string{}, warnings...)
}

// known returns x for a summary, in which what is infinite or undefined is null.
func known(x float64) *float64 {
	if math.IsInf(x, 0) || math.IsNaN(x) {
		return nil
	}
	return &x
}

// shape describes one graph.
type shape struct {
	Vertices    int      `json:"vertices"`
	Edges       int      `json:"edges"`
	Components  int      `json:"components"`
	TotalWeight *float64 `json:"total_weight"`
}

func shapeOf(g *wgraph.Graph) shape {
	_, components := g.Components()
	return shape{g.NumVertices(), g.NumEdges(), components, known(g.TotalWeight())}
}

// comparison describes a graph H beside the graph G that it stands for.
type comparison struct {
	Vertices           int      `json:"vertices"`
	EdgesIn            int      `json:"edges_in"`
	EdgesOut           int      `json:"edges_out"`
	Components         int      `json:"components"`
	Method             *string  `json:"method"`
	Seed               uint64   `json:"seed"`
	Check              string   `json:"check"`
	Epsilon            *float64 `json:"epsilon"`
	LambdaMin          *float64 `json:"lambda_min"`
	LambdaMax          *float64 `json:"lambda_max"`
	FailureProbability *float64 `json:"failure_probability"`
	CutErrorFound      *float64 `json:"cut_error_found"`
}

func (a *app) compare(g, h *wgraph.Graph) comparison {
	_, components := g.Components()
	return comparison{
		Vertices: g.NumVertices(), EdgesIn: g.NumEdges(), EdgesOut: h.NumEdges(), Components: components,
		Seed: a.seed, Check: "none",
	}
}

func (c *comparison) certify(b laplacian.Bounds) {
	c.Check = "certify"
	c.Epsilon, c.LambdaMin, c.LambdaMax = known(b.Epsilon), known(b.LambdaMin), known(b.LambdaMax)
	c.FailureProbability = known(b.FailureProbability)
}

func (c *comparison) describe() string {
	text := fmt.Sprintf("%s; %s of %s", describeVertices(c.Vertices, c.Components), phrase.Grouped(c.EdgesOut), phrase.Count(c.EdgesIn, "edge", "edges"))
	if c.EdgesIn > 0 {
		text += fmt.Sprintf(" (%.3g%%)", 100*float64(c.EdgesOut)/float64(c.EdgesIn))
	}
	return text
}

func describeVertices(vertices, components int) string {
	return phrase.Count(vertices, "vertex", "vertices") + " in " + phrase.Count(components, "component", "components")
}

// describeBounds rounds outwards, so that what it prints is still true.
func describeBounds(b laplacian.Bounds) string {
	if math.IsInf(b.Epsilon, 1) {
		return "no finite ε is certified"
	}
	return fmt.Sprintf("certified ε ≤ %s: eigenvalues within [%s, %s], failure probability at most %.2g",
		phrase.Above(b.Epsilon), phrase.Below(b.LambdaMin), phrase.Above(b.LambdaMax), b.FailureProbability)
}

// warn prints new warnings at once, and keeps them for the summary.
func (a *app) warn(warnings ...string) {
	for _, warning := range warnings {
		if !slices.Contains(a.warnings, warning) {
			a.console.println("warning:", warning)
			a.warnings = append(a.warnings, warning)
		}
	}
}

// report ends a command with its summary: s for a program, or the lines for a person.
func (a *app) report(s summary, lines ...string) error {
	a.console.begin("")
	if a.json {
		s.finish(time.Since(a.started).Seconds(), a.warnings)
		encoder := json.NewEncoder(a.stdout)
		encoder.SetEscapeHTML(false)
		return encoder.Encode(s)
	}
	if !a.quiet {
		for _, line := range lines {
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
