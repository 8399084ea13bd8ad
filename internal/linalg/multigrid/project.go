package multigrid

import (
	"context"
	"math"
	"slices"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/sys/par"
	"github.com/specsparse/specsparse/internal/sys/rng"
)

// Projections stay in float32 throughout. Its rounding is below a fiftieth of their noise if neither
// the total weight over the lightest link, nor the heaviest weight times a resistance, is above this.
const widestForProjections = 1e11

// Projection is Width random potentials x with covariance L⁺, each averaged over neighbours: D⁻¹A·x.
type Projection struct {
	*Network
	values []float32
}

// Project calls use with one projection after another, each of which overwrites the last. The
// solver's error in any one direction is about the given share of a vector's noise there.
func (s *Session) Project(ctx context.Context, count int, share float64, key rng.Key, use func(Projection)) error {
	if s.stalled {
		return ErrStalled
	}
	degrees := s.degrees()
	if max(sum(degrees)/s.forest.lightest, float64(slices.Max(degrees))*s.forest.depth(len(degrees))/4) > widestForProjections {
		return ErrStalled
	}
	goal := float32(share * share)
	for i := range uint64(count) {
		err := s.attempt(&block.kernels, func(it *iteration) error {
			s.excite(it.r, key.Sub(i))
			it.measure()
			return s.run(ctx, it, lanes(slices.Repeat([]float32{goal}, Width)), func() lanes {
				strains := s.strain(it, it.z)
				return scaled(1/goal, &strains)
			})
		})
		if err != nil {
			return err
		}
		it := s.iterations[1]
		s.fine.each(func(chunk, lo, hi int) {
			// D⁻¹A·x = x − D⁻¹L·x.
			it.laplace(s.fine, lo, hi, it.z, it.x, it.x, it.x, &it.partial[chunk])
			for u := lo; u < hi; u++ {
				if y, x := &rowsOf(it.z)[u], &rowsOf(it.x)[u]; degrees[u] > 0 {
					for k, inverse := 0, 1/degrees[u]; k < Width; k++ {
						y[k] = x[k] - inverse*y[k]
					}
				}
			}
		})
		use(Projection{s.Network, it.z})
	}
	return nil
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
func (n *Network) degrees() []float32 {
	degrees := make([]float32, n.fine.size())
	for u, r := range n.fine.rows[:len(degrees)] {
		if r.inverse > 0 {
			degrees[u] = 1/r.inverse - r.slack
		}
	}
	return degrees
}

// InverseDegrees returns the diagonal of D⁻¹ for g, to the precision of float32.
func (n *Network) InverseDegrees() []float64 {
	inverse := make([]float64, len(n.order))
	for u, degree := range n.degrees() {
		inverse[n.order[u]] = n.scale / float64(degree)
	}
	return inverse
}

// Unit is what turns a squared distance in a projection into a resistance of g.
func (n *Network) Unit() float64 { return n.scale }

// AddEdges adds to out, by edge id, the squared distance between the ends of each edge.
func (p Projection) AddEdges(out []float64) {
	start, heads, _ := p.g.Rows()
	p.fine.each(func(_, lo, hi int) {
		var rows []int32
		for u := lo; u < hi; u++ {
			v := p.order[u]
			rows = append(rows[:0], heads[start[v]:start[v+1]]...)
			for i, head := range rows {
				rows[i] = p.rank[head]
			}
			block.distances(out[start[v]:start[v+1]], &rowsOf(p.values)[u], p.values, rows)
		}
	})
}

// AddPairs adds to out the squared distance of each pair.
func (p Projection) AddPairs(out []float64, pairs []csr.Edge) {
	par.Ranges(len(pairs), 1<<12, func(lo, hi int) {
		for i := lo; i < hi; i++ {
			block.distances(out[i:i+1], &rowsOf(p.values)[p.rank[pairs[i].U]], p.values, p.rank[pairs[i].V:][:1])
		}
	})
}
