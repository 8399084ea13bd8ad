package fit

import (
	"context"
	"math"
	"slices"

	"github.com/specsparse/specsparse/internal/linalg/bounds"
	"github.com/specsparse/specsparse/internal/linalg/cholesky"
	"github.com/specsparse/specsparse/internal/linalg/kernel"
	"github.com/specsparse/specsparse/internal/linalg/passes"
	"github.com/specsparse/specsparse/internal/linalg/pencil"
	"github.com/specsparse/specsparse/internal/sys/par"
	"github.com/specsparse/specsparse/internal/sys/rng"
)

// The weights follow the gradient of the barrier log det(u·L_G − L_H) + log det(L_H − l·L_G), with u
// and l just outside the spectrum. For one edge, that gradient is the mean squared difference
// across the edge of Gaussian vectors with covariance (L_H − l·L_G)⁻¹, less the same for
// (u·L_G − L_H)⁻¹. Instead of solving for such vectors, they are kept in thermal motion (Langevin
// dynamics) while the weights change under them, so that a step costs one pass over the graph.
// They dwell near both ends of the spectrum, in all the places at once where the error is worst.

const (
	momentum = 0.8
	warmUp   = 3 // steps before the vectors say anything
	// The distance from a vector's ratio to its barrier, as a share of the error.
	hottest, coolest = 0.15, 0.1
	// The most that a weight changes at a time, as a share of the error.
	learningMax, learningMin = 0.25, 0.08
	// An edge with far less than this many times the mean energy gets little of the noise in its gradient.
	quietEnergy = 8
	// Bold squared time steps in a clustered factor's basis, times the width of the spectrum. They are
	// stable unless a thin cut is far off, and are cut a few times before they are given up.
	boldHigh, boldLow = 1.76, 2.2
	mostBrakes        = 3
)

// improve changes the trial's weights so as to lower its error. It may fail to. A bold run stops if
// its motion keeps turning unstable, and then makes all later runs cautious.
func (f *fitter) improve(ctx context.Context, t *trial, steps int) error {
	f.turnTo(t, "improving")
	key, bold := f.Key.Sub(keyNoise).Sub(uint64(f.passes)), t.factor.Clustered() && !f.cautious
	w := f.newWalker(t, key)
	low, high := t.widened(0)
	if bold {
		w.stride = [2]float64{boldHigh / (high - low), boldLow / (high - low)}
		w.jolt = (high - low) * (0.02 + 2/math.Sqrt(float64(len(t.x)))) // above the thermal noise
	} else if err := w.chooseStride(ctx, min(high/low, 20), key); err != nil {
		return err
	}
	size := min(t.error(), 1.2*f.scaleOfError(t))
	learning := size * min(learningMax, max(learningMin, 2.5/math.Sqrt(float64(steps))))
	for step := range steps {
		left := 1 - float64(step)/float64(steps)
		steady, err := w.step(ctx, size*(coolest+(hottest-coolest)*left), key.Sub(uint64(step)))
		if err != nil {
			return err
		}
		if w.brakes > mostBrakes {
			f.cautious = true
			break
		}
		// The vectors hardly change in one step, so every other one is enough.
		if step >= warmUp && steady && step%2 == 0 {
			w.reweigh(t, learning*left)
		}
		t.improved++
	}
	return nil
}

// walker moves the vectors.
type walker struct {
	*pencil.Pencil
	x, velocity, force kernel.Block
	inG, inH           kernel.Vec // the energies of x, one step ago
	stride             [2]float64 // the squared time step on each side
	jolt               float64    // a fall of a ratio in one step that shows instability; 0 if none is looked for
	brakes             int        // applied so far
	settled            bool       // the two sides have moved apart

	reluctance []float32        // how many times more energy it takes to move each edge
	rulers     []cholesky.Ruler // by worker
}

func (f *fitter) newWalker(t *trial, key rng.Key) *walker {
	work, free := f.pair.Scratch(2), kernel.All(float64(t.factor.Free()))
	w := &walker{Pencil: &f.pair, x: t.x, velocity: work[0], force: work[1], inG: free, inH: free, reluctance: make([]float32, len(t.weights))}
	w.rulers = slices.Repeat([]cholesky.Ruler{{Factor: t.factor}}, passes.Workers(len(w.x)))
	passes.Gaussian(w.x, key)
	w.Factor.Ground(w.x)
	t.factor.Expand(w.x, w.x)
	clear(w.velocity)
	// Noise in an edge that carries much of a degree would become an outlier itself.
	typical, degrees := float64(len(t.x))/float64(len(t.weights)), f.Survey.Degrees
	par.Ranges(len(t.Edges), 1<<14, func(lo, hi int) {
		for i := lo; i < hi; i++ {
			share := max(1, (t.weights[i]/degrees[t.Edges[i].U]+t.weights[i]/degrees[t.Edges[i].V])/typical)
			w.reluctance[i] = float32(share * math.Sqrt(share))
		}
	})
	return w
}

// chooseStride makes the motion stable for ratios within the given factor of each other. It is so
// while the stride times the stiffest mode is below 2(1+momentum). The stiffest mode of L_H in the
// factor's basis comes from a few steps of the power method.
func (w *walker) chooseStride(ctx context.Context, spread float64, key rng.Key) error {
	z, next, stiffest := w.velocity, w.force, 0.0
	passes.Gaussian(z, key)
	w.Factor.Ground(z)
	before := passes.Dot(z, z)
	for range 8 {
		w.Factor.Expand(z, z)
		if err := w.MultiplyH(ctx, next, z); err != nil {
			return err
		}
		w.Factor.Reduce(next)
		after := passes.Dot(next, next)
		for k := range after {
			stiffest = max(stiffest, math.Sqrt(after[k]/before[k]))
		}
		z, next, before = next, z, after
	}
	clear(w.velocity)
	w.stride = [2]float64{3.5 / (stiffest * (spread - 1)), 2.2 / (stiffest * (1 - 1/spread))}
	return nil
}

// step moves each vector once, with its barrier at the given distance from its ratio. It reports
// whether the motion looks stable, and shortens the stride if it does not.
func (w *walker) step(ctx context.Context, distance float64, key rng.Key) (steady bool, err error) {
	var forG, forH, push, heat, norm, inertia, before, ratio kernel.Vec
	for k, g := range w.inG {
		before[k], forH[k] = w.inH[k]/g, float64(1-2*(2*k/kernel.Width))
		forG[k] = -(forH[k]*before[k] + distance)
	}
	energies, err := w.Multiply(ctx, nil, nil, w.x, func(lo, hi int, y [2]kernel.Block) passes.Sums {
		kernel.Combine(w.force[lo:hi], forG, y[0], forH, y[1])
		return passes.Energies(w.x)(lo, hi, y)
	})
	if err != nil {
		return false, err
	}
	w.inG, w.inH = energies[0], energies[1]
	var jolted [2]bool
	for k, g := range w.inG {
		ratio[k] = w.inH[k] / g
		if side := 2 * k / kernel.Width; w.jolt > 0 && forH[k]*(before[k]-ratio[k]) > w.jolt {
			jolted[side] = true
		}
	}
	for k, g := range w.inG {
		side, energy := 2*k/kernel.Width, g/float64(w.Factor.Free())
		push[k], norm[k] = w.stride[side], 1/math.Sqrt(energy)
		heat[k], inertia[k] = math.Sqrt(push[k]*(1-momentum*momentum)*distance*energy), momentum*norm[k]
		if jolted[side] {
			// A mode has just turned unstable, which tells its stiffness. One such step removes it.
			push[k], inertia[k] = push[k]/4, 0
		}
	}
	for side, brake := range jolted {
		if brake {
			w.stride[side] *= 0.8
			w.brakes++
		}
	}
	high, low := ratio.Sums()
	if steady = high-low > distance; !steady && w.settled {
		w.stride[0], w.stride[1] = w.stride[0]*0.8, w.stride[1]*0.8
	}
	w.settled = w.settled || steady
	w.Factor.Reduce(w.force)
	par.Ranges(len(w.x), 4*passes.Span, func(lo, hi int) {
		var signs [8]kernel.Vec
		for v := lo; v < hi; v += len(signs) {
			bits := key.Bits(uint64(v))
			for i := range signs {
				signs[i] = *kernel.Signs(byte(bits >> (8 * i)))
			}
			kernel.Combine(w.force[v:min(hi, v+len(signs))], push, w.force[v:], heat, signs[:])
		}
	})
	w.Factor.Expand(w.force, w.force)
	passes.Sweep(len(w.x), func(lo, hi int) (_ passes.Sums) {
		kernel.Combine(w.velocity[lo:hi], inertia, w.velocity[lo:], norm, w.force[lo:])
		kernel.Combine(w.x[lo:hi], norm, w.x[lo:], kernel.All(1), w.velocity[lo:])
		return
	})
	return steady && jolted == [2]bool{}, nil
}

// reweigh moves each weight towards the side that stretches its edge more.
func (w *walker) reweigh(t *trial, rate float64) {
	high, low := w.inH.Sums()
	if !(high > 0 && low > 0 && high+low < math.Inf(1)) {
		return
	}
	level, floor, rows := low/high, quietEnergy*low/float64(len(t.weights)), &t.h.Halves[0]
	passes.SweepWith(w.rulers, len(w.x), func(ruler *cholesky.Ruler, lo, hi int) (_ passes.Sums) {
		weights, reluctance := t.weights[rows.Start[lo]:rows.Start[hi]], w.reluctance[rows.Start[lo]:]
		for i, s := range ruler.Rows(rows, lo, hi, w.x) {
			weight := weights[i]
			down, up := weight*s[bounds.High]*level, weight*s[bounds.Low]
			weights[i] = weight * (1 + rate*(up-down)/(up+down+floor*float64(reluctance[i])))
		}
		return
	})
	t.h.Refresh()
}
