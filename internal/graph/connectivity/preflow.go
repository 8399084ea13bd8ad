package connectivity

import (
	"context"
	"math"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/unionfind"
)

// resolution is how far below the supply a cut may weigh before rounding could have hidden a lighter
// one. Every error of a flow is a few units in the last place of the supply.
const resolution = 0x1p-10

// MinCutBetween returns the weight of a lightest cut between s and t, which must differ, and marks the
// side of s. That side lies within the component of s.
//
// It finds a maximum preflow. No more is sent than twice the lightest cut known, so heavier edges add
// no rounding error, and if the cut then found is far lighter, the flow is found again on that scale.
// The weight is a plain sum over the cut.
func MinCutBetween(ctx context.Context, g *csr.Graph, s, t int32) (weight float64, side []bool, err error) {
	labels, _ := g.Components()
	side = make([]bool, g.N())
	if labels[s] != labels[t] {
		for v, c := range labels {
			side[v] = c == labels[s]
		}
		return 0, side, ctx.Err()
	}
	// From the lighter end, less is sent that cannot arrive.
	degree, source, sink := degrees(g.Upper()), s, t
	if degree[t] < degree[s] {
		source, sink = t, s
	}
	p := newPreflow(g, sink)
	for known := roughCut(ctx, g, source, sink, degree[source]); ; known = weight {
		if err := p.run(ctx, source, 2*known); err != nil {
			return 0, nil, err
		}
		for v, c := range labels {
			side[v] = c == labels[s] && (p.height[v] == p.cutOff) == (s == source)
		}
		if weight = CutWeight(g, side); weight >= known*resolution {
			return weight, side, nil
		}
	}
}

// roughCut lowers the weight of a known cut between s and t, by trying cuts of only far lighter edges.
// Each try is one pass, and may save a flow on too coarse a scale.
func roughCut(ctx context.Context, g *csr.Graph, s, t int32, known float64) float64 {
	for side := make([]bool, g.N()); g.Weighted() && ctx.Err() == nil; {
		sets := unionfind.New(g.N())
		g.Each(func(_, u, v int32, w float64) {
			if w >= known*resolution {
				sets.Union(u, v)
			}
		})
		root := sets.Find(s)
		if root == sets.Find(t) {
			break
		}
		for v := range side {
			side[v] = sets.Find(int32(v)) == root
		}
		weight := CutWeight(g, side)
		if weight > known/2 {
			break
		}
		known = weight
	}
	return known
}

// A preflow is the state of Goldberg and Tarjan's push-relabel algorithm, which here takes the highest
// vertex first, closes gaps, and measures all heights anew from time to time. A push empties an excess
// or fills an edge exactly, even in floating point, so the bound of O(n²√m) steps needs no tolerance.
type preflow struct {
	*csr.Adjacency
	g      *csr.Graph
	sink   int32
	room   [][2]float64 // by edge: what more can flow from its lower end, and from its higher
	excess []float64
	height []int32  // at most the hops to the sink along edges with room
	cutOff int32    // the height of a vertex that has no such path
	resume []uint32 // the first arc of each vertex that may still lead down

	// The vertices of one height are in two lists: all of them, and those with an excess.
	levels          []level
	links           []link
	tallest, active int32 // no level above has any vertex, or any excess

	work  int // arcs looked at by lifts since the heights were measured
	queue []int32
}

type (
	level struct{ first, firstActive int32 }
	link  struct{ previous, next, nextActive int32 }
)

// none ends a list.
const none = -1

// liftCost is what lifting a vertex costs beside its arcs, counted in arcs.
const liftCost = 12

func newPreflow(g *csr.Graph, sink int32) *preflow {
	n := g.N()
	return &preflow{
		Adjacency: g.Adjacency(), g: g, sink: sink, cutOff: int32(n),
		room: make([][2]float64, g.M()), excess: make([]float64, n), height: make([]int32, n), resume: make([]uint32, n),
		levels: make([]level, n), links: make([]link, n), queue: make([]int32, 0, n),
	}
}

// from returns which of an edge's two rooms is that from u to v.
func from(u, v int32) uint32 { return uint32(v-u) >> 31 }

// run moves as much of the supply as it can from the source to the sink. If some is left, the vertices
// that are then cut off are the source's side of a minimum cut.
func (p *preflow) run(ctx context.Context, source int32, supply float64) error {
	for id := range p.room {
		w := p.g.Weight(int32(id))
		p.room[id] = [2]float64{w, w}
	}
	clear(p.excess)
	p.excess[source] = supply
	poll := poller{ctx: ctx}
	for p.measure(); p.active > 0; {
		u := p.levels[p.active].firstActive
		if u == none {
			p.active--
			continue
		}
		p.levels[p.active].firstActive = p.links[u].nextActive
		p.discharge(u)
		if err := poll.after(int(p.Start[u+1] - p.Start[u])); err != nil {
			return err
		}
		if p.work > len(p.To)+liftCost*len(p.height)/2 {
			p.measure()
		}
	}
	p.measure()
	return ctx.Err()
}

// measure makes every height exact, by a search backwards from the sink.
func (p *preflow) measure() {
	for v := range p.height {
		p.height[v], p.levels[v] = p.cutOff, level{none, none}
	}
	p.tallest, p.active, p.work = 0, 0, 0
	p.height[p.sink], p.queue = 0, append(p.queue[:0], p.sink)
	for i := 0; i < len(p.queue) && len(p.queue) < len(p.height); i++ {
		u := p.queue[i]
		for at := p.Start[u]; at < p.Start[u+1]; at++ {
			if v := p.To[at]; p.height[v] == p.cutOff && p.room[p.Edge[at]][from(v, u)] > 0 {
				p.queue, p.resume[v] = append(p.queue, v), p.Start[v]
				if p.enter(v, p.height[u]+1); p.excess[v] > 0 {
					p.activate(v)
				}
			}
		}
	}
}

// enter puts v at a height.
func (p *preflow) enter(v, height int32) {
	next := p.levels[height].first
	if next != none {
		p.links[next].previous = v
	}
	p.links[v].previous, p.links[v].next, p.levels[height].first = none, next, v
	p.height[v], p.tallest = height, max(p.tallest, height)
}

// leave takes v from its level.
func (p *preflow) leave(v int32) {
	l := p.links[v]
	if l.next != none {
		p.links[l.next].previous = l.previous
	}
	if l.previous != none {
		p.links[l.previous].next = l.next
	} else {
		p.levels[p.height[v]].first = l.next
	}
}

func (p *preflow) activate(v int32) {
	l := &p.levels[p.height[v]]
	p.links[v].nextActive, l.firstActive = l.firstActive, v
	p.active = max(p.active, p.height[v])
}

// discharge pushes the excess of u one level down, and lifts u if some is left.
func (p *preflow) discharge(u int32) {
	below := p.height[u] - 1
	for at := p.resume[u]; at < p.Start[u+1]; at++ {
		v := p.To[at]
		if p.height[v] != below {
			continue
		}
		room, out := &p.room[p.Edge[at]], from(u, v)
		if room[out] == 0 {
			continue
		}
		if p.excess[v] == 0 && v != p.sink {
			p.activate(v)
		}
		amount := min(p.excess[u], room[out])
		room[out] -= amount
		room[1-out] += amount
		p.excess[v] += amount
		if p.excess[u] -= amount; p.excess[u] == 0 {
			p.resume[u] = at
			return
		}
	}
	p.lift(u)
}

// lift raises u, which has an excess, until it can push again. If that empties its level, no path to
// the sink is left from there or from above.
func (p *preflow) lift(u int32) {
	old := p.height[u]
	p.leave(u)
	p.height[u] = p.cutOff
	if p.levels[old].first == none {
		for ; p.tallest >= old; p.tallest-- {
			for v := p.levels[p.tallest].first; v != none; v = p.links[v].next {
				p.height[v] = p.cutOff
			}
			p.levels[p.tallest] = level{none, none}
		}
		return
	}
	lowest := int32(math.MaxInt32)
	for at := p.Start[u]; at < p.Start[u+1]; at++ {
		if v := p.To[at]; p.height[v] < lowest && p.room[p.Edge[at]][from(u, v)] > 0 {
			lowest, p.resume[u] = p.height[v], at
		}
	}
	if p.work += liftCost + int(p.Start[u+1]-p.Start[u]); lowest < p.cutOff-1 {
		p.enter(u, lowest+1)
		p.activate(u)
	}
}
