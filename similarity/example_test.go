package similarity_test

import (
	"context"
	"fmt"
	"log"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/similarity"
	"github.com/specsparse/specsparse/spectral"
)

func ExampleSparsify() {
	ctx := context.Background()
	table, err := graphio.ReadTableFile(ctx, "../testdata/rings.csv", nil)
	if err != nil {
		log.Fatal(err)
	}
	g, err := similarity.New(ctx, table.Rows, &similarity.Options{Kernel: similarity.Gaussian, Sigma: 1})
	if err != nil {
		log.Fatal(err)
	}
	res, err := similarity.Sparsify(ctx, g, &spectral.Options{Epsilon: 0.6, Effort: spectral.Fast})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(g.NumEdges(), "pairs; under 2% kept:", res.Graph.NumEdges() < 8000, "; certified:", res.Bounds.Epsilon <= 0.6)
	// Output: 404550 pairs; under 2% kept: true ; certified: true
}
