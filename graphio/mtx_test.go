package graphio

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/specsparse/specsparse/wgraph"
)

var mtxSamples = []sampleFile{
	{text: "%%MatrixMarket matrix coordinate pattern symmetric\n% specsparse first-vertex 5\n3 3 1\n2 1\n", want: "5|6|7: 5-6=1"},
	{text: "%%MatrixMarket matrix coordinate real general\n2 2 1\n2 1 -3\n", opts: ReadOptions{Weight: "none"}, want: "1|2: 1-2=1"},
	{text: "%%MatrixMarket matrix coordinate real general\n2 2 1\n2 1 3\n", opts: ReadOptions{Weight: "w"}, want: "1|2: 1-2=3", warning: "ignored --weight"},
	{text: "%%MatrixMarket matrix array real general\n% specsparse vertex 1 \"a\"\n% specsparse vertex 2 \"b\"\n2 2\n0 .5\n.5\n0\n", want: "a|b: a-b=0.5"},
}

func TestMatrixMarket(t *testing.T) { checkSamples(t, MatrixMarket, mtxSamples) }

func FuzzMatrixMarket(f *testing.F) { fuzzFormat(f, MatrixMarket, mtxSamples) }

func TestWriteLaplacian(t *testing.T) {
	g, _ := wgraph.New(3, []wgraph.Edge{{U: 0, V: 1, Weight: 2}, {U: 1, V: 2, Weight: 0.5}})
	text, _ := written(t, g, &Names{n: 3, first: 1}, WriteOptions{Format: MatrixMarket, Laplacian: true})
	assert.Equal(t, "%%MatrixMarket matrix coordinate real symmetric\n3 3 5\n1 1 2\n2 1 -2\n2 2 2.5\n3 2 -0.5\n3 3 0.5\n", text)

	text, _ = written(t, g, nil, WriteOptions{Format: NPZ, Laplacian: true})
	checkBadFiles(t, "in", []badFile{{text, 0, "pass --laplacian"}})
}
