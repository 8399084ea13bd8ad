package neartree

import (
	"context"
	"math"
	"slices"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/graph/score"
	"github.com/specsparse/specsparse/internal/linalg/bounds"
	"github.com/specsparse/specsparse/internal/linalg/cholesky"
	"github.com/specsparse/specsparse/internal/linalg/kernel"
	"github.com/specsparse/specsparse/internal/linalg/passes"
	"github.com/specsparse/specsparse/internal/linalg/pencil"
)

// The gradient of log(λ_max/λ_min) in the logarithm of a weight is the edge's share of the energy of
// the strongest direction, less its share in the weakest. One direction on each side would be a poor
// guide, as thousands are nearly as extreme. So a step takes fresh random vectors, tilts them towards
// each end, and moves every weight against the difference of its two shares.

const (
	// An edge with less than this many times the mean share of the energy moves slowly.
	quietShare = 0.5
	// Below this condition number, the error of H's factor would hide that of H.
	blurred = 4
	// The last step's vectors are added to the fresh ones with these sizes, so that an outlier stays in view.
	weakMemory, strongMemory = 1, 0.2
)

// reweigh returns h with better weights, or as it is if it finds none, and about its condition number.
func (b *Builder) reweigh(ctx context.Context, plain *csr.Graph, steps int) (*csr.Graph, float64, error) {
	if err := b.factoriseGraph(ctx); err != nil {
		return nil, 0, err
	}
	weights := make([]float64, plain.M())
	for id := range weights {
		weights[id] = plain.Weight(int32(id))
	}
	h := edges.Reweighable(plain)
	h.Adopt(weights)
	b.strong.H = h
	rows := &h.Halves[0]
	weak, strong := b.strong.NewBlock(), b.strong.NewBlock()
	inWeak, inStrong := make([]float64, len(weights)), make([]float64, len(weights))
	rate := min(0.8, max(0.3, 2/math.Sqrt(float64(steps))))
	var first, last float64 // condition numbers, from below
	for step := range steps + 1 {
		b.Report("reweighting", int64(step), int64(steps+1))
		done := float64(step) / float64(steps)
		if err := b.factorise(ctx, csr.FromRows(rows.Start, rows.Ends, weights)); err != nil {
			return nil, 0, err
		}
		// Sharper vectors tell more of the very extremes, which matter once the bulk is in place.
		tilts, looks := 2+int(2*done), 5+int(4*done)
		if step == 0 || step == steps {
			tilts, looks = 0, 12 // to tell which is better
		} else if last < blurred {
			tilts = 0
		}
		low, err := b.weakest(ctx, weak, tilts, looks)
		if err != nil {
			return nil, 0, err
		}
		high, err := b.strongest(ctx, strong, looks)
		if err != nil {
			return nil, 0, err
		}
		if last = high / low; step == 0 {
			first = last
		} else if step == steps {
			break
		}
		shares(inWeak, rows, b.weak.Factor, weak)
		shares(inStrong, rows, b.strong.Factor, strong)
		// The last step is short, so the weights can be centred by what was measured before it.
		stride, quiet, centre := rate*(1.03-done)*min(1, math.Abs(math.Log(last))), quietShare/float64(len(weights)), 2/(low+high)
		passes.Sweep(len(weights), func(lo, hi int) (_ passes.Sums) {
			for id := lo; id < hi; id++ {
				weights[id] *= centre * math.Exp(stride*(inWeak[id]-inStrong[id])/(inWeak[id]+inStrong[id]+quiet))
			}
			return
		})
		h.Refresh()
		if !b.weak.Factor.Plain() {
			clear(weak) // the next factor has other coordinates
		}
	}
	if !(last < first) {
		return plain, first, nil
	}
	return csr.FromRows(rows.Start, rows.Ends, weights), last, nil
}

// factoriseGraph prepares the strong pair, once.
func (b *Builder) factoriseGraph(ctx context.Context) error {
	if b.strong.Factor != nil {
		return nil
	}
	key := b.Key.Sub(0)
	sketch, err := score.Sketch(ctx, b.Source, key.Sub(0))
	if err == nil {
		b.strong.G, b.strong.HighOnly = b.Source, true
		b.strong.Factor, err = cholesky.New(ctx, csr.FromEdges(b.Graph.N(), sketch), tolerable, key.Sub(1))
	}
	return err
}

// refresh sets x to random potentials of energy 1 plus a multiple of itself.
func (b *Builder) refresh(x kernel.Block, p *pencil.Pencil, memory float64) {
	fresh := p.Scratch(1)[0]
	b.randomise(fresh, p.Factor)
	passes.Combine(x, kernel.All(1/math.Sqrt(float64(p.Factor.Free()))), fresh, kernel.All(memory), x)
}

// weakest moves x towards the directions in which H is weakest, and returns about λ_min. Tilts take
// the factor for H. With none it makes so many looks instead, which are slower and measure H itself.
func (b *Builder) weakest(ctx context.Context, x kernel.Block, tilts, looks int) (low float64, err error) {
	b.refresh(x, &b.weak, weakMemory*math.Sqrt(kernel.Width))
	if tilts == 0 {
		turned := &b.strong // for its scratch space
		defer func(f *cholesky.Factor) { turned.G, turned.H, turned.Factor = turned.H, turned.G, f }(turned.Factor)
		turned.G, turned.H, turned.Factor = turned.H, turned.G, b.weak.Factor
		found, err := turned.Extremes(ctx, x, looks, 0)
		ratio := found[bounds.High].Ratio
		passes.Combine(x, kernel.All(math.Sqrt((1+ratio)/kernel.Width)), x, kernel.Vec{}, x) // as a tilt leaves it
		return 1 / ratio, err
	}
	ratio := 0.0
	for ; tilts > 0 && err == nil; tilts-- {
		ratio, err = b.tilt(ctx, x, x)
	}
	return 1 / ratio, err
}

// strongest moves x towards the directions in which H is strongest, and returns about λ_max.
func (b *Builder) strongest(ctx context.Context, x kernel.Block, looks int) (high float64, err error) {
	b.refresh(x, &b.strong, strongMemory*math.Sqrt(3)) // Extremes leaves the energies 1/3 in G and 2/3 in H
	found, err := b.strong.Extremes(ctx, x, looks, 0)
	return found[bounds.High].Ratio, err
}

// shares sets out to each edge's share of the energy of x.
func shares(out []float64, rows *csr.Half, f *cholesky.Factor, x kernel.Block) {
	rulers := slices.Repeat([]cholesky.Ruler{{Factor: f}}, passes.Workers(len(x)))
	energy := passes.SweepWith(rulers, len(x), func(ruler *cholesky.Ruler, lo, hi int) (sums passes.Sums) {
		for i, d := range ruler.Rows(rows, lo, hi, x) {
			id := int(rows.Start[lo]) + i
			out[id] = rows.Weights[id] * (d[0] + d[1])
			sums[0][0] += out[id]
		}
		return sums
	})[0][0]
	for id := range out {
		out[id] /= energy
	}
}
