// Package partition splits a graph by its lowest eigenvectors.
package partition

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/unionfind"
	"github.com/specsparse/specsparse/internal/linalg/eigen"
	"github.com/specsparse/specsparse/internal/sys/phrase"
	"github.com/specsparse/specsparse/internal/sys/rng"
)

const (
	// A stray group has at most so many vertices, and at most this share of those of an average part.
	straySize, strayShare = 9, 0.02
	// Stray groups are set aside at most so many times.
	mostRetries = 8
	// The order of a sweep needs a closer eigenvector than the means of clusters do.
	sweepTolerance, clusterTolerance = 1e-6, 1e-3
	// Clusters by direction give way to those by position if their conductances add up to so many times as much.
	directionHandicap = 1.5
)

// Result is a split into parts, none of them empty.
type Result struct {
	Parts    []int       // of each vertex, numbered in the order of their first vertices
	Vectors  [][]float64 // that it was found from; none if the components sufficed
	Warnings []string
}

// Find splits g, whose weights must be positive, into k parts, from 1 to the number of vertices. It
// fills in the count and tolerance of the request.
//
// It splits a core of the graph. That leaves out isolated vertices and, for more than two parts, stray
// groups, each of which would use up an eigenvector and a part. They join a part afterwards.
func Find(ctx context.Context, g *csr.Graph, k int, r eigen.Request) (*Result, error) {
	labels, count := g.Components()
	all, stray := csr.Identity(g.N()), 0
	if k > 2 {
		stray = largestStray(g.N(), k)
	}
	core := without(all, labels, count, 1)
	if linked := count - (g.N() - len(core)); len(core) < k {
		core, stray = all, 0
	} else if linked == k {
		stray = 0
	}
	// Products with the original are dear, so they wait until the strays are out.
	original, resuming := r.Original, false
	r.Original = nil
	for retry := 0; ; retry++ {
		h := g.Induced(core)
		labels, count := h.Components()
		if rest := without(core, labels, count, stray); len(rest) >= k {
			core, h = rest, g.Induced(rest)
		}
		if resuming {
			r.Original = original.Induced(g.N(), core)
		}
		parts, pairs, err := split(ctx, h, k, r)
		if err != nil {
			return nil, err
		}
		vectors := pairs.Vectors
		if rest := without(core, parts, k, stray); retry < mostRetries && len(rest) < len(core) && len(rest) >= k {
			core = rest
			continue
		} else if original != nil && !resuming && vectors != nil && eigen.Blurred(pairs.Values) {
			resuming = true
			continue
		}
		if k > 2 && vectors != nil {
			other, err := cluster(ctx, h, vectors, byDirection, r.Key)
			if err != nil {
				return nil, err
			} else if floats.Sum(Conductances(h, csr.Widen(other), k)) <= directionHandicap*floats.Sum(Conductances(h, csr.Widen(parts), k)) {
				parts = other
			}
		}
		result := extend(g, core, parts, vectors)
		result.warn(g, sizesOf(parts, k))
		if pairs.Unfinished > 0 && !pairs.Resumed { // a resumed one is meant to stop early
			result.Warnings = append(result.Warnings, fmt.Sprintf("the iteration reached its limit, after %d steps, before it had found %d of the eigenvectors: the parts may be poor", pairs.Steps, pairs.Unfinished))
		}
		return result, nil
	}
}

func largestStray(n, k int) int { return min(straySize, int(strayShare*float64(n)/float64(k))) }

// without returns the vertices whose group has more than so many.
func without(vertices, groups []int32, count, most int) (rest []int32) {
	sizes := sizesOf(groups, count)
	for i, v := range vertices {
		if sizes[groups[i]] > most {
			rest = append(rest, v)
		}
	}
	return rest
}

// split labels k parts, which divide no component unless there are too few, and then join none.
func split(ctx context.Context, g *csr.Graph, k int, r eigen.Request) (parts []int32, pairs *eigen.Pairs, err error) {
	labels, count := g.Components()
	if count >= k {
		return gather(labels, count, k), &eigen.Pairs{}, nil
	}
	if r.Count, r.Tolerance = k-count, clusterTolerance; k == 2 {
		r.Tolerance = sweepTolerance
	}
	if pairs, err = eigen.Lowest(ctx, g, &r); err != nil {
		return nil, nil, err
	} else if k == 2 {
		return sweep(g, pairs.Vectors[0]), pairs, nil
	}
	parts, err = cluster(ctx, g, pairs.Vectors, byPosition, r.Key)
	return parts, pairs, err
}

// A view is a way to show the vertices to k-means.
type view struct {
	restarts int
	// add appends a vertex, given its coordinates, the last of which is that of the constant eigenvector.
	add func(p *points, row []float64, degree float64)
}

var (
	// byPosition counts each vertex by its degree, which suits the normalised cut. It finds a clear part
	// however small that is, but favours small fringes where no part is clear.
	byPosition = view{4, func(p *points, row []float64, degree float64) {
		p.values, p.weights = append(p.values, row...), append(p.weights, degree)
	}}
	// byDirection scales each row to length 1, as Ng, Jordan and Weiss do. Its parts are more even.
	byDirection = view{10, func(p *points, row []float64, _ float64) {
		floats.Scale(1/floats.Norm(row, 2), row)
		p.values, p.weights = append(p.values, row...), append(p.weights, 1)
	}}
)

// cluster runs k-means in each component, for one part and one more for each eigenvector that lies on it.
func cluster(ctx context.Context, g *csr.Graph, vectors [][]float64, view view, key rng.Key) (parts []int32, err error) {
	labels, count := g.Components()
	degrees, volumes := g.Degrees(), make([]float64, count)
	for v, c := range labels {
		volumes[c] += degrees[v]
	}
	rows, claims, row := make([]points, count), make([]float64, count), make([]float64, len(vectors)+1)
	for v, c := range labels {
		for i, x := range vectors {
			row[i] = x[v]
			claims[c] += degrees[v] * x[v] * x[v]
		}
		row[len(vectors)], rows[c].dim = 1/math.Sqrt(volumes[c]), len(row)
		view.add(&rows[c], row, degrees[v])
	}
	shares := slices.Repeat([]int{1}, count)
	for range vectors {
		c := floats.MaxIdx(claims)
		shares[c], claims[c] = shares[c]+1, claims[c]-1
	}
	clusters, first := make([][]int32, count), int32(0)
	for c, share := range shares {
		if clusters[c] = make([]int32, len(rows[c].weights)); share > 1 {
			if clusters[c], err = kMeans(ctx, &rows[c], share, view.restarts, key.Sub(3).Sub(uint64(c))); err != nil {
				return nil, err
			}
		}
		for i := range clusters[c] {
			clusters[c][i] += first
		}
		first += int32(share)
	}
	parts = make([]int32, g.N())
	for v, c := range labels {
		parts[v], clusters[c] = clusters[c][0], clusters[c][1:]
	}
	return parts, nil
}

// gather deals whole components into k parts: from the largest down, each to the smallest part so far.
func gather(labels []int32, count, k int) []int32 {
	sizes, order := sizesOf(labels, count), csr.Identity(count)
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(sizes[b], sizes[a]) })
	loads, partOf := make([]float64, k), make([]int32, count)
	for i, c := range order {
		if partOf[c] = int32(i); i >= k {
			partOf[c] = int32(floats.MinIdx(loads))
		}
		loads[partOf[c]] += float64(sizes[c])
	}
	parts := make([]int32, len(labels))
	for v, c := range labels {
		parts[v] = partOf[c]
	}
	return parts
}

// extend gives each vertex outside the core the part and coordinates of the core vertex that the heaviest
// edges lead it to. If there is none, it joins the largest part, at the origin.
func extend(g *csr.Graph, core, parts []int32, vectors [][]float64) *Result {
	anchors := slices.Repeat([]int32{-1}, g.N()) // of each set, as a place in the core
	for i, v := range core {
		anchors[v] = int32(i)
	}
	var loose []csr.Edge
	g.Each(func(_, u, v int32, w float64) {
		if anchors[u] < 0 || anchors[v] < 0 {
			loose = append(loose, csr.Edge{U: u, V: v, W: w})
		}
	})
	slices.SortStableFunc(loose, func(a, b csr.Edge) int { return cmp.Compare(b.W, a.W) })
	sets := unionfind.New(g.N())
	for _, e := range loose {
		if a, b := anchors[sets.Find(e.U)], anchors[sets.Find(e.V)]; min(a, b) < 0 {
			sets.Union(e.U, e.V)
			anchors[sets.Find(e.U)] = max(a, b)
		}
	}

	sizes := sizesOf(parts, int(slices.Max(parts))+1)
	largest, numbers, used := slices.Index(sizes, slices.Max(sizes)), make([]int, len(sizes)), 0
	result := &Result{Parts: make([]int, g.N())}
	for range vectors {
		result.Vectors = append(result.Vectors, make([]float64, g.N()))
	}
	for v := range result.Parts {
		part := largest
		if anchor := anchors[sets.Find(int32(v))]; anchor >= 0 {
			part = int(parts[anchor])
			for i, x := range vectors {
				result.Vectors[i][v] = x[anchor]
			}
		}
		if numbers[part] == 0 {
			used++
			numbers[part] = used
		}
		result.Parts[v] = numbers[part] - 1
	}
	return result
}

// warn is given the sizes that the parts have in the core.
func (r *Result) warn(g *csr.Graph, sizes []int) {
	k, core := len(sizes), 0
	for _, size := range sizes {
		core += size
	}
	if least := slices.Min(sizes); least <= largestStray(g.N(), k) {
		r.Warnings = append(r.Warnings, "a part has only "+phrase.Count(least, "vertex", "vertices")+", which may be outliers: ask for more parts to divide the rest")
	}
	if aside := g.N() - core; aside > 0 {
		r.Warnings = append(r.Warnings, fmt.Sprintf("set aside %s, isolated or in tiny groups: each is in the part that its heaviest edges lead to, or else in the largest",
			phrase.Count(aside, "vertex", "vertices")))
	}
	if _, count := g.Components(); r.Vectors == nil && count > k && k > 1 {
		r.Warnings = append(r.Warnings, fmt.Sprintf("the graph has %s, so the parts are made of whole ones: to divide a component, ask for more parts or give it alone",
			phrase.Count(count, "component", "components")))
	}
}
