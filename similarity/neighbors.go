package similarity

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/sys/phrase"
	"github.com/specsparse/specsparse/internal/sys/rng"
	"github.com/specsparse/specsparse/similarity/internal/implied"
	"github.com/specsparse/specsparse/similarity/internal/nearest"
	"github.com/specsparse/specsparse/wgraph"
)

// NeighborOptions tune Neighbors. Nil, and any zero field, means the default.
type NeighborOptions struct {
	// Count is the neighbours of each row: 10 by default, and at most all the others.
	Count int
	// Cosine scales each row to length 1 first, so that only angles count. A row of zeros has no edges.
	Cosine bool
	// Parts, if set, is how many the graph is to be split into. If it has more components, light edges join
	// them, the lighter the longer, so that near ones end up together.
	Parts int
	// Insist keeps the search exact however long that takes.
	Insist bool
	// Seed matters only to an approximate search.
	Seed     uint64
	Progress func(stage string, done, total int64)
}

// A NeighborGraph joins each row to its nearest.
type NeighborGraph struct {
	Graph *wgraph.Graph
	// Count is the neighbours that each row got.
	Count int
	// Approximate reports that the search was. Recall is then the share of true neighbours found, on a sample; else 1.
	Approximate bool
	Recall      float64
	Warnings    []string
}

const (
	defaultNeighbors = 10
	// mostExactWork is five minutes of one core, in nanoseconds.
	mostExactWork = 300e9
	// The shortest bridge between pieces is lighter than a typical edge. A longer one falls with the fourth
	// power of its length, but not so far that rounding would hide it from an eigensolver.
	heaviestBridge, lightestBridge = 0.1, 1e-4
	// A piece with under this share of the rows of the largest gets the heaviest bridge, or it would take a part.
	crumbShare = 0.02
)

// Neighbors returns the graph that joins each row to its nearest, by Euclidean distance. A tie goes to the
// earlier row. A neighbour at the distance d has the weight exp(−d²/(s_u·s_v)), where s is a row's distance to
// its last neighbour, so dense and thin clusters look alike (Zelnik-Manor and Perona, 2004). An edge has
// the mean of its two directions, and at least 1e-250.
//
// The search is exact, unless dense rows are so many and so long that it would take minutes.
func Neighbors(ctx context.Context, rows mat.Matrix, opts *NeighborOptions) (*NeighborGraph, error) {
	opts = cmp.Or(opts, &NeighborOptions{})
	t, err := tableOf(rows)
	if err != nil {
		return nil, err
	}
	n, r := t.N(), &NeighborGraph{Recall: 1, Warnings: t.warnings()}
	vertices := t.normalize(opts.Cosine)
	if zero := n - len(vertices); zero > 0 {
		r.Warnings = append(r.Warnings, phrase.Count(zero, "row is", "rows are")+" all zero, and without edges")
	}
	if r.Count = max(0, min(cmp.Or(opts.Count, defaultNeighbors), len(vertices)-1)); opts.Count < 0 || r.Count*n > csr.MaxSize/2 {
		return nil, &wgraph.ArgumentError{Name: "neighbors", Value: opts.Count, Want: fmt.Sprintf("from 1 to %d for so many rows", csr.MaxSize/2/max(1, n))}
	} else if r.Count == 0 {
		r.Graph = (*wgraph.Graph)(csr.FromEdges(n, nil))
		return r, ctx.Err()
	}
	points := t.points(vertices)
	lists, err := r.search(ctx, points, opts)
	if err != nil {
		return nil, err
	}
	list := weighNeighbors(lists, len(vertices))
	g := csr.FromEdges(len(vertices), list)
	if pieces, count := g.Components(); opts.Parts > 0 && count > opts.Parts {
		bridges, err := nearest.Bridges(ctx, points, pieces, count)
		if err != nil {
			return nil, err
		}
		g = csr.FromEdges(g.N(), g.AppendEdges(weighBridges(bridges, pieces, count, opts.Parts)))
		r.Warnings = append(r.Warnings, fmt.Sprintf("the neighbours make %s pieces, so light edges join the nearest: more neighbours would make fewer", phrase.Grouped(count)))
	}
	if len(vertices) < n {
		list = g.AppendEdges(nil)
		for i, e := range list {
			list[i].U, list[i].V = vertices[e.U], vertices[e.V]
		}
		g = csr.FromEdges(n, list)
	}
	r.Graph = (*wgraph.Graph)(g)
	return r, ctx.Err()
}

func (r *NeighborGraph) search(ctx context.Context, points nearest.Points, opts *NeighborOptions) (lists *nearest.Lists, err error) {
	var mutex sync.Mutex
	finished, total := int64(0), int64(points.Len())
	done := func(count int) {
		mutex.Lock()
		defer mutex.Unlock()
		if finished += int64(count); opts.Progress != nil {
			opts.Progress("finding neighbours", finished, total)
		}
	}
	lists = nearest.NewLists(points.Len(), r.Count, nil)
	if dense, ok := points.(*nearest.Dense); ok && dense.Dims > nearest.FewColumns && dense.Work() > mostExactWork && !opts.Insist {
		r.Approximate, total = true, total*nearest.ApproximateRounds
		r.Recall, err = dense.Approximate(ctx, lists, rng.New(opts.Seed, "neighbors"), done)
		r.Warnings = append(r.Warnings, fmt.Sprintf("an exact search would take minutes, so the neighbours are approximate: on a sample, %.1f%% are true ones; for all, use similarity.NeighborOptions{Insist: true}", 100*r.Recall))
		return lists, err
	} else if err := (&Options{Insist: opts.Insist}).affordable(points.Len(), points.Work()/usualPasses); err != nil {
		return nil, err
	}
	return lists, points.Search(ctx, lists, done)
}

// weighNeighbors returns each direction of an edge, with half its weight.
func weighNeighbors(lists *nearest.Lists, n int) []csr.Edge {
	scales, list := make([]float64, n), make([]csr.Edge, 0, n*lists.K)
	for u := range int32(n) {
		scales[u] = math.Sqrt(lists.Of(u)[lists.K-1].Square)
	}
	for u := range int32(n) {
		for _, v := range lists.Of(u) {
			w := 1.0
			if d := math.Sqrt(v.Square); d > 0 { // a row among many copies has no scale of its own
				w = math.Exp(-d / scales[u] * (d / cmp.Or(scales[v.Point], scales[u])))
			}
			list = append(list, csr.Edge{U: u, V: v.Point, W: max(w/2, implied.Faintest)})
		}
	}
	return list
}

// weighBridges turns squared lengths into weights.
func weighBridges(bridges []csr.Edge, pieces []int32, count, parts int) []csr.Edge {
	sizes, squares := make([]float64, count), []float64(nil)
	for _, piece := range pieces {
		sizes[piece]++
	}
	crumb := crumbShare * slices.Max(sizes)
	for i, e := range bridges {
		if min(sizes[pieces[e.U]], sizes[pieces[e.V]]) < crumb {
			bridges[i].W = 0
		} else if e.W > 0 {
			squares = append(squares, e.W)
		}
	}
	unit := math.Inf(1)
	if slices.Sort(squares); len(squares) > 0 {
		// Only the longest parts−1 may be the lightest, or the gaps between clusters would look like those within.
		shortestToCut := squares[max(0, len(squares)-max(1, parts-1))]
		unit = max(squares[0], shortestToCut*math.Sqrt(lightestBridge/heaviestBridge))
	}
	for i, e := range bridges {
		share := min(1, unit/e.W)
		bridges[i].W = max(lightestBridge, heaviestBridge*share*share)
	}
	return bridges
}

// normalize scales the table to values of at most 1, or each row to length 1. It returns the rows that have a place.
func (t *table) normalize(eachRow bool) (rows []int32) {
	shrink := func(values []float64) {
		_, exponent := math.Frexp(floats.Norm(values, math.Inf(1)))
		for i, x := range values {
			values[i] = math.Ldexp(x, -exponent)
		}
	}
	if !eachRow {
		shrink(t.Weights)
		return csr.Identity(t.N())
	}
	for v := range t.N() {
		if values := t.Values(v); slices.ContainsFunc(values, func(x float64) bool { return x != 0 }) {
			shrink(values)
			floats.Scale(1/math.Sqrt(squaredLength(values)), values)
			rows = append(rows, int32(v))
		}
	}
	return rows
}

// points returns some rows in the form that is quickest to search.
func (t *table) points(rows []int32) nearest.Points {
	if t.Dims > nearest.FewColumns && !t.isDense() {
		return t.Subset(rows)
	}
	p := &nearest.Dense{Dims: max(1, t.Dims), Values: make([]float64, len(rows)*max(1, t.Dims))}
	for i, v := range rows {
		t.expand(p.Row(int32(i)), int(v))
	}
	return p
}
