// Package kernel holds the inner loops of the numerical code.
//
// They work on eight vectors at once, interleaved so that a vertex's eight values fill one cache
// line: a pass over the edges then costs little more than it would for one vector. The assembly
// versions make the same roundings in the same order as the Go ones, so within one build all
// give the same bits. They check no bounds: callers pass indices that are valid by construction.
package kernel

import (
	"math"
	"slices"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
)

// Width is the number of vectors in a block.
const Width = 8

// Float is a precision. A search may take float32, which halves what it reads; a proof never does.
type Float interface{ float32 | float64 }

// Of holds one vertex's value in each vector of a block.
type Of[F Float] [Width]F

// Vec is that in full precision.
type Vec = Of[float64]

// Half is the number of vectors that serve one end of a spectrum, where a block serves both.
const Half = Width / 2

// Block is Width vectors over the vertices.
type Block = []Vec

// Tile holds a number for each pair of a vector of one block and a vector of another.
type Tile [Width]Vec

// Merge joins the vertex From to Into. Share is From's part of their joint mass.
type Merge struct {
	Into, From   int32
	Share, Scale float64
}

// All returns the Vec with c in every place.
func All(c float64) Vec { return Halves(c, c) }

// Halves returns the Vec with a in its first half and b in its second.
func Halves(a, b float64) Vec { return Vec{a, a, a, a, b, b, b, b} }

// Sums adds up each half.
func (v *Of[F]) Sums() (first, second F) {
	return (v[0] + v[2]) + (v[1] + v[3]), (v[4] + v[6]) + (v[5] + v[7])
}

var signTable = *Signs256[float64]() // the assembly reads it too

// Signs256 returns the Signs of every byte.
func Signs256[F Float]() *[256]Of[F] {
	table := new([256]Of[F])
	for bits := range table {
		for k := range Width {
			table[bits][k] = F(bits>>k&1*2 - 1)
		}
	}
	return table
}

// Signs returns the Vec of +1 and -1 that the bits spell. It must not be changed.
func Signs(bits byte) *Vec { return &signTable[bits] }

// The Go versions convert each product, which stops the compiler from fusing it with a sum.

func laplaceGo(y, x []Vec, runs []edges.Run, heads []int32, weights []float64) {
	for _, r := range runs {
		xu, sum := x[r.Tail], Vec{}
		for i := r.Lo; i < r.Hi; i++ {
			w := 1.0
			if weights != nil {
				w = weights[i]
			}
			xv, yv := &x[heads[i]], &y[heads[i]]
			for k := range Width {
				flow := float64(w * (xu[k] - xv[k]))
				sum[k] += flow
				yv[k] -= flow
			}
		}
		for k, yu := 0, &y[r.Tail]; k < Width; k++ {
			yu[k] += sum[k]
		}
	}
}

// gatherGo keeps two sums, so that one addition need not wait for the last. What is left of a row after
// its arcs by fours goes to the first.
func gatherGo[F Float](y, own, x []Of[F], start, ends []int32, weights []float64, _ bool) {
	for u := range y {
		sums, rest := [2]Of[F]{y[u]}, start[u+1]-(start[u+1]-start[u])%csr.Stride
		for i := start[u]; i < start[u+1]; i++ {
			w := F(1)
			if weights != nil {
				w = F(weights[i])
			}
			sum, xu, xv := &sums[(i-start[u])&1], &own[u], &x[ends[i]]
			if i >= rest {
				sum = &sums[0]
			}
			for k := range Width {
				sum[k] += F(w * (xu[k] - xv[k]))
			}
		}
		for k := range Width {
			y[u][k] = sums[0][k] + sums[1][k]
		}
	}
}

func foldGo[F Float](y []Of[F], merges []Merge) {
	for _, m := range merges {
		for k, into, from := 0, &y[m.Into], &y[m.From]; k < Width; k++ {
			into[k] += from[k]
			from[k] = F(m.Scale) * (from[k] - F(F(m.Share)*into[k]))
		}
	}
}

func unfoldGo[F Float](x, z []Of[F], merges []Merge) {
	for _, m := range slices.Backward(merges) {
		for k, into, from, own := 0, &x[m.Into], &x[m.From], &z[m.From]; k < Width; k++ {
			gap := F(F(m.Scale) * own[k])
			into[k] -= F(F(m.Share) * gap)
			from[k] = into[k] + gap
		}
	}
}

func forwardGo[F Float](x []Of[F], runs []edges.Run, heads []int32, shares, scales []float64) {
	for j, r := range runs {
		xu := x[r.Tail]
		for i := r.Lo; i < r.Hi; i++ {
			c, xv := F(shares[i]), &x[heads[i]]
			for k := range Width {
				xv[k] += F(c * xu[k])
			}
		}
		for k := range Width {
			x[r.Tail][k] = xu[k] * F(scales[j])
		}
	}
}

func backwardGo[F Float](x, z []Of[F], runs []edges.Run, heads []int32, shares, scales []float64) {
	for j := len(runs) - 1; j >= 0; j-- {
		r := runs[j]
		var sum Of[F]
		for k := range Width {
			sum[k] = z[r.Tail][k] * F(scales[j])
		}
		for i := r.Lo; i < r.Hi; i++ {
			c, xv := F(shares[i]), &x[heads[i]]
			for k := range Width {
				sum[k] += F(c * xv[k])
			}
		}
		x[r.Tail] = sum
	}
}

func distancesGo[F Float](out [][2]float64, x []Of[F], runs []edges.Run, heads []int32) {
	for _, r := range runs {
		xu := &x[r.Tail]
		for i := r.Lo; i < r.Hi; i++ {
			var squares Of[F]
			for k, xv := 0, &x[heads[i]]; k < Width; k++ {
				d := xu[k] - xv[k]
				squares[k] = F(d * d)
			}
			first, second := squares.Sums()
			out[i][0] += float64(first)
			out[i][1] += float64(second)
		}
	}
}

func exciteGo(y []Vec, tail *Vec, heads []int32, weights []float64, signs []byte) {
	sum := *tail
	for i, v := range heads {
		root := 1.0
		if weights != nil {
			root = math.Sqrt(weights[i])
		}
		for k, s, yv := 0, Signs(signs[i]), &y[v]; k < Width; k++ {
			flow := float64(root * s[k])
			sum[k] += flow
			yv[k] -= flow
		}
	}
	*tail = sum
}

func dotGo[F Float](sum *Of[F], x, y []Of[F]) {
	var s Of[F]
	for i := range x {
		for k, a, b := 0, &x[i], &y[i]; k < Width; k++ {
			s[k] += F(a[k] * b[k])
		}
	}
	*sum = s
}

func combineGo[F Float](dst []Of[F], a *Of[F], x []Of[F], b *Of[F], y []Of[F]) {
	for i := range dst {
		for k, d, p, q := 0, &dst[i], &x[i], &y[i]; k < Width; k++ {
			d[k] = F(a[k]*p[k]) + F(b[k]*q[k])
		}
	}
}

func gramGo(sum *Tile, x, y []Vec) {
	for v := range x {
		for i, c := range &x[v] {
			addFused(&sum[i], c, &y[v])
		}
	}
}

func mixGo(y, x []Vec, c *Tile) {
	for v := range y {
		for i, value := range &x[v] {
			addFused(&y[v], value, &c[i])
		}
	}
}

func addFused(sum *Vec, c float64, x *Vec) {
	for k := range sum {
		sum[k] = math.FMA(c, x[k], sum[k])
	}
}
