package report

import (
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/specsparse/specsparse/generate"
	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/testkit"
	"github.com/specsparse/specsparse/laplacian"
)

func TestPointsAreDrawnAsTheyLieAndAPileAsADisc(t *testing.T) {
	var out strings.Builder
	require.NoError(t, WriteParts(t.Context(), &out, &Parts{
		Graph:      testkit.Must(generate.Complete(4)),
		Points:     &graphio.Table{Rows: mat.NewDense(4, 2, []float64{0, 0, 0, 0, 1, 8, 2, 4}), Columns: []string{"<bill>", "mass"}},
		Clustering: &laplacian.Clustering{Parts: []int{0, 0, 1, 1}, Conductances: []float64{0, 0}, Modularity: 0.25},
	}))
	var paths []string
	for _, match := range regexp.MustCompile(` d="(.*?)"><title>(.*?)<`).FindAllStringSubmatch(out.String(), -1) {
		paths = append(paths, match[2]+": "+match[1])
	}
	assert.Equal(t, []string{"much of part 0: M30 970h0", "part 0: M30 970h0", "part 1: M500 30h0M970 500h0"}, paths)
	for _, text := range []string{"Across: &lt;bill&gt;. Up: mass.", "A large disc", "modularity is 0.250"} {
		assert.Contains(t, out.String(), text)
	}
}

func TestEdgesOfADenseGraphStayVisible(t *testing.T) {
	at := make([]pixel, 500)
	for v := range at {
		at[v] = pixel{v % 2 * canvas, v}
	}
	s := strokes((*csr.Graph)(testkit.Must(generate.Complete(len(at)))), at)[0]
	assert.Equal(t, []string{"0.330", "0.10"}, []string{s.Width, s.Opacity})
}

func TestAConstantColumnIsCentred(t *testing.T) {
	for _, x := range []float64{0, -1e50} {
		assert.Equal(t, 0.5, scaleOf([]float64{x, x}).share(x))
	}
}
