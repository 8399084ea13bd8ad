package solve

import (
	"context"

	"github.com/specsparse/specsparse/internal/linalg/multigrid"
	"github.com/specsparse/specsparse/internal/sys/rng"
)

// cycled is the engine in float32, whose preconditioner is a multigrid cycle or just the degrees.
type cycled struct {
	*multigrid.Session
	first []float64 // the squares of a batch's currents
}

func (c *cycled) width(waiting int) int { return multigrid.WidthFor(waiting) }
func (c *cycled) precise() bool         { return false }

// measure also holds the residual's strain to the tolerance, as the preconditioner may overlook a thin cut.
func (c *cycled) measure(b *batch) (squares, excesses []float64) {
	squares, excesses = c.Load(b.left, b.norms), make([]float64, len(b.left))
	strains := make([]float64, len(b.left))
	if b.round == 0 {
		c.first = squares
	} else {
		strains = c.Strains()
	}
	for k, first := range c.first {
		excesses[k] = max(squares[k]/first, strains[k]/max(first, b.energies[k])) / (b.tolerance * b.tolerance)
	}
	return squares, excesses
}

func (c *cycled) correct(ctx context.Context, b *batch, excesses []float64) error {
	return c.Correct(ctx, b.potentials, excesses)
}

func (c *cycled) project(ctx context.Context, _ []float64, share float64, key rng.Key, keep bool) (projection, error) {
	p, err := c.Project(ctx, share, key)
	if keep && err == nil {
		p = p.Clone()
	}
	return projection{multigrid.Width, p.Distances}, err
}
