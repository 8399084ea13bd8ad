package graphio

import "unsafe"

// makeLarge returns a slice that is about to be filled, on huge pages where the system offers them.
// With small pages, faulting the memory in costs as much as parsing its content.
func makeLarge[T int32 | uint32 | float64](n int) []T {
	const worthwhile = 4 << 20
	s := make([]T, n)
	if size := n * int(unsafe.Sizeof(T(0))); size >= worthwhile {
		adviseHugePages(unsafe.Slice((*byte)(unsafe.Pointer(&s[0])), size))
	}
	return s
}

// A slab cuts many small slices from a few large ones, which grow with what has been cut.
type slab[T uint32 | float64] struct {
	free []T
	used int
}

func (s *slab[T]) clone(src []T) []T {
	const largest = 2 << 20
	n := len(src)
	if n > len(s.free) {
		s.free = makeLarge[T](max(n, min(s.used, largest)))
	}
	dst := s.free[:n:n]
	s.free, s.used = s.free[n:], min(s.used+n, largest)
	copy(dst, src)
	return dst
}
