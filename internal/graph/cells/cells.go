// Package cells goes between graphs and the matrices of gonum and james-bowman/sparse.
package cells

import (
	"github.com/james-bowman/sparse"
	"gonum.org/v1/gonum/mat"

	"github.com/specsparse/specsparse/internal/graph/csr"
)

// Each passes on the entries of a square matrix, or of its transpose. It may leave out zeros, and
// one triangle of a symmetric matrix. A cell of a sparse matrix may come in several parts.
func Each(m mat.Matrix, fn func(i, j int, value float64)) {
	switch m := m.(type) {
	case mat.NonZeroDoer:
		m.DoNonZero(fn)
		return
	case mat.Untransposer:
		Each(m.Untranspose(), fn)
		return
	}
	n, _ := m.Dims()
	below, above := n, n
	if band, ok := m.(mat.Banded); ok {
		below, above = band.Bandwidth()
	}
	if _, ok := m.(mat.Symmetric); ok {
		below = 0
	}
	for i := range n {
		for j := max(0, i-below); j < min(n, i+above+1); j++ {
			fn(i, j, m.At(i, j))
		}
	}
}

// Sparse returns, in sorted rows, the matrix that has sign times g's weights in both triangles. It
// stores the diagonal unless that is nil.
func Sparse(g *csr.Graph, sign float64, diagonal []float64) *sparse.CSR {
	n, upper := g.N(), g.Upper()
	lower, size := upper.Lower(), len(diagonal)+2*g.M()
	start, columns, values := make([]int, n+1), make([]int, 0, size), make([]float64, 0, size)
	put := func(h *csr.Half, v int) {
		for i := h.Start[v]; i < h.Start[v+1]; i++ {
			columns, values = append(columns, int(h.Ends[i])), append(values, sign*h.Weight(i))
		}
	}
	for v := range n {
		if put(&lower, v); diagonal != nil {
			columns, values = append(columns, v), append(values, diagonal[v])
		}
		put(&upper, v)
		start[v+1] = len(columns)
	}
	return sparse.NewCSR(n, n, start, columns, values)
}

// Dense is Sparse in 8n² bytes. It gives the empty matrix if g has no vertices.
func Dense(g *csr.Graph, sign float64, diagonal []float64) *mat.SymDense {
	if g.N() == 0 {
		return &mat.SymDense{}
	}
	m := mat.NewSymDense(g.N(), nil)
	for v, d := range diagonal {
		m.SetSym(v, v, d)
	}
	g.Each(func(_, u, v int32, w float64) { m.SetSym(int(u), int(v), sign*w) })
	return m
}
