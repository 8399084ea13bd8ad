package connectivity

import (
	"context"
	"math"
	"slices"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/unionfind"
)

// A flood makes progress where scans do not: when all degrees are close to the minimum cut, as in a
// clique, a torus or a ladder, a scan contracts only a few edges.
//
// It grows a source set by one neighbour at a time, after sending that neighbour as much flow as the
// best cut weighs, or finding a lighter cut between the two. As in the algorithm of Hao and Orlin, the
// flow stays in place from one sink to the next, so augmenting paths are short.
type flood struct {
	*csr.Adjacency
	g      *csr.Graph
	flow   []float64 // by edge, from its lower end
	supply []float64 // by vertex: what the source can still send it directly
	source []bool
	best   float64 // the weight of the lightest cut known
	shore  []int32 // of that cut, if the flood found it
	dust   float64 // a capacity that is only rounding error
	work   int     // arcs looked at

	// The latest search, backwards from the sink.
	reached []int32
	seen    []bool
	toward  []step
}

// A step is the edge to take towards the sink, and its other end.
type step struct{ edge, to int32 }

// flood grows a source until it has looked at about budget arcs. No cut lighter than the best splits
// the source, so it is then contracted.
func (s *shrinking) flood(ctx context.Context, budget int) error {
	degree := degrees(s.Half)
	seed := int32(slices.Index(degree, slices.Max(degree)))
	list := make([]csr.Edge, 0, len(s.Ends))
	s.Each(func(u, v int32, w float64) { list = append(list, csr.Edge{U: u, V: v, W: w}) })
	n, simple := s.N(), csr.FromEdges(s.N(), list)
	f := &flood{
		Adjacency: simple.Adjacency(), g: simple, best: s.best, dust: s.best * 0x1p-52,
		flow: make([]float64, simple.M()), supply: make([]float64, n),
		source: make([]bool, n), seen: make([]bool, n), toward: make([]step, n),
	}
	if err := f.grow(ctx, seed, budget); err != nil {
		return err
	}
	s.offer(f.best, f.shore...)
	sets := unionfind.New(n)
	for v, joined := range f.source {
		if joined {
			sets.Union(seed, int32(v))
		}
	}
	labels, count := sets.Labels()
	net, err := newNetwork(ctx, s.Half)
	if err != nil {
		return err
	}
	return s.merge(ctx, net, labels, count)
}

func (f *flood) grow(ctx context.Context, seed int32, budget int) error {
	first, poll := f.best, poller{ctx: ctx}
	// Depth first, since the flow that one sink drew is most use to the next if they are close.
	for sinks := []int32{seed}; len(sinks) > 0; {
		sink := sinks[len(sinks)-1]
		if sinks = sinks[:len(sinks)-1]; f.source[sink] {
			continue
		}
		for need := f.best; sink != seed && need > f.dust; {
			before := f.work
			left, sent := f.augment(sink, need)
			if err := poll.after(f.work - before); err != nil || f.work > budget {
				return err
			}
			if need = left; !sent {
				if weight := f.boundary(); weight < f.best {
					f.best, f.shore = weight, slices.Clone(f.reached)
				}
				break
			}
		}
		if f.best <= first/2 {
			break // rounding errors are in proportion to the first bound
		}
		f.source[sink] = true
		for at := f.Start[sink]; at < f.Start[sink+1]; at++ {
			v := f.To[at]
			f.supply[v] += f.room(sink, step{f.Edge[at], v})
			if !f.source[v] {
				sinks = append(sinks, v)
			}
		}
	}
	return nil
}

// room returns how much more can flow from u along s.
func (f *flood) room(u int32, s step) float64 {
	return f.g.Weight(s.edge) - math.Copysign(1, float64(s.to-u))*f.flow[s.edge]
}

// augment searches for the nearest supplies, and sends them to the sink. It returns the need that is
// left. If nothing was sent, the vertices reached are the sink's side of a minimum cut.
func (f *flood) augment(sink int32, need float64) (left float64, sent bool) {
	for _, v := range f.reached {
		f.seen[v] = false
	}
	f.reached, f.seen[sink] = append(f.reached[:0], sink), true
	if f.supply[sink] > f.dust {
		return need - f.send(sink, sink, need), true
	}
	for i := 0; i < len(f.reached) && !sent; i++ {
		u := f.reached[i]
		for at := f.Start[u]; at < f.Start[u+1] && need > f.dust; at++ {
			f.work++
			v, s := f.To[at], step{f.Edge[at], u}
			if f.source[v] || f.seen[v] || f.room(v, s) <= f.dust {
				continue
			}
			f.reached, f.seen[v], f.toward[v] = append(f.reached, v), true, s
			if f.supply[v] > f.dust {
				need, sent = need-f.send(v, sink, need), true
			}
		}
	}
	return need, sent
}

// send moves at most the given amount from the source through v to the sink, and returns how much.
func (f *flood) send(v, sink int32, amount float64) float64 {
	amount = min(amount, f.supply[v])
	for u := v; u != sink; u = f.toward[u].to {
		amount = min(amount, f.room(u, f.toward[u]))
		f.work++
	}
	f.supply[v] -= amount
	for u := v; u != sink; u = f.toward[u].to {
		f.flow[f.toward[u].edge] += math.Copysign(1, float64(f.toward[u].to-u)) * amount
	}
	return amount
}

// boundary returns the weight of the edges that leave the vertices reached.
func (f *flood) boundary() (weight float64) {
	for _, u := range f.reached {
		for at := f.Start[u]; at < f.Start[u+1]; at++ {
			if !f.seen[f.To[at]] {
				weight += f.g.Weight(f.Edge[at])
			}
		}
	}
	return weight
}
