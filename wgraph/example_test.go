package wgraph_test

import (
	"fmt"
	"log"

	"gonum.org/v1/gonum/graph/simple"

	"github.com/specsparse/specsparse/wgraph"
)

func ExampleNew() {
	g, err := wgraph.New(4, []wgraph.Edge{
		{U: 2, V: 1, Weight: 1},
		{U: 0, V: 1, Weight: 2},
		{U: 1, V: 0, Weight: 0.5}, // adds to the edge above
	})
	if err != nil {
		log.Fatal(err)
	}
	for id, e := range g.Edges() {
		fmt.Printf("edge %d: %d-%d, weight %g\n", id, e.U, e.V, e.Weight)
	}
	fmt.Println(g.Components())
	// Output:
	// edge 0: 0-1, weight 2.5
	// edge 1: 1-2, weight 1
	// [0 0 0 1] 2
}

func ExampleFromGonum() {
	src := simple.NewUndirectedGraph()
	src.SetEdge(simple.Edge{F: simple.Node(500), T: simple.Node(-7)})
	src.SetEdge(simple.Edge{F: simple.Node(500), T: simple.Node(42)})

	g, ids, err := wgraph.FromGonum(src)
	if err != nil {
		log.Fatal(err)
	}
	v, _ := ids.Vertex(500)
	fmt.Println("node 500 is vertex", v, "of degree", g.Degrees()[v])

	// The same ids carry g, or any sparsifier of it, back to gonum.
	back, err := g.ToGonum(ids)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(back.HasEdgeBetween(-7, 500))
	// Output:
	// node 500 is vertex 2 of degree 2
	// true
}
