package laplaciantest_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/specsparse/specsparse/generate"
	"github.com/specsparse/specsparse/internal/testkit"
	"github.com/specsparse/specsparse/laplacian/laplaciantest"
	"github.com/specsparse/specsparse/wgraph"
)

type quiet struct{}

func (quiet) Helper()               {}
func (quiet) Errorf(string, ...any) {}

// The graph is large enough for the claim to be tried by itself. Only one cut is off, by a known factor.
func TestTheVerdictOnALargeGraph(t *testing.T) {
	half := testkit.Must(generate.GNP(600, 0.03, 1))
	joined := func(links ...wgraph.Edge) *wgraph.Graph { return testkit.Joined([]*wgraph.Graph{half, half}, links...) }
	g := joined(wgraph.Edge{V: 600, Weight: 1})
	for factor, holds := range map[float64]bool{0.6: true, 1.4: true, 0.49: false, 1.51: false, 1e200: false} {
		assert.Equal(t, holds, laplaciantest.Approximates(quiet{}, g, joined(wgraph.Edge{V: 600, Weight: factor}), 0.5), factor)
	}
	assert.False(t, laplaciantest.Approximates(quiet{}, g, joined(), 0.5))
	assert.False(t, laplaciantest.Approximates(quiet{}, joined(), g, 0.5))
}
