package multigrid

import "math"

// A preconditioner can be all but blind to a thin cut, and the residual in its norm then looks small
// while the potentials across the cut are wrong. So the residual is also sent along a spanning
// forest. What is missing across a cut has to pass one of the few edges that the forest has in it.

// forest joins each row to an earlier one, by its heaviest such edge.
type forest struct {
	parent     []int32 // itself at a root
	resistance []float32
	lightest   float64 // weight in it
}

func newForest(l *level) forest {
	f := forest{make([]int32, l.size()), make([]float32, l.size()), math.Inf(1)}
	l.each(func(_, lo, hi int) {
		for u := int32(lo); u < int32(hi); u++ {
			parent, heaviest := u, float32(-1)
			heads, weights := l.arcs(l.rows[u].first, l.rows[u].later)
			for i, v := range heads {
				if weights[i] > heaviest && v < u {
					if parent, heaviest = v, weights[i]; l.mask == 0 {
						break
					}
				}
			}
			if f.parent[u] = parent; parent != u {
				f.resistance[u] = 1 / heaviest
			}
		}
	})
	for _, r := range f.resistance {
		if w := 1 / float64(r); w < f.lightest {
			f.lightest = w
		}
	}
	return f
}

// strain returns, for each vector of currents, the most energy that it spends in one edge of the
// forest. It overwrites the currents.
func (f *forest) strain(currents []float32, width int) (most lanes) {
	for u := len(f.parent) - 1; u >= 0; u-- {
		above, resistance := currents[int(f.parent[u])*width:][:width], f.resistance[u]
		for k, flow := range currents[u*width:][:width] {
			above[k] += flow
			if energy := flow * flow * resistance; energy > most[k] {
				most[k] = energy
			}
		}
	}
	return most
}

// depth returns the most resistance between a vertex and its root.
func (f *forest) depth() float64 {
	depths, most := make([]float32, len(f.parent)), float32(0)
	for u, parent := range f.parent {
		depths[u] = depths[parent] + f.resistance[u]
		most = max(most, depths[u])
	}
	return float64(most)
}
