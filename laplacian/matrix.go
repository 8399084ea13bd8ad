// Package laplacian works with graph Laplacians: it builds them as matrices, solves systems in
// them, embeds and splits graphs by their eigenvectors, and certifies how well one graph
// approximates another.
//
// The Laplacian L of a graph has the weighted degrees on its diagonal and minus the weights off it,
// so that xᵀLx is the sum over edges of w·(x_u − x_v)². Weights are conductances, and an edge of
// weight zero is no edge.
package laplacian

import (
	"fmt"
	"math"

	"github.com/james-bowman/sparse"
	"gonum.org/v1/gonum/mat"

	"github.com/specsparse/specsparse/internal/graph/cells"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/wgraph"
)

// Sparse returns the Laplacian of g, with sorted rows and every diagonal entry stored.
//
// Mind that the result's MulVecTo adds to its destination instead of overwriting it.
func Sparse(g *wgraph.Graph) *sparse.CSR { return cells.Sparse((*csr.Graph)(g), -1, g.Degrees()) }

// Dense returns the Laplacian of g in 8n² bytes. It is the empty matrix if g has no vertices.
func Dense(g *wgraph.Graph) *mat.SymDense { return cells.Dense((*csr.Graph)(g), -1, g.Degrees()) }

// FromMatrix returns the graph whose weights are minus the entries off the diagonal of l, and so
// undoes [Sparse] and [Dense]. The diagonal is not looked at: [GroundOf] has what it adds. In all else it is [wgraph.FromMatrix].
func FromMatrix(l mat.Matrix) (*wgraph.Graph, error) {
	if l != nil {
		l = negated{l}
	}
	return wgraph.FromMatrix(l)
}

// GroundOf returns what the diagonal of l has beyond the degrees of [FromMatrix]'s graph: each vertex's conductance to
// ground, for a [Boundary]. It is nil if there is no more than rounding. A diagonal that is below its degree gives a
// *wgraph.ArgumentError.
func GroundOf(l mat.Matrix) ([]float64, error) {
	g, err := FromMatrix(l)
	if err != nil {
		return nil, err
	}
	diagonal := make([]float64, g.NumVertices())
	cells.Each(l, func(i, j int, value float64) {
		if i == j {
			diagonal[i] += value
		}
	})
	ground := cells.Excess(diagonal, g.Degrees())
	for v, w := range ground {
		if !(w >= 0 && w <= math.MaxFloat64) {
			return nil, &wgraph.ArgumentError{Name: fmt.Sprintf("the sum of row %d", v), Value: w, Want: "finite and at least 0"}
		}
	}
	return ground, nil
}

// negated is minus a matrix to wgraph.FromMatrix, which asks only for its size and its nonzeros.
type negated struct{ mat.Matrix }

func (m negated) DoNonZero(fn func(i, j int, value float64)) {
	cells.Each(m.Matrix, func(i, j int, value float64) { fn(i, j, -value) })
}

// QuadraticForm returns xᵀLx. For a vector of zeros and ones it is the weight of a cut.
func QuadraticForm(g *wgraph.Graph, x []float64) (float64, error) {
	if err := checkLength(x, g.NumVertices()); err != nil {
		return 0, err
	}
	sum := 0.0
	for _, e := range g.Edges() {
		d := x[e.U] - x[e.V]
		sum += e.Weight * d * d
	}
	return sum, nil
}

func checkLength(x []float64, n int) error {
	if len(x) != n {
		return &wgraph.ArgumentError{Name: "vector length", Value: len(x), Want: "the number of vertices"}
	}
	return nil
}
