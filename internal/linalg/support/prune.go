package support

import (
	"context"
	"math"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/sys/rng"
)

// worthwhile is the least share of the edges that pays for a copy of the rest.
const worthwhile = 1.0 / 8

// Prune returns g without its faintest edges, and a loss of at most budget < 1 for which
// (1−loss)·L_G ⪯ L_pruned ⪯ L_G. If few edges are faint, it returns g itself.
func Prune(ctx context.Context, g *csr.Graph, budget float64) (pruned *csr.Graph, loss float64, err error) {
	if !g.Weighted() {
		return g, 0, nil
	}
	src, enough := edges.InMemory(g), worthwhile*float64(g.M())
	survey, err := edges.Measure(ctx, src)
	if err != nil {
		return nil, 0, err
	}
	// A stretch is at least the edge's share of either end's degree, which is cheap to look at.
	share := func(u, v int32, w float64) float64 { return w / min(survey.Degrees[u], survey.Degrees[v]) }
	var sampled histogram
	start, heads, weights := g.Rows()
	const stride = 16 // on average; a fixed one could keep step with the rows
	for u, id := int32(0), 0; int(u) < g.N(); u++ {
		for ; id < int(start[u+1]); id += 1 + int(rng.Key(0).Bits(uint64(id))%(2*stride-1)) {
			sampled.add(share(u, heads[id], weights[id]))
		}
	}
	if _, count, _ := sampled.within(budget / stride); stride*count < enough {
		return g, 0, nil
	}

	f, err := newForest(ctx, src)
	if err != nil {
		return nil, 0, err
	}
	lanes, classes := make([]histogram, src.Lanes()), make([]uint16, g.M())
	err = edges.Pass(ctx, src, func(lane int, b *edges.Block) {
		for _, r := range b.Runs {
			for id := r.Lo; id < r.Hi; id++ {
				if classes[id] = never; share(r.Tail, heads[id], weights[id]) < budget {
					classes[id] = lanes[lane].add(weights[id] * f.resistance(r.Tail, heads[id]))
				}
			}
		}
	})
	// An edge of the forest has stretch 1, so it stays.
	kept, count, loss := sum(lanes).within(budget)
	if err != nil || count < enough {
		return g, 0, err
	}
	ids := make([]int32, 0, g.M()-int(count))
	for id, class := range classes {
		if class >= kept {
			ids = append(ids, int32(id))
		}
	}
	return g.Subgraph(ids, nil), loss, nil
}

// histogram counts stretches by their exponent and the first two bits after it.
type histogram [never + 1]float64

const (
	classShift = 50
	never      = 1023 << 2 // the class of 1 and above
)

func (h *histogram) add(stretch float64) uint16 {
	class := uint16(min(never, math.Float64bits(stretch)>>classShift))
	h[class]++
	return class
}

func sum(parts []histogram) *histogram {
	all := new(histogram)
	for i := range parts {
		for class, count := range &parts[i] {
			all[class] += count
		}
	}
	return all
}

// within returns how many of the lowest classes fit the budget, with their count and a bound on their sum.
func (h *histogram) within(budget float64) (classes uint16, count, sum float64) {
	for ; classes < never; classes++ {
		if h[classes] == 0 {
			continue
		}
		more := sum + h[classes]*math.Float64frombits(uint64(classes+1)<<classShift)*sumRounding
		if more > budget {
			break
		}
		count, sum = count+h[classes], more
	}
	return classes, count, sum
}
