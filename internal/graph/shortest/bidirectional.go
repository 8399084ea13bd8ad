package shortest

import (
	"math"
	"slices"
)

// meeting tracks the best path through a vertex that two searches have both reached.
type meeting struct {
	forward, backward *Search
	dist              float64
	via               int32
}

func (m *meeting) visit(v int32) {
	if m == nil {
		return
	}
	if d := m.forward.labels[v].dist + m.backward.labels[v].dist; d < m.dist {
		m.dist, m.via = d, v
	}
}

// Bidirectional finds distances from one source to any number of targets by searching from both
// ends. The source's search is kept from target to target and gets as much work as all the
// targets' searches together. So a few targets cost a few small balls, and many cost at most about
// twice one search from the source. It is for one goroutine.
type Bidirectional struct {
	meeting
	forwardWork, backwardWork int
}

// NewBidirectional returns a search of g, at a cost of O(n).
func NewBidirectional(g *Graph) *Bidirectional {
	return &Bidirectional{meeting: meeting{forward: NewSearch(g), backward: NewSearch(g)}}
}

// From sets the source.
func (b *Bidirectional) From(source int32) {
	b.forward.start(source)
	b.forwardWork, b.backwardWork = 0, 0
}

// To returns the distance to target, or +Inf if there is no path. Two thresholds let it stop
// early: a distance of at most enough may come back as the length of any path that short, and one
// above limit as any number above limit.
func (b *Bidirectional) To(target int32, enough, limit float64) float64 {
	b.dist, b.via = b.forward.Dist(target), target
	if b.dist <= enough || b.dist <= b.forward.radius() {
		return b.dist
	}
	b.backward.start(target)
	for b.dist > enough {
		// No path that has yet to be seen is shorter than the two radii together.
		if unseen := b.forward.radius() + b.backward.radius(); unseen >= b.dist || unseen > limit {
			break
		}
		if b.forwardWork <= b.backwardWork {
			b.forwardWork += b.forward.scan(&b.meeting)
		} else {
			b.backwardWork += b.backward.scan(&b.meeting)
		}
	}
	return b.dist
}

// Distance returns the exact distance to target, or +Inf if there is no path.
func (b *Bidirectional) Distance(target int32) float64 { return b.To(target, 0, math.Inf(1)) }

// Path returns a shortest path to target, which must be connected to the source.
func (b *Bidirectional) Path(target int32) []int32 {
	b.backward.start(target)
	b.Distance(target)
	first, second := b.forward.pathFrom(b.via), b.backward.pathFrom(b.via)
	slices.Reverse(first)
	slices.Reverse(second)
	return Splice(first, second)
}

// Work returns the number of vertices and edges scanned since From.
func (b *Bidirectional) Work() int { return b.forwardWork + b.backwardWork }

// Explore spends about the given work on the source's search, for the benefit of Known.
func (b *Bidirectional) Explore(work int) {
	for work += b.forwardWork; b.forwardWork < work && !math.IsInf(b.forward.radius(), 1); {
		b.forwardWork += b.forward.scan(nil)
	}
}

// Known returns the length of the best path that the source's search has found to v, or +Inf.
func (b *Bidirectional) Known(v int32) float64 { return b.forward.Dist(v) }
