package laplacian

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/linalg/kernel"
	"github.com/specsparse/specsparse/internal/linalg/multigrid"
	"github.com/specsparse/specsparse/internal/linalg/solve"
	"github.com/specsparse/specsparse/internal/sys/large"
	"github.com/specsparse/specsparse/internal/sys/par"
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
// projections (Spielman and Srivastava, 2008), at about one pass over the edges a projection. If
// the solver does not converge, the error is a *ConvergenceError.
func Resistances(ctx context.Context, g *wgraph.Graph, opts *ResistanceOptions) ([]float64, error) {
	n, err := newNetwork(ctx, g, opts)
	if err != nil {
		return nil, err
	}
	if n.g.M() < g.NumEdges() { // an edge of weight zero is just a pair
		var pairs [][2]int
		for _, e := range g.Edges() {
			pairs = append(pairs, [2]int{e.U, e.V})
		}
		return n.between(ctx, pairs, false)
	}
	out := large.Make[float64](g.NumEdges())
	estimate, err := n.project(ctx, func(p multigrid.Projection) { p.AddEdges(out) })
	if err == nil {
		start, heads, _ := n.g.Rows()
		par.Ranges(n.g.N(), 1<<10, func(lo, hi int) {
			for u := int32(lo); u < int32(hi); u++ {
				for id := start[u]; id < start[u+1]; id++ {
					out[id] = estimate(csr.Edge{U: u, V: heads[id], W: n.g.Weight(id)}, out[id])
				}
			}
		})
		return n.inCallersUnit(out), nil
	} else if !errors.Is(err, multigrid.ErrStalled) {
		return nil, err
	}
	embedding, err := n.embed(ctx)
	if err != nil {
		return nil, err
	}
	err = edges.Pass(ctx, edges.InMemory(n.g), func(_ int, b *edges.Block) {
		measure := embedding.Runs()
		for _, run := range b.Runs {
			copy(out[run.Lo:], measure(b, run))
		}
	})
	return n.inCallersUnit(out), err
}

// PairResistances returns the effective resistance of each pair of vertices: 0 from a vertex to
// itself, and +Inf between components.
//
// They are exact up to 1,000 vertices. In a larger graph each pair is solved for, to about ten
// digits, if there are at most four pairs a projection; more are estimated as by Resistances, with
// a standard deviation of up to 18% by default. For exact values, set Projections to len(pairs)/4.
func PairResistances(ctx context.Context, g *wgraph.Graph, pairs [][2]int, opts *ResistanceOptions) ([]float64, error) {
	n, err := newNetwork(ctx, g, opts)
	if err != nil {
		return nil, err
	}
	for _, p := range pairs {
		if min(p[0], p[1]) < 0 || max(p[0], p[1]) >= g.NumVertices() {
			return nil, &wgraph.ArgumentError{Name: "pair", Value: p, Want: "two vertices of the graph"}
		}
	}
	return n.between(ctx, pairs, len(pairs) <= solve.PairsPerProjection*n.projections)
}

// network is a graph that is ready for resistances.
type network struct {
	*Solver
	projections int
	signs       rng.Key
	onStep      func()
}

func newNetwork(ctx context.Context, g *wgraph.Graph, opts *ResistanceOptions) (*network, error) {
	opts = cmp.Or(opts, &ResistanceOptions{})
	if opts.Projections < 0 || opts.Projections > solve.MostProjections {
		return nil, &wgraph.ArgumentError{Name: "projections", Value: opts.Projections, Want: "between 1 and 65536"}
	}
	s, err := NewSolver(ctx, g, &SolverOptions{Seed: opts.Seed})
	if err != nil {
		return nil, err
	}
	return &network{s, solve.Projections(opts.Projections), rng.New(opts.Seed, "projections"), edges.Counter("solving", opts.Progress)}, nil
}

// project hands add the projections of the quick route, which are not kept. It returns what turns a
// pair's sum of squared distances into its resistance.
func (n *network) project(ctx context.Context, add func(multigrid.Projection)) (func(pair csr.Edge, squares float64) float64, error) {
	blocks := par.Chunks(n.projections, multigrid.Width)
	if err := multigrid.NewSession(n.quick, n.steps, n.onStep).Project(ctx, blocks, solve.Fine, n.signs, add); err != nil {
		return nil, err
	}
	inverse, mean := n.quick.InverseDegrees(), n.quick.Unit()/float64(blocks*multigrid.Width)
	return func(pair csr.Edge, squares float64) float64 {
		return solve.Local(pair.W, inverse[pair.U], inverse[pair.V]) + mean*squares
	}, nil
}

// embed makes all projections with the factor, or an exact embedding of a small graph.
func (n *network) embed(ctx context.Context) (*solve.Resistances, error) {
	system, err := n.factored(ctx)
	if err != nil {
		return nil, err
	}
	if system.OnStep = n.onStep; n.small() {
		return system.ExactResistances(ctx)
	}
	survey, err := edges.Measure(ctx, system.Source)
	if err != nil {
		return nil, err
	}
	return system.Resistances(ctx, survey.Degrees, n.projections, solve.Fine, n.signs)
}

// between solves for each pair if singly is set, and otherwise embeds the graph.
func (n *network) between(ctx context.Context, pairs [][2]int, singly bool) ([]float64, error) {
	labels, _ := n.g.Components()
	out := make([]float64, len(pairs))
	var asked []csr.Edge
	var places []int
	for i, p := range pairs {
		if e := (csr.Edge{U: int32(p[0]), V: int32(p[1])}); labels[e.U] != labels[e.V] {
			out[i] = math.Inf(1)
		} else if e.U != e.V {
			if id, ok := n.g.Find(e.U, e.V); ok {
				e.W = n.g.Weight(id)
			}
			asked, places = append(asked, e), append(places, i)
		}
	}
	values, err := n.connected(ctx, asked, singly)
	if err != nil {
		return nil, err
	}
	for i, place := range places {
		out[place] = values[i]
	}
	return n.inCallersUnit(out), nil
}

// connected returns the resistances of pairs within components. W is 0 for a pair that is no edge.
func (n *network) connected(ctx context.Context, pairs []csr.Edge, singly bool) ([]float64, error) {
	if !n.small() && singly {
		return n.solveEach(ctx, pairs)
	}
	values := make([]float64, len(pairs))
	estimate, err := n.project(ctx, func(p multigrid.Projection) { p.AddPairs(values, pairs) })
	if err == nil {
		for i, pair := range pairs {
			values[i] = estimate(pair, values[i])
		}
		return values, nil
	} else if !errors.Is(err, multigrid.ErrStalled) {
		return nil, err
	}
	embedding, err := n.embed(ctx)
	if err != nil {
		return nil, err
	}
	par.Ranges(len(pairs), 1<<12, func(lo, hi int) {
		measure, b := embedding.Runs(), &edges.Block{Heads: make([]int32, 1), Weights: make([]float64, 1)}
		for i := lo; i < hi; i++ {
			b.Heads[0], b.Weights[0] = pairs[i].V, pairs[i].W
			values[i] = measure(b, edges.Run{Tail: pairs[i].U, Hi: 1})[0]
		}
	})
	return values, nil
}

// solveEach sends a unit of current between each pair.
func (n *network) solveEach(ctx context.Context, pairs []csr.Edge) ([]float64, error) {
	values, session := make([]float64, len(pairs)), multigrid.NewSession(n.quick, n.steps, n.onStep)
	done := 0
	for batch := range slices.Chunk(pairs, multigrid.Width) {
		energies, err := session.Between(ctx, batch, solve.PairTolerance)
		if errors.Is(err, multigrid.ErrStalled) {
			break
		} else if err != nil {
			return nil, err
		}
		done += copy(values[done:], energies)
	}
	if done == len(pairs) {
		return values, nil
	}
	system, err := n.factored(ctx)
	if err != nil {
		return nil, err
	}
	for system.OnStep = n.onStep; done < len(pairs); done += kernel.Width {
		if err := system.Between(ctx, pairs[done:min(len(pairs), done+kernel.Width)], values[done:]); err != nil {
			return nil, err
		}
	}
	return values, nil
}

func (n *network) inCallersUnit(resistances []float64) []float64 {
	for i := 0; n.unit != 0 && i < len(resistances); i++ {
		resistances[i] = n.unit.In(resistances[i]) // a resistance is the inverse of a weight
	}
	return resistances
}
