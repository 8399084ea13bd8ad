package support

import (
	"cmp"
	"context"
	"math"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
)

// Bound returns low and high with low·L_G ⪯ L_H ⪯ high·L_G. The edges that both graphs have are
// compared directly, and each of the others is routed through the graph that lacks it.
func Bound(ctx context.Context, g edges.Source, h *csr.Graph) (low, high float64, err error) {
	inG, errG := newForest(ctx, g)
	inH, errH := newForest(ctx, edges.InMemory(h))
	if err := cmp.Or(errG, errH); err != nil {
		return 0, 0, err
	}
	low, shared := math.MaxFloat64, make([]bool, h.M())
	var onlyG, onlyH float64
	err = edges.Each(ctx, g, func(e csr.Edge) {
		id, ok := h.Find(e.U, e.V)
		if !ok {
			onlyG += e.W*inH.resistance(e.U, e.V) + math.SmallestNonzeroFloat64
			return
		}
		below, above := quotient(h.Weight(id), e.W)
		low, high, shared[id] = min(low, below), max(high, above), true
	})
	h.Each(func(id, u, v int32, w float64) {
		if !shared[id] {
			onlyH += w*inG.resistance(u, v) + math.SmallestNonzeroFloat64
		}
	})
	if onlyG > 0 {
		_, inverse := quotient(1, low)
		low, _ = quotient(1, sumAbove(inverse, onlyG))
	}
	if onlyH > 0 {
		high = sumAbove(high, onlyH)
	}
	return low, high, err
}

func sumAbove(x, stretches float64) float64 {
	return math.Nextafter(x+stretches*sumRounding, math.Inf(1))
}

// quotient returns the nearest numbers on either side of a/b, which are the same if it is exact.
func quotient(a, b float64) (below, above float64) {
	const leastQuotient, leastDividend = 0x1p-1000, 0x1p-960 // above these, the remainder cannot underflow
	q := a / b
	if q > leastQuotient && a > leastDividend && math.FMA(q, b, -a) == 0 {
		return q, q
	}
	return math.Nextafter(q, 0), math.Nextafter(q, math.Inf(1))
}
