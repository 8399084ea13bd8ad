package report

import (
	"cmp"
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/shortest"
	"github.com/specsparse/specsparse/internal/sys/rng"
)

// layout places the vertices of g in a box whose longer side is 1, and returns its size. Each
// component is laid out alone, in a square whose area follows its number of vertices.
func layout(ctx context.Context, g *csr.Graph, key rng.Key) (at []point, size point, err error) {
	labels, count := g.Components()
	parts := make([][]int32, count)
	for v, c := range labels {
		parts[c] = append(parts[c], int32(v))
	}
	slices.SortStableFunc(parts, func(a, b []int32) int { return cmp.Compare(len(b), len(a)) })

	springs, err := newSprings(ctx, withLengths(g), parts, labels, key)
	if err != nil {
		return nil, size, err
	}
	at = make([]point, g.N())
	for i, part := range parts {
		if err := relax(ctx, at, part, springs[labels[part[0]]], key.Sub(uint64(i))); err != nil {
			return nil, size, err
		}
		straighten(at, part)
	}
	return at, pack(at, parts), nil
}

// withLengths returns g with lengths for weights: an edge is the shorter the more neighbours its
// ends share. Counting hops would say little in a dense graph.
func withLengths(g *csr.Graph) *csr.Graph {
	n := g.N()
	words := (n + 63) / 64
	near := make([]uint64, n*words)
	mark := func(u, v int32) { near[int(u)*words+int(v)/64] |= 1 << (v % 64) }
	g.Each(func(_, u, v int32, _ float64) { mark(u, v); mark(v, u); mark(u, u); mark(v, v) })
	lengths := make([]float64, g.M())
	g.Each(func(id, u, v int32, _ float64) {
		both, either := 0, 0
		for i := range words {
			a, b := near[int(u)*words+i], near[int(v)*words+i]
			both, either = both+bits.OnesCount64(a&b), either+bits.OnesCount64(a|b)
		}
		const twins = 0.3 // the length between vertices that share all their neighbours
		lengths[id] = twins + (1-twins)*float64(either-both)/float64(either)
	})
	start, heads, _ := g.Rows()
	return csr.FromRows(start, heads, lengths)
}

// A spring pulls v to a distance from u, with the force of so many pairs.
type spring struct {
	u, v          int32
	length, pairs float32
}

// newSprings returns the springs of each component. Those of all pairs would be too many, so some
// random pivots stand for the rest: each pulls on every vertex. Edges place a vertex among its neighbours.
func newSprings(ctx context.Context, g *csr.Graph, parts [][]int32, labels []int32, key rng.Key) ([][]spring, error) {
	const maxPivots = 60
	springs, view, random := make([][]spring, len(parts)), shortest.View(g), key.Stream()
	search := shortest.NewSearch(view)
	for _, part := range parts {
		own, pivots := &springs[labels[part[0]]], min(maxPivots, len(part))
		for _, i := range random.Perm(len(part))[:pivots] {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			for _, v := range search.Run(part[i]) {
				if v != part[i] {
					*own = append(*own, spring{part[i], v, float32(search.Dist(v)), float32(len(part)) / float32(pivots)})
				}
			}
		}
	}
	g.Each(func(_, u, v int32, length float64) {
		springs[labels[u]] = append(springs[labels[u]], spring{u, v, float32(length), 1}, spring{v, u, float32(length), 1})
	})
	return springs, nil
}

// relax lowers the stress of one component by stochastic gradient descent: each spring in turn moves
// a vertex towards its distance, by a step that shrinks from round to round.
func relax(ctx context.Context, at []point, part []int32, springs []spring, key rng.Key) error {
	random := key.Stream()
	for _, u := range part {
		at[u] = point{random.Float64(), random.Float64()}
	}
	nearest, farthest := math.Inf(1), 0.0
	for _, s := range springs {
		nearest, farthest = min(nearest, float64(s.length)), max(farthest, float64(s.length))
	}
	random.Shuffle(len(springs), func(i, j int) { springs[i], springs[j] = springs[j], springs[i] })
	const rounds = 30
	first, last := farthest*farthest, 0.01*nearest*nearest
	for round := range rounds {
		if err := ctx.Err(); err != nil {
			return err
		}
		rate := first * math.Pow(last/first, float64(round)/(rounds-1))
		for _, s := range springs {
			p, q, length := &at[s.u], &at[s.v], float64(s.length)
			dx, dy := p.x-q.x, p.y-q.y
			move := min(1, rate*float64(s.pairs)/(length*length)) * (1 - length/math.Sqrt(dx*dx+dy*dy+1e-18)) / 2
			q.x, q.y = q.x+move*dx, q.y+move*dy
		}
	}
	return nil
}

// extent returns the lower corner and the size of the box around some vertices.
func extent(at []point, part []int32) (lo, size point) {
	lo, hi := at[part[0]], at[part[0]]
	for _, v := range part {
		lo, hi = point{min(lo.x, at[v].x), min(lo.y, at[v].y)}, point{max(hi.x, at[v].x), max(hi.y, at[v].y)}
	}
	return lo, point{hi.x - lo.x, hi.y - lo.y}
}

// straighten turns a component so that its box is smallest and lies flat.
func straighten(at []point, part []int32) {
	turn := func(angle float64) {
		sin, cos := math.Sincos(angle)
		for _, v := range part {
			at[v] = point{cos*at[v].x - sin*at[v].y, sin*at[v].x + cos*at[v].y}
		}
	}
	const turns = 180
	best, least := 0, math.Inf(1)
	for i := range turns {
		if _, size := extent(at, part); size.x >= size.y && size.x*size.y < least {
			best, least = i, size.x*size.y
		}
		turn(math.Pi / turns)
	}
	turn(math.Pi * float64(best-turns) / turns)
}

// pack sets the components in rows, in their order, and scales the whole to a longer side of 1.
func pack(at []point, parts [][]int32) (size point) {
	const gap = 1.0
	side := func(part []int32) float64 { return 1.5 * math.Sqrt(float64(len(part)-1)) }
	area := 0.0
	for _, part := range parts {
		area += (side(part) + gap) * (side(part) + gap)
	}
	width := 1.1 * math.Sqrt(area)
	var corner point
	for _, part := range parts {
		lo, box := extent(at, part)
		scale := side(part) / max(box.x, box.y, 1e-9)
		if corner.x > 0 && corner.x+scale*box.x > width {
			corner = point{0, size.y + gap}
		}
		for _, v := range part {
			at[v] = point{corner.x + scale*(at[v].x-lo.x), corner.y + scale*(at[v].y-lo.y)}
		}
		size = point{max(size.x, corner.x+scale*box.x), max(size.y, corner.y+scale*box.y)}
		corner.x += scale*box.x + gap
	}
	longer := max(size.x, size.y, 1e-9)
	for v, p := range at {
		at[v] = point{p.x / longer, p.y / longer}
	}
	return point{size.x / longer, size.y / longer}
}
