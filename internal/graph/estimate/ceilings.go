package estimate

import (
	"slices"

	"github.com/specsparse/specsparse/internal/sys/par"
)

// Most edges of a dense graph need no query at all to be ruled out of a sample. Each repetition
// cuts its local edges into balls of radius κ²/2, and notes the level at which a vertex reaches its
// ball's centre. Two vertices of one ball are near from the level at which both have.

// cell sums up one vertex over the repetitions.
type cell struct {
	group  int32 // the same for vertices that share a ball in every repetition
	always int16 // the vertex reaches its centre at this level in every repetition
	mostly int16 // and at this one in so many that two such vertices cannot be found far
}

// Ceilings returns a group and a ceiling for each vertex: q̂ of two vertices of one group is at
// most the larger of their ceilings.
func (e *Estimator) Ceilings() (groups []int32, ceilings []float64) {
	groups, ceilings = make([]int32, e.n), make([]float64, e.n)
	for v, c := range e.cells {
		groups[v], ceilings[v] = c.group, e.rate(int32(c.mostly)+1)
	}
	return groups, ceilings
}

func (e *Estimator) growCells() {
	natural, highest := make([]int16, e.n), int16(0)
	for v, d := range e.degrees {
		if d > 0 {
			natural[v] = int16(e.depth(1, d)) // the level at which v expects one or two edges
			highest = max(highest, natural[v])
		}
	}
	centres := byRank(natural, highest)
	par.Do(len(e.reps), func(j int) { e.reps[j].growBalls(centres, natural) })

	// A group is named after its lowest vertex. Most balls lie within one group, and need no map.
	e.cells = make([]cell, e.n)
	first := make([]struct{ was, is int32 }, e.n) // by centre: the group of the ball's lowest vertex
	for _, r := range e.reps {
		for centre := range first {
			first[centre].is = -1
		}
		others := map[[2]int32]int32{}
		for v := range e.cells {
			group, centre := &e.cells[v].group, r.balls[v].centre
			if f := &first[centre]; f.is < 0 {
				f.was, f.is, *group = *group, int32(v), int32(v)
			} else if f.was == *group {
				*group = f.is
			} else if known, ok := others[[2]int32{*group, centre}]; ok {
				*group = known
			} else {
				others[[2]int32{*group, centre}], *group = int32(v), int32(v)
			}
		}
	}
	depths := make([]int16, len(e.reps))
	for v := range e.cells {
		for j, r := range e.reps {
			depths[j] = r.balls[v].depth
		}
		e.cells[v].always = slices.Min(depths)
		e.cells[v].mostly = nthSmallest(depths, (e.needed-1)/2+1)
	}
}

// ball places a vertex in one repetition.
type ball struct {
	centre int32
	depth  int16 // the last level that is known to have a short path to the centre
}

// growBalls runs a breadth-first search from each free centre, taking in one level after another.
func (r *repetition) growBalls(centres []int32, natural []int16) {
	// A vertex that a ball reaches only long after it has edges of its own is in another cluster.
	const latest = 5
	type entry struct{ v, hops int32 }
	r.balls = slices.Repeat([]ball{{centre: -1}}, r.e.n)
	offered := slices.Repeat([]int16{-1}, r.e.n)
	var queues [][]entry
	for _, centre := range centres {
		if r.balls[centre].centre >= 0 {
			continue
		}
		// Start where the centre's cluster is past percolation: paths are long at the threshold.
		level := int32(max(0, natural[centre]-1))
		if queues == nil {
			queues = make([][]entry, level+1)
		}
		queues[level] = append(queues[level], entry{centre, 0})
		for waiting := 1; waiting > 0; level-- {
			for i := 0; i < len(queues[level]); i++ {
				at := queues[level][i]
				waiting--
				if r.balls[at.v].centre >= 0 {
					continue
				}
				r.balls[at.v] = ball{centre, int16(level)}
				if at.hops >= r.e.hops/2 && int(r.e.hops) < r.e.n {
					continue
				}
				for _, a := range r.arcsOf(at.v) {
					if d := min(level, a.depth); int16(d) > offered[a.to] && int16(d) >= natural[a.to]-latest {
						offered[a.to], queues[d] = int16(d), append(queues[d], entry{a.to, at.hops + 1})
						waiting++
					}
				}
			}
			queues[level] = queues[level][:0]
		}
	}
}
