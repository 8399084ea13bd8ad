package fit

import (
	"context"
	"math"

	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/linalg/certify"
	"github.com/specsparse/specsparse/internal/linalg/kernel"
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
	momentum    = 0.85
	warmUp      = 5   // steps before the vectors say anything
	memory      = 0.3 // share of the last step's distances that is kept
	hottest     = 0.3 // distance from a vector's ratio to its barrier, as a share of the error
	coolest     = 0.2
	learningMax = 0.07 // change of a weight in one step, as a share of the error
	learningMin = 0.03
)

// improve changes the trial's weights so as to lower its error. It may fail to.
func (f *fitter) improve(ctx context.Context, t *trial, steps int) error {
	f.turnTo(t, "improving")
	key := f.Key.Sub(keyNoise).Sub(uint64(f.passes))
	w, err := newWalker(ctx, &f.pair, t, key)
	if err != nil {
		return err
	}
	size := min(t.error(), 1.2*f.scaleOfError(t))
	learning := size * min(learningMax, max(learningMin, 0.5/math.Sqrt(float64(steps))))
	squares := make([][2]float64, len(t.weights))
	for step := range steps {
		left := 1 - float64(step)/float64(steps)
		steady, err := w.step(ctx, size*(coolest+(hottest-coolest)*left), key.Sub(uint64(step)))
		if err != nil {
			return err
		}
		if step < warmUp || !steady {
			continue
		}
		if err := edges.Pass(ctx, t.h, func(_ int, b *edges.Block) { f.pair.Factor.Distances(squares, w.x, b) }); err != nil {
			return err
		}
		reweigh(t.weights, squares, learning*left)
	}
	t.x = w.x
	return nil
}

// reweigh moves each weight towards the side that stretches its edge more.
func reweigh(weights []float64, squares [][2]float64, rate float64) {
	var high, low float64
	for i, w := range weights {
		high += w * squares[i][certify.High]
		low += w * squares[i][certify.Low]
	}
	if !(high > 0 && low > 0 && high+low < math.Inf(1)) {
		return
	}
	// An edge with far less than the mean energy gets little of the noise in its gradient.
	level, floor := low/high, 2*low/float64(len(weights))
	par.Ranges(len(weights), 1<<16, func(lo, hi int) {
		for i := lo; i < hi; i++ {
			w, s := weights[i], &squares[i]
			down, up := w*s[certify.High]*level, w*s[certify.Low]
			weights[i] = w * (1 + rate*(up-down)/(up+down+floor))
			s[0], s[1] = s[0]*memory, s[1]*memory
		}
	})
}

// walker moves the vectors.
type walker struct {
	*certify.Pair
	x, velocity, gx, hx certify.Block
	stride              [2]float64 // the squared time step on each side
	settled             bool       // the two sides have moved apart
}

func newWalker(ctx context.Context, p *certify.Pair, t *trial, key rng.Key) (*walker, error) {
	w := &walker{Pair: p, x: p.Start(key), velocity: p.NewBlock(), gx: p.NewBlock(), hx: p.NewBlock()}
	// The motion is stable while the stride times the stiffest mode is below 2(1+momentum). The
	// stiffest mode of L_H in the factor's basis comes from a few steps of the power method.
	z, stiffest := p.NewBlock(), 0.0
	p.Gaussian(z, key)
	for range 8 {
		p.Factor.Expand(w.gx, z)
		if err := p.Multiply(ctx, nil, w.hx, w.gx); err != nil {
			return nil, err
		}
		p.Factor.Reduce(w.hx)
		after, before := kernel.Dot(w.hx, w.hx), kernel.Dot(z, z)
		for k := range after {
			stiffest = max(stiffest, math.Sqrt(after[k]/before[k]))
		}
		z, w.hx = w.hx, z
	}
	low, high := t.widened(0)
	spread := min(high/low, 20)
	w.stride = [2]float64{3.6 / (stiffest * (spread - 1)), 2.2 / (stiffest * (1 - 1/spread))}
	return w, nil
}

// step moves each vector once, with its barrier at the given distance from its ratio. It reports
// whether the motion looks stable, and shortens the stride if it does not.
func (w *walker) step(ctx context.Context, distance float64, key rng.Key) (steady bool, err error) {
	if err := w.Multiply(ctx, w.gx, w.hx, w.x); err != nil {
		return false, err
	}
	g, h := kernel.Dot(w.x, w.gx), kernel.Dot(w.x, w.hx)
	var forG, forH, heat, norm, inertia, ratio kernel.Vec
	for k := range g {
		side := 2 * k / kernel.Width
		stride, sign := w.stride[side], float64(1-2*side)
		ratio[k] = h[k] / g[k]
		forG[k], forH[k] = -stride*(sign*ratio[k]+distance), stride*sign
		energy := g[k] / float64(w.Factor.Free())
		heat[k], norm[k] = math.Sqrt(stride*(1-momentum*momentum)*distance*energy), 1/math.Sqrt(energy)
		inertia[k] = momentum * norm[k]
	}
	high, low := ratio.Sums()
	if steady = high-low > distance; !steady && w.settled {
		w.stride[0], w.stride[1] = w.stride[0]*0.8, w.stride[1]*0.8
	}
	w.settled = w.settled || steady
	kernel.Combine(w.gx, forG, w.gx, forH, w.hx)
	w.Factor.Reduce(w.gx)
	for v, bits := 0, uint64(0); v < len(w.hx); v, bits = v+1, bits>>8 {
		if v%8 == 0 {
			bits = key.Bits(uint64(v))
		}
		w.hx[v] = *kernel.Signs(byte(bits))
	}
	kernel.Combine(w.gx, kernel.All(1), w.gx, heat, w.hx)
	w.Factor.Expand(w.gx, w.gx)
	kernel.Combine(w.velocity, inertia, w.velocity, norm, w.gx)
	kernel.Combine(w.x, norm, w.x, kernel.All(1), w.velocity)
	return steady, nil
}
