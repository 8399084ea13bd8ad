package eigen

import (
	"cmp"
	"math"
	"slices"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/linalg/kernel"
)

// A solver finds the unit vector y = M^½·x, with an error of like size at every vertex. At a light one that
// error can be far larger than y itself, and then x is arbitrary although the residual is small.

const (
	// lightShare of the heaviest mass, or less, makes a vertex light.
	lightShare = 1e-6
	// An entry of y that is under noiseReach times the residual may be all error.
	noiseReach = 100
	// The equation of a vertex is used if the rest of its row of M^−½·(L − λM)·M^−½ adds up to at most this
	// share of the diagonal. Solving such equations in turn shrinks an error; solving others can multiply it.
	dominance = 0.5
)

// settle places the light vertices anew, in each vector that is then as good as it was asked to be, or was.
func (s *solution) settle(r *Request) error {
	p := s.p
	light := p.lightVertices()
	if len(light) == 0 {
		return nil
	}
	before, found := p.residualsOf(s.x, s.values), make([]block, len(s.x))
	p.eachBlock(s.x, func(j int) { found[j] = slices.Clone(s.x[j]) })
	p.place(s.x, light, s.values, before)
	restored := make([]bool, r.Count)
	for again := true; again; { // a restored vector may be askew to one that passed
		if again = false; s.resumed && s.it != nil {
			if err := s.it.multiply(p.ctx, s.x); err != nil {
				return err
			}
		}
		residuals, skews := p.residualsOf(s.x, s.values), p.skews(s.x, r.Count)
		for i, done := range restored {
			if !done && !(residuals[i] <= slack*max(before[i], r.Tolerance*s.values[i]) && skews[i] <= r.mostSkew()) {
				restored[i], again = true, true
				for _, v := range light {
					s.x[i/kernel.Width][v][i%kernel.Width] = found[i/kernel.Width][v][i%kernel.Width]
				}
			}
		}
	}
	return p.ctx.Err()
}

// lightVertices lists them from the heaviest down.
func (p *pencil) lightVertices() []int32 {
	light := slices.DeleteFunc(csr.Identity(p.g.N()), func(v int32) bool { return p.masses[v] >= lightShare*p.heaviest })
	slices.SortStableFunc(light, func(u, v int32) int { return cmp.Compare(p.masses[v], p.masses[u]) })
	return light
}

func (p *pencil) eachNeighbour(v int32, fn func(u int32, w float64)) {
	for _, h := range &p.halves {
		for i := h.Start[v]; i < h.Start[v+1]; i++ {
			fn(h.Ends[i], h.Weight(i))
		}
	}
}

// place gives a light vertex the value that its own equation asks for, where that is dominant and g has it.
// Failing that, an entry that may be all error, and yet is beyond all that cannot be, becomes its neighbours' mean.
func (p *pencil) place(x []block, light []int32, values, residuals []float64) {
	roots, couplings := make([]float64, p.g.N()), make([]float64, p.g.N())
	for v, m := range p.masses {
		roots[v] = math.Sqrt(m)
	}
	for _, v := range light {
		p.eachNeighbour(v, func(u int32, w float64) { couplings[v] += w / roots[u] / roots[v] })
	}
	twice := slices.Concat(light, light) // for those that lean on lighter ones too
	p.eachBlock(x, func(j int) {
		y, values := x[j], values[j*kernel.Width:][:kernel.Width]
		var largest kernel.Vec // of the entries that are sure
		for v := range y {
			for k, at := range &y[v] {
				if roots[v]*math.Abs(at) > noiseReach*max(residuals[j*kernel.Width+k], noiseFloor) {
					largest[k] = max(largest[k], math.Abs(at))
				}
			}
		}
		known := slices.Repeat(block{kernel.All(1)}, len(y))
		for _, v := range light {
			for k, at := range &y[v] {
				if largest[k] > 0 && math.Abs(at) > largest[k] {
					y[v][k], known[v][k] = 0, 0
				}
			}
		}
		sums := func(v int32) (sum, weight kernel.Vec) {
			p.eachNeighbour(v, func(u int32, w float64) {
				addScaled(&sum, w*p.lightness[v], &y[u])
				addScaled(&weight, w*p.lightness[v], &known[u])
			})
			return sum, weight
		}
		for _, v := range twice {
			sum, weight := sums(v)
			for k, value := range values {
				if p.images == nil && couplings[v] < dominance*math.Abs(1-value) {
					y[v][k], known[v][k] = sum[k]/(1-value), 1
				} else if known[v][k] == 0 && weight[k] > 0 {
					y[v][k], known[v][k] = sum[k]/weight[k], 1
				}
			}
		}
	})
}
