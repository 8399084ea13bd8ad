package passes

import (
	"github.com/specsparse/specsparse/internal/linalg/kernel"
	"github.com/specsparse/specsparse/internal/sys/par"
	"github.com/specsparse/specsparse/internal/sys/rng"
)

// Span is the most vertices in one step of a sweep. Several blocks of that length fit in the nearest
// caches, so that a chain of kernels reads and writes memory only once.
const Span = 256

// Sums are inner products that a sweep collects.
type Sums [4]kernel.Vec

// spansPerTask keeps cores from meeting at the task counter, and their cache lines apart.
const spansPerTask = 4

// Workers returns how much scratch space keeps the cores busy in a sweep over n vertices.
func Workers(n int) int { return par.Workers(par.Chunks(n, Span*spansPerTask)) }

// Sweep calls fn for each span of n vertices, on all cores, and adds up the results in a fixed order.
func Sweep(n int, fn func(lo, hi int) Sums) Sums {
	if n <= Span {
		return fn(0, n)
	}
	return SweepWith(make([]struct{}, n), n, func(_ *struct{}, lo, hi int) Sums { return fn(lo, hi) })
}

// SweepWith is Sweep with scratch space, as in par.DoWith.
func SweepWith[S any](scratch []S, n int, fn func(s *S, lo, hi int) Sums) (total Sums) {
	if n <= Span {
		return fn(&scratch[0], 0, n)
	}
	parts := make([]Sums, par.Chunks(n, Span*spansPerTask))
	par.DoWith(scratch, len(parts), func(s *S, task int) {
		first := task * Span * spansPerTask
		for lo := first; lo < min(n, first+Span*spansPerTask); lo += Span {
			parts[task].add(new(fn(s, lo, min(n, lo+Span))))
		}
	})
	for i := range parts {
		total.add(&parts[i])
	}
	return total
}

func (s *Sums) add(other *Sums) {
	for i := range s {
		for k := range s[i] {
			s[i][k] += other[i][k]
		}
	}
}

// Combine is kernel.Combine on all cores.
func Combine[F kernel.Float](dst []kernel.Of[F], a kernel.Vec, x []kernel.Of[F], b kernel.Vec, y []kernel.Of[F]) {
	par.Ranges(len(dst), Span*spansPerTask, func(lo, hi int) { kernel.Combine(dst[lo:hi], a, x[lo:], b, y[lo:]) })
}

// Convert copies a block into another precision.
func Convert[To, From kernel.Float](dst []kernel.Of[To], x []kernel.Of[From]) {
	par.Ranges(len(dst), Span*spansPerTask, func(lo, hi int) {
		for v := lo; v < hi; v++ {
			dst[v] = kernel.Convert[To](&x[v])
		}
	})
}

// Dot is kernel.Dot on all cores.
func Dot[F kernel.Float](x, y []kernel.Of[F]) kernel.Vec {
	return Sweep(len(x), func(lo, hi int) Sums { return Sums{kernel.Dot(x[lo:hi], y[lo:])} })[0]
}

// Update is Combine that also returns the squared lengths of the result.
func Update(dst []kernel.Vec, a kernel.Vec, x []kernel.Vec, b kernel.Vec, y []kernel.Vec) kernel.Vec {
	return Sweep(len(dst), func(lo, hi int) Sums {
		kernel.Combine(dst[lo:hi], a, x[lo:], b, y[lo:])
		return Sums{kernel.Dot(dst[lo:hi], dst[lo:])}
	})[0]
}

// Gaussian fills z with independent standard normal numbers.
func Gaussian[F kernel.Float](z []kernel.Of[F], key rng.Key) {
	const size = 1 << 12
	par.Ranges(len(z), size, func(lo, hi int) {
		random := key.Sub(uint64(lo / size)).Stream()
		for i := lo; i < hi; i++ {
			for k := range z[i] {
				z[i][k] = F(random.NormFloat64())
			}
		}
	})
}
