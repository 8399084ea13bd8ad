package certify

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/linalg/bounds"
	"github.com/specsparse/specsparse/internal/linalg/cholesky"
	"github.com/specsparse/specsparse/internal/linalg/kernel"
	"github.com/specsparse/specsparse/internal/sys/par"
)

// vectors are what was found on one side: the indicator of a piece where components differ, or else
// a block in a factor's coordinates. There are none if the side is trivial.
type vectors struct {
	piece  []bool
	factor *cholesky.Factor
	x      kernel.Block
	column int // of the most extreme
}

// loosePiece marks the smallest component of part that an edge of other leaves. It returns nil if
// there is none.
func loosePiece(ctx context.Context, part, other edges.Source) ([]bool, error) {
	pieces, count, err := edges.Components(ctx, part)
	if err != nil || count == 1 {
		return nil, err
	}
	sizes := make([]int, count)
	for _, piece := range pieces {
		sizes[piece]++
	}
	best := int32(-1)
	err = edges.Each(ctx, other, func(e csr.Edge) {
		u, v := e.U, e.V
		for _, piece := range [2]int32{pieces[u], pieces[v]} {
			if pieces[u] != pieces[v] && (best < 0 || sizes[piece] < sizes[best]) {
				best = piece
			}
		}
	})
	if best < 0 || err != nil {
		return nil, err
	}
	inside := make([]bool, len(pieces))
	for v, piece := range pieces {
		inside[v] = piece == best
	}
	return inside, nil
}

// plain returns up to so many of the vectors in plain coordinates, the most extreme first.
func (v *vectors) plain(count int) (list [][]float64) {
	if v.piece != nil {
		x := make([]float64, len(v.piece))
		for i, inside := range v.piece {
			if inside {
				x[i] = 1
			}
		}
		return [][]float64{x}
	}
	for i := 0; v.x != nil && i < count; i++ {
		list = append(list, v.factor.Potentials(v.x, v.column^i))
	}
	return list
}

// energies returns the energy that the most extreme vector gives the edges at each vertex of src, in parts that add up.
func (v *vectors) energies(ctx context.Context, src edges.Source) (parts [][]float64, err error) {
	for range src.Lanes() {
		parts = append(parts, make([]float64, src.Vertices()))
	}
	if v.piece != nil {
		return parts, edges.Each(ctx, src, func(e csr.Edge) {
			if v.piece[e.U] != v.piece[e.V] {
				parts[0][e.U] += e.W
				parts[0][e.V] += e.W
			}
		})
	}
	var only kernel.Vec
	only[v.column] = 1
	x, half := make(kernel.Block, len(v.x)), v.column/kernel.Half
	kernel.Combine(x, only, v.x, kernel.Vec{}, v.x)
	return parts, edges.Pass(ctx, src, func(lane int, b *edges.Block) {
		ruler, part := cholesky.Ruler{Factor: v.factor}, parts[lane]
		for _, r := range b.Runs {
			sum, squares := 0.0, ruler.Distances(b, r, x)
			for i, head := range b.Heads[r.Lo:r.Hi] {
				energy := b.Weight(r.Lo+int32(i)) * edges.Smaller(squares[i][half], math.MaxFloat64)
				sum += energy
				part[head] += energy
			}
			part[r.Tail] += sum
		}
	})
}

// witness has the fields of laplacian.Witness.
type witness = struct {
	Ratio    float64
	Vector   []float64
	Vertices []int
}

// Witnesses fills in what was found on each side.
func Witnesses[W ~witness](ctx context.Context, c *Comparison, high, low *W) error {
	both := []*W{bounds.High: high, bounds.Low: low}
	atOnce := make([]struct{}, len(both))
	if edges.Stored(c.g) == nil { // a pass over any other source has buffers of its own, and all cores
		atOnce = atOnce[:1]
	}
	return par.TryWith(ctx, atOnce, len(both), func(_ *struct{}, side int) error {
		vector, vertices, err := c.witness(ctx, side)
		*both[side] = W{c.Found[side], vector, vertices}
		return err
	})
}

// witness returns the vector found on one side, and the vertices most to blame for its error. A
// vertex's blame is how much more energy its edges have in H than in G on the high side, or less on
// the low side.
func (c *Comparison) witness(ctx context.Context, side int) (vector []float64, vertices []int, err error) {
	found := &c.vectors[side]
	if found.piece == nil && found.x == nil {
		return nil, nil, nil
	}
	blame := make([]float64, c.h.Vertices())
	for i, src := range c.sources() {
		parts, err := found.energies(ctx, src)
		if err != nil {
			return nil, nil, err
		}
		sign := float64((2*i - 1) * (1 - 2*side))
		for _, energies := range parts {
			for v, energy := range energies {
				blame[v] += sign * energy
			}
		}
	}
	return c.inCallersOrder(found.plain(1))[0], mostBlamed(c.inCallersOrder([][]float64{blame})[0]), nil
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

// Guides returns the vectors that were found, in plain coordinates, for each side.
func (c *Comparison) Guides() [2][][]float64 {
	return [2][][]float64{c.inCallersOrder(c.vectors[bounds.High].plain(kernel.Half)), c.inCallersOrder(c.vectors[bounds.Low].plain(kernel.Half))}
}

// inCallersOrder replaces each vector by one on the caller's vertices.
func (c *Comparison) inCallersOrder(list [][]float64) [][]float64 {
	for i := 0; c.order != nil && i < len(list); i++ {
		x := make([]float64, len(c.order))
		for at, v := range c.order {
			x[v] = list[i][at]
		}
		list[i] = x
	}
	return list
}
