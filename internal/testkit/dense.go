// Package testkit holds what the tests of several packages share: plain dense references that use
// none of the module's numerical code, and a zoo of graphs.
package testkit

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/specsparse/specsparse/wgraph"
)

// grounding removes the heaviest vertex of each component of a graph and scales the others to
// degree 1.
type grounding struct {
	index []int // -1 for a removed vertex
	scale []float64
	free  int
}

func ground(g *wgraph.Graph) *grounding {
	labels, count := g.Components()
	degrees, heaviest := g.Degrees(), make([]int, count)
	for v, c := range labels {
		heaviest[c] = v
	}
	for v, c := range labels {
		if degrees[v] > degrees[heaviest[c]] {
			heaviest[c] = v
		}
	}
	r := &grounding{index: make([]int, len(labels)), scale: make([]float64, len(labels))}
	for v, c := range labels {
		if r.index[v] = -1; heaviest[c] != v {
			r.index[v], r.scale[v] = r.free, 1/math.Sqrt(degrees[v])
			r.free++
		}
	}
	return r
}

func (r *grounding) laplacian(g *wgraph.Graph) *mat.SymDense {
	l := mat.NewSymDense(r.free, nil)
	add := func(u, v int, w float64) {
		if i, j := r.index[u], r.index[v]; i >= 0 && j >= 0 {
			l.SetSym(i, j, l.At(i, j)+w*r.scale[u]*r.scale[v])
		}
	}
	for _, e := range g.Edges() {
		add(e.U, e.U, e.Weight)
		add(e.V, e.V, e.Weight)
		add(e.U, e.V, -e.Weight)
	}
	return l
}

// Extremes returns the least and greatest xᵀL_Hx / xᵀL_Gx. No edge of h may join components of g.
func Extremes(t testing.TB, g, h *wgraph.Graph) (low, high float64) {
	r := ground(g)
	if r.free == 0 {
		return 1, 1
	}
	var chol mat.Cholesky
	require.True(t, chol.Factorize(r.laplacian(g)))
	// With L_G = UᵀU, these are the eigenvalues of U⁻ᵀ·L_H·U⁻¹.
	u, reduced := chol.RawU().(*mat.TriDense).RawTriangular(), mat.DenseCopyOf(r.laplacian(h))
	blas64.Trsm(blas.Left, blas.Trans, 1, u, reduced.RawMatrix())
	reduced = mat.DenseCopyOf(reduced.T())
	blas64.Trsm(blas.Left, blas.Trans, 1, u, reduced.RawMatrix())
	var eigen mat.EigenSym
	require.True(t, eigen.Factorize(mat.NewSymDense(r.free, reduced.RawMatrix().Data), false))
	values := eigen.Values(nil)
	return values[0], values[r.free-1]
}

// Epsilon returns the spectral error of h.
func Epsilon(t testing.TB, g, h *wgraph.Graph) float64 {
	low, high := Extremes(t, g, h)
	return max(1-low, high-1)
}

// Resistance returns a function that gives the effective resistance within a component of g.
func Resistance(t testing.TB, g *wgraph.Graph) func(u, v int) float64 {
	r := ground(g)
	var chol mat.Cholesky
	require.True(t, chol.Factorize(r.laplacian(g)))
	var inverse mat.SymDense
	_ = chol.InverseTo(&inverse) // it warns of a high condition number, and still inverts
	at := func(u, v int) float64 {
		if r.index[u] < 0 || r.index[v] < 0 {
			return 0
		}
		return inverse.At(r.index[u], r.index[v]) * r.scale[u] * r.scale[v]
	}
	return func(u, v int) float64 { return at(u, u) + at(v, v) - 2*at(u, v) }
}

// Schur returns the graph whose Laplacian is the Schur complement of g's on some vertices, by the textbook's
// elimination on a dense matrix of weights.
func Schur(g *wgraph.Graph, kept []int) *wgraph.Graph {
	n := g.NumVertices()
	w := mat.NewDense(n, n, nil)
	for _, e := range g.Edges() {
		w.Set(e.U, e.V, e.Weight)
		w.Set(e.V, e.U, e.Weight)
	}
	for v := range n {
		if slices.Contains(kept, v) {
			continue
		}
		star := w.RawRowView(v)
		star[v] = 0
		for u, pivot := 0, floats.Sum(star); u < n; u++ {
			if star[u] > 0 {
				floats.AddScaled(w.RawRowView(u), star[u]/pivot, star)
				w.Set(u, v, 0)
			}
		}
	}
	var list []wgraph.Edge
	for i, u := range kept {
		for j, v := range kept[:i] {
			if w.At(u, v) > 0 {
				list = append(list, wgraph.Edge{U: i, V: j, Weight: w.At(u, v)})
			}
		}
	}
	return Must(wgraph.New(len(kept), list))
}
