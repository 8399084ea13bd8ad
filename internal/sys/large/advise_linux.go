package large

import (
	"os"
	"unsafe"

	"golang.org/x/sys/unix"
)

// adviseHugePages is only a hint, so it does not matter if the kernel declines.
func adviseHugePages(b []byte) {
	toBoundary := -uintptr(unsafe.Pointer(&b[0])) % uintptr(os.Getpagesize())
	_ = unix.Madvise(b[toBoundary:], unix.MADV_HUGEPAGE)
}
