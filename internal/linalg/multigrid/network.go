// Package multigrid solves Laplacian systems by flexible conjugate gradients, preconditioned with
// aggregation multigrid in a K-cycle, or with the degrees alone where the graph is an expander.
//
// It is an engine of package solve, which refines its answers and takes over where it declines or stalls.
// It iterates in float32 and plain coordinates, on one vector or on sixteen.
package multigrid

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/sys/large"
	"github.com/specsparse/specsparse/internal/sys/par"
)

// Network is a graph that is laid out for solving. It is safe for concurrent use.
type Network struct {
	g           *csr.Graph
	order, rank []int32 // vertex v of g is row rank[v], and order is the inverse
	scale       float64 // a power of 4 that takes g's weights to those of the rows
	fine        *level
	forest      forest
	expander    bool
	hierarchy   func() *hierarchy // built on first use
}

const (
	// With fewer edges a vertex, a graph is so near a forest that its Cholesky factor is all but exact.
	fewestEdges = 1.05
	// So is that of a thread, on which a search has fewer vertices waiting on average.
	narrowest = 6
	// With more edges a vertex, and a mean weight below this share of the heaviest, a sparsifier's factor
	// takes far fewer passes.
	denseEdges, faintMean = 100, 0.05
	// A part that hangs by a smaller share of the heaviest weight is beyond float32.
	lightestLink = 1e-9
	// Lighter edges still are left out of the rows, as subnormal numbers are slow.
	negligible = 1e-24
	// Of a random partition's share of crossing weight, an expander's chunks have at least this much.
	expanderCrossing = 0.8
	// With fewer chunks, that says too little.
	expanderChunks = 4
	// A graph has about so many chunks, unless their size is at a bound.
	usualChunks = 16
)

// New lays out g, whose weights must be positive, in linear time. It returns nil if g does not suit.
//
// If it is grounded, vertex 0 stays at the potential 0 and takes whatever current is left. That is for a vertex of so
// many edges that float32 cannot add up their currents. Such a network is only for Load and Correct.
func New(g *csr.Graph, grounded bool) *Network {
	_, components := g.Components()
	if float64(g.M()) <= fewestEdges*float64(g.N()-components) || g.M() > math.MaxInt32/2-2*lookAhead {
		return nil
	}
	n := &Network{g: g, scale: 1}
	if _, _, weights := g.Rows(); weights != nil {
		heaviest := floats.Max(weights)
		if g.M() > denseEdges*g.N() && floats.Sum(weights) < faintMean*heaviest*float64(g.M()) {
			return nil
		}
		n.scale = math.Ldexp(1, -(math.Ilogb(heaviest) &^ 1))
	}
	if breadth := n.layOut(); breadth < narrowest {
		return nil
	}
	crossing := n.fine.arrange()
	if grounded { // as if it had no edges: no level moves it, and arcs to it lead to the row past the last
		n.fine.rows[n.rank[0]].inverse = 0
	}
	chunks := float64(len(n.fine.chunks) - 1)
	n.expander = chunks >= expanderChunks && crossing >= expanderCrossing*(1-1/chunks)
	n.hierarchy = sync.OnceValue(func() *hierarchy { return newHierarchy(n.fine) })
	par.Do(2, func(task int) { // each is mostly serial
		if task == 0 {
			n.forest = newForest(n.fine)
		} else if !n.expander {
			n.hierarchy()
		}
	})
	if n.forest.lightest < lightestLink {
		return nil
	}
	return n
}

// Expander reports that the degrees alone are likely to be a good preconditioner.
func (n *Network) Expander() bool { return n.expander }

// layOut numbers the vertices, and copies each edge into the rows of both its ends. It returns the
// breadth that number found.
func (n *Network) layOut() float64 {
	halves := &[2]csr.Half{n.g.Upper().Lower(), n.g.Upper()}
	l, breadth := n.number(halves)
	l.allocate(n.g.Weighted())
	l.each(func(_, lo, hi int) {
		for u := lo; u < hi; u++ {
			v, at := n.order[u], int(l.rows[u].first)
			for side := range halves {
				h := &halves[side]
				for i, head := range h.Row(v) {
					l.heads[at+i] = n.rank[head]
				}
				if h.Weights != nil {
					for i, w := range h.Weights[h.Start[v]:h.Start[v+1]] {
						l.weights[at+i] = n.narrow(w)
					}
				}
				at += len(h.Row(v))
			}
		}
	})
	n.fine = l
	return breadth
}

func (n *Network) narrow(w float64) float32 {
	if w *= n.scale; w >= negligible {
		return float32(w)
	}
	return 0
}

// number orders the vertices by breadth-first searches that each fill one chunk, starting from the
// edge of those before. Neighbours then lie near each other in memory, and mostly in one chunk.
// It returns the empty rows, and the mean number of vertices that waited when an edge was followed.
func (n *Network) number(halves *[2]csr.Half) (*level, float64) {
	size := n.g.N()
	order, rank := large.Make[int32](size)[:0], large.Make[int32](size)
	l := &level{rows: large.Make[row](size + 1), chunks: []int32{0}}
	seen, searched := make([]bool, size), make([]bool, size)
	capacity := min(max(workOf(size, 2*n.g.M())/usualChunks+1, leastChunk), largestChunk)
	head, filled, done, waited := 0, 0, 0, 0.0
	add := func(v int32) {
		u, degree := len(order), len(halves[0].Row(v))+len(halves[1].Row(v))
		seen[v], rank[v], order = true, int32(u), append(order, v)
		l.rows[u+1].first = l.rows[u].first + int32(degree)
		if filled += workOf(1, degree); filled >= capacity || u+1 == size {
			l.chunks, head, filled = append(l.chunks, int32(u+1)), u+1, 0
		}
	}
	for oldest, root := 0, int32(0); done < size; {
		for oldest < len(order) && searched[oldest] {
			oldest++
		}
		u := oldest
		if head < len(order) {
			u, head = head, head+1
		} else if oldest == len(order) {
			for seen[root] {
				root++
			}
			add(root)
			continue
		}
		searched[u], done = true, done+1
		waited += float64(len(order)-done) * float64(l.rows[u+1].first-l.rows[u].first)
		for side := range halves {
			for _, v := range halves[side].Row(order[u]) {
				if len(order) == size {
					break
				} else if !seen[v] {
					add(v)
				}
			}
		}
	}
	n.order, n.rank = order, rank
	return l, waited / float64(2*n.g.M())
}
