package kron

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/linalg/cholesky"
	"github.com/specsparse/specsparse/internal/sys/par"
)

// Eliminating a connected region leaves a clique on its border. A level of a breadth-first search cuts the region into
// smaller ones, whose cliques add up to a dense graph on the cut and the border, from which the cut is eliminated: that is
// George's nested dissection. A pivot is a sum of weights and never a difference, so every weight of the result is right
// to nearly all its digits. On a mesh or a road map it is far quicker than a solve for each terminal.

const (
	smallRegion  = 24     // vertices, which are eliminated without a cut
	largestFront = 10_000 // vertices, whose dense graph takes 800 MB
	deepest      = 200    // cuts within cuts; a graph that needs more has no good ones
	panel        = 32     // pivots whose rows stay in the cache while the others pass
	// With a wider range of weights, in powers of two, a share that underflows could matter.
	widestRange = 900
)

// A region is a cut and the regions that it leaves.
type region struct {
	front []int32 // the cut, and then the border
	cut   int
	parts []*region
}

// dissection plans the regions.
type dissection struct {
	*csr.Adjacency
	g         *csr.Graph
	placed    []bool  // the terminals, and the vertices of the cuts so far
	seen      []int32 // by which search
	searches  int32
	work      float64 // the multiplications that are still allowed
	roundings float64 // that any energy goes through
}

// search lists the vertices that are not placed and that start reaches, with the end of each level, and their border.
func (d *dissection) search(start int32) (order []int32, levels []int, border []int32) {
	d.searches++
	order, d.seen[start] = []int32{start}, d.searches
	for i, end := 0, 1; i < len(order); i++ {
		for _, v := range d.To[d.Start[order[i]]:d.Start[order[i]+1]] {
			if d.seen[v] == d.searches {
				continue
			} else if d.seen[v] = d.searches; d.placed[v] {
				border = append(border, v)
			} else {
				order = append(order, v)
			}
		}
		if i+1 == end {
			levels, end = append(levels, end), len(order)
		}
	}
	return order, levels, border
}

// regions plans those that the given vertices are in. It stops once no work is left.
func (d *dissection) regions(ctx context.Context, vertices []int32, depth int) (list []*region) {
	for _, start := range vertices {
		if d.placed[start] || d.work < 0 {
			continue
		}
		order, _, border := d.search(start)
		cut := order
		if len(order) > smallRegion {
			var levels []int
			order, levels, _ = d.search(order[len(order)-1])
			cut = thinnest(order, levels)
		}
		r := &region{front: slices.Concat(cut, border), cut: len(cut)}
		for i, v := range cut {
			left := float64(len(r.front) - i)
			d.placed[v], d.work, d.roundings = true, d.work-left*left/2, d.roundings+left+8
		}
		if len(r.front) > largestFront || depth > deepest || ctx.Err() != nil {
			d.work = -1
		}
		r.parts = d.regions(ctx, order, depth+1)
		list = append(list, r)
	}
	return list
}

// thinnest returns the level with the fewest vertices for the product of its sides.
func thinnest(order []int32, levels []int) []int32 {
	best, least, first := order[:1], math.Inf(1), 0
	for _, end := range levels {
		if cost := float64(end-first) / (float64(first) * float64(len(order)-end)); cost < least {
			best, least = order[first:end], cost
		}
		first = end
	}
	if len(levels) == 2 && len(order) <= panel*panel { // most likely a clique
		return order
	}
	return best
}

// clique returns the weights that a region leaves among its border, in the upper triangle of a matrix by rows.
func (d *dissection) clique(ctx context.Context, r *region) ([]float64, error) {
	cliques := make([][]float64, len(r.parts))
	err := par.Try(ctx, len(r.parts), func(i int) (err error) {
		cliques[i], err = d.clique(ctx, r.parts[i])
		return err
	})
	if err != nil {
		return nil, err
	}
	size, place := len(r.front), make(map[int32]int, len(r.front))
	for i, v := range r.front {
		place[v] = i
	}
	w := make([]float64, size*size)
	for i, u := range r.front[:r.cut] {
		for at := d.Start[u]; at < d.Start[u+1]; at++ {
			if j := place[d.To[at]]; j > i {
				w[i*size+j] = d.g.Weight(d.Edge[at])
			}
		}
	}
	for p, part := range r.parts {
		var places []int
		for _, v := range part.front[part.cut:] {
			places = append(places, place[v])
		}
		for a, i := range places {
			for b, j := range places[a+1:] {
				w[min(i, j)*size+max(i, j)] += cliques[p][a*len(places)+a+1+b]
			}
		}
		cliques[p] = nil
	}
	if err := eliminate(ctx, w, size, r.cut); err != nil {
		return nil, err
	}
	rest := make([]float64, 0, (size-r.cut)*(size-r.cut))
	for i := r.cut; i < size; i++ {
		rest = append(rest, w[i*size+r.cut:(i+1)*size]...)
	}
	return rest, nil
}

// eliminate turns the star of each of the first vertices of a dense graph into a clique on the later ones.
func eliminate(ctx context.Context, w []float64, size, count int) error {
	var pivots [panel]float64
	for first := 0; first < count && ctx.Err() == nil; first += panel {
		end := min(count, first+panel)
		update := func(i int) {
			for p := first; p < min(i, end); p++ {
				if weight := w[p*size+i]; weight > 0 {
					floats.AddScaled(w[i*size+i+1:(i+1)*size], weight/pivots[p-first], w[p*size+i+1:(p+1)*size])
				}
			}
		}
		for i := first; i < end; i++ {
			update(i)
			pivots[i-first] = floats.Sum(w[i*size+i+1 : (i+1)*size])
		}
		par.Ranges(size-end, 4*panel, func(lo, hi int) {
			for i := end + lo; i < end+hi; i++ {
				update(i)
			}
		})
	}
	return ctx.Err()
}

// Eliminated returns the exact reduction, and the share by which rounding may have changed any energy. It returns nil
// if that would take more than so many multiplications.
func (n *Network) Eliminated(ctx context.Context, work float64) (h *csr.Graph, off float64, err error) {
	g, k := n.schur.Graph, n.schur.Terminals
	if _, _, weights := g.Rows(); len(weights) > 0 && math.Ilogb(floats.Max(weights))-math.Ilogb(floats.Min(weights)) > widestRange {
		return nil, 0, nil
	}
	n.report("eliminating", 0, 0)
	d := &dissection{Adjacency: g.Adjacency(), g: g, placed: make([]bool, g.N()), seen: make([]int32, g.N()), work: work}
	for v := range k {
		d.placed[v] = true
	}
	pieces := d.regions(ctx, csr.Identity(g.N()), 0)
	if d.work < 0 {
		return nil, 0, ctx.Err()
	}
	list := g.Induced(csr.Identity(k)).AppendEdges(nil)
	for _, r := range pieces {
		w, err := d.clique(ctx, r)
		if err != nil {
			return nil, 0, err
		}
		border := r.front[r.cut:]
		for at, weight := range w {
			if weight > 0 {
				list = append(list, csr.Edge{U: border[at/len(border)], V: border[at%len(border)], W: weight})
			}
		}
	}
	return csr.FromEdges(k, list), math.Expm1(cholesky.Roundoff * d.roundings), nil
}
