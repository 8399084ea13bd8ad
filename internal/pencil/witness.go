package pencil

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/specsparse/specsparse/internal/csr"
	"github.com/specsparse/specsparse/internal/edges"
	"github.com/specsparse/specsparse/internal/kernel"
)

// loosePiece marks the smallest component of part that is not a whole component of union, which
// contains part. It returns nil if they have the same components.
func loosePiece(part, union *csr.Graph) []bool {
	pieces, count := part.Components()
	wholes, wholeCount := union.Components()
	if count == wholeCount {
		return nil
	}
	pieceSizes, wholeSizes := make([]int, count), make([]int, wholeCount)
	for v := range pieces {
		pieceSizes[pieces[v]]++
		wholeSizes[wholes[v]]++
	}
	best := int32(-1)
	for v, piece := range pieces {
		if pieceSizes[piece] < wholeSizes[wholes[v]] && (best < 0 || pieceSizes[piece] < pieceSizes[best]) {
			best = piece
		}
	}
	inside := make([]bool, len(pieces))
	for v, piece := range pieces {
		inside[v] = piece == best
	}
	return inside
}

// setIndicator makes one side's vector 1 inside a set and 0 outside.
func (c *Comparison) setIndicator(side int, inside []bool) {
	x, column := c.Pencil.NewBlock(), side*half
	for v, in := range inside {
		if in {
			x[v][column] = 1
		}
	}
	c.Pencil.Factor.NestPotentials(x)
	for v := range x {
		c.X[v][column] = x[v][column]
	}
	c.Found[side].Column = column
}

// Witness returns the vector found on one side, and the vertices most to blame for its error. A
// vertex's blame is how much more energy its edges have in H than in G on the high side, or less on
// the low side.
func (c *Comparison) Witness(ctx context.Context, side int) (vector []float64, vertices []int, err error) {
	p, column := c.Pencil, c.Found[side].Column
	var only kernel.Vec
	only[column] = 1
	x := p.NewBlock()
	kernel.Combine(x, only, c.X, kernel.Vec{}, c.X)

	blame := make([]float64, len(x))
	for i, src := range []edges.Source{p.G, edges.InMemory(c.h)} {
		lanes := make([][]float64, src.Lanes())
		for lane := range lanes {
			lanes[lane] = make([]float64, len(x))
		}
		err := p.Factor.EachDistance(ctx, src, x, func(lane int, e csr.Edge, squares [2]float64) {
			energy := e.W * math.Min(squares[column/half], math.MaxFloat64)
			lanes[lane][e.U] += energy
			lanes[lane][e.V] += energy
		})
		if err != nil {
			return nil, nil, err
		}
		sign := float64((2*i - 1) * (1 - 2*side))
		for _, energies := range lanes {
			for v, energy := range energies {
				blame[v] += sign * energy
			}
		}
	}
	return p.Factor.Potentials(x, column), mostBlamed(blame), nil
}

// mostBlamed returns up to ten vertices, leaving out those with under a hundredth of the top blame.
func mostBlamed(blame []float64) []int {
	threshold := math.SmallestNonzeroFloat64
	for _, b := range blame {
		if b/100 > threshold {
			threshold = b / 100
		}
	}
	var vertices []int
	for v, b := range blame {
		if b >= threshold {
			vertices = append(vertices, v)
		}
	}
	slices.SortStableFunc(vertices, func(u, v int) int { return cmp.Compare(blame[v], blame[u]) })
	return slices.Clone(vertices[:min(10, len(vertices))])
}

// Guides returns the vectors of x in plain coordinates, for each side.
func (p *Pencil) Guides(x Block) (guides [2][][]float64) {
	for k := range kernel.Width {
		guides[k/half] = append(guides[k/half], p.Factor.Potentials(x, k))
	}
	return guides
}
