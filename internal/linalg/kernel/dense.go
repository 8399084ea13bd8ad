package kernel

import (
	"math"

	"github.com/specsparse/specsparse/internal/graph/edges"
)

// Products works on so many rows, and on a panel of so many columns.
const Rows, Panel = 4, 32

// denseSet is one implementation of the kernels for tables of points.
type denseSet struct {
	name      string
	products  func(out []float64, stride int, rows, panel []float64, dims int)
	powers    func(out []float64, stride int, rows, panel []float32, dims int)
	exp       func(x []float64, constants *expConstants) float64
	rectangle func(yRows, xRows *[Rows]Vec, y, x []Vec, weights []float64, stride int)
}

var portableDense = denseSet{"go", productsGo, powersGo, expGo, rectangleGo}

var bestDense = availableDense()[0]

// Products sets out[i·stride+j] to the inner product of row i and column j. Each row is contiguous.
// The panel holds the first coordinate of all its columns, then the second, and so on.
func Products(out []float64, stride int, rows, panel []float64) {
	dims := len(panel) / Panel
	bestDense.products(out[:(Rows-1)*stride+Panel], stride, rows[:Rows*dims], panel, dims)
}

func productsGo(out []float64, stride int, rows, panel []float64, dims int) {
	for i := range Rows {
		row := rows[i*dims : (i+1)*dims]
		for j := 0; j < Panel; j += 4 {
			var a, b, c, d float64
			for k, x := range row {
				y := panel[k*Panel+j:][:4]
				a, b, c, d = math.FMA(x, y[0], a), math.FMA(x, y[1], b), math.FMA(x, y[2], c), math.FMA(x, y[3], d)
			}
			copy(out[i*stride+j:], []float64{a, b, c, d})
		}
	}
}

const (
	// LeastExponent is where Exp stops falling.
	LeastExponent = -600
	// ExpError bounds its relative error.
	ExpError = 2e-11
)

// expConstants has the layout that the assembly reads.
type expConstants struct {
	least, log2e, magic, minusLn2 float64
	taylor                        [10]float64 // from the highest power down
}

// Adding magic leaves the nearest integer in a number's last bits.
var expTable = expConstants{LeastExponent, math.Log2E, 0x1.8p52, -math.Ln2,
	[10]float64{1.0 / 362880, 1.0 / 40320, 1.0 / 5040, 1.0 / 720, 1.0 / 120, 1.0 / 24, 1.0 / 6, 0.5, 1, 1}}

// Exp replaces each x by e^x, after moving x into [LeastExponent, 0], and returns the least result.
// The length must be a multiple of Width, and no x may be NaN.
func Exp(x []float64) (least float64) { return bestDense.exp(x[:len(x)/Width*Width], &expTable) }

func expGo(xs []float64, c *expConstants) float64 {
	least := 1.0
	for i, x := range xs {
		x = max(min(x, 0), c.least)
		shifted := math.FMA(x, c.log2e, c.magic)
		rest, sum := math.FMA(shifted-c.magic, c.minusLn2, x), c.taylor[0]
		for _, term := range c.taylor[1:] {
			sum = math.FMA(sum, rest, term)
		}
		xs[i] = math.Float64frombits(math.Float64bits(sum) + math.Float64bits(shifted)<<52)
		least = min(least, xs[i])
	}
	return least
}

// LaplaceRectangle is Laplace for a block that is a Rectangle. It adds the same terms, and rounds less often.
func LaplaceRectangle(y, x []Vec, b *edges.Block) {
	for i := 0; i < len(b.Runs); i += Rows {
		r, first := b.Runs[i], b.Heads[b.Runs[i].Lo]
		end, stride := first+r.Hi-r.Lo, int(b.Runs[i+1].Lo-r.Lo)
		bestDense.rectangle((*[Rows]Vec)(y[r.Tail:]), (*[Rows]Vec)(x[r.Tail:]), y[first:end], x[first:end], b.Weights[r.Lo:b.Runs[i+Rows-1].Hi], stride)
	}
}

func rectangleGo(yRows, xRows *[Rows]Vec, y, x []Vec, weights []float64, stride int) {
	for i := range Rows {
		sum, own := yRows[i], &xRows[i]
		for j, w := range weights[i*stride:][:len(x)] {
			at, other := &y[j], &x[j]
			for k := range sum {
				d := own[k] - other[k]
				sum[k], at[k] = math.FMA(w, d, sum[k]), math.FMA(-w, d, at[k])
			}
		}
		yRows[i] = sum
	}
}
