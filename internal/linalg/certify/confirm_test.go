package certify_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/generate"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/linalg/bounds"
	"github.com/specsparse/specsparse/internal/linalg/certify"
	"github.com/specsparse/specsparse/internal/linalg/proof"
	"github.com/specsparse/specsparse/internal/testkit"
	"github.com/specsparse/specsparse/wgraph"
)

func TestConfirmPassesOnlyTrueClaims(t *testing.T) {
	verdict := func(g, h *wgraph.Graph, low, high float64) proof.Verdict {
		return testkit.Must(certify.Confirm(t.Context(), edges.InMemory((*csr.Graph)(g)), (*csr.Graph)(h), (*csr.Graph)(h), bounds.Range{Low: low, High: high}, certify.Options{Risk: bounds.NewRisk(0)}))
	}
	g := testkit.Must(generate.GNP(100, 0.1, 1))
	h := testkit.Shaken(g)
	low, high := testkit.Extremes(t, g, h)
	require.Equal(t, proof.Certified, verdict(g, h, 0.999*low, 1.001*high))
	require.Equal(t, proof.Refuted, verdict(g, h, 1.001*low, 2))
	require.Equal(t, proof.Refuted, verdict(g, h, 0.1, 0.999*high))

	parts := []*wgraph.Graph{g, g}
	require.Equal(t, proof.Refuted, verdict(testkit.Joined(parts, wgraph.Edge{U: 0, V: 100, Weight: 1e-9}), testkit.Joined(parts), 0.1, 2))
}
