package optimise

import (
	"context"
	"slices"

	"github.com/specsparse/specsparse/internal/linalg/bounds"
	"github.com/specsparse/specsparse/internal/linalg/cholesky"
	"github.com/specsparse/specsparse/internal/linalg/passes"
)

// A probe keeps vectors near both ends of the spectrum while the weights change.
type probe interface {
	// advance moves the vectors for one of the steps. It returns nil if they have nothing new to say.
	advance(ctx context.Context, step, steps int) (*reading, error)
}

// A reading says how the weights are to move.
type reading struct {
	// squares returns the squared differences across the edges of some rows, summed for each side.
	squares func(ruler *cholesky.Ruler, lo, hi int) [][2]float64
	energy  [2]float64 // of each side's vectors in H
	rate    float64    // the most that the logarithm of a weight changes
	centre  float64    // a factor for all weights
	// An edge with less than this many times the mean share of the energy moves slowly, as its gradient is
	// mostly noise. Inertia, if set, multiplies that for each edge.
	damping float64
	inertia []float32
}

// improve changes the weights so as to lower the error. It may fail to.
func (o *Optimiser) improve(ctx context.Context, s *Subgraph, steps int) error {
	switch p := o.Pencil(s, "improving"); {
	case s.Basis == Apart:
		return s.follow(ctx, &tilted{o: o, s: s}, steps)
	case p.SuitsSingle(o.tolerance(s)):
		return improveThermally[float32](ctx, o, s, p, steps)
	default:
		return improveThermally[float64](ctx, o, s, p, steps)
	}
}

// follow moves the weights as a probe says.
func (s *Subgraph) follow(ctx context.Context, p probe, steps int) error {
	for step := range steps {
		r, err := p.advance(ctx, step, steps)
		if err != nil {
			return err
		} else if r != nil {
			s.move(r)
		}
	}
	s.steps += steps
	return nil
}

// move takes a step against the gradient of log(λ_max/λ_min). In the logarithm of a weight, that is the
// edge's share of the energy at the high end less its share at the low end.
func (s *Subgraph) move(r *reading) {
	perHigh, perLow := 1/r.energy[bounds.High], 1/r.energy[bounds.Low]
	if !(perHigh > 0 && perLow > 0 && r.energy[bounds.High] > 0 && r.energy[bounds.Low] > 0) {
		return
	}
	start, quiet := s.h.Upper.Start, r.damping/float64(len(s.Weights))
	rulers := slices.Repeat([]cholesky.Ruler{{Factor: s.Factor}}, passes.Workers(len(s.X)))
	passes.SweepWith(rulers, len(s.X), func(ruler *cholesky.Ruler, lo, hi int) (_ passes.Sums) {
		first := int(start[lo])
		for i, square := range r.squares(ruler, lo, hi) {
			w, floor := s.Weights[first+i], quiet
			if r.inertia != nil {
				floor *= float64(r.inertia[first+i])
			}
			down, up := w*square[bounds.High]*perHigh, w*square[bounds.Low]*perLow
			// (2+x)/(2−x) is nearly exp(x), at the price of one division.
			twice, change := 2*(up+down+floor), r.rate*(up-down)
			s.Weights[first+i] = w * r.centre * ((twice + change) / (twice - change))
		}
		return
	})
	s.h.Refresh()
}
