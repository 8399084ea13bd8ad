package favor

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/gonum"

	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/linalg/kernel"
	"github.com/specsparse/specsparse/internal/linalg/passes"
	"github.com/specsparse/specsparse/internal/sys/rng"
)

const (
	// An eigenvalue that stands clear of the rest shows in so many steps, among millions.
	lanczosSteps = 6
	// An eigenvalue marks clusters if it is so many times the highest that random edges would give.
	aboveChance = 1.2
	// A vertex has at least this share of the mean degree as its mass, so that stray points are no cluster.
	leastMass = 0.5
	// Within this factor of 1, a mean degree keeps currents and potentials far from the ends of float32.
	singleRange = 1e12
)

// Faint returns the strength of g's clearest clusters if it has some and they are fainter than noise, and
// otherwise 0. A strength is an eigenvalue of the normalised modularity matrix: 1 for a component, and
// about 1 − 2φ for two halves of conductance φ. A sample with the error ε has such eigenvalues up to about ε.
func Faint(ctx context.Context, g edges.Source, degrees []float64, noise float64, space *passes.Multiplier, key rng.Key) (float64, error) {
	n := float64(len(degrees))
	// The eigenvalues that chance gives reach to twice their root mean square, which is at least this.
	if least := math.Sqrt(max(0, n/float64(2*g.Edges())-1/n)); 2*aboveChance*least >= noise {
		return 0, nil
	}
	if mean := floats.Sum(degrees) / n; passes.SuitsSingle(g) && 1/singleRange < mean && mean < singleRange {
		return faint[float32](ctx, g, degrees, noise, space, key)
	}
	return faint[float64](ctx, g, degrees, noise, space, key)
}

// faint runs a few steps of Lanczos's method.
func faint[F kernel.Float](ctx context.Context, g edges.Source, degrees []float64, noise float64, space *passes.Multiplier, key rng.Key) (float64, error) {
	work := passes.Lend[F](space, len(degrees), 4)
	b, last, x, y := newModularity(g, degrees, space, work[0]), work[1], work[2], work[3]
	clear(last)
	passes.Gaussian(x, key)
	var (
		diagonals, sides []kernel.Vec // of each vector's Lanczos matrix
		side             kernel.Vec
		chance, strength float64
	)
	normalize(x, passes.Dot(x, x))
	for step := range lanczosSteps {
		if err := b.multiply(ctx, y, x); err != nil {
			return 0, err
		} else if step == 0 {
			chance = 2 * math.Sqrt(floats.Sum(new(passes.Dot(y, y))[:])/kernel.Width)
		}
		diagonal := passes.Dot(x, y)
		side = normalize(last, passes.Sweep(len(x), func(lo, hi int) passes.Sums {
			kernel.Combine(last[lo:hi], diagonal, x[lo:], side, last[lo:])
			kernel.Combine(last[lo:hi], kernel.All(1), y[lo:], kernel.All(-1), last[lo:])
			return passes.Sums{kernel.Dot(last[lo:hi], last[lo:])}
		})[0])
		diagonals, sides, last, x = append(diagonals, diagonal), append(sides, side), x, last
		if strength = highestRitzValue(diagonals, sides); max(strength, aboveChance*chance) >= noise {
			return 0, nil
		}
	}
	// The diagonal of the matrix alone can give 1/n.
	if !(strength > max(aboveChance*chance, 1/float64(len(degrees)))) {
		return 0, nil
	}
	return strength, nil
}

// normalize is given the squares of the vectors' lengths, and returns the lengths that they had.
func normalize[F kernel.Float](x []kernel.Of[F], squares kernel.Vec) (lengths kernel.Vec) {
	var inverses kernel.Vec
	for k, square := range squares {
		if square > 0 {
			lengths[k], inverses[k] = math.Sqrt(square), 1/math.Sqrt(square)
		}
	}
	passes.Combine(x, inverses, x, kernel.Vec{}, x)
	return lengths
}

func highestRitzValue(diagonals, sides []kernel.Vec) (highest float64) {
	d, e := make([]float64, len(diagonals)), make([]float64, len(sides))
	for k := range kernel.Width {
		for i := range d {
			d[i], e[i] = diagonals[i][k], sides[i][k]
		}
		if (gonum.Implementation{}).Dsterf(len(d), d, e) {
			highest = max(highest, floats.Max(d))
		}
	}
	return highest
}

// modularity is the matrix M^−½·(W − d·dᵀ/vol)·M^−½, for the masses M.
type modularity[F kernel.Float] struct {
	g                      edges.Source
	degrees, shares, roots []float64 // the last is M^−½
	multiplier             *passes.Multiplier
	potentials             []kernel.Of[F]
}

func newModularity[F kernel.Float](g edges.Source, degrees []float64, space *passes.Multiplier, scratch []kernel.Of[F]) *modularity[F] {
	b := &modularity[F]{g: g, degrees: degrees, shares: volumeShares(degrees), multiplier: space, potentials: scratch}
	least := leastMass * floats.Sum(degrees) / float64(len(degrees))
	b.roots = make([]float64, len(degrees))
	for v, d := range degrees {
		b.roots[v] = 1 / math.Sqrt(max(d, least))
	}
	return b
}

func (b *modularity[F]) multiply(ctx context.Context, y, x []kernel.Of[F]) error {
	mean := kernel.Convert[F](new(passes.Sweep(len(x), func(lo, hi int) passes.Sums {
		var sum kernel.Of[F]
		for v := lo; v < hi; v++ {
			root, share, potential := F(b.roots[v]), F(b.shares[v]), &b.potentials[v]
			for k, value := range &x[v] {
				potential[k] = root * value
				sum[k] += share * root * value
			}
		}
		return passes.Sums{kernel.Convert[float64](&sum)}
	})[0]))
	_, err := passes.Products(ctx, b.multiplier, plain{}, b.potentials, [2]edges.Source{b.g}, [2][]kernel.Of[F]{y}, func(lo, hi int, _ [2][]kernel.Of[F]) (_ passes.Sums) {
		for v := lo; v < hi; v++ {
			root, degree, potential, out := F(b.roots[v]), F(b.degrees[v]), &b.potentials[v], &y[v]
			for k, current := range out {
				out[k] = root * (degree*(potential[k]-mean[k]) - current)
			}
		}
		return
	})
	return err
}
