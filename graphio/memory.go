package graphio

import (
	"math"
	"os"
	"strconv"
	"strings"
)

// memoryBudget refuses a graph that cannot fit, before the system kills the process for it.
type memoryBudget struct {
	limit int64 // in bytes; 0 until it is needed
}

func (m *memoryBudget) check(need int64) error {
	const alwaysFits = 32 << 20
	if need <= alwaysFits {
		return nil
	}
	if m.limit == 0 {
		m.limit = systemMemory()
	}
	if need > m.limit {
		return fault("sparsify it with `specsparse stream`, which holds only the vertices and the result",
			"the graph is too large for the %d MiB of memory here", m.limit>>20)
	}
	return nil
}

// systemMemory returns the memory of the machine or, if less, of the container. Only Linux tells;
// elsewhere there is no limit.
func systemMemory() int64 {
	limit := int64(math.MaxInt)
	for _, f := range []struct {
		path, label string
		unit        int64
	}{
		{"/proc/meminfo", "MemTotal:", 1024},
		{"/sys/fs/cgroup/memory.max", "", 1},
		{"/sys/fs/cgroup/memory/memory.limit_in_bytes", "", 1},
	} {
		content, _ := os.ReadFile(f.path)
		_, rest, _ := strings.Cut(string(content), f.label)
		if words := strings.Fields(rest); len(words) > 0 {
			if n, err := strconv.ParseInt(words[0], 10, 64); err == nil && n > 0 {
				limit = min(limit, n*f.unit)
			}
		}
	}
	return limit
}
