package solve

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/specsparse/specsparse/internal/graph/connectivity"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/linalg/kernel"
	"github.com/specsparse/specsparse/internal/linalg/multigrid"
	"github.com/specsparse/specsparse/internal/sys/large"
	"github.com/specsparse/specsparse/internal/sys/par"
	"github.com/specsparse/specsparse/internal/sys/rng"
)

// Spielman and Srivastava estimate a resistance as the mean squared difference of random potentials
// x with covariance L⁺. With L = D − A, and on vectors that sum to zero,
//
//	L⁺ = D⁻¹ + D⁻¹AD⁻¹ + (D⁻¹A)·L⁺·(AD⁻¹).
//
// The first two terms are known exactly, and in a dense graph they are most of a resistance. So
// only the last is left to chance: it is the covariance of D⁻¹A·x, the potentials averaged over
// neighbours. The estimate is unbiased, and its variance is never above the plain one's.

const (
	defaultProjections = 64
	// MostProjections bounds what may be asked for.
	MostProjections = 1 << 16
	// Up to this many solves for each projection, exact resistances cost little more.
	solvesPerProjection = 4
	// The solver's error as a share of a projection's noise: enough to sample edges by, and negligible.
	roughShare, fineShare = 1, 0.05
	// So many rows, or pairs, are worth a task.
	rowsPerTask, pairsPerTask = 1 << 8, 1 << 12
)

// A projection is some of those averaged potentials.
type projection struct {
	vectors   int
	distances func() addDistances // for one goroutine
}

// addDistances adds to sums the squared distance from tail to each head.
type addDistances = func(sums []float64, tail int32, heads []int32)

// Accuracy says how good some resistances are.
type Accuracy struct {
	// Projections is the number that they were estimated from, or 0 if they are exact.
	Projections int
	// Needed is the number to ask for, for exact ones; or 0 if they are exact, or no number would do.
	Needed int
}

// estimator turns sums of squared distances into resistances.
type estimator struct {
	inverse []float64 // of each degree; zero for an exact embedding
	vectors int
}

// resistance is for two vertices with the weight w between them, which may be 0.
func (e *estimator) resistance(u, v int32, w, sum float64) float64 {
	first, second := e.inverse[u], e.inverse[v]
	return max(0, first*(1-w*second)+second*(1-w*first)) + sum/float64(e.vectors)
}

// project calls use with projections that have at least so many vectors in all.
func (s *Solver) project(ctx context.Context, vectors int, share float64, key rng.Key, keep bool, use func(projection) error) (*estimator, error) {
	degrees := s.opts.Degrees
	if degrees == nil {
		survey, err := edges.Measure(ctx, s.src)
		if err != nil {
			return nil, err
		}
		degrees = survey.Degrees
	}
	out, session := &estimator{inverse: make([]float64, len(degrees))}, s.newSession()
	for v, d := range degrees {
		if d > 0 {
			out.inverse[v] = 1 / d
		}
	}
	for i := uint64(0); out.vectors < vectors; i++ {
		err := session.attempt(ctx, func(e engine) error {
			p, err := e.project(ctx, out.inverse, share, key.Sub(i), keep)
			if err != nil {
				return err
			}
			out.vectors += p.vectors
			return use(p)
		})
		if err != nil {
			return nil, err
		}
	}
	return out, nil
}

// Resistances estimates the resistance of any edge when asked. It is safe for concurrent use.
type Resistances struct {
	*estimator
	projections []projection
}

// Estimate returns resistances that are good enough to sample edges by, from at least so many projections,
// for a graph in memory, on disk or implied. If every preconditioner stalls, the error is a *ConvergenceError.
func Estimate(ctx context.Context, src edges.Source, projections int, opts Options) (r *Resistances, err error) {
	r, signs := new(Resistances), opts.Key.Sub(1)
	opts.Key = opts.Key.Sub(0)
	s := newSolver(src, opts)
	if edges.IsDense(src) { // multigrid would copy it, and be no quicker than the factor of a sketch
		s.network = func() *multigrid.Network { return nil }
	}
	r.estimator, err = s.project(ctx, projections, roughShare, signs, true, func(p projection) error {
		r.projections = append(r.projections, p)
		return nil
	})
	return r, err
}

// Runs returns a function that estimates the resistances of a run of edges, for one goroutine. Its
// next call overwrites the result.
func (r *Resistances) Runs() func(b *edges.Block, run edges.Run) []float64 {
	var adders []addDistances
	for _, p := range r.projections {
		adders = append(adders, p.distances())
	}
	var out []float64
	return func(b *edges.Block, run edges.Run) []float64 {
		heads := b.Heads[run.Lo:run.Hi]
		out = append(out[:0], make([]float64, len(heads))...)
		for _, add := range adders {
			add(out, run.Tail, heads)
		}
		for i, v := range heads {
			out[i] = r.resistance(run.Tail, v, b.Weight(run.Lo+int32(i)), out[i])
		}
		return out
	}
}

// embed calls use with an exact embedding of a small graph, or else with one projection after another.
func (s *Solver) embed(ctx context.Context, projections int, key rng.Key, use func(projection) error) (*estimator, Accuracy, error) {
	if isSmall(s.g) {
		p, err := s.exactEmbedding(ctx)
		if err == nil {
			err = use(p)
		}
		return &estimator{make([]float64, s.g.N()), p.vectors}, Accuracy{}, err
	}
	e, err := s.project(ctx, cmp.Or(projections, defaultProjections), fineShare, key, false, use)
	if err != nil {
		return nil, Accuracy{}, err
	}
	return e, Accuracy{Projections: e.vectors}, nil
}

// Edges returns the resistance of every edge, by id. Zero projections ask for the default.
func (s *Solver) Edges(ctx context.Context, projections int, key rng.Key) ([]float64, Accuracy, error) {
	start, heads, _ := s.g.Rows()
	out, order := large.Make[float64](s.g.M()), []int32(nil)
	if n := s.network(); n != nil {
		order = n.Order() // in which its projections lie in memory
	} else {
		order = csr.Identity(s.g.N())
	}
	e, accuracy, err := s.embed(ctx, projections, key, func(p projection) error {
		return inRanges(ctx, len(order), rowsPerTask, p, func(i int, add addDistances) {
			u := order[i]
			add(out[start[u]:start[u+1]], u, heads[start[u]:start[u+1]])
		})
	})
	if err != nil {
		return nil, accuracy, err
	}
	par.Ranges(s.g.N(), rowsPerTask, func(lo, hi int) {
		for u := int32(lo); u < int32(hi); u++ {
			for id := start[u]; id < start[u+1]; id++ {
				out[id] = e.resistance(u, heads[id], s.g.Weight(id), out[id])
			}
		}
	})
	for _, id := range connectivity.Bridges(s.g) {
		out[id] = 1 / s.g.Weight(id)
	}
	return out, accuracy, nil
}

// inRanges calls fn for each of n items, on all cores.
func inRanges(ctx context.Context, n, size int, p projection, fn func(i int, add addDistances)) error {
	tasks := par.Chunks(n, size)
	return par.TryWith(ctx, par.Scratch[addDistances](tasks), tasks, func(add *addDistances, task int) error {
		if *add == nil {
			*add = p.distances()
		}
		for i := task * size; i < min(n, (task+1)*size); i++ {
			fn(i, *add)
		}
		return nil
	})
}

// Pairs returns the resistance of each pair of vertices, which is +Inf between components. It solves for
// them if their ends are few for the number of projections, and singly is set.
func (s *Solver) Pairs(ctx context.Context, pairs [][2]int, projections int, singly bool, key rng.Key) (out []float64, accuracy Accuracy, err error) {
	labels, _ := s.g.Components()
	out = make([]float64, len(pairs))
	var places []int32 // of the pairs that take work
	for i, p := range pairs {
		if labels[p[0]] != labels[p[1]] {
			out[i] = math.Inf(1)
		} else if p[0] != p[1] {
			places = append(places, int32(i))
		}
	}
	needed := par.Chunks(solvesFor(pairs, places, s.g.N()), solvesPerProjection)
	if singly && !isSmall(s.g) && needed <= par.Chunks(cmp.Or(projections, defaultProjections), kernel.Width)*kernel.Width {
		return out, accuracy, s.newSession().solveSites(ctx, out, pairs, places)
	}
	heads := make([]int32, len(pairs))
	e, accuracy, err := s.embed(ctx, projections, key, func(p projection) error {
		return inRanges(ctx, len(places), pairsPerTask, p, func(j int, add addDistances) {
			i := places[j]
			heads[i] = int32(pairs[i][1])
			add(out[i:i+1], int32(pairs[i][0]), heads[i:i+1])
		})
	})
	if err != nil {
		return nil, accuracy, err
	} else if singly && accuracy.Projections > 0 && needed <= MostProjections {
		accuracy.Needed = needed
	}
	bridges := connectivity.Bridges(s.g)
	for _, i := range places {
		u, v := int32(pairs[i][0]), heads[i]
		if id, ok := s.g.Find(u, v); !ok {
			out[i] = e.resistance(u, v, 0, out[i])
		} else if _, isBridge := slices.BinarySearch(bridges, id); isBridge {
			out[i] = 1 / s.g.Weight(id)
		} else {
			out[i] = e.resistance(u, v, s.g.Weight(id), out[i])
		}
	}
	return out, accuracy, nil
}
