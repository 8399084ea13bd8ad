package partition

import (
	"cmp"
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/linalg/eigen"
	"github.com/specsparse/specsparse/internal/sys/rng"
)

const (
	// A stray group has at most so many vertices, and at most this share of those of an average part.
	straySize, strayShare = 9, 0.02
	// The order of a sweep needs a closer eigenvector than the means of clusters do.
	sweepTolerance, clusterTolerance = 1e-6, 1e-3
	// Clusters by direction give way to those by position if their conductances add up to so many times as much.
	directionHandicap = 1.5
)

// A candidate is a split of a core of the graph. The other vertices join a part afterwards.
type candidate struct {
	core  []int32
	graph *csr.Graph // on the core
	parts []int32
	pairs *eigen.Pairs // that it was found from; empty if the components sufficed
	rule  string
}

// plain splits g by its own eigenvectors: two parts by a sweep, and more by k-means on their positions.
//
// Its core leaves out isolated vertices and, for more than two parts, stray groups, each of which would use up
// an eigenvector and a part. It sets strays aside and starts again at most so many times.
func plain(ctx context.Context, g *csr.Graph, k, retries int, r eigen.Request) (*candidate, error) {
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
		if rest := without(core, parts, k, stray); retry < retries && len(rest) < len(core) && len(rest) >= k {
			core = rest
			continue
		} else if original != nil && !resuming && vectors != nil && eigen.Blurred(pairs.Values) {
			resuming = true
			continue
		}
		c := &candidate{core, h, parts, pairs, ByKMeans}
		if vectors == nil {
			c.rule = ByComponents
		} else if k == 2 {
			c.rule = BySweep
		}
		return c, nil
	}
}

// byDirection returns the split by the directions of the same vectors.
func (c candidate) byDirection(ctx context.Context, key rng.Key) (_ *candidate, err error) {
	c.rule = ByKMeans
	c.parts, err = cluster(ctx, c.graph, c.pairs.Vectors, byDirection, key)
	return &c, err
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
