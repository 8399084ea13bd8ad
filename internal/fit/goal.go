package fit

import (
	"cmp"
	"math"

	"github.com/specsparse/specsparse/internal/linalg/bounds"
	"github.com/specsparse/specsparse/wgraph"
)

// DefaultEpsilon is the error aimed at when no size is given.
const DefaultEpsilon = 0.5

// Effort trades time for size. The certificate is as strict at every effort.
type Effort string

const (
	Fast    Effort = "fast"
	Default Effort = "default"
	Best    Effort = "best"
)

// Goal is what is wanted of a sparsifier, as the caller gave it.
type Goal struct {
	Epsilon            float64
	Edges              int
	Keep               float64
	Extra              *float64
	Condition          float64
	Tree               bool // the method is Job.NearTree
	KeepWeights        bool
	FavorClusters      bool
	Unchecked          bool
	Search             bool // size by the worst cut found, instead of by the certificate
	Raw                bool
	Oversample         float64
	Effort             Effort
	FailureProbability float64
	Seed               uint64
	Progress           func(stage string, done, total int64)
}

// Validate refuses values that are out of range or that exclude each other.
func (g *Goal) Validate() error {
	bad := func(name string, value any, want string) error {
		return &wgraph.ArgumentError{Name: name, Value: value, Want: want}
	}
	switch {
	case !(g.Epsilon >= 0 && g.Epsilon < 1):
		return bad("epsilon", g.Epsilon, "above 0 and below 1")
	case g.Effort != "" && g.Effort != Fast && g.Effort != Default && g.Effort != Best:
		return bad("effort", g.Effort, "fast, default or best")
	case g.FailureProbability != 0 && !(g.FailureProbability >= 1e-24 && g.FailureProbability <= bounds.DefaultRisk):
		return bad("failure probability", g.FailureProbability, "between 1e-24 and 1e-6")
	case g.Edges < 0:
		return bad("edges", g.Edges, "positive")
	case !(g.Keep >= 0 && g.Keep <= 1):
		return bad("keep", g.Keep, "above 0 and at most 1")
	case g.Edges > 0 && (g.Epsilon > 0 || g.Keep > 0):
		return bad("edges", g.Edges, "left out when epsilon or keep is given")
	case g.Keep > 0 && g.Epsilon > 0:
		return bad("keep", g.Keep, "left out when epsilon is given")
	case g.Extra != nil && !(*g.Extra >= 0 && *g.Extra < math.Inf(1)):
		return bad("extra", *g.Extra, "finite and at least 0")
	case g.Extra != nil && (g.Epsilon > 0 || g.Edges > 0 || g.Keep > 0):
		return bad("extra", *g.Extra, "left out when epsilon, edges or keep is given")
	case g.Condition != 0 && !(g.Condition > 1 && g.Condition < math.Inf(1)):
		return bad("condition", g.Condition, "finite and above 1")
	case g.Condition > 0 && (g.Epsilon > 0 || g.HasBudget()):
		return bad("condition", g.Condition, "left out when epsilon or a budget of edges is given")
	case g.Condition > 0 && (g.Unchecked || g.Raw):
		return bad("condition", g.Condition, "left out of an unchecked or raw run, which searches for no size")
	case g.FavorClusters && (g.Unchecked || g.Raw):
		return bad("favor", "clusters", "left out of an unchecked or raw run, as only a check can keep it within ε")
	case g.Tree && g.Raw:
		return bad("method", "tree", "one that has a published form, in a raw run")
	case g.Tree && g.Unchecked && !g.HasBudget():
		return bad("check", "none", "certify, unless the method tree is given a budget of edges")
	case !(g.Oversample >= 0 && g.Oversample < math.Inf(1)):
		return bad("oversample", g.Oversample, "positive and finite")
	case g.Oversample > 0 && !g.Raw:
		return bad("oversample", g.Oversample, "given together with raw; otherwise it is found by measuring")
	case g.Raw && g.HasBudget():
		return bad("the budget", cmp.Or(float64(g.Edges), g.Keep, *cmp.Or(g.Extra, new(0.0))), "left out of a raw run, which epsilon or oversample sizes")
	}
	return nil
}

// HasBudget reports whether a number of edges sets the size.
func (g *Goal) HasBudget() bool { return g.Edges > 0 || g.Keep > 0 || g.Extra != nil }

// askedError returns the error to aim at. That of a condition number leaves room for rounding.
func (g *Goal) askedError() float64 {
	if k := g.Condition; k > 0 {
		return (k - 1) / (k + 1) * (1 - 1e-12)
	}
	return cmp.Or(g.Epsilon, DefaultEpsilon)
}

// Report passes progress on, if anyone listens. A total of 0 means that it is not known.
func (g *Goal) Report(stage string, done, total int64) {
	if g.Progress != nil {
		g.Progress(stage, done, total)
	}
}
