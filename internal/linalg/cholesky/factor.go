// Package cholesky builds an approximate Cholesky factor of a graph Laplacian, after Kyng and
// Sachdeva, with the clique sampling of Gao, Kyng and Spielman.
//
// A clustered factor eliminates only a small graph between clusters; cluster.go has the idea.
//
// The factor is used as a change of basis x = C·z in which the Laplacian is near the identity:
// CᵀLC ≈ I, and C·Cᵀ is a preconditioner. One vertex of each component is grounded, so z has one
// free entry for each other vertex. C is invertible whatever the random choices were: they decide
// how fast an iteration converges, never what it converges to.
package cholesky

import (
	"context"
	"math"
	"slices"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/linalg/kernel"
	"github.com/specsparse/specsparse/internal/linalg/passes"
	"github.com/specsparse/specsparse/internal/sys/par"
	"github.com/specsparse/specsparse/internal/sys/rng"
)

// Factor is the change of basis. It is safe for concurrent use.
//
// The potentials x that it makes, and the currents that it takes, are in its own coordinates,
// which differ from plain ones when weights span a very wide range (see nesting). Use them through
// its methods; inner products between the two kinds are the plain ones.
type Factor struct {
	n       int
	columns []edges.Run // in the order of elimination
	heads   []int32
	shares  []float64 // of a pivot among its neighbours; they add up to 1
	scales  []float64 // 1/√pivot for each column
	grounds []int32
	nest    *nesting  // nil for plain coordinates
	mixed   []int     // the columns that plain kernels cannot do, in nested coordinates
	stages  []stage   // of merges before the columns, in a clustered factor
	depth   int       // the most merges that a vertex's value passes through
	reach   []float64 // bounds the length of each row of C
	single  float64   // the amplification, if the factor may be used in float32; else 0
}

// Vertices returns the length of the vectors.
func (f *Factor) Vertices() int { return f.n }

// Free returns the number of entries of z that count: vertices less components.
func (f *Factor) Free() int { return f.n - len(f.grounds) }

// FreeVertex returns the position of the i-th free entry of a factor that is not clustered.
func (f *Factor) FreeVertex(i int) int32 { return f.columns[i].Tail }

// Ground clears the entries that do not count.
func (f *Factor) Ground(z []kernel.Vec) { ground(f, z) }

func ground[F kernel.Float](f *Factor, z []kernel.Of[F]) {
	for _, v := range f.grounds {
		z[v] = kernel.Of[F]{}
	}
}

// Expand sets x to C·z. They may be the same slice.
func (f *Factor) Expand(x, z []kernel.Vec) { Expand(f, x, z) }

// Expand is that in any precision. Only a Plain factor takes float32.
func Expand[F kernel.Float](f *Factor, x, z []kernel.Of[F]) {
	ground(f, x)
	if f.nest != nil {
		f.expandNested(any(x).(kernel.Block), any(z).(kernel.Block))
		return
	}
	kernel.Backward(x, z, f.columns, f.heads, f.shares, f.scales)
	for _, s := range slices.Backward(f.stages) {
		par.Do(len(s), func(i int) { kernel.Unfold(x, z, s[i]) })
	}
}

// Reduce replaces the currents y by Cᵀ·y.
func (f *Factor) Reduce(y []kernel.Vec) { Reduce(f, y) }

// Reduce is that in any precision, as Expand is.
func Reduce[F kernel.Float](f *Factor, y []kernel.Of[F]) {
	if f.nest != nil {
		f.reduceNested(any(y).(kernel.Block))
	} else {
		for _, s := range f.stages {
			par.Do(len(s), func(i int) { kernel.Fold(y, s[i]) })
		}
		kernel.Forward(y, f.columns, f.heads, f.shares, f.scales)
	}
	ground(f, y)
}

// Precondition replaces one vector of currents by C·Cᵀ times it. The factor must be plain, and not clustered.
func (f *Factor) Precondition(x []float64) {
	for j, c := range f.columns {
		current, shares := x[c.Tail], f.shares[c.Lo:c.Hi]
		for i, v := range f.heads[c.Lo:c.Hi] {
			x[v] += shares[i] * current
		}
		x[c.Tail] = current * f.scales[j] * f.scales[j]
	}
	for _, v := range f.grounds {
		x[v] = 0
	}
	for _, c := range slices.Backward(f.columns) {
		potential, shares := x[c.Tail], f.shares[c.Lo:c.Hi]
		for i, v := range f.heads[c.Lo:c.Hi] {
			potential += shares[i] * x[v]
		}
		x[c.Tail] = potential
	}
}

// Laplace adds to y the currents that the potentials x drive through a block's edges, none of
// which may join two components of the factored graph.
func (f *Factor) Laplace(y, x []kernel.Vec, b *edges.Block) {
	if f.nest != nil {
		f.laplaceNested(y, x, b)
	} else {
		passes.Laplace(y, x, b)
	}
}

// Matrix returns CᵀLC for the Laplacian of src, as a dense matrix on the free entries.
func (f *Factor) Matrix(ctx context.Context, src edges.Source) ([]float64, error) {
	n, x, y := f.Free(), make([]kernel.Vec, f.n), make([]kernel.Vec, f.n)
	matrix := make([]float64, n*n)
	var summer passes.Summer
	for first := 0; first < n; first += kernel.Width {
		width := min(kernel.Width, n-first)
		clear(x)
		for k := range width {
			x[f.FreeVertex(first+k)][k] = 1
		}
		f.Expand(x, x)
		if err := summer.Sum(ctx, func(y []kernel.Vec, b *edges.Block) { f.Laplace(y, x, b) }, passes.Total{Source: src, Into: y}); err != nil {
			return nil, err
		}
		f.Reduce(y)
		for i := range n {
			copy(matrix[i*n+first:], y[f.FreeVertex(i)][:width])
		}
	}
	return matrix, nil
}

// Distances is kernel.Distances in the factor's coordinates.
func (f *Factor) Distances(out [][2]float64, x []kernel.Vec, b *edges.Block) {
	if f.nest == nil {
		kernel.Distances(out, x, b.Runs, b.Heads)
		return
	}
	for _, r := range b.Runs {
		for i := r.Lo; i < r.Hi; i++ {
			for k, d := range f.Difference(x, r.Tail, b.Heads[i]) {
				out[i][2*k/kernel.Width] += d * d
			}
		}
	}
}

// Ruler measures one run at a time. It is not safe for concurrent use.
type Ruler struct {
	Factor  *Factor
	squares [][2]float64
	runs    []edges.Run
}

// Distances returns the Distances of a run's edges, summed over the blocks xs. The next call
// overwrites them.
func (m *Ruler) Distances(b *edges.Block, r edges.Run, xs ...[]kernel.Vec) [][2]float64 {
	m.runs = append(m.runs[:0], edges.Run{Tail: r.Tail, Hi: r.Hi - r.Lo})
	return measure(m, b.Heads[r.Lo:r.Hi], xs...)
}

// Rows returns the Distances of the edges in the rows from lo to hi, as Distances does, in any precision.
func Rows[F kernel.Float](m *Ruler, h *csr.Half, lo, hi int, xs ...[]kernel.Of[F]) [][2]float64 {
	first := h.Start[lo]
	m.runs = m.runs[:0]
	for u := lo; u < hi; u++ {
		m.runs = append(m.runs, edges.Run{Tail: int32(u), Lo: h.Start[u] - first, Hi: h.Start[u+1] - first})
	}
	return measure(m, h.Ends[first:h.Start[hi]], xs...)
}

func measure[F kernel.Float](m *Ruler, heads []int32, xs ...[]kernel.Of[F]) [][2]float64 {
	m.squares = slices.Grow(m.squares[:0], len(heads))[:len(heads)]
	clear(m.squares)
	for _, x := range xs {
		if m.Factor.nest == nil {
			kernel.Distances(m.squares, x, m.runs, heads)
		} else {
			m.Factor.Distances(m.squares, any(x).(kernel.Block), &edges.Block{Runs: m.runs, Heads: heads})
		}
	}
	return m.squares
}

// EachDistance passes over src and calls fn with each edge and its Distances.
func (f *Factor) EachDistance(ctx context.Context, src edges.Source, x []kernel.Vec, fn func(lane int, e csr.Edge, squares [2]float64)) error {
	return edges.Pass(ctx, src, func(lane int, b *edges.Block) {
		ruler := Ruler{Factor: f}
		for _, r := range b.Runs {
			for i, squares := range ruler.Distances(b, r, x) {
				at := r.Lo + int32(i)
				fn(lane, csr.Edge{U: r.Tail, V: b.Heads[at], W: b.Weight(at)}, squares)
			}
		}
	})
}

// Excite adds to y a current of ±√w through each edge of a block, with signs drawn from key. Over a
// whole graph the currents have its Laplacian as their covariance.
func (f *Factor) Excite(y []kernel.Vec, b *edges.Block, key rng.Key) {
	var signs []byte
	for _, r := range b.Runs {
		signs = signs[:0]
		for _, v := range b.Heads[r.Lo:r.Hi] {
			signs = append(signs, byte(key.Bits(rng.Pair(r.Tail, v))))
		}
		if f.nest == nil {
			kernel.Excite(y, r, b.Heads, b.Weights, signs)
			continue
		}
		for i := r.Lo; i < r.Hi; i++ {
			f.Inject(y, r.Tail, b.Heads[i], math.Sqrt(b.Weight(i)), kernel.Signs(signs[i-r.Lo]))
		}
	}
}

// Difference returns the potential at u less that at v, two vertices of one component. The sum
// is compensated, so the result is right to its last place even where its terms cancel.
func (f *Factor) Difference(x []kernel.Vec, u, v int32) kernel.Vec {
	if f.nest == nil {
		a, b := &x[u], &x[v]
		return kernel.Vec{a[0] - b[0], a[1] - b[1], a[2] - b[2], a[3] - b[3], a[4] - b[4], a[5] - b[5], a[6] - b[6], a[7] - b[7]}
	}
	var terms [16]int32
	return kernel.PathSum(x, f.nest.appendPath(terms[:0], u, v))
}

// Inject adds to y a current of c·amount that enters at u and leaves at v.
func (f *Factor) Inject(y []kernel.Vec, u, v int32, c float64, amount *kernel.Vec) {
	f.nest.walk(u, v, func(at int32, sign float64) { addScaled(&y[at], sign*c, amount) })
}

func addScaled(dst *kernel.Vec, c float64, x *kernel.Vec) {
	for k := range dst {
		dst[k] += c * x[k]
	}
}
