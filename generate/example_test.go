package generate_test

import (
	"fmt"
	"log"

	"github.com/specsparse/specsparse/generate"
)

func ExampleGeometricEdges() {
	// A thousand points in a cube, with an average degree of 50.
	g, err := generate.GeometricEdges(1000, 3, 1000*50/2, 1)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(g.NumVertices(), "vertices,", g.NumEdges(), "edges")
	// Output: 1000 vertices, 25000 edges
}

func ExampleGridWalks() {
	// On a square, two walks of two steps lead to the opposite corner.
	g, err := generate.GridWalks(2, 2, 2)
	if err != nil {
		log.Fatal(err)
	}
	for _, e := range g.Edges() {
		fmt.Println(e.U, e.V, e.Weight)
	}
	// Output:
	// 0 3 2
	// 1 2 2
}
