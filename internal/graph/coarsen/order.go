package coarsen

import (
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/sys/rng"
)

// A pass touches a cache line at the other end of each edge. When those of all vertices do not fit
// in a core's cache, it is several times as fast if neighbours have nearby numbers.
const (
	cachedVertices = 12000
	// orderDegree is how many edges a vertex show where it belongs.
	orderDegree = 4
)

// LocalOrder returns an order of g's vertices in which neighbours tend to be near, or nil if
// renumbering would not pay for itself. It lists each cluster of each level in one piece.
func LocalOrder(g *csr.Graph) []int32 {
	if g.N() <= cachedVertices {
		return nil
	}
	upper := thinned(g)
	return orderOf([2]csr.Half{upper, upper.Lower()})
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
	in, degrees := g.Upper(), make([]int32, g.N())
	for _, v := range in.Ends {
		degrees[v]++
	}
	chances := make([]uint32, g.N())
	for v, d := range degrees {
		chances[v] = uint32(min(1<<30, orderDegree<<30/int64(1+d+in.Start[v+1]-in.Start[v])))
	}
	out := csr.Half{Start: make([]int32, g.N()+1), Ends: make([]int32, 0, min(g.M(), orderDegree*g.N()))}
	for u, chance := range chances {
		for id := in.Start[u]; id < in.Start[u+1]; id++ {
			if v := in.Ends[id]; uint32(rng.Key(0).Bits(uint64(id))>>34) < chance+chances[v] {
				out.Ends = append(out.Ends, v)
			}
		}
		out.Start[u+1] = int32(len(out.Ends))
	}
	return out
}
