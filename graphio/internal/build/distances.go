package build

import (
	"math/rand/v2"
	"slices"

	"github.com/specsparse/specsparse/internal/graph/csr"
)

// What a matrix of distances is told by.
const (
	fewestPoints    = 5    // among fewer, random weights often pass
	leastFilled     = 0.9  // of the pairs have an edge; the others are points that coincide
	leastSpread     = 4    // from the lightest to the heaviest; within a factor of 2 any weights make triangles, and within 3 most
	diagonalNoise   = 1e-6 // of the heaviest, is what computing a zero in float32 leaves
	triangleSlack   = 0.02 // of the heaviest, is what rounding to two digits leaves
	randomTriangles = 1000 // miss a fault in one triangle of 100 once in 20,000 times
)

// LooksLikeDistances reports whether g, from a matrix whose diagonal reaches the given size, is nearly
// complete, far from constant, zero on the diagonal, and true to the triangle inequality. That is tried
// on a fixed sample, and on the triangles at the lightest and the heaviest edge, where strengths fail first.
func LooksLikeDistances(g *csr.Graph, diagonal float64) bool {
	n := int32(g.N())
	if n < fewestPoints || !g.Weighted() || float64(g.M()) < leastFilled*float64(n)*float64(n-1)/2 {
		return false
	}
	_, _, weights := g.Rows()
	lightest, heaviest := slices.Min(weights), slices.Max(weights)
	if heaviest < leastSpread*lightest || diagonal > diagonalNoise*heaviest {
		return false
	}
	side := func(u, v int32) float64 {
		if id, ok := g.Find(u, v); ok {
			return weights[id] / heaviest
		}
		return 0
	}
	closes := func(u, v, x int32) bool {
		a, b, c := side(u, v), side(v, x), side(x, u)
		return 2*max(a, b, c) <= a+b+c+triangleSlack
	}
	random := rand.New(rand.NewPCG(0, 0))
	for range randomTriangles {
		if !closes(random.Int32N(n), random.Int32N(n), random.Int32N(n)) {
			return false
		}
	}
	for _, w := range []float64{lightest, heaviest} {
		u, v := g.Ends(int32(slices.Index(weights, w)))
		for x := range n {
			if !closes(u, v, x) {
				return false
			}
		}
	}
	return true
}
