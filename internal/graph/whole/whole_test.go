package whole_test

import (
	"bytes"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/linalg/bounds"
	"github.com/specsparse/specsparse/internal/testkit"
	"github.com/specsparse/specsparse/wgraph"
)

func TestABoundIsWidenedByWhatTheFileHolds(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, decades := range []float64{0, 1, 6, 12, 40} {
		var path []wgraph.Edge
		for v := range 50 {
			path = append(path, wgraph.Edge{U: v, V: v + 1, Weight: math.Pow(10, decades*(random.Float64()-0.5))})
		}
		g := testkit.Must(wgraph.New(len(path)+1, path))
		var file bytes.Buffer
		testkit.Must(graphio.Write(t.Context(), &file, g, nil, &graphio.WriteOptions{Format: graphio.METIS}))
		read := testkit.Must(graphio.Read(t.Context(), &file, "g", &graphio.ReadOptions{Format: graphio.METIS})).Graph
		want := bounds.Range{Low: 0.5, High: 2, Risk: 1e-6}
		got := want.InWholeWeights((*csr.Graph)(g))
		for id, e := range g.Edges() {
			ratio := read.Edge(id).Weight / e.Weight
			want.Low, want.High = min(want.Low, ratio/2), max(want.High, 2*ratio)
		}
		assert.Equal(t, want, got, "weights over %g decades", decades)
		assert.Equal(t, decades > 0, got.High > 2)
	}
}
