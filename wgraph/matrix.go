package wgraph

import (
	"fmt"
	"math"

	"github.com/james-bowman/sparse"
	"gonum.org/v1/gonum/mat"

	"github.com/specsparse/specsparse/internal/graph/cells"
	"github.com/specsparse/specsparse/internal/graph/csr"
)

// FromMatrix returns the graph that has the square adjacency matrix m, in which vertex v is row v.
// A zero is no edge, and the diagonal is ignored. The cells [u, v] and [v, u] are one edge, which
// has the heavier of their weights, so one triangle will do. Entries that a sparse matrix stores
// for the same cell add. For a Laplacian, see laplacian.FromMatrix.
//
// It visits only the stored entries of a mat.NonZeroDoer, such as the CSR, CSC, COO and DOK of
// james-bowman/sparse, and only the band of a mat.Banded. A cell that is negative or not finite
// gives an *EdgeError.
func FromMatrix(m mat.Matrix) (*Graph, error) {
	if m == nil {
		return nil, &ArgumentError{"matrix", nil, "a matrix"}
	}
	n, columns := m.Dims()
	if n != columns || n > csr.MaxSize {
		return nil, &ArgumentError{"matrix size", fmt.Sprintf("%d by %d", n, columns), "square, with at most 2147483647 rows"}
	}
	var above, below []csr.Edge
	cells.Each(m, func(i, j int, w float64) {
		if e := (csr.Edge{U: int32(i), V: int32(j), W: w}); w != 0 && i < j {
			above = append(above, e)
		} else if w != 0 && i > j {
			below = append(below, e)
		}
	})
	if max(len(above), len(below)) > csr.MaxSize {
		return nil, &ArgumentError{"entry count", max(len(above), len(below)), "at most 2147483647 in each triangle"}
	}
	triangles := [2]*Graph{(*Graph)(csr.FromEdges(n, above)), (*Graph)(csr.FromEdges(n, below))}
	var edges []Edge
	for side, triangle := range triangles {
		for _, e := range triangle.Edges() {
			if !(e.Weight >= 0) || math.IsInf(e.Weight, 1) {
				return nil, &EdgeError{e, "a weight must be finite and not negative; it is a cell of an adjacency matrix, or minus one of a Laplacian given to laplacian.FromMatrix"}
			}
			mirror := 0.0
			if id, ok := triangles[1-side].EdgeID(e.U, e.V); ok {
				mirror = triangles[1-side].rows().Weight(int32(id))
			}
			if e.Weight > mirror || e.Weight == mirror && mirror > 0 && side == 0 {
				edges = append(edges, e)
			}
		}
	}
	return New(n, edges)
}

// ToSymDense returns the adjacency matrix of g in 8n² bytes. It is the empty matrix if g has no
// vertices.
func (g *Graph) ToSymDense() *mat.SymDense { return cells.Dense(g.rows(), 1, nil) }

// ToCSR returns the adjacency matrix of g, with both triangles stored and its rows sorted.
//
// Mind that the result's MulVecTo adds to its destination instead of overwriting it.
func (g *Graph) ToCSR() *sparse.CSR { return cells.Sparse(g.rows(), 1, nil) }
