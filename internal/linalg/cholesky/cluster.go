package cholesky

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/specsparse/specsparse/internal/graph/coarsen"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/graph/score"
	"github.com/specsparse/specsparse/internal/linalg/kernel"
	"github.com/specsparse/specsparse/internal/sys/rng"
)

// In a graph of some degree, a vector that varies from one vertex to the next has about the energy
// that the degrees alone give it. Only smooth vectors need elimination, and those are nearly constant
// on small clusters. So a clustered factor merges vertices into clusters, with one entry of z for the
// difference across each merge, and eliminates only the small graph between the clusters.
//
// It is a worse preconditioner than a full factor for smooth vectors, and a better one for rough
// vectors, which is where a sample errs most. It costs one merge a vertex, on all cores.

// stage is the merges of one level, in batches that share no vertex.
type stage [][]kernel.Merge

const (
	clusterSize = 8
	// Each level makes smooth vectors worse conditioned, so merging ends once the edges are down by this factor.
	shrinkage = 4
	// Elimination and substitution run on one core. So a graph between clusters that is neither small nor sparse gives way to a
	// sample of coarseDegree edges a vertex, which costs hardly a step.
	smallCoarse, denseCoarse, coarseDegree = 1 << 15, 18, 16
	// batchMerges is about the work of one task.
	batchMerges = 1 << 11
	// singleRange keeps potentials, currents and their squares far from the ends of float32.
	singleRange = 1e6
)

// Clustered returns a clustered factor of g, in linear time. It returns
// nil if the weights differ too widely for one: if it would amplify rounding errors by over tolerable.
func Clustered(ctx context.Context, g *edges.TwoWay, tolerable float64, key rng.Key) (*Factor, error) {
	n, halves, enough := g.Vertices(), g.Halves, int(g.Edges()/shrinkage)
	names := make([]int32, n) // the vertex that stands for each cluster
	for v := range names {
		names[v] = int32(v)
	}
	var stages []stage
	for size := int(g.Edges()); size > enough; size = len(halves[0].Ends) {
		level := coarsen.Stars(halves, clusterSize)
		var s stage
		s, names = newStage(level, csr.Degrees(halves), names)
		stages, halves = append(stages, s), level.Contract(halves)
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	coarse := csr.Collect(len(names), true, halves[0].Each)
	if coarse.M() > max(smallCoarse, denseCoarse*coarse.N()) {
		sketch, err := score.SketchWith(ctx, edges.InMemory(coarse), coarseDegree, key.Sub(0))
		if err != nil {
			return nil, err
		}
		coarse = csr.FromEdges(len(names), sketch)
	}
	f, err := factorise(ctx, coarse, newNesting(coarse, 0), treeDegree, key)
	if err != nil {
		return nil, err
	}
	f.rename(n, names)
	f.stages = stages
	f.boundMerges()
	amplification := f.amplification()
	if !(amplification <= tolerable) {
		return nil, nil
	} else if reach := f.reach[0]; 1/singleRange < reach && reach < singleRange {
		f.single = amplification
	}
	return f, nil
}

// newStage merges each cluster into its first vertex. With the degrees as masses, the merges are
// orthonormal: each moves two parts apart by one unit of energy, and keeps their centre of mass.
func newStage(level *coarsen.Level, degrees []float64, names []int32) (s stage, roots []int32) {
	merges, first := make([]kernel.Merge, 0, len(names)-level.Count()), 0
	roots = make([]int32, level.Count())
	for c := range roots {
		members := level.Cluster(c)
		roots[c] = names[members[0]]
		mass := degrees[members[0]]
		for _, v := range members[1:] {
			merges = append(merges, kernel.Merge{
				Into: roots[c], From: names[v], Share: degrees[v] / (mass + degrees[v]), Scale: math.Sqrt(1/mass + 1/degrees[v]),
			})
			mass += degrees[v]
		}
		if len(merges)-first >= batchMerges || c+1 == len(roots) {
			s, first = append(s, merges[first:]), len(merges)
		}
	}
	return s, roots
}

// rename moves the factor's vertices to their places among n.
func (f *Factor) rename(n int, names []int32) {
	f.n, f.heads, f.shares = n, slices.Clone(f.heads), slices.Clone(f.shares)
	for _, list := range [][]int32{f.heads, f.grounds} {
		for i, v := range list {
			list[i] = names[v]
		}
	}
	for j, c := range f.columns {
		f.columns[j] = edges.Run{Tail: names[c.Tail], Lo: c.Lo, Hi: c.Hi}
	}
	reach := make([]float64, n)
	for v, name := range names {
		reach[name] = f.reach[v]
	}
	f.reach = reach
}

// eachMerge goes from the last merge to the first.
func (f *Factor) eachMerge(visit func(kernel.Merge)) {
	for _, s := range slices.Backward(f.stages) {
		for _, batch := range slices.Backward(s) {
			for _, m := range slices.Backward(batch) {
				visit(m)
			}
		}
	}
}

// Clustered reports whether the factor is of that kind.
func (f *Factor) Clustered() bool { return f.stages != nil }

// SingleAmplification is about how many times larger a rounding error is in z than where it arose. It is +Inf if
// the factor is not for float32: only a clustered one of moderate weights is.
func (f *Factor) SingleAmplification() float64 { return cmp.Or(f.single, math.Inf(1)) }
