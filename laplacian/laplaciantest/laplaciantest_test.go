package laplaciantest_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/laplacian/laplaciantest"
	"github.com/specsparse/specsparse/wgraph"
)

// recorder stands in for *testing.T.
type recorder struct{ message string }

func (*recorder) Helper()                             {}
func (r *recorder) Errorf(format string, args ...any) { r.message = fmt.Sprintf(format, args...) }

func path(weights ...float64) *wgraph.Graph {
	var edges []wgraph.Edge
	for u, w := range weights {
		edges = append(edges, wgraph.Edge{U: u, V: u + 1, Weight: w})
	}
	g, _ := wgraph.New(len(weights)+1, edges)
	return g
}

func TestApproximates(t *testing.T) {
	var r recorder
	require.True(t, laplaciantest.Approximates(&r, path(1, 1), path(1.25, 0.75), 0.25))
	require.Empty(t, r.message)
	require.False(t, laplaciantest.Approximates(&r, path(1, 1), path(1, 2), 0.25))
	require.Contains(t, r.message, "too heavy around vertices [1 2]")
	require.False(t, laplaciantest.Approximates(&r, path(1, 1), path(1), 0.25))
	require.Contains(t, r.message, "cannot compare")
}

func TestPreservesCuts(t *testing.T) {
	// A path with these weights has the triangle's cuts to within 1/3, but not its spectrum.
	triangle, _ := wgraph.New(3, []wgraph.Edge{{U: 0, V: 1, Weight: 1}, {U: 1, V: 2, Weight: 1}, {U: 0, V: 2, Weight: 1}})
	var r recorder
	require.True(t, laplaciantest.PreservesCuts(&r, triangle, path(4.0/3, 4.0/3), 1.0/3))
	require.Empty(t, r.message)
	require.False(t, laplaciantest.Approximates(&r, triangle, path(4.0/3, 4.0/3), 1.0/3))
	require.False(t, laplaciantest.PreservesCuts(&r, triangle, path(1.5, 1.5), 0.4))
	require.Contains(t, r.message, "starting [1], weighs 2 in g and 3 in h")
}

func ExampleApproximates() {
	t := &recorder{} // in a test, pass its *testing.T
	laplaciantest.Approximates(t, path(1, 1, 1), path(1, 0.5, 1), 0.3)
	fmt.Println(t.message)
	// Output: h is not within ε = 0.3 of g: it is too light around vertices [1 2], where a vector has xᵀL_Hx / xᵀL_Gx = 0.5
}
