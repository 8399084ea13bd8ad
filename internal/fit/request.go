package fit

import (
	"cmp"
	"math"

	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/linalg/bounds"
	"github.com/specsparse/specsparse/internal/linalg/cholesky"
	"github.com/specsparse/specsparse/internal/sys/rng"
	"github.com/specsparse/specsparse/wgraph"
)

// DefaultEpsilon is the error aimed at when no size is given.
const DefaultEpsilon = 0.5

// Request holds the options that all sparsifiers share, as the caller gave them.
type Request struct {
	Epsilon    float64
	Edges      int
	Keep       float64
	Unchecked  bool
	Search     bool // size by the worst cut found, instead of by the certificate
	Raw        bool
	Oversample float64
	Effort     Effort
	Risk       float64
	Seed       uint64
	Progress   func(stage string, done, total int64)
	Sketch     cholesky.Sketcher // as in Problem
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
	case !(r.Oversample >= 0 && r.Oversample < math.Inf(1)):
		return bad("oversample", r.Oversample, "positive and finite")
	case r.Oversample > 0 && !r.Raw:
		return bad("oversample", r.Oversample, "given together with raw; otherwise it is found by measuring")
	case r.Raw && (r.Edges > 0 || r.Keep > 0):
		return bad("the budget", cmp.Or(float64(r.Edges), r.Keep), "left out of a raw run, which epsilon or oversample sizes")
	}
	return nil
}

// Problem returns what is asked, for weights in the given unit. It lacks its source and survey.
func (r *Request) Problem(unit edges.Unit) Problem {
	return Problem{
		Unit: unit, Key: rng.New(r.Seed, "fit"), Sketch: r.Sketch, Epsilon: cmp.Or(r.Epsilon, DefaultEpsilon), Edges: r.Edges,
		Unchecked: r.Unchecked, Effort: r.Effort, Risk: r.Risk, Progress: r.Progress,
	}
}
