// Package summary holds what the commands' summaries share: their JSON keys and their sentences.
package summary

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/internal/graph/repeats"
	"github.com/specsparse/specsparse/internal/linalg/bounds"
	"github.com/specsparse/specsparse/internal/sys/phrase"
)

// Closing holds the keys that end every summary.
type Closing struct {
	Inputs
	Seconds float64  `json:"seconds"`
	Text    []string `json:"summary,omitempty"` // as a person gets it
	Warnings
	// Names are those of the result's vertices, for the Python package alone.
	Names []string `json:"vertex_names,omitempty"`
}

// Finish fills in the keys.
func (c *Closing) Finish(with Closing) { *c = with }

// WarningKind says what a warning is about.
type WarningKind string

const (
	AboutInput  WarningKind = "input"  // how the data or a flag was taken
	AboutResult WarningKind = "result" // the answer may not be what was hoped for
	AboutOutput WarningKind = "output" // what the file that was written cannot hold
)

// Warnings holds two keys, whose lists run in parallel.
type Warnings struct {
	Texts list[string]      `json:"warnings"`
	Kinds list[WarningKind] `json:"warning_kinds"`
}

// Add reports whether the warning is new.
func (w *Warnings) Add(kind WarningKind, text string) bool {
	if slices.Contains(w.Texts, text) {
		return false
	}
	w.Texts, w.Kinds = append(w.Texts, text), append(w.Kinds, kind)
	return true
}

// A list is never null.
type list[T any] []T

func (l list[T]) MarshalJSON() ([]byte, error) {
	var out bytes.Buffer
	err := Print(&out, append([]T{}, l...))
	return out.Bytes(), err
}

// Print writes a summary as one line of JSON.
func Print(w io.Writer, summary any) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(summary)
}

// Known returns x for a summary, in which what is infinite or undefined is null.
func Known(x float64) *float64 {
	if math.IsInf(x, 0) || math.IsNaN(x) {
		return nil
	}
	return &x
}

// Comparison describes a graph H beside the graph G that it stands for.
type Comparison struct {
	Vertices           int      `json:"vertices"`
	EdgesIn            int      `json:"edges_in"`
	EdgesOut           int      `json:"edges_out"`
	Components         int      `json:"components"`
	Method             *string  `json:"method"`
	Seed               uint64   `json:"seed"`
	Check              string   `json:"check"`
	Epsilon            *float64 `json:"epsilon"`
	ConditionNumber    *float64 `json:"condition_number"`
	LambdaMin          *float64 `json:"lambda_min"`
	LambdaMax          *float64 `json:"lambda_max"`
	FailureProbability *float64 `json:"failure_probability"`
	CutErrorFound      *float64 `json:"cut_error_found"`
}

// Certify records a certificate.
func (c *Comparison) Certify(b bounds.Public) {
	c.Check = "certify"
	c.Epsilon, c.LambdaMin, c.LambdaMax = Known(b.Epsilon), Known(b.LambdaMin), Known(b.LambdaMax)
	c.ConditionNumber, c.FailureProbability = Known(bounds.Of(&b).Condition()), Known(b.FailureProbability)
}

// Describe gives the sizes of the two graphs.
func (c *Comparison) Describe() string {
	text := fmt.Sprintf("%s; %s of %s", DescribeVertices(c.Vertices, c.Components), phrase.Grouped(c.EdgesOut), phrase.Count(c.EdgesIn, "edge", "edges"))
	if c.EdgesIn > 0 {
		text += fmt.Sprintf(" (%.3g%%)", 100*float64(c.EdgesOut)/float64(c.EdgesIn))
	}
	return text
}

// Reading says which graph a stream was read as.
type Reading struct {
	Repeats    repeats.Reading `json:"repeats"`
	VerifyFlag *string         `json:"verify_flag"`
}

// ReadAs returns the keys for a reading. Rule is the one by which repeats were merged, if any.
func ReadAs(reading repeats.Reading, rule graphio.Merge) *Reading {
	if reading == repeats.Parallel {
		rule = graphio.MergeSum
	}
	if rule == "" {
		return &Reading{Repeats: reading}
	}
	return &Reading{reading, new("--merge " + string(rule))}
}

// Caveat returns the line that belongs beside a claim, unless that holds for the graph as verify
// reads it. R may be nil.
func (r *Reading) Caveat() []string {
	switch {
	case r == nil:
	case r.Repeats == repeats.Parallel:
		return []string{"any repeats of a pair, in either direction, counted as parallel edges: verify reads the same graph with " + *r.VerifyFlag}
	case r.Repeats == repeats.Halved:
		return []string{"one of two equal directions counted, with any repeats in it as parallel edges: that is half the graph of verify --merge sum, " +
			"and the graph of plain verify unless a file without weights repeats an entry"}
	}
	return nil
}

// DescribeVertices counts vertices and components.
func DescribeVertices(vertices, components int) string {
	return phrase.Count(vertices, "vertex", "vertices") + " in " + phrase.Count(components, "component", "components")
}

// DescribeBounds gives a certificate, and what follows from it. It rounds outwards, so that what it
// prints is still true.
func DescribeBounds(b bounds.Public) []string {
	switch {
	case math.IsInf(b.Epsilon, 1):
		return []string{"no finite ε is certified: the weight between two groups of vertices may have grown by any factor"}
	case b.Epsilon == 0:
		return []string{"certified ε ≤ 0: every edge has its original weight"}
	}
	claim, chance := "certified ε ≤ "+phrase.Above(b.Epsilon), ""
	if b.FailureProbability > 0 {
		chance = "; the chance that this is false is at most " + phrase.Above(b.FailureProbability)
	}
	cuts := fmt.Sprintf("every cut (the edges that leave a set of vertices) has %s to %s times its original weight", phrase.Below(b.LambdaMin), phrase.Above(b.LambdaMax))
	const others = "the same factors hold for Laplacian eigenvalues, but not for single edges or path lengths"
	r := bounds.Of(&b)
	if k := r.Condition(); r.Weak() && !math.IsInf(k, 1) {
		return []string{"certified condition number ≤ " + phrase.Rough(k) + chance, "so " + ExplainCondition(k), claim + ": " + cuts, others}
	}
	return []string{claim + chance, "so " + cuts, others}
}

// ExplainCondition says what a condition number means.
func ExplainCondition(k float64) string {
	// The error in the energy norm is at most 2·((√k−1)/(√k+1))^steps.
	steps := max(1, math.Ceil(math.Log(2e6)/(2*math.Atanh(1/math.Sqrt(k)))))
	return fmt.Sprintf("no cut is kept over %s times as well as another, and with this preconditioner conjugate gradients gain six digits within %s steps",
		phrase.Rough(k), phrase.Rough(steps))
}
