// Package laplaciantest asserts, in a test, that one graph approximates another.
package laplaciantest

import (
	"context"

	"github.com/specsparse/specsparse/laplacian"
	"github.com/specsparse/specsparse/wgraph"
)

// T is the part of *testing.T that the assertions use.
type T interface {
	Helper()
	Errorf(format string, args ...any)
}

// rounding is how far a bound may exceed epsilon and still count, so that an error of exactly
// epsilon passes where it is computed exactly.
const rounding = 1e-9

// Approximates asserts that (1−epsilon)·L_g ⪯ L_h ⪯ (1+epsilon)·L_g, and reports whether that was
// certified. If not, it fails the test with the ratio found and the vertices where h is worst.
func Approximates(t T, g, h *wgraph.Graph, epsilon float64) bool {
	t.Helper()
	r, err := laplacian.Verify(context.Background(), g, h, &laplacian.VerifyOptions{Epsilon: epsilon})
	switch {
	case err != nil:
		t.Errorf("cannot compare the graphs: %v", err)
	case r.Epsilon <= epsilon+rounding:
		return true
	case r.EpsilonFound() <= epsilon:
		t.Errorf("h is too close to ε = %g to certify: its error is between %.6g and %.6g", epsilon, r.EpsilonFound(), r.Epsilon)
	default:
		w, fault := r.Low, "light"
		if r.High.Ratio-1 > 1-r.Low.Ratio {
			w, fault = r.High, "heavy"
		}
		t.Errorf("h is not within ε = %g of g: it is too %s around vertices %v, where a vector has xᵀL_Hx / xᵀL_Gx = %.4g", epsilon, fault, w.Vertices, w.Ratio)
	}
	return false
}
