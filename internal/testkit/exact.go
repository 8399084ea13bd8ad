package testkit

import (
	"math"
	"math/big"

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

// semidefinite reports whether a·L_A − b·L_B is, once a is raised by a trifle.
func semidefinite(first *wgraph.Graph, a float64, second *wgraph.Graph, b float64) bool {
	labels, count := first.Components()
	for _, e := range second.Edges() {
		if e.Weight > 0 && labels[e.U] != labels[e.V] {
			return false
		}
	}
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
	raised := Precise(0).Add(Precise(1), Precise(0x1p-100))
	for i, c := range []*big.Float{raised.Mul(raised, Precise(a)), Precise(-b)} {
		for _, e := range []*wgraph.Graph{first, second}[i].Edges() {
			if e.Weight > 0 {
				add(e.U, e.V, Precise(0).Mul(c, Precise(e.Weight)))
			}
		}
	}
	last := make([]int, count)
	for v, c := range labels {
		last[c] = v
	}
	for u, row := range rows {
		pivot := Precise(0)
		for _, w := range row {
			pivot.Add(pivot, w)
		}
		if pivot.Sign() <= 0 && last[labels[u]] != u {
			return a == 0 && second.NumEdges() == 0
		}
		for v, w := range row {
			share := Precise(0).Quo(w, pivot)
			for x, other := range row {
				if v < x {
					add(v, x, Precise(0).Mul(share, other))
				}
			}
		}
	}
	return true
}
