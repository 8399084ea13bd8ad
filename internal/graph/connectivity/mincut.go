package connectivity

import (
	"context"
	"math"
	"slices"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/unionfind"
)

// MinCuts returns the weight of a minimum cut of each component of g.Components(), +Inf for a lone
// vertex. Side marks one shore of each cut.
//
// This is the algorithm of Nagamochi, Ono and Ibaraki: the lightest degree is a cut, one scan finds
// what no lighter cut can separate, that is contracted, and so on. A round takes O(m log n). A few
// are usually enough, and n always are. Where rounds contract little, a flood takes over. The weight of
// a cut is always a plain sum, so light cuts are not lost among heavy edges.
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

// floodEffort is the arcs that a flood may look at, for each edge and each round that has stalled.
const floodEffort = 32

// A shrinking is a connected graph on its way to a single vertex, and the lightest cut seen so far.
type shrinking struct {
	rows
	owner []int32 // for each original vertex, the one it has become part of
	best  float64
	shore []bool
}

// minCut takes a connected graph of at least two vertices.
func minCut(ctx context.Context, g rows) (best float64, shore []bool, err error) {
	s := &shrinking{g, identity(g.n()), math.Inf(1), make([]bool, g.n())}
	for stalls := 0; s.n() > 1 && err == nil; {
		before := s.n()
		if err = s.scan(ctx); err == nil && s.n() > max(1, before-before/8-2) {
			// Floods grow longer and rarer, so those that fail cost a fixed multiple of the scans.
			if stalls++; stalls&(stalls-1) == 0 {
				err = s.flood(ctx, floodEffort*stalls*len(s.to))
			}
		}
	}
	return s.best, s.shore, err
}

// offer records the cut around the given vertices if it is the lightest yet.
func (s *shrinking) offer(weight float64, vertices ...int32) {
	if weight >= s.best {
		return
	}
	inside := make([]bool, s.n())
	for _, v := range vertices {
		inside[v] = true
	}
	for v, o := range s.owner {
		s.shore[v] = inside[o]
	}
	s.best = weight
}

func (s *shrinking) merge(ctx context.Context, labels []int32, count int) (err error) {
	for v, o := range s.owner {
		s.owner[v] = labels[o]
	}
	s.rows, err = contract(ctx, s.rows, labels, count)
	return err
}

func (s *shrinking) scan(ctx context.Context) error {
	degree := s.degrees()
	least := slices.Min(degree)
	s.offer(least, int32(slices.Index(degree, least)))
	net, err := newNetwork(ctx, s.rows)
	if err != nil {
		return err
	}
	labels, count, err := clusters(ctx, net, degree, nil, s.best)
	if err != nil {
		return err
	}
	return s.merge(ctx, labels, count)
}

func (s *shrinking) flood(ctx context.Context, budget int) error {
	degree := s.degrees()
	seed := int32(slices.Index(degree, slices.Max(degree)))
	res, err := floodFrom(ctx, s.rows, seed, s.best, budget)
	if err != nil {
		return err
	}
	s.offer(res.best, res.shore...)
	sets := unionfind.New(s.n())
	for v, joined := range res.source {
		if joined {
			sets.Union(seed, int32(v))
		}
	}
	labels, count := sets.Labels()
	return s.merge(ctx, labels, count)
}
