package favor

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/linalg/kernel"
	"github.com/specsparse/specsparse/internal/linalg/passes"
	"github.com/specsparse/specsparse/internal/sys/rng"
)

const (
	// With half as many blocks of vectors, a likeness is so noisy that a sample needs a tenth more edges.
	placeBlocks = 8
	// VertexBytes is the memory that Clusters takes for a vertex: its place, one product, and four numbers.
	VertexBytes = 8 * ((placeBlocks+1)*kernel.Width + 4)
	// The walk stays put this often, which damps the vectors that alternate across edges.
	laziness = 0.25
	// Smoothing ends once about leastRank directions are left. It would go on to merge the clusters.
	mostSteps, leastRank = 6, 20
	// If that many directions have a Rayleigh quotient below this, any sample keeps 99% of the modularity.
	clearQuotient = 0.16
)

// smoothPlaces gives each vertex a place on a sphere, near those that a short random walk from it reaches. It returns
// nil if the clusters are clear already.
func smoothPlaces(ctx context.Context, g edges.Source, degrees []float64, key rng.Key) ([]kernel.Block, error) {
	places, currents, shares := make([]kernel.Block, placeBlocks), make(kernel.Block, len(degrees)), volumeShares(degrees)
	for j := range places {
		places[j] = make(kernel.Block, len(degrees))
		passes.Gaussian(places[j], key.Sub(uint64(j)))
	}
	var m passes.Multiplier
	// Random mixes of r directions have a mean squared cosine of 1/r.
	for step, overlap := 0, 0.0; step < mostSteps && overlap < 1.0/leastRank; step++ {
		overlap = 0
		for j, x := range places {
			if err := laplace(ctx, &m, g, currents, x); err != nil {
				return nil, err
			} else if j == 0 && quotient(x, currents, degrees) < clearQuotient {
				return nil, nil
			}
			var mean kernel.Vec
			for v, d := range degrees {
				if d > 0 {
					floats.AddScaled(x[v][:], -(1-laziness)/d, currents[v][:])
					floats.AddScaled(mean[:], shares[v], x[v][:])
				}
			}
			for v, share := range shares {
				floats.Sub(x[v][:], mean[:])
				floats.ScaleTo(currents[v][:], share, x[v][:])
			}
			overlap += meanSquaredCosine(x, currents) / placeBlocks
		}
	}
	for v := range degrees {
		squares := math.SmallestNonzeroFloat64
		for _, x := range places {
			squares += floats.Dot(x[v][:], x[v][:])
		}
		for _, x := range places {
			floats.Scale(1/math.Sqrt(squares), x[v][:])
		}
	}
	return places, nil
}

// quotient returns xᵀLx/xᵀDx over all the vectors.
func quotient(x, currents kernel.Block, degrees []float64) float64 {
	mass := 0.0
	for v, d := range degrees {
		mass += d * floats.Dot(x[v][:], x[v][:])
	}
	return floats.Sum(new(passes.Dot(x, currents))[:]) / mass
}

// meanSquaredCosine is over the pairs of vectors of x, given their products with the masses.
func meanSquaredCosine(x, weighted kernel.Block) (mean float64) {
	const pairs = kernel.Width * (kernel.Width - 1) / 2
	var gram kernel.Tile
	kernel.Gram(&gram, x, weighted)
	for i := range gram {
		for k := range i {
			mean += gram[i][k] / gram[i][i] * gram[i][k] / gram[k][k] / pairs
		}
	}
	return mean
}

func volumeShares(degrees []float64) []float64 {
	shares := slices.Clone(degrees)
	floats.Scale(1/floats.Sum(degrees), shares)
	return shares
}

// laplace sets y to L·x.
func laplace(ctx context.Context, m *passes.Multiplier, g edges.Source, y, x kernel.Block) error {
	_, err := m.Multiply(ctx, plain{}, x, [2]passes.Total{{Source: g, Into: y}}, nil)
	return err
}

type plain struct{}

func (plain) Plain() bool                               { return true }
func (plain) Laplace(y, x []kernel.Vec, b *edges.Block) { passes.Laplace(y, x, b) }
