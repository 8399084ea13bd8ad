package coarsen

import (
	"slices"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/sys/par"
	"github.com/specsparse/specsparse/internal/sys/rng"
)

// A pass touches a cache line at the other end of each edge. When those of all vertices do not fit
// in a core's cache, it is several times as fast if neighbours have nearby numbers.
const (
	cachedVertices = 12000
	// orderDegree is how many edges a vertex show where it belongs.
	orderDegree = 4
	// An edge is short if its ends' numbers differ by less than shortGap. An order pays if it makes this
	// share of the edges short, beyond those that were. On an expander or a grid in rows it does not.
	shortGap, leastShortened = cachedVertices / 8, 0.1
)

// LocalOrder returns an order of g's vertices in which neighbours tend to be near, or nil if
// renumbering would not pay for itself. It lists each cluster of each level in one piece.
func LocalOrder(g *csr.Graph) []int32 {
	if g.N() <= cachedVertices {
		return nil
	}
	upper := thinned(g)
	order := orderOf([2]csr.Half{upper, upper.Lower()})
	if shortened(g, order) < leastShortened {
		return nil
	}
	return order
}

// shortened estimates how much an order adds to the share of the edges that are short.
func shortened(g *csr.Graph, order []int32) float64 {
	rank := make([]int32, len(order))
	for i, v := range order {
		rank[v] = int32(i)
	}
	return g.ShareWithin(shortGap, rank) - g.ShareWithin(shortGap, nil)
}

func orderOf(halves [2]csr.Half) []int32 {
	if len(halves[0].Ends) == 0 {
		return csr.Identity(halves[0].N())
	}
	level, order := Stars(halves, 16), make([]int32, 0, halves[0].N())
	for _, c := range orderOf(level.Contract(halves)) {
		order = append(order, level.Cluster(int(c))...)
	}
	return order
}

// thinned returns a few edges of each vertex, without weights.
func thinned(g *csr.Graph) csr.Half {
	const size = 1 << 12 // rows in a task
	in, chances := g.Upper(), make([]uint32, g.N())
	for _, v := range in.Ends {
		chances[v]++
	}
	for v, d := range chances {
		chances[v] = uint32(min(1<<30, orderDegree<<30/int64(1+int32(d)+in.Start[v+1]-in.Start[v])))
	}
	out, parts := csr.Half{Start: make([]int32, g.N()+1)}, make([][]int32, par.Chunks(g.N(), size))
	par.Ranges(g.N(), size, func(lo, hi int) {
		kept := make([]int32, 0, orderDegree*size)
		for u := lo; u < hi; u++ {
			first, row, count := len(kept), in.Row(int32(u)), len(kept)
			kept = slices.Grow(kept, len(row))[:first+len(row)]
			for i, v := range row {
				draw := int64(rng.Key(0).Bits(uint64(in.Start[u])+uint64(i)) >> 34)
				kept[count] = v
				count += int(uint64(draw-int64(chances[u]+chances[v])) >> 63) // no branch to guess at
			}
			kept, out.Start[u+1] = kept[:count], int32(count-first)
		}
		parts[lo/size] = kept
	})
	for u := range g.N() {
		out.Start[u+1] += out.Start[u]
	}
	out.Ends = slices.Concat(parts...)
	return out
}
