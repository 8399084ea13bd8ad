package cutsearch

import (
	"cmp"
	"math"
	"slices"
)

// Temperatures are relative to the spread of a vertex's weights in H. A cut melts near 1.
const (
	hot  = 0.7
	warm = 0.45
)

// follow tries every threshold along a vector, and anneals from its middle.
func (w *walker) follow(x []float64, work int) {
	order := slices.Clone(w.all)
	slices.SortStableFunc(order, func(u, v int32) int { return cmp.Compare(x[u], x[v]) })
	w.moveTo(nil)
	best, bestScore, widest := 0, math.Inf(-1), 0
	for i, v := range order[:len(order)-1] {
		w.move(v)
		if score := w.score(w.cut[0], w.cut[1]); score > bestScore {
			best, bestScore = i, score
		}
		// A cut that is too light for the running sums shows as a jump in the vector.
		if x[order[i+1]]-x[v] > x[order[widest+1]]-x[order[widest]] {
			widest = i
		}
	}
	for _, last := range []int{widest, best} {
		w.moveTo(smallerSide(order, last+1))
		w.record()
		w.climb()
	}
	w.moveTo(order[:len(order)/2])
	w.anneal(w.all, hot, work/2)
	w.evaporate(work / 2)
}

// evaporate asks more and more of the present cut, so that its ordinary parts dissolve and its most
// extreme ones are left to climb from.
func (w *walker) evaporate(work int) {
	const stages, step = 24, 0.03
	for stage := 1; stage <= stages && w.ctx.Err() == nil && w.cut[0] > w.noise; stage++ {
		w.demand = step * float64(stage) * math.Abs(w.cut[1]/w.cut[0]-1)
		for first, sweeps := w.work, 0; w.work-first < work/stages && sweeps < 50; sweeps++ {
			w.sweep(w.all, warm/2)
		}
		w.demand = 0
		w.climb()
	}
}

func smallerSide(order []int32, at int) []int32 {
	if 2*at > len(order) {
		return order[at:]
	}
	return order[:at]
}

// annealNeighbourhoods splits the surroundings of one seed after another, until the work is spent.
// In a graph of communities the worst cut is often inside one of them, and a cut across the whole
// graph, being a mean over all, hides it.
func (w *walker) annealNeighbourhoods(seeds []int32, work int) {
	const visits = 2                                         // to one vertex
	moves := max(6, work/(2*visits*(1+len(w.graphs[0].to)))) // of each vertex in one visit
	covered := make([]uint8, len(w.inside))
	for _, seed := range seeds {
		if w.work > work || w.ctx.Err() != nil {
			break
		}
		if covered[seed] >= visits {
			continue
		}
		near, volume := w.around([]int32{seed}), 0
		for _, v := range near {
			covered[v] = min(visits, covered[v]+1)
			volume += len(w.graphs[0].neighbours(v))
		}
		w.moveTo(slices.DeleteFunc(slices.Clone(near), func(v int32) bool { return v != seed && w.random.IntN(2) == 0 }))
		w.anneal(near, hot, min(moves*volume, work/4))
	}
}

// around returns a set with its neighbours in either graph.
func (w *walker) around(set []int32) []int32 {
	near := make([]bool, len(w.inside))
	for _, v := range set {
		near[v] = true
		for _, l := range w.graphs {
			for _, u := range l.neighbours(v) {
				near[u] = true
			}
		}
	}
	return members(len(near), func(v int32) bool { return near[v] })
}

// seeds orders the vertices for growSeeds. It takes turns between those whose own degree is
// furthest out, those with most energy in the guides, and random ones.
func (w *walker) seeds(guides [][]float64) []int32 {
	degree := w.graphs[0].degree
	own, energy := make([]float64, len(degree)), make([]float64, len(degree))
	for v, d := range degree {
		own[v] = w.sign * Cut{G: d, H: w.graphs[1].degree[v]}.Ratio()
	}
	for _, x := range guides {
		for _, v := range w.all {
			l := w.graphs[1]
			for i := l.start[v]; i < l.start[v+1]; i++ {
				d := x[v] - x[l.to[i]]
				energy[v] += l.weight(i) * d * d
			}
		}
	}
	orders := [3][]int32{slices.Clone(w.all), slices.Clone(w.all), slices.Clone(w.all)}
	for i, key := range [][]float64{own, energy} {
		slices.SortStableFunc(orders[i], func(u, v int32) int { return cmp.Compare(key[v], key[u]) })
	}
	w.random.Shuffle(len(w.all), func(i, j int) { orders[2][i], orders[2][j] = orders[2][j], orders[2][i] })
	var seeds []int32
	taken := make([]bool, len(degree))
	for i := range w.all {
		for _, order := range orders {
			if v := order[i]; !taken[v] && degree[v]+w.graphs[1].degree[v] > 0 {
				seeds, taken[v] = append(seeds, v), true
			}
		}
	}
	return seeds
}

// growSeeds grows a set from one seed after another, until the work is spent.
func (w *walker) growSeeds(seeds []int32, work int) {
	listed := make([]bool, len(w.inside))
	var near []int32
	for i, seed := range seeds {
		if i > 0 && (w.work > work || w.ctx.Err() != nil) {
			break
		}
		near = w.grow(seed, near[:0], listed, w.work+work/8)
		for _, v := range near {
			listed[v], w.inside[v], w.toSet[0][v], w.toSet[1][v] = false, false, 0, 0
		}
		w.cut, w.noise = [2]float64{}, 0
	}
}

// grow makes the best move again and again, and goes on for a few moves past the best cut. It
// returns the vertices that it has touched.
func (w *walker) grow(seed int32, near []int32, listed []bool, until int) []int32 {
	const patience = 3
	near, listed[seed] = append(near, seed), true
	best, stale := math.Inf(-1), 0
	for v := seed; v >= 0; {
		w.move(v)
		for _, l := range w.graphs {
			for _, u := range l.neighbours(v) {
				if !listed[u] {
					near, listed[u] = append(near, u), true
				}
			}
		}
		now, last, next := w.score(w.cut[0], w.cut[1]), v, math.Inf(-1)
		w.work += 2 * len(near)
		v = -1
		for _, u := range near {
			// It only takes back a vertex for a gain, so that it cannot cycle.
			if g, h := w.change(u); u != last && w.cut[0]+g > w.noise {
				if score := w.sign * (w.cut[1] + h) / (w.cut[0] + g); score > next && (!w.inside[u] || score > now+1e-12) {
					v, next = u, score
				}
			}
		}
		if stale++; now > best+1e-12 {
			best, stale = now, 0
		}
		if stop := stale >= patience || w.work > until; stop || next <= now || last == seed {
			if w.record(); stop {
				break
			}
		}
	}
	return near
}

// refine warms and cools the surroundings of the best cut, several times.
func (w *walker) refine(work int) {
	const rounds = 6
	for round := 0; round < rounds && w.best.Vertices != nil && w.best.G > 0; round++ {
		set := w.best.SmallerSide(len(w.inside))
		w.moveTo(set)
		w.anneal(w.around(set), []float64{hot, warm, warm / 2}[round%3], work/rounds)
	}
}
