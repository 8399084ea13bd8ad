package spectral_test

import (
	"context"
	"fmt"
	"log"

	"github.com/specsparse/specsparse/generate"
	"github.com/specsparse/specsparse/spectral"
)

func ExampleSparsify() {
	g, err := generate.Complete(300)
	if err != nil {
		log.Fatal(err)
	}
	res, err := spectral.Sparsify(context.Background(), g, &spectral.Options{Epsilon: 0.4})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("under a tenth of the edges:", res.Graph.NumEdges() < g.NumEdges()/10)
	fmt.Println("certified within 0.4:", res.Bounds.Epsilon <= 0.4)
	// Output:
	// under a tenth of the edges: true
	// certified within 0.4: true
}
