package separation

import "slices"

type pair struct{ u, v int32 }

// components is a union-find in which a vertex's parent is never above it. So one sweep flattens it,
// and it then labels each vertex with the lowest of its set.
type components []int32

// apart returns n sets of one vertex each, in c's memory.
func apart(c components, n int) components {
	c = slices.Grow(c[:0], n)[:n]
	for v := range c {
		c[v] = int32(v)
	}
	return c
}

// join unites the sets of a pair by Rem's algorithm, and reports whether they were apart.
func (c components) join(e pair) bool {
	for u, v := e.u, e.v; ; {
		a, b := c[u], c[v]
		if a == b {
			return false
		}
		swap := (u ^ v) & ((a - b) >> 31) // so that u has the higher parent
		u, v = u^swap, v^swap
		higher := max(a, b)
		if c[u] = min(a, b); u == higher {
			return true
		}
		u = higher
	}
}

func (c components) flatten() {
	for v, parent := range c {
		c[v] = c[parent]
	}
}
