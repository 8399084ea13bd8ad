package generate

import (
	"fmt"
	"math"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/sys/memory"
	"github.com/specsparse/specsparse/wgraph"
)

const atMostMaxSize = "at most 2147483647"

// pairs returns the number of pairs among n vertices. Sizes are checked as floats, which cannot
// wrap around.
func pairs(n int) float64 { return float64(n) * (float64(n) - 1) / 2 }

// checkSize refuses a graph whose known or expected size is more than a graph can hold.
func checkSize(vertices, edges float64) error {
	if vertices > csr.MaxSize {
		return &wgraph.ArgumentError{Name: "vertex count", Value: fmt.Sprintf("%.0f", vertices), Want: atMostMaxSize}
	}
	if edges > csr.MaxSize {
		return &wgraph.ArgumentError{Name: "edge count", Value: fmt.Sprintf("about %.3g", edges), Want: atMostMaxSize}
	}
	return nil
}

// checkKnownSize is checkSize for an edge count that is close to the true one. It also refuses at
// once what build would find too large for the memory only by counting.
func checkKnownSize(vertices, edges float64) error {
	if err := checkSize(vertices, edges); err != nil {
		return err
	}
	return new(memory.Budget).Check(int64(4 * (vertices + edges)))
}

func checkVertices(n int) error { return checkRange("vertex count", n, 0, csr.MaxSize) }

func checkRange(name string, value, lo, hi int) error {
	if value < lo || value > hi {
		return &wgraph.ArgumentError{Name: name, Value: value, Want: fmt.Sprintf("between %d and %d", lo, hi)}
	}
	return nil
}

func checkProbability(name string, p float64) error {
	if !(p >= 0 && p <= 1) {
		return &wgraph.ArgumentError{Name: name, Value: p, Want: "between 0 and 1"}
	}
	return nil
}

func checkAbove(name string, value, bound float64) error {
	if !(value > bound) || math.IsInf(value, 1) {
		return &wgraph.ArgumentError{Name: name, Value: value, Want: fmt.Sprintf("finite and above %g", bound)}
	}
	return nil
}

// tooManyEdges is the error of a count that was abandoned at the limit.
func tooManyEdges() error {
	return &wgraph.ArgumentError{Name: "edge count", Value: "too large", Want: atMostMaxSize}
}
