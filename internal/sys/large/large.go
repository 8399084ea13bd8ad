// Package large allocates big arrays.
package large

import "unsafe"

// Make returns a slice that is about to be filled, on huge pages where the system offers them.
// With small pages, faulting the memory in can cost as much as computing its content.
func Make[T any](n int) []T {
	const worthwhile = 2 << 20
	s := make([]T, n)
	if size := n * int(unsafe.Sizeof(s[0])); size >= worthwhile {
		adviseHugePages(unsafe.Slice((*byte)(unsafe.Pointer(&s[0])), size))
	}
	return s
}
