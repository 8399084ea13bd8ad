package cholesky

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/sys/rng"
)

// A Schur complement is what elimination leaves of a graph. Unlike a factor, it must be near the truth and not only
// within a constant of it. So a neighbour that matters picks many others, and parallel edges are merged.

// negligible is a weight below any that an edges.Unit allows by a factor of 2^100. Such fill is left out.
const negligible = 0x1p-1000

// SampledSchur eliminates all vertices from the first kept on. It replaces each clique by a sample that is connected and
// has the same expected Laplacian. It draws about fineness edges for a unit of leverage, and the error falls with the root
// of that.
func SampledSchur(ctx context.Context, g *csr.Graph, kept int, fineness float64, key rng.Key) (*csr.Graph, error) {
	s, random := newSchur(g, kept), key.Stream()
	for v := s.queue.pop(); v >= 0; v = s.queue.pop() {
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		s.eliminate(v, fineness, random)
	}
	for u := range s.kept {
		s.merged(u)
	}
	return csr.Collect(kept, true, func(fn func(u, v int32, w float64)) {
		for u := range s.kept {
			for _, a := range s.vertices[u].arcs {
				fn(u, a.to, a.weight())
			}
		}
	}), nil
}

// schur is the graph on the vertices that are left. An edge between two that are kept is listed only at the lower, and
// one from such a vertex to another only at that other. A vertex's degree counts the arcs that may be parallel.
type schur struct {
	kept     int32
	vertices []vertex
	slot     []int32   // where a vertex is in the list being merged, or unseen, or gone
	degrees  []float64 // weighted, roughly
	queue    degreeQueue

	star    []arc     // of the vertex being eliminated, in ascending order of weight
	heavier []float64 // the weight from each of those on
}

func newSchur(g *csr.Graph, kept int) *schur {
	s := &schur{kept: int32(kept), vertices: make([]vertex, g.N()), slot: slices.Repeat([]int32{unseen}, g.N()), degrees: g.Degrees()}
	s.queue = degreeQueue{vertices: s.vertices, buckets: make([][]int32, bucketOf(math.MaxInt32)+1)}
	g.Each(func(_, u, v int32, w float64) { s.link(u, v, w) })
	for v := s.kept; int(v) < g.N(); v++ {
		s.queue.push(v)
	}
	return s
}

func (s *schur) eliminate(v int32, fineness float64, random *rand.Rand) {
	star := s.star[:0]
	for _, a := range s.merged(v) {
		star = append(star, arc{a.to, a.weight()})
	}
	s.slot[v], s.vertices[v].arcs = gone, nil
	slices.SortFunc(star, func(a, b arc) int { return cmp.Or(cmp.Compare(a.w, b.w), int(a.to-b.to)) })
	heavier := append(s.heavier[:0], make([]float64, len(star)+1)...)
	for i, a := range slices.Backward(star) {
		heavier[i] = heavier[i+1] + a.w
	}
	s.star, s.heavier = star, heavier
	for i, a := range star {
		// The leverage of an edge is at least its share of either end's degree.
		if picks := math.Ceil(fineness * (a.w/heavier[0] + a.w/max(a.w, s.degrees[a.to]))); picks < float64(len(star)-1-i) {
			s.joinSome(a, star[i+1:], heavier[i+1:], heavier[0], max(1, picks), random)
		} else {
			s.joinAll(a, star[i+1:], heavier[0])
		}
		if s.degrees[a.to] -= a.w * (a.w / heavier[0]); a.to >= s.kept {
			s.vertices[a.to].degree = max(0, s.vertices[a.to].degree-1)
			s.queue.update(a.to)
		}
	}
}

func (s *schur) joinAll(a arc, others []arc, pivot float64) {
	for _, b := range others {
		s.link(a.to, b.to, a.w*(b.w/pivot))
	}
}

// joinSome shares a's part of the clique among so many picks, evenly spaced in the others' weight. Those that would
// get a pick anyway get their exact share.
func (s *schur) joinSome(a arc, others []arc, heavier []float64, pivot, picks float64, random *rand.Rand) {
	light, end := heavier[0], len(others)
	for ; picks > 1 && end > 1 && others[end-1].w*picks >= light; picks, end = picks-1, end-1 {
		light = heavier[0] - heavier[end-1]
	}
	s.joinAll(a, others[end:], pivot)
	if light = max(light, a.w); end == 1 {
		s.joinAll(a, others[:1], pivot)
		return
	}
	for at, step := random.Float64(), light/picks; at < picks; at++ {
		j, _ := slices.BinarySearchFunc(heavier[1:end], heavier[0]-at*step, func(x, target float64) int { return cmp.Compare(target, x) })
		s.link(a.to, others[j].to, a.w*(step/pivot))
	}
}

func (s *schur) link(u, v int32, w float64) {
	if u, v = min(u, v), max(u, v); w < negligible {
		return
	}
	if u >= s.kept || v < s.kept {
		s.add(u, v, w)
	}
	if v >= s.kept {
		s.add(v, u, w)
	}
}

func (s *schur) add(u, v int32, w float64) {
	at := &s.vertices[u]
	if len(at.arcs) == cap(at.arcs) {
		list := s.merged(u)
		at.arcs = slices.Grow(list, len(list)/2+2)
	}
	at.arcs, at.degree = append(at.arcs, stored(v, w)), at.degree+1
}

// merged drops a vertex's dead arcs and adds up the parallel ones. It returns those that are left.
func (s *schur) merged(u int32) []storedArc {
	at := &s.vertices[u]
	list := at.arcs[:0]
	for _, a := range at.arcs {
		switch place := s.slot[a.to]; place {
		case gone:
		case unseen:
			s.slot[a.to], list = int32(len(list)), append(list, a)
		default:
			list[place] = stored(a.to, list[place].weight()+a.weight())
		}
	}
	for _, a := range list {
		s.slot[a.to] = unseen
	}
	at.arcs, at.degree = list, int32(len(list))
	return list
}
