package fit

import (
	"cmp"
	"math"

	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/linalg/bounds"
	"github.com/specsparse/specsparse/internal/sys/rng"
	"github.com/specsparse/specsparse/wgraph"
)

// DefaultEpsilon is the error aimed at when no size is given.
const DefaultEpsilon = 0.5

// Request holds the options that all sparsifiers share, as the caller gave them.
type Request struct {
	Epsilon     float64
	Edges       int
	Keep        float64
	Extra       *float64
	Condition   float64
	Tree        bool // the method is Job.Tree
	KeepWeights bool
	Unchecked   bool
	Search      bool // size by the worst cut found, instead of by the certificate
	Raw         bool
	Oversample  float64
	Effort      Effort
	Risk        float64
	Seed        uint64
	Progress    func(stage string, done, total int64)
}

// Validate refuses values that are out of range or that exclude each other.
func (r *Request) Validate() error {
	bad := func(name string, value any, want string) error {
		return &wgraph.ArgumentError{Name: name, Value: value, Want: want}
	}
	switch {
	case !(r.Epsilon >= 0 && r.Epsilon < 1):
		return bad("epsilon", r.Epsilon, "above 0 and below 1")
	case r.Effort != "" && r.Effort != Fast && r.Effort != Default && r.Effort != Best:
		return bad("effort", r.Effort, "fast, default or best")
	case r.Risk != 0 && !(r.Risk >= 1e-24 && r.Risk <= bounds.DefaultRisk):
		return bad("failure probability", r.Risk, "between 1e-24 and 1e-6")
	case r.Edges < 0:
		return bad("edges", r.Edges, "positive")
	case !(r.Keep >= 0 && r.Keep <= 1):
		return bad("keep", r.Keep, "above 0 and at most 1")
	case r.Edges > 0 && (r.Epsilon > 0 || r.Keep > 0):
		return bad("edges", r.Edges, "left out when epsilon or keep is given")
	case r.Keep > 0 && r.Epsilon > 0:
		return bad("keep", r.Keep, "left out when epsilon is given")
	case r.Extra != nil && !(*r.Extra >= 0 && *r.Extra < math.Inf(1)):
		return bad("extra", *r.Extra, "finite and at least 0")
	case r.Extra != nil && (r.Epsilon > 0 || r.Edges > 0 || r.Keep > 0):
		return bad("extra", *r.Extra, "left out when epsilon, edges or keep is given")
	case r.Condition != 0 && !(r.Condition > 1 && r.Condition < math.Inf(1)):
		return bad("condition", r.Condition, "finite and above 1")
	case r.Condition > 0 && (r.Epsilon > 0 || r.HasBudget()):
		return bad("condition", r.Condition, "left out when epsilon or a budget of edges is given")
	case r.Condition > 0 && (r.Unchecked || r.Raw):
		return bad("condition", r.Condition, "left out of an unchecked or raw run, which searches for no size")
	case r.Tree && r.Raw:
		return bad("method", "tree", "one that has a published form, in a raw run")
	case r.Tree && r.Unchecked && !r.HasBudget():
		return bad("check", "none", "certify, unless the method tree is given a budget of edges")
	case !(r.Oversample >= 0 && r.Oversample < math.Inf(1)):
		return bad("oversample", r.Oversample, "positive and finite")
	case r.Oversample > 0 && !r.Raw:
		return bad("oversample", r.Oversample, "given together with raw; otherwise it is found by measuring")
	case r.Raw && r.HasBudget():
		return bad("the budget", cmp.Or(float64(r.Edges), r.Keep, *cmp.Or(r.Extra, new(0.0))), "left out of a raw run, which epsilon or oversample sizes")
	}
	return nil
}

// HasBudget reports whether a number of edges sets the size.
func (r *Request) HasBudget() bool { return r.Edges > 0 || r.Keep > 0 || r.Extra != nil }

// epsilon returns the error to aim at. That of a condition number leaves room for rounding.
func (r *Request) epsilon() float64 {
	if k := r.Condition; k > 0 {
		return (k - 1) / (k + 1) * (1 - 1e-12)
	}
	return cmp.Or(r.Epsilon, DefaultEpsilon)
}

// Problem returns what is asked, for weights in the given unit. It lacks its source and survey.
func (r *Request) Problem(unit edges.Unit) Problem {
	return Problem{
		Unit: unit, Key: rng.New(r.Seed, "fit"), Epsilon: r.epsilon(), Edges: r.Edges,
		Unchecked: r.Unchecked, Effort: r.Effort, Risk: bounds.NewRisk(r.Risk), Progress: r.Progress,
	}
}
