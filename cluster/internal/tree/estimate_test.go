package tree

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/wgraph"
)

func TestEstimates(t *testing.T) {
	const files, edges = 4, 200_000
	random := rand.New(rand.NewPCG(1, 2))
	for name, c := range map[string]struct {
		edge          func(file, i int) (int, int)
		inLeaf, inAll int64
		worthwhile    bool
	}{
		"shared vertices": {func(int, int) (int, int) { return random.IntN(500), random.IntN(500) }, 500, 500, true},
		"blocks":          {func(f, _ int) (int, int) { return 500*f + random.IntN(500), 500*f + random.IntN(500) }, 500, 2000, true},
		"a band":          {func(f, i int) (int, int) { return (f*edges + i) / 4, (f*edges+i)/4 + 1 + i%4 }, edges / 4, edges, false},
	} {
		var paths []string
		for f := range files {
			var text strings.Builder
			for i := range edges {
				u, v := c.edge(f, i)
				fmt.Fprintf(&text, "%06d %06d\n", u, v)
			}
			paths = append(paths, write(t, "g.txt", text.String()))
		}
		opts := options()
		opts.Split, opts.FanIn = 0, files
		job, err := Plan(t.Context(), paths, opts)
		require.NoError(t, err)
		e := job.Estimate(t.Context())
		require.Len(t, e, 2)
		assert.InEpsilon(t, edges, e[0].EdgesIn, 0.01, name)
		assert.InEpsilon(t, c.inLeaf, e[0].Vertices, 0.05, name)
		assert.InEpsilon(t, c.inAll, e[1].Vertices, 0.05, name)
		assert.Equal(t, c.worthwhile, !strings.Contains(fmt.Sprint(e.Warnings()), "specsparse stream"), name)
	}
}

func TestTheStartOfAFileReadsAsWholeLines(t *testing.T) {
	text := clique(600, "vertex-%d vertex-%d 2\n")
	var packed bytes.Buffer
	z := gzip.NewWriter(&packed)
	fmt.Fprint(z, text)
	require.NoError(t, z.Close())
	for _, content := range []string{text, packed.String()} {
		size, entries := int64(len(content)), 0
		scanned, read := piece{Path: write(t, "g", content), Size: size, End: size}.scanStart(t.Context(), graphio.ReadOptions{}, size/3, func(batch []wgraph.Edge) error {
			entries += len(batch)
			return nil
		})
		require.NotNil(t, scanned)
		assert.InEpsilon(t, 600*599/2, float64(entries)*float64(size)/float64(read), 0.15)
	}
}
