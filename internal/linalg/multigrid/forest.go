package multigrid

import (
	"math"
	"slices"

	"github.com/specsparse/specsparse/internal/sys/large"
)

// A preconditioner can be all but blind to a thin cut, and the residual in its norm then looks small
// while the potentials across the cut are wrong. So the residual is also sent along a spanning
// forest. What is missing across a cut has to pass one of the few edges that the forest has in it.

// forest is a spanning forest of heavy edges.
type forest struct {
	links    []link  // parents before their children
	lightest float64 // weight in it
}

type link struct {
	child, parent int32
	weight        float32
}

// newForest grows the trees as Prim does. Weights within a factor of 4 count as equal and are taken
// in the order in which they are met, which takes linear time and keeps the trees shallow.
func newForest(l *level) forest {
	f := forest{large.Make[link](l.size())[:0], math.Inf(1)}
	const classes, joined = 1 << 7, 1<<7 + 1
	var queues [classes + 1][]link
	var taken [classes + 1]int
	best, top := make([]uint8, l.size()), uint8(0) // the class of each row's best offer, from 1
	join := func(u int32) {
		best[u] = joined
		heads, weights := l.arcsOf(u)
		for i, v := range heads {
			if class := uint8(math.Float32bits(weights[i])>>24) + 1; class > best[v] {
				best[v], top, queues[class] = class, max(top, class), append(queues[class], link{v, u, weights[i]})
			}
		}
	}
	for root := range int32(l.size()) {
		if best[root] == 0 {
			join(root)
		}
		for top > 0 {
			if taken[top] == len(queues[top]) {
				queues[top], taken[top] = queues[top][:0], 0
				top--
				continue
			}
			next := queues[top][taken[top]]
			if taken[top]++; best[next.child] != joined {
				f.links, f.lightest = append(f.links, next), min(f.lightest, float64(next.weight))
				join(next.child)
			}
		}
	}
	return f
}

// strain returns, for each vector of currents, the most energy that it spends in one edge of the
// forest. It overwrites the currents.
func (f *forest) strain(currents []float32, width int) (most lanes) {
	for _, e := range slices.Backward(f.links) {
		above := currents[int(e.parent)*width:][:width]
		for k, flow := range currents[int(e.child)*width:][:width] {
			if above[k] += flow; flow*flow > most[k]*e.weight {
				most[k] = flow * flow / e.weight
			}
		}
	}
	return most
}

// depth returns the most resistance between one of so many rows and its root.
func (f *forest) depth(rows int) float64 {
	depths := make([]float32, rows)
	for _, e := range f.links {
		depths[e.child] = depths[e.parent] + 1/e.weight
	}
	return float64(slices.Max(depths))
}
