package spanner_test

import (
	"context"
	"fmt"
	"log"

	"github.com/specsparse/specsparse/generate"
	"github.com/specsparse/specsparse/spanner"
)

func Example() {
	ctx := context.Background()
	g, err := generate.GridPower(30, 30, 6)
	if err != nil {
		log.Fatal(err)
	}
	for _, algorithm := range []spanner.Func{spanner.BaswanaSen, spanner.Greedy} {
		ids, err := algorithm(ctx, g, 5, 1)
		if err != nil {
			log.Fatal(err)
		}
		h, err := g.Subgraph(ids)
		if err != nil {
			log.Fatal(err)
		}
		report, err := spanner.Stretch(ctx, g, h)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%d of %d edges, stretch %g\n", h.NumEdges(), g.NumEdges(), report.Stretch)
	}
	// Output:
	// 3789 of 32480 edges, stretch 5
	// 2090 of 32480 edges, stretch 5
}
