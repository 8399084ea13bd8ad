// Package partition splits a graph by its lowest eigenvectors.
package partition

import (
	"context"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/unionfind"
	"github.com/specsparse/specsparse/internal/linalg/eigen"
	"github.com/specsparse/specsparse/internal/sys/phrase"
)

// The rules that can give a split.
const (
	ByComponents  = "components"
	BySweep       = "sweep"
	ByKMeans      = "k-means"
	ByRegularized = "regularized"
)

const (
	// Stray groups are set aside at most so many times. Where the regularised form stands by, the retries may
	// only find so many eigenvectors in all.
	mostRetries, retriedVectors = 8, 32
	// Regularised eigenvalues crowd together, and the vectors are small at most vertices.
	regularizedTolerance = 1e-4
	// A split is lopsided if a part has under this much of an even share of the volume.
	lopsidedShare = 0.2
	// The sweep cut gives way to a split with so many times its likelihood.
	sweepHandicap = 1.1
	// A lopsided split stays if each part has this share of the vertices in one piece, and its highest conductance is so many
	// times as low as the other's.
	leastClearShare, clearCut = 0.01, 10
)

// Result is a split into parts, none of them empty.
type Result struct {
	Parts    []int       // of each vertex, numbered in the order of their first vertices
	Vectors  [][]float64 // that it was found from; none if the components sufficed
	Rule     string
	Cuts     *Cuts
	Warnings []string

	from *candidate
}

// Find splits g, whose weights must be positive, into k parts, from 1 to the number of vertices. It fills in
// the count and tolerance of the request. Unless it is to find communities, it judges by conductance alone.
func Find(ctx context.Context, g *csr.Graph, k int, communities bool, r eigen.Request) (*Result, error) {
	retries := mostRetries
	if communities {
		retries = min(retries, retriedVectors/k)
	}
	first, err := plain(ctx, g, k, retries, r)
	if err != nil {
		return nil, err
	}
	if first.rule == ByKMeans || first.rule == BySweep && communities {
		other, err := first.byDirection(ctx, r.Key)
		if err != nil {
			return nil, err
		} else if first.givesWayTo(other, k) {
			first = other
		}
	}
	best := first.result(g, k)
	if communities && best.Cuts.Lopsided() {
		other, err := regularized(ctx, g, k, r)
		if err != nil {
			return nil, err
		} else if other != nil {
			if rival := other.result(g, k); likelihood(g, rival.Parts, k) > likelihood(g, best.Parts, k) && !best.isClearBeside(g, rival) {
				best = rival
			}
		}
	}
	best.warn(g, k, communities)
	return best, nil
}

// givesWayTo reports whether the split by direction is the better.
func (c *candidate) givesWayTo(other *candidate, k int) bool {
	own, others := csr.Widen(c.parts), csr.Widen(other.parts)
	if c.rule == BySweep {
		return likelihood(c.graph, others, k) > sweepHandicap*likelihood(c.graph, own, k)
	}
	return floats.Sum(CutsOf(c.graph, others, k).Conductances()) <= directionHandicap*floats.Sum(CutsOf(c.graph, own, k).Conductances())
}

func (c *candidate) result(g *csr.Graph, k int) *Result {
	r := extend(g, c)
	r.Cuts = CutsOf(g, r.Parts, k)
	return r
}

// regularized returns nil if too few vertices have edges.
func regularized(ctx context.Context, g *csr.Graph, k int, r eigen.Request) (_ *candidate, err error) {
	labels, count := g.Components()
	c := &candidate{core: without(csr.Identity(g.N()), labels, count, 1), rule: ByRegularized}
	if len(c.core) <= k {
		return nil, nil
	}
	if r.Count, r.Tolerance, r.Regularized = k, regularizedTolerance, true; r.Original != nil {
		r.Original = r.Original.Induced(g.N(), c.core)
	}
	c.graph = g.Induced(c.core)
	if c.pairs, err = eigen.Lowest(ctx, c.graph, &r); err != nil {
		return nil, err
	}
	c.parts, err = clusterRegularized(ctx, c.pairs.Vectors, r.Key)
	if c.pairs.Vectors = c.pairs.Vectors[1:]; err == nil && !c.pairs.Resumed { // a sparsifier would lead them astray
		err = moveVertices(ctx, c.graph, c.parts, k)
	}
	return c, err
}

// isClearBeside reports whether no part is a mere fringe, and all are far better cut off than the rival's.
// The likelihood would prefer any even cut of a mesh to such parts.
func (r *Result) isClearBeside(g *csr.Graph, rival *Result) bool {
	pieces := unionfind.New(g.N())
	g.Each(func(_, u, v int32, _ float64) {
		if r.Parts[u] == r.Parts[v] {
			pieces.Union(u, v)
		}
	})
	sizes, largest := make([]int, g.N()), make([]int, len(r.Cuts.Volumes))
	for v, part := range r.Parts {
		root := pieces.Find(int32(v))
		sizes[root]++
		largest[part] = max(largest[part], sizes[root])
	}
	return float64(slices.Min(largest)) >= leastClearShare*float64(len(r.from.core)) &&
		clearCut*slices.Max(r.Cuts.Conductances()) <= slices.Max(rival.Cuts.Conductances())
}

func (r *Result) warn(g *csr.Graph, k int, communities bool) {
	add := func(format string, args ...any) { r.Warnings = append(r.Warnings, fmt.Sprintf(format, args...)) }
	if least := slices.Min(sizesOf(r.from.parts, k)); least <= largestStray(g.N(), k) {
		add("a part has only %s, which may be outliers: ask for more parts to divide the rest", phrase.Count(least, "vertex", "vertices"))
	} else if r.Cuts.Lopsided() {
		wayOut := "if it is no cluster of its own, ask for another number of parts"
		if !communities {
			wayOut = "to resist small groups, leave out the objective conductance"
		}
		smallest := floats.MinIdx(r.Cuts.Volumes)
		add("the split is lopsided: the smallest part has only %s, with %.2g%% of the total degree; %s",
			phrase.Count(sizesOf(r.Parts, k)[smallest], "vertex", "vertices"), 100*r.Cuts.Volumes[smallest]/floats.Sum(r.Cuts.Volumes), wayOut)
	}
	if aside := g.N() - len(r.from.core); aside > 0 {
		add("set aside %s, isolated or in tiny groups: each is in the part that its heaviest edges lead to, or else in the largest", phrase.Count(aside, "vertex", "vertices"))
	}
	if _, count := g.Components(); r.Rule == ByComponents && count > k && k > 1 {
		add("the graph has %s, so the parts are made of whole ones: to divide a component, ask for more parts or give it alone", phrase.Count(count, "component", "components"))
	}
	if pairs := r.from.pairs; pairs.Unfinished > 0 && !pairs.Resumed { // a resumed one is meant to stop early
		add("the iteration reached its limit, after %d steps, before it had found %d of the eigenvectors: the parts may be poor", pairs.Steps, pairs.Unfinished)
	}
}
