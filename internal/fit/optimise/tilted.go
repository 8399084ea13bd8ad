package optimise

import (
	"context"
	"math"
	"slices"

	"github.com/specsparse/specsparse/internal/linalg/bounds"
	"github.com/specsparse/specsparse/internal/linalg/cholesky"
	"github.com/specsparse/specsparse/internal/linalg/kernel"
	"github.com/specsparse/specsparse/internal/linalg/passes"
	"github.com/specsparse/specsparse/internal/linalg/pencil"
	"github.com/specsparse/specsparse/internal/sys/large"
)

// tilted is the probe for a subgraph near a forest. One direction on each side would be a poor guide, as
// thousands are nearly as extreme. So a step takes fresh random vectors and tilts them towards each end.
type tilted struct {
	o       *Optimiser
	s       *Subgraph
	squares [][2]float64 // by edge and side
}

func (t *tilted) advance(ctx context.Context, step, steps int) (*reading, error) {
	s, done := t.s, float64(step)/float64(steps)
	if step == 0 { // the vectors of the measurement serve
		t.squares = make([][2]float64, len(s.Weights))
	} else {
		tilts, searchSteps := firstTilts+int(firstTilts*done), firstSearchSteps+int((firstSearchSteps-1)*done)
		if s.Ratios[bounds.High] < blurred*s.Ratios[bounds.Low] {
			tilts = 0
		}
		if err := t.o.findEnds(ctx, s, tilts, searchSteps, 0); err != nil {
			return nil, err
		}
	}
	low, high, start := s.Ratios[bounds.Low], s.Ratios[bounds.High], s.h.Upper.Start
	rate := min(mostTiltedRate, max(leastTiltedRate, tiltedRate/math.Sqrt(float64(steps))))
	return &reading{
		squares: func(_ *cholesky.Ruler, lo, hi int) [][2]float64 { return t.squares[start[lo]:start[hi]] },
		energy:  [2]float64{t.record(bounds.High, t.o.factorOfG, s.X), t.record(bounds.Low, s.Factor, s.weak)},
		rate:    rate * (1 + lastRate - done) * min(1, math.Abs(math.Log(high/low))),
		centre:  2 / (low + high), damping: tiltedDamping,
	}, nil
}

// record notes the squared differences of one side's vectors, and returns their energy in H.
func (t *tilted) record(side int, f *cholesky.Factor, x kernel.Block) float64 {
	rows, rulers := &t.s.h.Upper, slices.Repeat([]cholesky.Ruler{{Factor: f}}, passes.Workers(len(x)))
	return passes.SweepWith(rulers, len(x), func(ruler *cholesky.Ruler, lo, hi int) (sums passes.Sums) {
		for i, d := range cholesky.Rows(ruler, rows, lo, hi, x) {
			id := int(rows.Start[lo]) + i
			t.squares[id][side] = d[0] + d[1]
			sums[0][0] += t.s.Weights[id] * (d[0] + d[1])
		}
		return sums
	})[0][0]
}

// findEnds factors H anew, and moves fresh vectors towards both ends of the spectrum. Tilts take the
// factor for H. With none it searches for the low end too, which is slower and measures H itself.
func (o *Optimiser) findEnds(ctx context.Context, s *Subgraph, tilts, steps int, tolerance float64) (err error) {
	if o.factorOfG == nil {
		if o.factorOfG, err = factorOfSketch(ctx, o.G, guideTolerable, o.nextKey()); err != nil {
			return err
		}
	}
	if s.Factor == nil {
		s.X, s.weak = large.Make[kernel.Vec](o.G.Vertices()), large.Make[kernel.Vec](o.G.Vertices())
	} else if !s.Factor.Plain() {
		clear(s.weak) // the next factor has other coordinates
	}
	s.Factor = nil // so that the two are not held at once
	if s.Factor, err = cholesky.NewNearTree(ctx, s.Graph(), guideTolerable, o.nextKey()); err != nil {
		return err
	}

	pair := o.Pencil(s, "reweighting")
	o.refresh(s.weak, pair, weakMemory*math.Sqrt(kernel.Width))
	var inverse float64 // of λ_min
	if tilts == 0 {
		if inverse, err = highest(ctx, pair.Inverse(), s.weak, steps, tolerance); err != nil {
			return err
		}
		passes.Combine(s.weak, kernel.All(math.Sqrt((1+inverse)/kernel.Width)), s.weak, kernel.Vec{}, s.weak) // as a tilt leaves it
	}
	for range tilts {
		if inverse, err = pair.Tilt(ctx, s.weak, s.weak); err != nil {
			return err
		}
	}
	s.Ratios[bounds.Low] = 1 / inverse

	pair.Factor = o.factorOfG
	o.refresh(s.X, pair, strongMemory*math.Sqrt(3)) // a search leaves the energies 1/3 in G and 2/3 in H
	s.Ratios[bounds.High], err = highest(ctx, *pair, s.X, steps, tolerance)
	return err
}

// highest moves all of x towards the high extreme, and returns about that.
func highest(ctx context.Context, p pencil.Pencil, x kernel.Block, steps int, tolerance float64) (float64, error) {
	p.HighOnly = true
	found, err := p.Extremes(ctx, x, steps, tolerance)
	return found[bounds.High].Ratio, err
}

// refresh sets x to random potentials of energy 1 plus a multiple of itself.
func (o *Optimiser) refresh(x kernel.Block, p *pencil.Pencil, memory float64) {
	fresh := p.Scratch(1)[0]
	p.RandomSigns(fresh, o.nextKey())
	passes.Combine(x, kernel.All(1/math.Sqrt(float64(p.Factor.Free()))), fresh, kernel.All(memory), x)
}
