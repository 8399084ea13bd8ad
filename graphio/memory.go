package graphio

import (
	"errors"

	"github.com/specsparse/specsparse/internal/sys/memory"
)

// memoryBudget refuses a graph that cannot fit, before the process dies of it.
type memoryBudget struct{ budget memory.Budget }

// check makes sure that there is room for so many bytes of entries and of vertices.
func (m *memoryBudget) check(entries, vertices int64) error {
	short, ok := errors.AsType[*memory.Shortage](m.budget.Check(entries + vertices))
	if !ok {
		return nil
	}
	wayOut := short.Limit.Remedy()
	if entries > vertices {
		wayOut += ", or sparsify it with `specsparse stream`, which holds only the vertices and the result"
	}
	return fault(wayOut, "not enough memory: the graph is too large for %v", short.Limit)
}
