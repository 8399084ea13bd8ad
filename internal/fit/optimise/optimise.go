// Package optimise lowers the error of a subgraph by moving its weights, whatever chose its edges.
//
// A probe keeps vectors near both ends of the spectrum of H against G, and each weight moves towards
// the end that stretches its edge more (improve.go). There are two probes: vectors in thermal motion,
// where one factor suits both graphs (thermal.go), and tilted random vectors, where H is so near a
// forest that each graph needs its own (tilted.go). A price on each edge lets the weights drop edges too
// (thin.go). Nothing here is proved.
package optimise

import (
	"context"
	"slices"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/graph/score"
	"github.com/specsparse/specsparse/internal/linalg/bounds"
	"github.com/specsparse/specsparse/internal/linalg/cholesky"
	"github.com/specsparse/specsparse/internal/linalg/passes"
	"github.com/specsparse/specsparse/internal/linalg/pencil"
	"github.com/specsparse/specsparse/internal/linalg/proof"
	"github.com/specsparse/specsparse/internal/sys/rng"
)

// Basis is how the graphs are preconditioned, from the cheapest way to the surest.
type Basis int

const (
	Clustered Basis = iota // one factor of H that eliminates whole clusters; it sees thin cuts poorly
	Full                   // one approximate Cholesky factor of H
	Apart                  // a factor of each graph
)

// Plan is how much work a subgraph gets.
type Plan struct {
	Steps        int     // of improvement
	Brisk        bool    // moves the weights further in each, which suits few
	MeasureSteps int     // the most for a measurement, unless the basis is Full; with 0 nothing is measured
	Accuracy     float64 // of a measurement, as a share of the error
}

// Optimiser works on subgraphs of one graph. It is not safe for concurrent use.
type Optimiser struct {
	Plan
	G       edges.Source
	Degrees []float64 // of G
	Error   float64   // the one asked for; 0 if the least is wanted
	Basis   Basis     // the cheapest that a new subgraph may have
	Key     rng.Key
	OnPass  func(stage string)
	Space   *passes.Multiplier

	factorOfG *cholesky.Factor // made when the basis Apart first needs it
	keys      uint64
}

func (o *Optimiser) nextKey() rng.Key {
	o.keys++
	return o.Key.Sub(o.keys)
}

// Pencil returns G and s, with passes counted under a stage.
func (o *Optimiser) Pencil(s *Subgraph, stage string) *pencil.Pencil {
	return &pencil.Pencil{G: o.G, H: s.h, Factor: s.Factor, Space: o.Space, Rough: true, OnStep: func() { o.OnPass(stage) }}
}

// scaleOfError is the error asked for, or else the one expected.
func (o *Optimiser) scaleOfError(s *Subgraph) float64 {
	if o.Error > 0 {
		return o.Error
	}
	return max(LeastError, s.Expected)
}

// tolerance is the change in a ratio that matters.
func (o *Optimiser) tolerance(s *Subgraph) float64 { return o.Accuracy * o.scaleOfError(s) / 2 }

// Start gives a new subgraph its factor and a first measurement. With a clustered factor it improves the
// weights first: the vectors then end near the extremes, so that a short measurement will do.
func (o *Optimiser) Start(ctx context.Context, s *Subgraph) error {
	if s.Basis = o.Basis; s.Basis == Apart {
		return o.Measure(ctx, s)
	}
	if err := o.factorise(ctx, s); err != nil {
		return err
	}
	spread := min(mostSpread, max(LeastError, extremeOverBulk*s.Expected))
	s.Ratios[bounds.High], s.Ratios[bounds.Low] = 1+spread, 1-spread
	p := o.Pencil(s, "measuring")
	s.X = p.NewBlock()
	if steps := o.Steps; s.Basis != Clustered || steps == 0 {
		p.Randomise(s.X, o.nextKey())
	} else {
		if steps >= 2*roundSteps { // the rest can wait until the sample is known to need no mending
			steps = roundSteps
		}
		if err := o.improve(ctx, s, steps); err != nil {
			return err
		}
	}
	return o.Measure(ctx, s)
}

// factorise gives s a factor of its basis, or a full one where a clustered one would not serve.
func (o *Optimiser) factorise(ctx context.Context, s *Subgraph) (err error) {
	tolerable, key := proof.Tolerable(o.G.Edges(), o.Accuracy*o.scaleOfError(s)), o.nextKey()
	if s.Factor = nil; s.Basis == Clustered && pencil.SuitsClusters(s.h) {
		if s.Factor, err = cholesky.Clustered(ctx, s.h, tolerable, key); s.Factor != nil || err != nil {
			return err
		}
	}
	if s.Basis = Full; len(s.Weights) > denseSample*s.h.Vertices() {
		s.Factor, err = factorOfSketch(ctx, s.h, tolerable, key)
	} else {
		s.Factor, err = cholesky.New(ctx, s.Graph(), tolerable, key)
	}
	return err
}

func factorOfSketch(ctx context.Context, g edges.Source, tolerable float64, key rng.Key) (*cholesky.Factor, error) {
	sketch, err := score.Sketch(ctx, g, key.Sub(0))
	if err != nil {
		return nil, err
	}
	return cholesky.New(ctx, csr.FromEdges(g.Vertices(), sketch), tolerable, key.Sub(1))
}

// Eliminate gives s, and all later subgraphs, a full factor in place of a clustered one.
func (o *Optimiser) Eliminate(ctx context.Context, s *Subgraph) error {
	if s.Basis != Clustered {
		return nil
	}
	o.Basis, s.Basis = Full, Full
	if err := o.factorise(ctx, s); err != nil {
		return err
	}
	s.Factor.NestPotentials(s.X)
	return nil
}

// Measure brings s.Ratios up to date.
func (o *Optimiser) Measure(ctx context.Context, s *Subgraph) error {
	steps, tolerance := o.MeasureSteps, o.tolerance(s)
	switch {
	case steps == 0:
		return nil
	case s.Basis == Apart:
		return o.findEnds(ctx, s, 0, steps, tolerance)
	case s.Basis == Full:
		steps = SettlingSteps
	}
	found, err := o.Pencil(s, "measuring").Extremes(ctx, s.X, steps, tolerance)
	s.Ratios = [2]float64{found[0].Ratio, found[1].Ratio}
	return err
}

// Polish improves a measured subgraph: for what is left of the planned steps, and then for as long as it
// is above goal because of outliers that improvement is removing. It never leaves s worse.
func (o *Optimiser) Polish(ctx context.Context, s *Subgraph, goal float64) error {
	for range mostRounds {
		steps, e := o.Steps-s.steps, s.Error()
		if s.Basis != Apart {
			mayPass := e > goal && (e > slightOutlier*s.Expected || e < withinReach*goal)
			if o.Error == 0 && e > Hopeless {
				return nil
			} else if steps > 0 || mayPass {
				steps = max(steps, roundSteps)
			}
		}
		if steps <= 0 || e < exactError {
			return nil
		}
		ratios, weights, x := s.Ratios, slices.Clone(s.Weights), slices.Clone(s.X)
		if err := o.improve(ctx, s, steps); err != nil {
			return err
		}
		if err := o.Measure(ctx, s); err != nil {
			return err
		}
		if !(s.Ratios[bounds.High]*ratios[bounds.Low] < ratios[bounds.High]*s.Ratios[bounds.Low]) {
			s.Ratios, s.X = ratios, x
			copy(s.Weights, weights)
			s.h.Refresh()
		}
		if s.Error() > worthwhile*e {
			return nil
		}
	}
	return nil
}
