// Package laplacian works with graph Laplacians: it builds them as matrices, solves systems in
// them, and certifies how well one graph approximates another.
//
// The Laplacian L of a graph has the weighted degrees on its diagonal and minus the weights off it,
// so that xᵀLx is the sum over edges of w·(x_u − x_v)². Weights are conductances, and an edge of
// weight zero is no edge.
package laplacian

import (
	"github.com/james-bowman/sparse"
	"gonum.org/v1/gonum/mat"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/wgraph"
)

// Sparse returns the Laplacian of g, with sorted rows and every diagonal entry stored.
//
// Mind that the result's MulVecTo adds to its destination instead of overwriting it.
func Sparse(g *wgraph.Graph) *sparse.CSR {
	n, upper := g.NumVertices(), (*csr.Graph)(g).Upper()
	lower, size := upper.Lower(), n+2*g.NumEdges()
	start, columns, values := make([]int, n+1), make([]int, 0, size), make([]float64, 0, size)
	put := func(h *csr.Half, v int) {
		for i := h.Start[v]; i < h.Start[v+1]; i++ {
			columns, values = append(columns, int(h.Ends[i])), append(values, -h.Weight(i))
		}
	}
	for v, degree := range g.Degrees() {
		put(&lower, v)
		columns, values = append(columns, v), append(values, degree)
		put(&upper, v)
		start[v+1] = len(columns)
	}
	return sparse.NewCSR(n, n, start, columns, values)
}

// Dense returns the Laplacian of g in 8n² bytes. It is the empty matrix if g has no vertices.
func Dense(g *wgraph.Graph) *mat.SymDense {
	if g.NumVertices() == 0 {
		return &mat.SymDense{}
	}
	l := mat.NewSymDense(g.NumVertices(), nil)
	for v, d := range g.Degrees() {
		l.SetSym(v, v, d)
	}
	for _, e := range g.Edges() {
		l.SetSym(e.U, e.V, -e.Weight)
	}
	return l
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
