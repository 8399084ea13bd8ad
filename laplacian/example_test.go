package laplacian_test

import (
	"context"
	"fmt"

	"gonum.org/v1/gonum/mat"

	"github.com/specsparse/specsparse/laplacian"
	"github.com/specsparse/specsparse/wgraph"
)

func ExampleVerify() {
	triangle, _ := wgraph.New(3, []wgraph.Edge{{U: 0, V: 1, Weight: 1}, {U: 1, V: 2, Weight: 1}, {U: 0, V: 2, Weight: 1}})
	path, _ := wgraph.New(3, []wgraph.Edge{{U: 0, V: 1, Weight: 1.5}, {U: 1, V: 2, Weight: 1.5}})
	r, _ := laplacian.Verify(context.Background(), triangle, path, nil)
	fmt.Printf("%.2f·L_G ⪯ L_H ⪯ %.2f·L_G\n", r.LambdaMin, r.LambdaMax)
	// Output: 0.50·L_G ⪯ L_H ⪯ 1.50·L_G
}

func ExampleSolver() {
	ctx := context.Background()
	path, _ := wgraph.New(3, []wgraph.Edge{{U: 0, V: 1, Weight: 1}, {U: 1, V: 2, Weight: 0.5}})
	solver, _ := laplacian.NewSolver(ctx, path, nil)
	x, _ := solver.Solve(ctx, []float64{1, 0, -1})
	fmt.Printf("resistance from end to end: %.2f\n", x[0]-x[2])
	// Output: resistance from end to end: 3.00
}

func ExampleEmbed() {
	path, _ := wgraph.New(3, []wgraph.Edge{{U: 0, V: 1, Weight: 1}, {U: 1, V: 2, Weight: 3}})
	e, _ := laplacian.Embed(context.Background(), path, 2, nil)
	fmt.Printf("eigenvalues %.2f; the ends are at %.2f and %.2f\n", e.Values, e.Vectors[0][0], e.Vectors[0][2])
	// Output: eigenvalues [1.00 2.00]; the ends are at 0.87 and -0.29
}

func ExamplePartition() {
	path, _ := wgraph.New(4, []wgraph.Edge{{U: 0, V: 1, Weight: 2}, {U: 1, V: 2, Weight: 1}, {U: 2, V: 3, Weight: 2}})
	c, _ := laplacian.Partition(context.Background(), path, 2, nil)
	fmt.Println(c.Parts, c.Conductances)
	// Output: [0 0 1 1] [0.2 0.2]
}

func ExampleFromMatrix() {
	g, _ := laplacian.FromMatrix(mat.NewSymDense(3, []float64{
		2, -2, 0,
		-2, 7, -5,
		0, -5, 5,
	}))
	back, _ := laplacian.FromMatrix(laplacian.Sparse(g))
	fmt.Println(back.Edge(0), back.Edge(1))
	// Output: {0 1 2} {1 2 5}
}
