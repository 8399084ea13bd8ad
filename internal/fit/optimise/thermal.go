package optimise

import (
	"context"
	"math"

	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/linalg/bounds"
	"github.com/specsparse/specsparse/internal/linalg/cholesky"
	"github.com/specsparse/specsparse/internal/linalg/kernel"
	"github.com/specsparse/specsparse/internal/linalg/passes"
	"github.com/specsparse/specsparse/internal/linalg/pencil"
	"github.com/specsparse/specsparse/internal/sys/par"
	"github.com/specsparse/specsparse/internal/sys/rng"
)

// thermal gives the gradient of the barrier log det(u·L_G − L_H) + log det(L_H − l·L_G), with u
// and l just outside the spectrum. For one edge, that gradient is the mean squared difference
// across the edge of Gaussian vectors with covariance (L_H − l·L_G)⁻¹, less the same for
// (u·L_G − L_H)⁻¹. Instead of solving for such vectors, they are kept in thermal motion (Langevin
// dynamics) while the weights change under them, so that a step costs one pass over the graph.
// They dwell near both ends of the spectrum, in all the places at once where the error is worst.
type thermal[F kernel.Float] struct {
	*pencil.Work[F]
	o *Optimiser
	s *Subgraph

	momentum        float64
	velocity, force []kernel.Of[F]
	signs           *[256]kernel.Of[F]
	noise           [][passes.Span]kernel.Of[F] // by worker
	inG, inH        kernel.Vec                  // the energies of s.X, one step ago
	stride          [2]float64                  // the squared time step on each side
	unstable        float64                     // the fall of a ratio in one step that shows instability; 0 if the stride is safe
	brakes          int                         // applied so far
	age             int                         // steps since the vectors were drawn
	inertia         []float32
}

func newThermal[F kernel.Float](o *Optimiser, s *Subgraph, p *pencil.Pencil, momentum float64) *thermal[F] {
	w := pencil.NewWork[F](p, s.X, 2)
	noise := make([][passes.Span]kernel.Of[F], passes.Workers(len(s.X)))
	return &thermal[F]{noise: noise, Work: w, o: o, s: s, momentum: momentum, velocity: w.Spare[0], force: w.Spare[1], signs: kernel.Signs256[F]()}
}

// improveThermally is improve with this probe.
func improveThermally[F kernel.Float](ctx context.Context, o *Optimiser, s *Subgraph, p *pencil.Pencil, steps int) error {
	t := newThermal[F](o, s, p, momentum)
	t.inertia = inertiaOf(s, o.Degrees)
	if err := t.restart(ctx, s.Basis == Clustered); err != nil {
		return err
	}
	defer t.Store()
	return s.follow(ctx, t, steps)
}

// inertiaOf slows the edges that carry much of a degree, in which noise would become an outlier itself.
func inertiaOf(s *Subgraph, degrees []float64) []float32 {
	inertia, rows := make([]float32, len(s.Weights)), &s.h.Upper
	typical := float64(len(degrees)) / float64(len(s.Weights))
	par.Ranges(len(degrees), passes.Span, func(lo, hi int) {
		for u := lo; u < hi; u++ {
			for i := rows.Start[u]; i < rows.Start[u+1]; i++ {
				share := max(1, (s.Weights[i]/degrees[u]+s.Weights[i]/degrees[rows.Ends[i]])/typical)
				inertia[i] = float32(share * math.Sqrt(share))
			}
		}
	})
	return inertia
}

// restart draws the vectors anew, and chooses a bold stride or a safe one.
func (t *thermal[F]) restart(ctx context.Context, bold bool) error {
	x, low, high := t.s.X, t.s.Ratios[bounds.Low], t.s.Ratios[bounds.High]
	if bold {
		t.stride = [2]float64{boldHigh / (high - low), boldLow / (high - low)}
		t.unstable = (high - low) * (unstableFall + 2/math.Sqrt(float64(len(x))))
	} else {
		stiffest, err := t.stiffest(ctx, t.H, powerSteps)
		if err != nil {
			return err
		}
		spread := min(high/low, widestSpread)
		t.stride, t.unstable = [2]float64{safeHigh / (stiffest * (spread - 1)), safeLow / (stiffest * (1 - 1/spread))}, 0
	}
	t.redraw()
	return nil
}

func (t *thermal[F]) redraw() {
	t.Randomise(t.s.X, t.o.nextKey())
	t.Load()
	clear(t.velocity)
	t.inG = kernel.All(float64(t.Factor.Free()))
	t.inH, t.brakes, t.age = t.inG, 0, 0
}

// stiffest returns the largest eigenvalue of a Laplacian in the factor's basis, by the power method.
// The vectors must then be drawn anew.
func (t *thermal[F]) stiffest(ctx context.Context, g edges.Source, steps int) (stiffest float64, err error) {
	work := t.Scratch(2)
	z, next := work[0], work[1]
	passes.Gaussian(z, t.o.nextKey())
	t.Factor.Ground(z)
	before := passes.Dot(z, z)
	for range steps {
		t.Factor.Expand(z, z)
		if _, err := t.Space.Multiply(ctx, t.Factor, z, [2]passes.Total{{}, {Source: g, Into: next}}, nil); err != nil {
			return 0, err
		}
		t.Factor.Reduce(next)
		after := passes.Dot(next, next)
		for k := range after {
			stiffest = max(stiffest, math.Sqrt(after[k]/before[k]))
		}
		z, next, before = next, z, after
	}
	return stiffest, nil
}

func (t *thermal[F]) advance(ctx context.Context, step, steps int) (*reading, error) {
	size, left := min(t.s.Error(), mostOverScale*t.o.scaleOfError(t.s)), 1-float64(step)/float64(steps)
	stable, err := t.step(ctx, size*(coolest+(hottest-coolest)*left))
	if t.age++; err == nil && t.brakes > mostBrakes {
		err = t.restart(ctx, false)
	}
	// The vectors hardly change in one step, so every other one is enough.
	if err != nil || t.age <= warmUp || !stable || step%2 != 0 {
		return nil, err
	}
	high, low := t.inH.Sums()
	return &reading{
		squares: func(ruler *cholesky.Ruler, lo, hi int) [][2]float64 {
			return cholesky.Rows(ruler, &t.s.h.Upper, lo, hi, t.X)
		},
		energy: [2]float64{high, low}, centre: 1, damping: thermalDamping, inertia: t.inertia,
		rate: size * t.rate(steps, left),
	}, nil
}

// rate is the most that a weight may change, as a share of the error, while a share of the steps is left.
func (t *thermal[F]) rate(steps int, left float64) float64 {
	most, last := mostThermalRate, 0.0
	if t.o.Brisk {
		most, last = mostBriskRate, lastBriskRate
	}
	return (last + (1-last)*left) * min(most, max(leastThermalRate, thermalRate/math.Sqrt(float64(steps))))
}

// sideOf returns the end of the spectrum that a vector serves.
func sideOf(column int) int { return 2 * column / kernel.Width }

// step moves each vector once, with its barrier at the given distance from its ratio. It reports
// whether the motion looks stable, and shortens the stride if it does not.
func (t *thermal[F]) step(ctx context.Context, distance float64) (stable bool, err error) {
	var forG, forH, push, heat, norm, carry, before kernel.Vec
	x := t.X
	for k, g := range t.inG {
		before[k], forH[k] = t.inH[k]/g, float64(1-2*sideOf(k))
		forG[k] = -(forH[k]*before[k] + distance)
	}
	energies, err := t.Multiply(ctx, nil, nil, x, func(lo, hi int, y [2][]kernel.Of[F]) passes.Sums {
		kernel.Combine(t.force[lo:hi], forG, y[0], forH, y[1])
		return passes.Energies(x)(lo, hi, y)
	})
	if err != nil {
		return false, err
	}
	t.inG, t.inH = energies[0], energies[1]
	var unstable [2]bool
	for k, g := range t.inG {
		if t.unstable > 0 && forH[k]*(before[k]-t.inH[k]/g) > t.unstable {
			unstable[sideOf(k)] = true
		}
	}
	for k, g := range t.inG {
		energy := g / float64(t.Factor.Free())
		push[k], norm[k] = t.stride[sideOf(k)], 1/math.Sqrt(energy)
		heat[k], carry[k] = math.Sqrt(push[k]*(1-t.momentum*t.momentum)*distance*energy), t.momentum*norm[k]
		if unstable[sideOf(k)] {
			// A mode has just turned unstable, which tells its stiffness. One such step removes it.
			push[k], carry[k] = push[k]/4, 0
		}
	}
	for side, brake := range unstable {
		if brake {
			t.stride[side] *= braking
			t.brakes++
		}
	}
	cholesky.Reduce(t.Factor, t.force)
	t.addNoise(t.force, push, heat, t.o.nextKey())
	cholesky.Expand(t.Factor, t.force, t.force)
	passes.Sweep(len(x), func(lo, hi int) (_ passes.Sums) {
		kernel.Combine(t.velocity[lo:hi], carry, t.velocity[lo:], norm, t.force[lo:])
		kernel.Combine(x[lo:hi], norm, x[lo:], kernel.All(1), t.velocity[lo:])
		return
	})
	return unstable == [2]bool{}, nil
}

// addNoise sets x to scale·x plus random signs times size.
func (t *thermal[F]) addNoise(x []kernel.Of[F], scale, size kernel.Vec, key rng.Key) {
	const perDraw = 8 // vertices, with a byte each
	passes.SweepWith(t.noise, len(x), func(noise *[passes.Span]kernel.Of[F], lo, hi int) (_ passes.Sums) {
		for v := lo; v < hi; v += perDraw {
			bits := key.Bits(uint64(v))
			for i := range perDraw {
				noise[v-lo+i] = t.signs[byte(bits>>(8*i))]
			}
		}
		kernel.Combine(x[lo:hi], scale, x[lo:], size, noise[:])
		return
	})
}
