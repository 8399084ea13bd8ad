package multigrid

import (
	"context"
	"math"
	"slices"

	"github.com/specsparse/specsparse/internal/sys/rng"
)

// Projections stay in float32 throughout. Its rounding is below a fiftieth of their noise if neither
// the total weight over the lightest link, nor the heaviest weight times a resistance, is above this.
const widestForProjections = 1e11

// Projection is Width random potentials x with covariance L⁺, each averaged over neighbours: D⁻¹A·x.
type Projection struct {
	rank   []int32
	unit   float64 // turns a squared distance into a resistance
	values []float32
}

// Project returns a projection, which the next overwrites. The solver's error in any one direction is
// about the given share of a vector's noise there.
func (s *Session) Project(ctx context.Context, share float64, key rng.Key) (Projection, error) {
	if s.degrees == nil {
		s.degrees = s.fine.degrees()
		s.tooWide = max(sum(s.degrees)/s.forest.lightest, float64(slices.Max(s.degrees))*s.forest.depth(len(s.degrees))/4) > widestForProjections
	}
	if s.tooWide {
		return Projection{}, ErrStalled
	}
	it, goal := s.use(Width), float32(share*share)
	s.excite(it.r, key)
	it.measure()
	err := s.run(ctx, lanes(slices.Repeat([]float32{goal}, Width)), func() lanes { return scaled(1/goal, new(s.strain(it.z))) })
	if err != nil {
		return Projection{}, err
	}
	s.fine.each(func(chunk, lo, hi int) {
		// D⁻¹A·x = x − D⁻¹L·x.
		it.laplace(s.fine, lo, hi, it.z, it.x, it.x, it.x, &it.partial[chunk])
		for u := lo; u < hi; u++ {
			if y, x := &rowsOf(it.z)[u], &rowsOf(it.x)[u]; s.degrees[u] > 0 {
				for k, inverse := 0, 1/s.degrees[u]; k < Width; k++ {
					y[k] = x[k] - inverse*y[k]
				}
			}
		}
	})
	return Projection{s.rank, s.scale, it.z}, nil
}

// excite sets y to the currents of ±√w through every edge, which have L as their covariance.
func (n *Network) excite(y []float32, key rng.Key) {
	n.fine.each(func(_, lo, hi int) {
		var amounts []float32
		var bits []uint16
		for u := int32(lo); u < int32(hi); u++ {
			heads, weights := n.fine.arcsOf(u)
			bits = slices.Grow(bits[:0], len(heads))[:len(heads)]
			for i, v := range heads {
				// The two ends draw the same bits, and one of them flips them.
				bits[i] = uint16(key.Bits(rng.Pair(min(u, v), max(u, v)))) ^ uint16((v-u)>>31)
			}
			if n.fine.mask != 0 {
				amounts = append(amounts[:0], weights...)
				for i, w := range amounts {
					amounts[i] = float32(math.Sqrt(float64(w)))
				}
				weights = amounts
			}
			block.excite(&rowsOf(y)[u], weights, bits)
		}
	})
}

// degrees returns the total weight of each row.
func (l *level) degrees() []float32 {
	degrees := make([]float32, l.size())
	for u, r := range l.rows[:len(degrees)] {
		if r.inverse > 0 {
			degrees[u] = 1/r.inverse - r.slack
		}
	}
	return degrees
}

// Clone returns a projection that is not overwritten.
func (p Projection) Clone() Projection { return Projection{p.rank, p.unit, slices.Clone(p.values)} }

// Distances returns a function, for one goroutine, that adds to sums the squared distance from tail to each head.
func (p Projection) Distances() func(sums []float64, tail int32, heads []int32) {
	var rows []int32
	var squares []float64
	return func(sums []float64, tail int32, heads []int32) {
		if len(heads) > len(rows) {
			rows, squares = make([]int32, 2*len(heads)), make([]float64, 2*len(heads))
		}
		for i, head := range heads {
			rows[i], squares[i] = p.rank[head], 0
		}
		block.distances(squares[:len(heads)], &rowsOf(p.values)[p.rank[tail]], p.values, rows[:len(heads)])
		for i := range heads {
			sums[i] += p.unit * squares[i]
		}
	}
}
