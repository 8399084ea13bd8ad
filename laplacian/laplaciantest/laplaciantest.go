// Package laplaciantest asserts, in a test, that one graph approximates another.
package laplaciantest

import (
	"context"

	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/linalg/bounds"
	"github.com/specsparse/specsparse/internal/linalg/certify"
	"github.com/specsparse/specsparse/internal/sys/phrase"
	"github.com/specsparse/specsparse/internal/sys/rng"
	"github.com/specsparse/specsparse/laplacian"
	"github.com/specsparse/specsparse/wgraph"
)

// T is the part of *testing.T that the assertions use.
type T interface {
	Helper()
	Errorf(format string, args ...any)
}

// Approximates asserts that (1−epsilon)·L_g ⪯ L_h ⪯ (1+epsilon)·L_g, and reports whether that was
// certified. If not, it fails the test with the ratio found and the vertices where h is worst.
func Approximates(t T, g, h *wgraph.Graph, epsilon float64) bool {
	t.Helper()
	if plainlyWithin(g, h, epsilon) {
		return true
	}
	r, err := laplacian.Verify(context.Background(), g, h, &laplacian.VerifyOptions{Epsilon: epsilon})
	switch {
	case err != nil:
		t.Errorf("cannot compare the graphs: %v", err)
	case phrase.Within(r.Epsilon, epsilon):
		return true
	case r.EpsilonFound() <= epsilon:
		t.Errorf("h is too close to ε = %g to certify: its error is between %s and %s", epsilon, phrase.Below(r.EpsilonFound()), phrase.Above(r.Epsilon))
	default:
		w, fault := r.Low, "light"
		if r.High.Ratio-1 > 1-r.Low.Ratio {
			w, fault = r.High, "heavy"
		}
		t.Errorf("h is not within ε = %g of g: it is too %s around vertices %v, where a vector has xᵀL_Hx / xᵀL_Gx = %.4g", epsilon, fault, w.Vertices, w.Ratio)
	}
	return false
}

// plainlyWithin tries the claim itself, which spares a search for the extremes. Any fault is left for Verify to name.
func plainlyWithin(g, h *wgraph.Graph, epsilon float64) bool {
	const risk = 1e-9 // far less than Verify leaves unspent
	graphs, _, err := edges.Conductances(g, h)
	if err != nil || g.NumVertices() != h.NumVertices() {
		return false
	}
	within, err := certify.Within(context.Background(), graphs[0], graphs[1], epsilon, certify.Options{Risk: bounds.NewRisk(risk), Key: rng.New(0, "within")})
	return within && err == nil
}

// PreservesCuts asserts that every cut of h weighs within 1 ± epsilon of the same cut of g. It fails
// the test with the cut if it finds one that does not.
//
// Up to 24 vertices it tries every cut. Above that it passes when a search finds no such cut, which
// is a proof only if the spectral error is within epsilon too; otherwise it logs that, if t can log.
func PreservesCuts(t T, g, h *wgraph.Graph, epsilon float64) bool {
	t.Helper()
	r, err := laplacian.Verify(context.Background(), g, h, &laplacian.VerifyOptions{Epsilon: epsilon, Cuts: true})
	if err != nil {
		t.Errorf("cannot compare the graphs: %v", err)
		return false
	}
	if c := r.Cut; !phrase.Within(c.Error, epsilon) {
		t.Errorf("the cuts of h are not within ε = %g of g's: the cut around %d vertices, starting %v, weighs %.6g in g and %.6g in h",
			epsilon, len(c.Vertices), c.Vertices[:min(len(c.Vertices), 20)], c.WeightG, c.WeightH)
		return false
	}
	if logger, ok := t.(interface{ Logf(string, ...any) }); ok && !r.Cut.Exact && !phrase.Within(r.Epsilon, epsilon) {
		logger.Logf("no cut beyond ε = %g was found, but that is no proof: the worst error is between %s and %s", epsilon, phrase.Below(r.Cut.Error), phrase.Above(r.Epsilon))
	}
	return true
}
