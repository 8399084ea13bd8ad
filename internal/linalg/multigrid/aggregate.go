package multigrid

import (
	"math"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/sys/large"
	"github.com/specsparse/specsparse/internal/sys/par"
)

// grouping maps the rows of one level to those of the next, the aggregates.
type grouping struct {
	of      []int32 // a row without edges maps to one past the last aggregate, which is the ground
	members csr.Half
}

const (
	// Growing stops at this many members, and one more for every so many heavy arcs that the
	// first has. Along a path it stops at four.
	baseMembers, arcsPerMember, mostMembers = 7, 4, 16
	// The least bond at which a vertex joins. It is below 1, so a heaviest edge always reaches it.
	leastBond float32 = 0.9
	// A hub, with this many times the mean number of arcs, is held by their sum more than by any one.
	hubArcs = 8
)

// candidate is a free vertex next to the growing aggregate.
type candidate struct {
	vertex int32
	weight float32 // to the aggregate
	give   float32 // the inverse of its mass
}

// aggregate groups the rows of l, and returns the aggregates' number before each bound of a chunk.
//
// An aggregate moves as one on the next level, so it must not hold two heavy parts that are lightly
// joined. It grows from the first free vertex, by the neighbour with the best bond: the weight between
// them, over the harmonic sum of their masses. A vertex's mass is its heaviest weight, or more
// for a hub. Any other that finds no company joins the aggregate at its heaviest edge.
func aggregate(l *level) (of, bounds []int32) {
	const free, alone = -1, math.MaxInt32 // below free, a state gives a place among the candidates
	of, give := large.Make[int32](l.size()+1), large.Make[float32](l.size())
	of[l.size()] = alone
	hub := hubArcs * (1 + float32(l.rows[l.size()].first)/float32(l.size()))
	l.each(func(_, lo, hi int) {
		for u := int32(lo); u < int32(hi); u++ {
			if of[u] = alone; l.rows[u].inverse > 0 {
				_, w := l.heaviest(u)
				of[u], give[u] = free, min(1/w, hub*l.rows[u].inverse)
			}
		}
	})
	var near []candidate
	count := int32(0)
	for chunk, end := range l.chunks[1:] {
		bounds = append(bounds, count)
		for seed := l.chunks[chunk]; seed < end; seed++ {
			if of[seed] != free {
				continue
			}
			near = near[:0]
			members, mass, arcs := 0, float32(0), int(l.rows[seed+1].first-l.rows[seed].first)
			limit := min(baseMembers+int(give[seed]/l.rows[seed].inverse)/arcsPerMember, 2*max(arcs, 2), mostMembers)
			for u := seed; ; {
				of[u], members, mass = count, members+1, mass+1/give[u]
				if members == limit {
					break
				}
				heads, weights := l.arcsOf(u)
				for i, v := range heads {
					if state := of[v]; state == free {
						of[v], near = free-1-int32(len(near)), append(near, candidate{v, weights[i], give[v]})
					} else if state < free {
						near[free-1-state].weight += weights[i]
					}
				}
				best, most, yield := -1, leastBond, 1/mass
				for i, c := range near {
					if bond := c.weight * (c.give + yield); bond > most {
						best, most = i, bond
					}
				}
				if best < 0 {
					break
				}
				u, near[best].weight = near[best].vertex, 0
			}
			for _, c := range near {
				if of[c.vertex] < free {
					of[c.vertex] = free
				}
			}
			if members == 1 {
				// Unless the seed is a hub, that neighbour would have joined it, had it been free.
				if v, w := l.heaviest(seed); of[v] != free && w*give[seed] > leastBond {
					of[seed] = of[v]
					continue
				}
			}
			count++
		}
	}
	for u := range of {
		of[u] = min(of[u], count)
	}
	return of, append(bounds, count)
}

// heaviest returns the heaviest arc of a row that has one.
func (l *level) heaviest(u int32) (head int32, weight float32) {
	heads, weights := l.arcsOf(u)
	if l.mask == 0 {
		return heads[0], 1
	}
	// Weights order as their bits do, and a maximum of integers takes no branch.
	best := uint64(0)
	for i, v := range heads {
		best = max(best, uint64(math.Float32bits(weights[i]))<<32|uint64(v))
	}
	return int32(uint32(best)), math.Float32frombits(uint32(best >> 32))
}

// coarsen returns the graph of l's aggregates, in which the weights between two add up. It is
// not coarsen.Contract, as a level is float32 arcs in both directions, cut into the chunks that it sweeps.
func coarsen(l *level) (*level, grouping) {
	of, bounds := aggregate(l)
	size := bounds[len(bounds)-1]
	groups := grouping{of, csr.Members(of[:l.size()], int(size)+1)}
	coarse := &level{rows: large.Make[row](int(size) + 1), chunks: []int32{0}}
	type lists struct {
		heads   []int32
		weights []float32
	}
	parts := make([]lists, len(bounds)-1)
	par.DoWith(par.Scratch[[]float64](len(parts)), len(parts), func(totals *[]float64, chunk int) {
		if *totals == nil {
			*totals = large.Make[float64](int(size) + 1)
		}
		guess := (l.rows[l.chunks[chunk+1]].first - l.rows[l.chunks[chunk]].first) / 3
		part, total := lists{heads: make([]int32, 0, guess), weights: make([]float32, 0, guess)}, *totals
		var met []int32
		for c := bounds[chunk]; c < bounds[chunk+1]; c++ {
			distinct := 0
			for _, u := range groups.members.Row(c) {
				heads, weights := l.arcsOf(u)
				if need := distinct + len(heads); need > len(met) {
					met = append(met, make([]int32, need)...)
				}
				for i, v := range heads {
					d := of[v]
					met[distinct] = d
					distinct += int((math.Float64bits(total[d]) - 1) >> 63) // 1 if it was zero
					total[d] += float64(weights[i])
				}
			}
			for _, d := range met[:distinct] {
				if d != c && total[d] > 0 {
					part.heads, part.weights = append(part.heads, d), append(part.weights, float32(total[d]))
					coarse.rows[c+1].first++
				}
				total[d] = 0
			}
		}
		parts[chunk] = part
	})
	for c := range size {
		coarse.rows[c+1].first += coarse.rows[c].first
	}
	coarse.allocate(true)
	par.Do(len(parts), func(chunk int) {
		at := coarse.rows[bounds[chunk]].first
		copy(coarse.heads[at:], parts[chunk].heads)
		copy(coarse.weights[at:], parts[chunk].weights)
	})
	work := func(lo, hi int32) int { return workOf(int(hi-lo), int(coarse.rows[hi].first-coarse.rows[lo].first)) }
	for _, bound := range bounds {
		if min(work(coarse.chunks[len(coarse.chunks)-1], bound), work(bound, size)) >= leastChunk {
			coarse.chunks = append(coarse.chunks, bound)
		}
	}
	coarse.chunks = append(coarse.chunks, size)
	coarse.arrange()
	return coarse, groups
}
