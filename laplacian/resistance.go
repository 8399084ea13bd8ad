package laplacian

import (
	"cmp"
	"context"
	"math"

	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/linalg/kron"
	"github.com/specsparse/specsparse/internal/linalg/solve"
	"github.com/specsparse/specsparse/internal/sys/rng"
	"github.com/specsparse/specsparse/wgraph"
)

// ResistanceOptions tune the estimates for graphs of over 1,000 vertices. Nil means the defaults.
type ResistanceOptions struct {
	// Projections is the number k of random projections, rounded up to a multiple of 8 or 16, and
	// at most 65,536. The default is 64. The relative error of an estimate has a standard deviation
	// of at most √(2/k), and far less in a dense graph.
	Projections int
	Seed        uint64
	// Progress, if set, is told how far the work is. A total of 0 means that it is not known.
	Progress func(stage string, done, total int64)
}

// Resistances returns the effective resistance between the ends of every edge, by edge id.
//
// Up to 1,000 vertices they are exact. Above that they are unbiased estimates from random
// projections (Spielman and Srivastava, 2008), at about one pass over the edges a projection; but a bridge's is exact. If
// the solver does not converge, the error is a *ConvergenceError.
func Resistances(ctx context.Context, g *wgraph.Graph, opts *ResistanceOptions) ([]float64, error) {
	values, _, err := ResistancesWithAccuracy(ctx, g, opts)
	return values, err
}

// PairResistances returns the effective resistance of each pair of vertices: 0 from a vertex to
// itself, and +Inf between components.
//
// They are exact up to 1,000 vertices. In a larger graph they are solved for, to eight digits or more, if that takes at most
// four solves a projection. It takes one for each pair or for each distinct end, whichever are fewer, so all pairs of
// 257 sites are exact by default; and of 1,000 where small cuts divide the graph, as in a mesh. More are estimated as by Resistances, with a standard deviation of up to 18% by
// default. For exact values, set Projections to a quarter of the solves.
func PairResistances(ctx context.Context, g *wgraph.Graph, pairs [][2]int, opts *ResistanceOptions) ([]float64, error) {
	values, _, err := PairResistancesWithAccuracy(ctx, g, pairs, opts)
	return values, err
}

// ResistanceAccuracy says how good some resistances are.
type ResistanceAccuracy struct {
	// Exact means right to eight digits or more. The other fields are then 0.
	Exact bool
	// Projections is the number that was made.
	Projections int
	// Deviation bounds the standard deviation of an estimate's relative error.
	Deviation float64
	// ProjectionsForExact is the option Projections at which these pairs would be exact, or 0 if there is none.
	ProjectionsForExact int
}

// ResistancesWithAccuracy is [Resistances], and also says how good they are.
func ResistancesWithAccuracy(ctx context.Context, g *wgraph.Graph, opts *ResistanceOptions) ([]float64, ResistanceAccuracy, error) {
	return resistances(ctx, g, opts, func(s *solve.Solver, projections int, key rng.Key) ([]float64, solve.Accuracy, error) {
		if s.NumEdges() == g.NumEdges() {
			return s.Edges(ctx, projections, key)
		}
		var pairs [][2]int // an edge of weight zero is just a pair
		for _, e := range g.Edges() {
			pairs = append(pairs, [2]int{e.U, e.V})
		}
		return s.Pairs(ctx, pairs, projections, false, key)
	})
}

// PairResistancesWithAccuracy is [PairResistances], and also says how good they are.
func PairResistancesWithAccuracy(ctx context.Context, g *wgraph.Graph, pairs [][2]int, opts *ResistanceOptions) ([]float64, ResistanceAccuracy, error) {
	for _, p := range pairs {
		if g != nil && (min(p[0], p[1]) < 0 || max(p[0], p[1]) >= g.NumVertices()) {
			return nil, ResistanceAccuracy{}, &wgraph.ArgumentError{Name: "pair", Value: p, Want: "two vertices of the graph"}
		}
	}
	g, pairs, err := onTheirEnds(ctx, g, pairs)
	if err != nil {
		return nil, ResistanceAccuracy{}, err
	}
	return resistances(ctx, g, opts, func(s *solve.Solver, projections int, key rng.Key) ([]float64, solve.Accuracy, error) {
		return s.Pairs(ctx, pairs, projections, true, key)
	})
}

// exactShare is the error that leaves eight digits.
const exactShare = 1e-8

// fewestSites is the number of ends whose solves take as long as planning a reduction does.
const fewestSites = 32

// onTheirEnds returns the graph reduced to the ends of the pairs, and the pairs in it, if that leaves a small graph
// sooner than solves would. Otherwise it returns what it was given.
func onTheirEnds(ctx context.Context, g *wgraph.Graph, pairs [][2]int) (*wgraph.Graph, [][2]int, error) {
	var ends []int32
	place, renamed := map[int]int{}, make([][2]int, 0, len(pairs))
	for _, p := range pairs {
		for _, v := range p {
			if _, ok := place[v]; !ok {
				place[v], ends = len(ends), append(ends, int32(v))
			}
		}
		if renamed = append(renamed, [2]int{place[p[0]], place[p[1]]}); len(ends) > solve.SmallGraph {
			return g, pairs, nil
		}
	}
	graphs, unit, err := edges.Conductances(g)
	if err != nil || unit != 0 || len(ends) < fewestSites || g.NumVertices() <= solve.SmallGraph {
		return g, pairs, err
	}
	h, off, err := kron.New(graphs[0], ends, 0, nil).Eliminated(ctx, kron.WorkPerSolve*float64(min(len(ends), len(pairs)))*float64(g.NumEdges()))
	if h == nil || off > exactShare {
		return g, pairs, err
	}
	return (*wgraph.Graph)(h), renamed, nil
}

// resistances checks the options, and returns what find makes of g's solver, in the caller's unit.
func resistances(ctx context.Context, g *wgraph.Graph, opts *ResistanceOptions,
	find func(s *solve.Solver, projections int, key rng.Key) ([]float64, solve.Accuracy, error)) ([]float64, ResistanceAccuracy, error) {
	opts = cmp.Or(opts, &ResistanceOptions{})
	if opts.Projections < 0 || opts.Projections > solve.MostProjections {
		return nil, ResistanceAccuracy{}, &wgraph.ArgumentError{Name: "projections", Value: opts.Projections, Want: "between 1 and 65536"}
	}
	s, err := newSolver(ctx, g, solve.Options{OnStep: edges.Counter("solving", opts.Progress)}, opts.Seed)
	if err != nil {
		return nil, ResistanceAccuracy{}, err
	}
	values, a, err := find(s.inner, opts.Projections, rng.New(opts.Seed, "projections"))
	if err != nil {
		return nil, ResistanceAccuracy{}, err
	}
	for i := 0; s.unit != 0 && i < len(values); i++ {
		values[i] = s.unit.In(values[i]) // a resistance is the inverse of a weight
	}
	if a.Projections == 0 {
		return values, ResistanceAccuracy{Exact: true}, nil
	}
	return values, ResistanceAccuracy{Projections: a.Projections, Deviation: math.Sqrt(2 / float64(a.Projections)), ProjectionsForExact: a.Needed}, nil
}
