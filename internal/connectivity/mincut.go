package connectivity

import (
	"context"
	"math"
	"slices"

	"github.com/specsparse/specsparse/internal/csr"
)

// MinCuts returns the weight of a minimum cut of each component of g.Components(), +Inf for a lone
// vertex. Side marks one shore of each cut.
//
// This is the algorithm of Nagamochi, Ono and Ibaraki: the lightest degree is a cut, one scan finds
// what no lighter cut can separate, that is contracted, and so on. A round takes O(m log n). A few
// are usually enough, and n always are. Weights are only ever added, so light cuts are not lost.
func MinCuts(ctx context.Context, g *csr.Graph) (values []float64, side []bool, err error) {
	all, parts := rowsOf(g), members(g.Components())
	values, side = make([]float64, parts.n()), make([]bool, g.N())
	local := make([]int32, g.N())
	for c := range values {
		vertices, h := parts.row(int32(c)), all
		if len(vertices) == 1 {
			values[c] = math.Inf(1)
			continue
		}
		if len(values) > 1 {
			h = component(all, vertices, local)
		}
		var shore []bool
		if values[c], shore, err = minCut(ctx, h); err != nil {
			return nil, nil, err
		}
		for i, v := range vertices {
			side[v] = shore[i]
		}
	}
	return values, side, ctx.Err()
}

// component copies a component of g, with its vertices numbered as listed. Local is scratch space.
func component(g rows, vertices, local []int32) rows {
	for i, v := range vertices {
		local[v] = int32(i)
	}
	h := rows{start: make([]int32, len(vertices)+1)}
	for i, u := range vertices {
		for _, v := range g.row(u) {
			h.to = append(h.to, local[v])
		}
		if g.w != nil {
			h.w = append(h.w, g.w[g.start[u]:g.start[u+1]]...)
		}
		h.start[i+1] = int32(len(h.to))
	}
	return h
}

// minCut takes a connected graph of at least two vertices.
func minCut(ctx context.Context, g rows) (best float64, shore []bool, err error) {
	best, shore = math.Inf(1), make([]bool, g.n())
	owner := identity(g.n())
	for g.n() > 1 {
		degree := g.degrees()
		if least := slices.Min(degree); least < best {
			best = least
			lightest := int32(slices.Index(degree, least))
			for v, o := range owner {
				shore[v] = o == lightest
			}
		}
		net, err := newNetwork(ctx, g)
		if err != nil {
			return 0, nil, err
		}
		labels, count, err := clusters(ctx, net, degree, nil, best)
		if err != nil {
			return 0, nil, err
		}
		if g, err = contract(ctx, g, labels, count); err != nil {
			return 0, nil, err
		}
		for v, o := range owner {
			owner[v] = labels[o]
		}
	}
	return best, shore, nil
}
