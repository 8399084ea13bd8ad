package wgraph_test

import (
	"fmt"
	"log"

	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/mat"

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

func ExampleFromMatrix() {
	g, err := wgraph.FromMatrix(mat.NewSymDense(3, []float64{
		0, 2, 0,
		2, 0, 5,
		0, 5, 0,
	}))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(g.NumEdges(), "edges of total weight", g.TotalWeight())
	fmt.Println(g.ToSymDense().At(2, 1), g.ToCSR().NNZ())
	// Output:
	// 2 edges of total weight 7
	// 5 4
}

func ExampleGraph_IndicesIn() {
	roads := []string{"coast road", "bridge", "tunnel"}
	edges := []wgraph.Edge{{U: 2, V: 1, Weight: 1}, {U: 0, V: 2, Weight: 1}, {U: 1, V: 0, Weight: 1}}
	g, err := wgraph.New(3, edges)
	if err != nil {
		log.Fatal(err)
	}
	h, err := g.Subgraph([]int{0, 2}) // or a sparsifier's Result.Graph
	if err != nil {
		log.Fatal(err)
	}
	for id, i := range h.IndicesIn(edges) {
		fmt.Println(h.Edge(id), "is the", roads[i])
	}
	// Output:
	// {0 1 1} is the tunnel
	// {1 2 1} is the coast road
}
