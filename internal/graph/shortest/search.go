package shortest

import (
	"math"
	"slices"
)

const unreached = -1

// label is what a search knows of a vertex.
type label struct {
	dist   float64 // of the best path so far, or the vertex's bound while unreached
	parent int32   // a source is its own parent
}

// Search is Dijkstra's algorithm, or breadth-first search if the graph has no lengths. It is for
// one goroutine.
type Search struct {
	g       *Graph
	labels  []label
	bounds  []float64 // nil if there are none
	reached []int32   // also the queue of breadth-first search
	scanned int       // the head of that queue
	heap    heap
}

// NewSearch returns a search of g, at a cost of O(n).
func NewSearch(g *Graph) *Search {
	s := &Search{g: g, labels: make([]label, len(g.start))}
	s.Confine(nil)
	return s
}

// Confine makes later searches enter a vertex v only by a path shorter than bounds[v], or by any
// path if bounds is nil. It costs O(n), and bounds must not change while it is in force.
func (s *Search) Confine(bounds []float64) {
	s.bounds, s.reached = bounds, s.reached[:0]
	for v := range s.labels {
		s.forget(int32(v))
	}
}

func (s *Search) forget(v int32) {
	dist := math.Inf(1)
	if s.bounds != nil {
		dist = s.bounds[v]
	}
	s.labels[v] = label{dist, unreached}
}

// Run finds the shortest paths from the nearest of the sources and returns the vertices reached,
// in a slice that is valid until the next search.
func (s *Search) Run(sources ...int32) []int32 {
	s.start(sources...)
	for !math.IsInf(s.radius(), 1) {
		s.scan(nil)
	}
	return s.reached
}

// Dist returns the length of the path found to a reached vertex.
func (s *Search) Dist(v int32) float64 { return s.labels[v].dist }

// Parent returns the vertex before a reached vertex on its path. For a source it is the source.
func (s *Search) Parent(v int32) int32 { return s.labels[v].parent }

// start forgets the last search and begins another.
func (s *Search) start(sources ...int32) {
	for _, v := range s.reached {
		s.forget(v)
	}
	s.reached, s.scanned, s.heap = s.reached[:0], 0, s.heap[:0]
	for _, v := range sources {
		if s.labels[v].dist > 0 {
			s.labels[v] = label{0, v}
			s.reached = append(s.reached, v)
			if s.g.length != nil {
				s.heap.push(entry{0, v})
			}
		}
	}
}

// radius returns the distance of the next vertex to scan, or +Inf if the search is over.
func (s *Search) radius() float64 {
	if s.g.length == nil {
		if s.scanned < len(s.reached) {
			return s.labels[s.reached[s.scanned]].dist
		}
	} else if len(s.heap) > 0 {
		return s.heap[0].dist
	}
	return math.Inf(1)
}

// scan follows the edges of the next vertex and returns the work done. If m is not nil, it is told
// of every path that improves.
func (s *Search) scan(m *meeting) (work int) {
	if s.g.length == nil {
		return s.scanHops(m)
	}
	labels, top := s.labels, s.heap[0]
	s.heap.dropMin()
	to := s.g.Neighbors(top.vertex)
	length := s.g.length[s.g.start[top.vertex]:][:len(to)]
	for i, v := range to {
		if d, l := top.dist+length[i], &labels[v]; d < l.dist {
			if l.parent == unreached {
				s.reached = append(s.reached, v)
			}
			*l = label{d, top.vertex}
			s.heap.push(entry{d, v})
			m.visit(v)
		}
	}
	for len(s.heap) > 0 && s.heap[0].dist > labels[s.heap[0].vertex].dist {
		s.heap.dropMin()
	}
	return 1 + len(to)
}

func (s *Search) scanHops(m *meeting) (work int) {
	labels, u := s.labels, s.reached[s.scanned]
	s.scanned++
	to, d := s.g.Neighbors(u), labels[u].dist+1
	for _, v := range to {
		if d < labels[v].dist {
			labels[v] = label{d, u}
			s.reached = append(s.reached, v)
			m.visit(v)
		}
	}
	return 1 + len(to)
}

// pathFrom returns the path from a reached vertex back to its source.
func (s *Search) pathFrom(v int32) []int32 {
	path := []int32{v}
	for ; s.Parent(v) != v; v = s.Parent(v) {
		path = append(path, s.Parent(v))
	}
	return path
}

// Splice joins two paths that end at the same vertex into one from a's start to b's start. It
// turns at the first vertex of a that b also has, so no vertex repeats.
func Splice(a, b []int32) []int32 {
	place := make(map[int32]int, len(b))
	for j, v := range b {
		place[v] = j
	}
	i := slices.IndexFunc(a, func(v int32) bool { _, ok := place[v]; return ok })
	path := slices.Concat(a[:i+1], b[:place[a[i]]])
	slices.Reverse(path[i+1:])
	return path
}

// entry is a vertex waiting to be scanned. It is stale once a shorter path to the vertex is known.
type entry struct {
	dist   float64
	vertex int32
}

// heap is a binary min-heap. The interface calls of container/heap would dominate a search.
type heap []entry

func (h *heap) push(e entry) {
	*h = append(*h, e)
	s := *h
	i := len(s) - 1
	for ; i > 0 && e.dist < s[(i-1)/2].dist; i = (i - 1) / 2 {
		s[i] = s[(i-1)/2]
	}
	s[i] = e
}

// dropMin removes the first entry.
func (h *heap) dropMin() {
	s := *h
	n := len(s) - 1
	last, i := s[n], 0
	for child := 1; child < n; child = 2*i + 1 {
		if s[child+1].dist < s[child].dist {
			child++
		}
		if s[child].dist >= last.dist {
			break
		}
		s[i], i = s[child], child
	}
	s[i] = last
	*h = s[:n]
}
