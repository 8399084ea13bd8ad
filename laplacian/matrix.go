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

	"github.com/specsparse/specsparse/wgraph"
)

// Sparse returns the Laplacian of g, with sorted rows and every diagonal entry stored.
//
// Mind that the result's MulVecTo adds to its destination instead of overwriting it.
func Sparse(g *wgraph.Graph) *sparse.CSR {
	n, degrees := g.NumVertices(), g.Degrees()
	start := make([]int, n+1)
	for _, e := range g.Edges() {
		start[e.U+1]++
		start[e.V+1]++
	}
	for v := range n {
		start[v+1] += start[v] + 1
	}
	columns, values := make([]int, start[n]), make([]float64, start[n])
	next := append([]int(nil), start...)
	put := func(row, column int, value float64) {
		columns[next[row]], values[next[row]] = column, value
		next[row]++
	}
	// Edges come in the order of their lower ends, so a row has all that is left of its diagonal
	// by the time its own edges come.
	diagonals := 0
	putDiagonals := func(rows int) {
		for ; diagonals < rows; diagonals++ {
			put(diagonals, diagonals, degrees[diagonals])
		}
	}
	for _, e := range g.Edges() {
		putDiagonals(e.U + 1)
		put(e.U, e.V, -e.Weight)
		put(e.V, e.U, -e.Weight)
	}
	putDiagonals(n)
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
