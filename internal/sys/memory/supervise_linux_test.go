package memory

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestOnlyACrashForMemoryIsHidden(t *testing.T) {
	before := strings.Repeat("a long line ", 1000) + "\nout of memory 1\n"
	for report, hidden := range map[string]bool{
		"": false,
		"fatal error: runtime: out of memory\n\ngoroutine 1 [running]:\n":    true,
		"runtime/cgo: pthread_create failed: try again\nSIGABRT: abort\n":    true,
		"panic: index out of range\n\ngoroutine 1 [running]:\nout of memory": false,
	} {
		var passed strings.Builder
		crash := passUntilCrash(&passed, strings.NewReader(before+report))
		assert.Equal(t, before, passed.String())
		assert.Equal(t, report, string(crash))
		assert.Equal(t, hidden, ranOut(crash), report)
	}
}
