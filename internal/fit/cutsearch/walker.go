package cutsearch

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/sys/rng"
)

// lists is a graph by neighbours.
type lists struct {
	start   []uint32
	to      []int32
	weights []float64 // nil if all are 1
	degree  []float64
	spread  []float64 // the root of the sum of a vertex's squared weights
}

func newLists(g *csr.Graph) *lists {
	a := g.Adjacency()
	l := &lists{start: a.Start, to: a.To, degree: make([]float64, g.N()), spread: make([]float64, g.N())}
	if g.Weighted() {
		l.weights = make([]float64, len(a.Edge))
		for i, id := range a.Edge {
			l.weights[i] = g.Weight(id)
		}
	}
	for v := range l.degree {
		squares := 0.0
		for i := l.start[v]; i < l.start[v+1]; i++ {
			l.degree[v] += l.weight(i)
		}
		for i := l.start[v]; i < l.start[v+1]; i++ {
			share := l.weight(i) / l.degree[v]
			squares += share * share
		}
		l.spread[v] = l.degree[v] * math.Sqrt(squares)
	}
	return l
}

func (l *lists) weight(i uint32) float64 {
	if l.weights == nil {
		return 1
	}
	return l.weights[i]
}

func (l *lists) neighbours(v int32) []int32 { return l.to[l.start[v]:l.start[v+1]] }

// crossing returns the weight of a cut as a sum of its edges.
func (l *lists) crossing(set []int32, inside []bool) (weight float64) {
	for _, v := range set {
		for i := l.start[v]; i < l.start[v+1]; i++ {
			if !inside[l.to[i]] {
				weight += l.weight(i)
			}
		}
	}
	return weight
}

// walker is a cut that moves one vertex at a time, and remembers the best that it has been.
type walker struct {
	ctx    context.Context
	graphs [2]*lists // G and H
	sign   float64   // +1 to raise H/G, -1 to lower it
	random *rand.Rand

	inside []bool
	toSet  [2][]float64 // each vertex's weight to the inside
	cut    [2]float64
	noise  float64 // a cut of G that is lighter than this is lost in rounding
	demand float64 // how far beyond the present ratio an added part must be, to count as a gain
	work   int     // edges and vertices visited
	all    []int32

	best Cut
}

func newWalker(ctx context.Context, graphs [2]*lists, sign float64, key rng.Key) *walker {
	n := len(graphs[0].degree)
	return &walker{
		ctx: ctx, graphs: graphs, sign: sign, random: key.Stream(), inside: make([]bool, n),
		toSet: [2][]float64{make([]float64, n), make([]float64, n)}, all: csr.Identity(n),
	}
}

// change returns what moving v would add to the cut in each graph.
func (w *walker) change(v int32) (g, h float64) {
	g, h = w.graphs[0].degree[v]-2*w.toSet[0][v], w.graphs[1].degree[v]-2*w.toSet[1][v]
	if w.inside[v] {
		return -g, -h
	}
	return g, h
}

func (w *walker) move(v int32) {
	g, h := w.change(v)
	w.cut[0], w.cut[1] = w.cut[0]+g, w.cut[1]+h
	w.noise = max(w.noise, 1e-9*w.cut[0])
	step := 1.0
	if w.inside[v] = !w.inside[v]; !w.inside[v] {
		step = -1
	}
	for i, l := range w.graphs {
		toSet, neighbours := w.toSet[i], l.neighbours(v)
		if w.work += len(neighbours) + 1; l.weights == nil {
			for _, u := range neighbours {
				toSet[u] += step
			}
			continue
		}
		for j, weight := range l.weights[l.start[v]:l.start[v+1]] {
			toSet[neighbours[j]] += step * weight
		}
	}
}

// moveTo starts afresh from a set.
func (w *walker) moveTo(set []int32) {
	clear(w.inside)
	clear(w.toSet[0])
	clear(w.toSet[1])
	w.cut, w.noise, w.work = [2]float64{}, 0, w.work+len(w.inside)/4
	for _, v := range set {
		w.move(v)
	}
}

// score is the signed ratio, or -Inf where rounding has made that meaningless.
func (w *walker) score(g, h float64) float64 {
	if g <= w.noise {
		return math.Inf(-1)
	}
	return w.sign * h / g
}

// record keeps the cut if it is the best so far. It weighs the cut anew, so that what is reported
// has none of the rounding that moves pile up.
func (w *walker) record() {
	if w.best.Vertices != nil && w.cut[0] > w.noise && w.score(w.cut[0], w.cut[1]) <= w.sign*w.best.Ratio() {
		return
	}
	c := Cut{Vertices: members(len(w.inside), func(v int32) bool { return w.inside[v] })}
	c.G, c.H = w.graphs[0].crossing(c.Vertices, w.inside), w.graphs[1].crossing(c.Vertices, w.inside)
	if c.G+c.H > 0 && c.beats(w.best, w.sign) {
		w.best = c
	}
}

// sweep offers each vertex a move. It takes those that improve the ratio, and at a positive
// temperature some that do not. It returns the number of moves.
func (w *walker) sweep(vertices []int32, temperature float64) (moves int) {
	w.work += len(vertices)
	for _, v := range vertices {
		g, h := w.change(v)
		if w.cut[0] <= w.noise || w.cut[0]+g <= w.noise {
			continue
		}
		gain, spread := w.sign*(h-w.cut[1]/w.cut[0]*g)-w.demand*g, w.graphs[1].spread[v]
		if heat := temperature * spread; gain > 1e-9*spread || gain > -8*heat && gain > -heat*w.random.ExpFloat64() {
			w.move(v)
			moves++
		}
	}
	return moves
}

// climb moves to a cut that no single move improves, and records it.
func (w *walker) climb() {
	for range 200 {
		if w.ctx.Err() != nil || w.sweep(w.all, 0) == 0 {
			break
		}
	}
	w.record()
}

// anneal cools the given vertices from a temperature to zero, with about the given work.
func (w *walker) anneal(vertices []int32, temperature float64, work int) {
	const mostSweeps = 2000
	for first, sweeps := w.work, 0; w.ctx.Err() == nil; sweeps++ {
		done := max(float64(w.work-first)/float64(work), float64(sweeps)/mostSweeps)
		if done >= 1 {
			break
		}
		w.sweep(vertices, temperature*(1-0.8*done))
	}
	w.climb()
}
