package stream

import (
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/sys/par"
)

// The memory that work on a diskGraph keeps in use, as measured on the heap.
const (
	fixedBytes     = 8 << 20 // buffers, and the dense algebra of a small graph
	vertexBytes    = 800     // eight blocks of vectors, the estimator's forests, the factor
	laneBytes      = 64      // a vertex's partial sums in one lane
	candidateBytes = 64      // an edge of the pool, and its share of the sample
	nameBytes      = 128     // a vertex in the reader
)

// stateBytes returns the memory that a graph takes apart from the edges that may be sampled.
func stateBytes(n int, m int64) int64 {
	return fixedBytes + int64(n)*(vertexBytes+laneBytes*int64(par.Workers(edges.LanesFor(n, m))))
}

// spillBytes returns the memory that a sparsifier with this error is expected to take to make.
func spillBytes(n int, m int64, epsilon float64) int64 {
	candidates := min(float64(m), float64(n)*max(8, 3.7/(epsilon*epsilon)))
	return stateBytes(n, m) + candidateBytes*int64(candidates)
}

// compareBytes returns the memory that it takes to compare a graph with one of the given edges.
func compareBytes(n int, m int64, edgesH int) int64 {
	const sketchDegree, heldBytes = 10, 36
	return stateBytes(n, m) + candidateBytes*min(m, sketchDegree*int64(n)) + heldBytes*int64(edgesH)
}

// tooLittle asks for more than an estimate, so that a second run is not refused once its sample
// turns out a little larger.
func tooLittle(opts *Options, estimate int64) error {
	return &MemoryError{Allowed: opts.Memory, Needed: estimate + estimate/4}
}
