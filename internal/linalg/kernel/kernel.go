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

// Vec holds one vertex's value in each vector of a block.
type Vec [Width]float64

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
func (v *Vec) Sums() (first, second float64) {
	return (v[0] + v[2]) + (v[1] + v[3]), (v[4] + v[6]) + (v[5] + v[7])
}

var signTable = func() (table [256]Vec) {
	for bits := range table {
		for k := range Width {
			table[bits][k] = float64(bits>>k&1*2 - 1)
		}
	}
	return table
}()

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
func gatherGo(y, own, x []Vec, start, ends []int32, weights []float64) {
	for u := range y {
		sums, rest := [2]Vec{y[u]}, start[u+1]-(start[u+1]-start[u])%csr.Stride
		for i := start[u]; i < start[u+1]; i++ {
			w := 1.0
			if weights != nil {
				w = weights[i]
			}
			sum, xu, xv := &sums[(i-start[u])&1], &own[u], &x[ends[i]]
			if i >= rest {
				sum = &sums[0]
			}
			for k := range Width {
				sum[k] += float64(w * (xu[k] - xv[k]))
			}
		}
		for k := range Width {
			y[u][k] = sums[0][k] + sums[1][k]
		}
	}
}

func foldGo(y []Vec, merges []Merge) {
	for _, m := range merges {
		for k, into, from := 0, &y[m.Into], &y[m.From]; k < Width; k++ {
			into[k] += from[k]
			from[k] = m.Scale * (from[k] - float64(m.Share*into[k]))
		}
	}
}

func unfoldGo(x, z []Vec, merges []Merge) {
	for _, m := range slices.Backward(merges) {
		for k, into, from, own := 0, &x[m.Into], &x[m.From], &z[m.From]; k < Width; k++ {
			gap := float64(m.Scale * own[k])
			into[k] -= float64(m.Share * gap)
			from[k] = into[k] + gap
		}
	}
}

func forwardGo(x []Vec, runs []edges.Run, heads []int32, shares, scales []float64) {
	for j, r := range runs {
		xu := x[r.Tail]
		for i := r.Lo; i < r.Hi; i++ {
			c, xv := shares[i], &x[heads[i]]
			for k := range Width {
				xv[k] += float64(c * xu[k])
			}
		}
		for k := range Width {
			x[r.Tail][k] = xu[k] * scales[j]
		}
	}
}

func backwardGo(x, z []Vec, runs []edges.Run, heads []int32, shares, scales []float64) {
	for j := len(runs) - 1; j >= 0; j-- {
		r := runs[j]
		var sum Vec
		for k := range Width {
			sum[k] = z[r.Tail][k] * scales[j]
		}
		for i := r.Lo; i < r.Hi; i++ {
			c, xv := shares[i], &x[heads[i]]
			for k := range Width {
				sum[k] += float64(c * xv[k])
			}
		}
		x[r.Tail] = sum
	}
}

func distancesGo(out [][2]float64, x []Vec, runs []edges.Run, heads []int32) {
	for _, r := range runs {
		xu := &x[r.Tail]
		for i := r.Lo; i < r.Hi; i++ {
			var squares Vec
			for k, xv := 0, &x[heads[i]]; k < Width; k++ {
				d := xu[k] - xv[k]
				squares[k] = float64(d * d)
			}
			first, second := squares.Sums()
			out[i][0] += first
			out[i][1] += second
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

func dotGo(sum *Vec, x, y []Vec) {
	var s Vec
	for i := range x {
		for k, a, b := 0, &x[i], &y[i]; k < Width; k++ {
			s[k] += float64(a[k] * b[k])
		}
	}
	*sum = s
}

func combineGo(dst []Vec, a *Vec, x []Vec, b *Vec, y []Vec) {
	for i := range dst {
		for k, d, p, q := 0, &dst[i], &x[i], &y[i]; k < Width; k++ {
			d[k] = float64(a[k]*p[k]) + float64(b[k]*q[k])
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
