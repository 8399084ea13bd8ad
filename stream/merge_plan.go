package stream

import (
	"math"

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
