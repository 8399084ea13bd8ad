package connectivity

import (
	"context"
	"math"
	"slices"

	"github.com/specsparse/specsparse/internal/graph/coarsen"
	"github.com/specsparse/specsparse/internal/graph/csr"
)

// MinCuts returns the weight of a minimum cut of each component of g.Components(), +Inf for a lone
// vertex. Side marks one shore of each cut.
//
// This is the algorithm of Nagamochi, Ono and Ibaraki: the lightest degree is a cut, one scan finds
// what no lighter cut can separate, that is contracted, and so on. A round takes O(m log n). A few
// are usually enough, and n always are. Where rounds contract little, a flood takes over. The weight of
// a cut is always a plain sum, so light cuts are not lost among heavy edges.
func MinCuts(ctx context.Context, g *csr.Graph) (values []float64, side []bool, err error) {
	all, parts := g.Upper(), csr.Members(g.Components())
	values, side = make([]float64, parts.N()), make([]bool, g.N())
	local := make([]int32, g.N())
	for c := range values {
		vertices, h := parts.Row(int32(c)), all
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
func component(g csr.Half, vertices, local []int32) csr.Half {
	for i, v := range vertices {
		local[v] = int32(i)
	}
	h := csr.Half{Start: make([]int32, len(vertices)+1)}
	for i, u := range vertices {
		for _, v := range g.Row(u) {
			h.Ends = append(h.Ends, local[v])
		}
		if g.Weights != nil {
			h.Weights = append(h.Weights, g.Weights[g.Start[u]:g.Start[u+1]]...)
		}
		h.Start[i+1] = int32(len(h.Ends))
	}
	return h
}

// floodEffort is the arcs that a flood may look at, for each edge and each round that has stalled.
const floodEffort = 32

// A shrinking is a connected graph on its way to a single vertex, and the lightest cut seen so far.
type shrinking struct {
	csr.Half
	owner []int32 // for each original vertex, the one it has become part of
	best  float64
	shore []bool
}

// minCut takes a connected graph of at least two vertices.
func minCut(ctx context.Context, g csr.Half) (best float64, shore []bool, err error) {
	s := &shrinking{g, csr.Identity(g.N()), math.Inf(1), make([]bool, g.N())}
	for stalls := 0; s.N() > 1 && err == nil; {
		before := s.N()
		if err = s.scan(ctx); err == nil && s.N() > max(1, before-before/8-2) {
			// Floods grow longer and rarer, so those that fail cost a fixed multiple of the scans.
			if stalls++; stalls&(stalls-1) == 0 {
				err = s.flood(ctx, floodEffort*stalls*len(s.Ends))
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
	inside := Mark(s.N(), vertices)
	for v, o := range s.owner {
		s.shore[v] = inside[o]
	}
	s.best = weight
}

func (s *shrinking) merge(ctx context.Context, net *network, labels []int32, count int) (err error) {
	for v, o := range s.owner {
		s.owner[v] = labels[o]
	}
	s.Half, err = coarsen.Contract(ctx, *net, labels, count)
	return err
}

func (s *shrinking) scan(ctx context.Context) error {
	degree := degrees(s.Half)
	least := slices.Min(degree)
	s.offer(least, int32(slices.Index(degree, least)))
	net, err := newNetwork(ctx, s.Half)
	if err != nil {
		return err
	}
	labels, count, err := clusters(ctx, net, degree, nil, s.best)
	if err != nil {
		return err
	}
	return s.merge(ctx, net, labels, count)
}
