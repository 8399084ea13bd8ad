package laplacian_test

import (
	"context"
	"fmt"
	"log"

	"gonum.org/v1/gonum/floats"

	"github.com/specsparse/specsparse/generate"
	"github.com/specsparse/specsparse/laplacian"
	"github.com/specsparse/specsparse/spectral"
)

// Conjugate gradients on a grid, preconditioned by a spanning tree with a tenth more edges.
func ExamplePreconditioner() {
	ctx := context.Background()
	g, err := generate.Grid(40, 40)
	if err != nil {
		log.Fatal(err)
	}
	backbone, err := spectral.Sparsify(ctx, g, &spectral.Options{Extra: new(0.1)})
	if err != nil {
		log.Fatal(err)
	}
	m, err := laplacian.NewPreconditioner(ctx, backbone.Graph, nil)
	if err != nil {
		log.Fatal(err)
	}

	l, n := laplacian.Sparse(g), g.NumVertices()
	x, r, z, p, lp := make([]float64, n), make([]float64, n), make([]float64, n), make([]float64, n), make([]float64, n)
	r[0], r[n-1] = 1, -1
	steps := 0
	for before := 1.0; floats.Norm(r, 2) > 1e-8; steps++ {
		if err := m.Apply(z, r); err != nil {
			log.Fatal(err)
		}
		now := floats.Dot(r, z)
		floats.AddScaledTo(p, z, now/before, p)
		clear(lp)
		l.MulVecTo(lp, false, p)
		alpha := now / floats.Dot(p, lp)
		floats.AddScaled(x, alpha, p)
		floats.AddScaled(r, -alpha, lp)
		before = now
	}
	fmt.Printf("the resistance between the corners is %.4f; under 60 steps: %v\n", x[0]-x[n-1], steps < 60)
	// Output: the resistance between the corners is 4.7743; under 60 steps: true
}
