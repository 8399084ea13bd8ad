package solve

import (
	"context"
	"math"
	"slices"

	"github.com/specsparse/specsparse/internal/graph/unionfind"
)

// Pairs that share ends share their solves. In each group of ends that pairs connect, one is the sink, and x_u are the
// potentials of a unit of current from u to it. Then R(u, v) = x_u[u] − x_u[v] + x_v[v] − x_v[u], so each
// vector is used as it comes, and none is kept.

const (
	// pairTolerance gives ten digits or more of a resistance to the sink, as the error of an energy is the square of the
	// solution's. The others are right to about siteTolerance.
	pairTolerance, siteTolerance = 1e-6, 1e-8
	// That holds for ends up to so many times as far from the sink as from each other. Others get a nearer sink.
	farthestSink = 100
)

// sites are the ends of some pairs.
type sites struct {
	sources []int           // all ends but the sinks
	sink    map[int]int     // of each end
	places  map[int][]int32 // of the pairs at each end
}

// sitesOf takes the pairs at the given places, each of two vertices of one component.
func sitesOf(pairs [][2]int, places []int32, vertices int) *sites {
	s, groups := &sites{sink: map[int]int{}, places: map[int][]int32{}}, unionfind.New(vertices)
	var ends []int
	for _, i := range places {
		groups.Union(int32(pairs[i][0]), int32(pairs[i][1]))
		for _, v := range pairs[i] {
			if s.places[v] = append(s.places[v], i); len(s.places[v]) == 1 {
				ends = append(ends, v)
			}
		}
	}
	slices.SortStableFunc(ends, func(u, v int) int { return len(s.places[v]) - len(s.places[u]) })
	sinks := map[int32]int{}
	for _, v := range ends {
		group := groups.Find(int32(v))
		if _, ok := sinks[group]; ok {
			s.sources = append(s.sources, v)
		} else {
			sinks[group] = v
		}
		s.sink[v] = sinks[group]
	}
	return s
}

// solvesFor returns how many solves the pairs at some places take.
func solvesFor(pairs [][2]int, places []int32, vertices int) (solves int) {
	groups := unionfind.New(vertices)
	for _, i := range places {
		if groups.Union(int32(pairs[i][0]), int32(pairs[i][1])) {
			solves++
		}
	}
	return solves
}

// solveSites sets out to the resistances of the pairs at the given places.
func (s *session) solveSites(ctx context.Context, out []float64, pairs [][2]int, places []int32) error {
	at, toSink := sitesOf(pairs, places, s.g.N()), map[int]float64{}
	beside := func(i int32) bool { u, v := pairs[i][0], pairs[i][1]; return at.sink[u] != u && at.sink[v] != v }
	tolerance, allowed := pairTolerance, math.Inf(1)
	if slices.ContainsFunc(places, beside) {
		tolerance, allowed = siteTolerance, math.MaxFloat32 // any residual will do, but the potentials count
	}
	for _, i := range places {
		out[i] = 0
	}
	currents := make([][]float64, min(widest, len(at.sources)))
	for k := range currents {
		currents[k] = make([]float64, s.g.N())
	}
	for sources := range slices.Chunk(at.sources, widest) {
		for k, u := range sources {
			clear(currents[k])
			currents[k][u], currents[k][at.sink[u]] = 1, -1
		}
		err := s.solve(ctx, currents[:len(sources)], tolerance, allowed, func(k int, x []float64, _, energy float64) error {
			u := sources[k]
			toSink[u] = energy
			for _, i := range at.places[u] {
				if beside(i) {
					out[i] += x[u] - x[pairs[i][0]+pairs[i][1]-u]
				} else {
					out[i] = energy
				}
			}
			return nil
		})
		if err != nil {
			return err
		}
	}
	blurred := slices.DeleteFunc(places, func(i int32) bool {
		return !beside(i) || max(toSink[pairs[i][0]], toSink[pairs[i][1]]) <= farthestSink*out[i]
	})
	if len(blurred) == 0 {
		return nil
	}
	return s.solveSites(ctx, out, pairs, blurred)
}
