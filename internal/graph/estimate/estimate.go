// Package estimate is ESTIMATE, Algorithm 2 of Kapralov and Panigrahy, by passes over the edges.
// Package robust has the algorithm in its plain form, and tests this one against it.
//
// In each repetition an edge of weight w draws a rank U/w. Level t is the unweighted graph of the
// edges whose rank is below the rate 2^-t/w_min, so level 0 has every edge and each further level
// has about half of the one before. The depth of an edge is the last level that has it, and the
// depth of a pair is the last level at which its ends are near: at most κ² hops apart. The
// estimate q̂ is the rate of the first level at which enough repetitions find the pair far.
package estimate

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/sys/par"
)

// Estimator answers queries about one graph. It is safe for concurrent use.
type Estimator struct {
	Params
	scale
	n       int
	degrees []float64
	hops    int32 // κ²
	needed  int   // how many repetitions must find a pair far
	whole   bool  // the levels are not thinned
	reps    []*repetition
	cells   []cell

	searchers sync.Pool
}

// New samples the levels, in two passes over src.
func New(ctx context.Context, src edges.Source, survey *edges.Survey, p Params) (*Estimator, error) {
	n := src.Vertices()
	p, err := p.WithDefaults(n)
	if err != nil {
		return nil, err
	}
	p.KeepOracles = p.KeepOracles || n <= 1<<16
	e := &Estimator{
		Params: p, n: n, degrees: survey.Degrees, scale: scale{survey.MinWeight},
		hops:   int32(min(p.Kappa*p.Kappa, float64(n))),
		needed: p.Needed(),
		// Thinning lengthens paths by a few hops, which only a small κ would notice.
		whole: p.Kappa < defaultKappa(n),
	}
	if src.Edges() == 0 {
		e.minimum = 1
	}
	for j := p.first; j < p.first+p.Repetitions; j++ {
		e.reps = append(e.reps, &repetition{e: e, Coins: p.Coins(j)})
	}
	if err := e.sampleLocal(ctx, src); err != nil {
		return nil, err
	}
	e.growCells()
	return e, e.sampleLinks(ctx, src)
}

// ForCaller turns the pairs' estimates into the caller's unit, and those between components into +Inf.
func (e *Estimator) ForCaller(pairs []csr.Edge, estimates []float64, unit edges.Unit) {
	for i, p := range pairs {
		if p.W == 0 && !e.connected(p.U, p.V) {
			estimates[i] = math.Inf(1)
		} else if unit != 0 {
			estimates[i] = unit.In(estimates[i]) // a rate is the inverse of a weight
		}
	}
}

func (e *Estimator) connected(u, v int32) bool {
	depth, _ := e.reps[0].forest.joined(u, v)
	return depth >= 0
}

// Estimate sets out[i] to q̂ for the ends of pairs[i]. A pair that is an edge has its lower end
// first and its weight in W; any other has W = 0.
func (e *Estimator) Estimate(ctx context.Context, pairs []csr.Edge, out []float64) error {
	depths, err := e.depths(ctx, pairs)
	if err != nil {
		return err
	}
	par.Ranges(len(pairs), 1<<14, func(lo, hi int) {
		column := make([]int16, len(depths))
		for i := lo; i < hi; i++ {
			for j := range column {
				column[j] = depths[j][i]
			}
			out[i] = e.rate(int32(nthSmallest(column, e.needed)) + 1)
		}
	})
	return nil
}

// depths returns the depths of the pairs, by repetition.
func (e *Estimator) depths(ctx context.Context, pairs []csr.Edge) ([][]int16, error) {
	depths := make([][]int16, len(e.reps))
	run := par.Try
	if len(pairs) < 64 {
		run = serially
	}
	return depths, run(ctx, len(e.reps), func(j int) (err error) {
		depths[j], err = e.reps[j].depths(ctx, pairs)
		return err
	})
}

func serially(_ context.Context, tasks int, fn func(task int) error) error {
	for task := range tasks {
		if err := fn(task); err != nil {
			return err
		}
	}
	return nil
}

// nthSmallest counts from 1, and reorders the list.
func nthSmallest(list []int16, nth int) int16 {
	if len(list) > 16 {
		slices.Sort(list)
		return list[nth-1]
	}
	for i := range nth { // a selection sort without branches
		least := list[i]
		for j := i + 1; j < len(list); j++ {
			least, list[j] = min(least, list[j]), max(least, list[j])
		}
		list[i] = least
	}
	return list[nth-1]
}

// BatchSize is how many pairs to give Estimate at once: enough to pay for the oracles it may build.
func (e *Estimator) BatchSize() int {
	if e.KeepOracles {
		return 1 << 14
	}
	return 16 * e.n
}
