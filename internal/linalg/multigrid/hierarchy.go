package multigrid

// hierarchy is a graph, its aggregates' graph, and so on. Every aggregate but a hub has two members
// or more, so it ends in a graph that is small enough to eliminate.
type hierarchy struct {
	levels []*level
	groups []grouping // from each level but the last to the next
	twice  []bool     // whether a level takes two steps for each visit, which makes the K-cycle
	last   *elimination
}

const (
	coarsest = 48 // rows
	// A level takes two steps if all its visits then cost at most this share of those of the one before.
	workDecay = 0.8
)

func newHierarchy(fine *level) *hierarchy {
	h := &hierarchy{levels: []*level{fine}, twice: []bool{false}}
	l, visits, budget := fine, 1, float64(fine.work())
	for {
		coarse, groups := coarsen(l)
		l, budget = coarse, budget*workDecay
		twice := float64(2*visits*l.work()) <= budget
		if twice {
			visits *= 2
		}
		h.levels, h.groups, h.twice = append(h.levels, l), append(h.groups, groups), append(h.twice, twice)
		if l.size() <= coarsest {
			h.last = eliminate(l)
			return h
		}
	}
}

// elimination is the exact factor of a small graph. The last vertex of each component is grounded, unless
// it has an arc to the ground already.
type elimination struct {
	shares  [][]float32 // of each pivot, among the vertices after it
	inverse []float32   // of each pivot
}

func eliminate(l *level) *elimination {
	n := l.size()
	e, weights := &elimination{make([][]float32, n), make([]float32, n)}, make([][]float64, n)
	for u := range weights {
		weights[u] = make([]float64, n+1)
		heads, row := l.arcsOf(int32(u))
		for i, v := range heads {
			weights[u][v] = float64(row[i])
		}
	}
	for u, row := range weights {
		pivot := 0.0 // as a sum of weights, it suffers no cancellation
		for _, w := range row[u+1:] {
			pivot += w
		}
		if pivot == 0 {
			continue
		}
		e.inverse[u] = float32(1 / pivot)
		for v := u + 1; v < n; v++ {
			e.shares[u] = append(e.shares[u], float32(row[v]/pivot))
			for t := v + 1; t <= n; t++ {
				weights[v][t] += row[v] / pivot * row[t]
			}
		}
	}
	return e
}

// solve sets x to the potentials of the currents b.
func (e *elimination) solve(x, b []float32, width int) {
	copy(x, b)
	for k := range width {
		for u, shares := range e.shares {
			current := x[u*width+k]
			for i, share := range shares {
				x[(u+1+i)*width+k] += share * current
			}
		}
		for u := len(e.shares) - 1; u >= 0; u-- {
			potential := e.inverse[u] * x[u*width+k]
			for i, share := range e.shares[u] {
				potential += share * x[(u+1+i)*width+k]
			}
			x[u*width+k] = potential
		}
	}
}
