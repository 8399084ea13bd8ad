package stream

import (
	"math"
	"slices"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/linalg/bounds"
)

// Bytes, as measured on the steps of a merge.
const (
	mergeFixedBytes  = 10 << 20 // the runtime and the reader
	mergeVertexBytes = 4000     // of a step, for each vertex
	mergeSampleBytes = 200      // of a step, for each edge that it keeps
	pairBytes        = 8        // of an edge that waits for its first step, besides its weight
	weightBytes      = 8
	keptBytes        = 12 // of an edge of a sparsifier
)

// mergePlan shares out a Merger's memory: a third for the edges held, a quarter for their copy as
// one graph during a step, and the rest for the step's own work.
type mergePlan struct {
	memory   int64
	vertices int
}

func (p mergePlan) usable() float64 {
	memory := float64(p.memory)
	return 0.9*memory - min(mergeFixedBytes, memory/4) - mergeVertexBytes*float64(p.vertices)
}

// store returns the bytes that the edges held may take.
func (p mergePlan) store() float64 { return p.usable() / 3 }

// kept returns about how many edges a step with this spread keeps.
func (p mergePlan) kept(spread float64) float64 {
	epsilon := bounds.Epsilon(spread)
	return 2.1 * float64(p.vertices) / (epsilon * epsilon)
}

// leastSpread returns that of the most accurate step that there is room for, or +Inf.
func (p mergePlan) leastSpread() float64 {
	room := p.usable() * 5 / 12 / mergeSampleBytes
	if squared := 2.1 * float64(p.vertices) / room; room > 0 && squared < 1 {
		return bounds.Budget(math.Sqrt(squared))
	}
	return math.Inf(1)
}

// spread returns what an inner step takes of the spread that is left. With a quarter, any number of
// further levels can follow; it takes more only if memory forces it to. It reports false if even
// all that is left is too little.
func (p mergePlan) spread(left float64) (spread float64, ok bool) {
	spread = max(left/4, p.leastSpread())
	return spread, spread <= left
}

// capacity returns how many edges a stream can safely have, with room left for the last step.
func (p mergePlan) capacity(budget float64) float64 {
	if p.leastSpread() > budget {
		return 0
	}
	edges := p.store() / 2 / (pairBytes + weightBytes)
	for left := budget; ; {
		spread, ok := p.spread(left)
		if !ok {
			return edges
		}
		// The levels share half of the store, and there are seldom more than two that matter.
		fanIn := p.store() / 4 / keptBytes / p.kept(spread)
		if fanIn < 1.5 {
			return edges
		}
		edges, left = edges*math.Floor(fanIn), left-spread
	}
}

// shortage says how much memory would carry a stream of this many edges.
func (p mergePlan) shortage(budget float64, edges int64) *MemoryError {
	enough := p
	for enough.memory = max(1<<20, p.memory+p.memory/4); enough.memory < 1<<60 && enough.capacity(budget) < float64(edges); {
		enough.memory += enough.memory / 8
	}
	return &MemoryError{Allowed: p.memory, Needed: enough.memory}
}

// chunkEdges keeps an edgeBuffer from ever being copied to grow.
const chunkEdges = 1 << 12

// edgeBuffer holds edges as they came.
type edgeBuffer struct {
	chunks []chunk
	bytes  int64
}

type chunk struct {
	ends    [][2]int32
	weights []float64 // nil if all are 1
}

func (p *edgeBuffer) add(e csr.Edge) {
	if len(p.chunks) == 0 || len(p.chunks[len(p.chunks)-1].ends) == chunkEdges {
		p.chunks = append(p.chunks, chunk{ends: make([][2]int32, 0, chunkEdges)})
	}
	c := &p.chunks[len(p.chunks)-1]
	if c.weights == nil && e.W != 1 {
		c.weights = slices.Repeat([]float64{1}, chunkEdges)[:len(c.ends)]
		p.bytes += weightBytes * int64(len(c.ends))
	}
	if c.ends, p.bytes = append(c.ends, [2]int32{e.U, e.V}), p.bytes+pairBytes; c.weights != nil {
		c.weights, p.bytes = append(c.weights, e.W), p.bytes+weightBytes
	}
}

// part is a sparsifier of some of the stream's edges.
type part struct {
	graph  *csr.Graph
	bounds bounds.Range
	level  int // the steps on the longest way from an edge to it
}

func (p part) bytes() int64 { return keptBytes*int64(p.graph.M()) + 4*int64(p.graph.N()) }

// sumParts returns an edgeBuffer and some parts as one graph on n vertices.
func sumParts(n int, fresh *edgeBuffer, parts []part) part {
	total, weighted := part{bounds: bounds.Exact}, len(parts) > 0
	for _, p := range parts {
		total.bounds, total.level = total.bounds.Beside(p.bounds), max(total.level, p.level)
	}
	for _, c := range fresh.chunks {
		weighted = weighted || c.weights != nil
	}
	total.graph = csr.Collect(n, weighted, func(fn func(u, v int32, w float64)) {
		for _, p := range parts {
			p.graph.Each(func(_, u, v int32, w float64) { fn(u, v, w) })
		}
		for _, c := range fresh.chunks {
			for i, ends := range c.ends {
				w := 1.0
				if c.weights != nil {
					w = c.weights[i]
				}
				fn(ends[0], ends[1], w)
			}
		}
	})
	return total
}
