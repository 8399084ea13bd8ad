package testkit

import (
	"math"
	"math/big"
	"slices"

	"github.com/specsparse/specsparse/wgraph"
)

// precision holds the whole range of float64 twice over.
const precision = 4500

// Precise returns x in high precision.
func Precise(x float64) *big.Float { return new(big.Float).SetPrec(precision).SetFloat64(x) }

// Between reports whether low·L_G ⪯ L_H ⪯ high·L_G, by elimination in high precision. It is quick if
// edges join vertices with near numbers.
func Between(g, h *wgraph.Graph, low, high float64) bool {
	return (low <= 0 || semidefinite(h, 1, g, low)) && (math.IsInf(high, 1) || semidefinite(g, high, h, 1))
}

// precisionFor holds the range of the weights twice over, as precision does that of float64.
func precisionFor(first *wgraph.Graph, a float64, second *wgraph.Graph, b float64) uint {
	const spare = 400
	var exponents []int
	for g, c := range [2]float64{a, b} {
		for _, e := range [2]*wgraph.Graph{first, second}[g].Edges() {
			if e.Weight > 0 && c != 0 {
				exponents = append(exponents, math.Ilogb(c)+math.Ilogb(e.Weight))
			}
		}
	}
	if len(exponents) == 0 {
		return spare
	}
	return uint(2*(slices.Max(exponents)-slices.Min(exponents)) + spare)
}

// semidefinite reports whether a·L_A − b·L_B is, once a is raised by a trifle.
func semidefinite(first *wgraph.Graph, a float64, second *wgraph.Graph, b float64) bool {
	labels, count := first.Components()
	for _, e := range second.Edges() {
		if e.Weight > 0 && labels[e.U] != labels[e.V] {
			return false
		}
	}
	bits := precisionFor(first, a, second, b)
	zero := func() *big.Float { return new(big.Float).SetPrec(bits) }
	// Row u holds the weights, of either sign, of the edges to later vertices.
	rows := make([]map[int]*big.Float, len(labels))
	for u := range rows {
		rows[u] = map[int]*big.Float{}
	}
	add := func(u, v int, w *big.Float) {
		if old := rows[u][v]; old != nil {
			w.Add(w, old)
		}
		rows[u][v] = w
	}
	raised := zero().Add(Precise(1), Precise(0x1p-100))
	for i, c := range []*big.Float{raised.Mul(raised, Precise(a)), big.NewFloat(-b)} {
		for _, e := range []*wgraph.Graph{first, second}[i].Edges() {
			if e.Weight > 0 {
				add(e.U, e.V, zero().Mul(c, big.NewFloat(e.Weight)))
			}
		}
	}
	last := make([]int, count)
	for v, c := range labels {
		last[c] = v
	}
	for u, row := range rows {
		pivot := zero()
		for _, w := range row {
			pivot.Add(pivot, w)
		}
		if pivot.Sign() <= 0 && last[labels[u]] != u {
			return a == 0 && second.NumEdges() == 0
		}
		for v, w := range row {
			share := zero().Quo(w, pivot)
			for x, other := range row {
				if v < x {
					add(v, x, zero().Mul(share, other))
				}
			}
		}
	}
	return true
}
