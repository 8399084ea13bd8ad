package graphio

import "github.com/specsparse/specsparse/internal/sys/large"

// A slab cuts many small slices from a few large ones, which grow with what has been cut.
type slab[T uint32 | float64] struct {
	free []T
	used int
}

func (s *slab[T]) clone(src []T) []T {
	const largest = 2 << 20
	n := len(src)
	if n > len(s.free) {
		s.free = large.Make[T](max(n, min(s.used, largest)))
	}
	dst := s.free[:n:n]
	s.free, s.used = s.free[n:], min(s.used+n, largest)
	copy(dst, src)
	return dst
}
