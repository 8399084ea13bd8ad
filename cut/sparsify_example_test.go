package cut_test

import (
	"context"
	"fmt"
	"log"

	"github.com/specsparse/specsparse/cut"
	"github.com/specsparse/specsparse/generate"
)

func ExampleSparsify() {
	g, err := generate.RingOfCliques(3, 100, 5)
	if err != nil {
		log.Fatal(err)
	}
	res, err := cut.Sparsify(context.Background(), g, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("method:", res.Method)
	fmt.Println("under a fifth of the edges:", res.Graph.NumEdges() < g.NumEdges()/5)
	fmt.Println("every cut within 50%:", res.Bounds.Epsilon <= 0.5)
	// Output:
	// method: refine
	// under a fifth of the edges: true
	// every cut within 50%: true
}
