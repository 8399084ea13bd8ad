package fit

import (
	"context"
	"fmt"
	"math"
	"sync"

	"github.com/specsparse/specsparse/internal/graph/coarsen"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/graph/sample"
	"github.com/specsparse/specsparse/internal/linalg/bounds"
	"github.com/specsparse/specsparse/internal/linalg/passes"
	"github.com/specsparse/specsparse/internal/linalg/support"
	"github.com/specsparse/specsparse/internal/sys/par"
	"github.com/specsparse/specsparse/internal/sys/rng"
	"github.com/specsparse/specsparse/wgraph"
)

// Job is a goal and the graph to reach it on.
type Job struct {
	Goal
	// Limit is the error that a sample must stay within. It is set under a budget too, for methods whose
	// scores depend on it.
	Limit  float64
	Budget int // the most edges to keep, if the goal has a budget

	// Source is the caller's graph without its edges of weight zero, in a safe unit, and perhaps pruned
	// of faint edges and renumbered for speed. Graph is the same, or nil if it is on disk.
	Source edges.Source
	Graph  *csr.Graph
	Survey *edges.Survey
	Key    rng.Key
	// Filter, if a method sets it, has the last word on each sample for a constant c. It must keep the components.
	Filter func(ctx context.Context, s *sample.Sample, c float64) (*sample.Sample, error)

	favored        edges.Source      // to draw from in place of Source, once a method has made it
	forest         func() int        // the edges of a spanning one, if the graph is in memory
	space          passes.Multiplier // scratch memory for one step after another
	unit           edges.Unit        // of the source's weights
	risk           *bounds.Risk
	mostCandidates int64 // to sample from; 0 for no limit
	input          *wgraph.Graph
	zeros          int     // the edges of input that weigh nothing
	order          []int32 // the input's vertex for each of Graph's; nil if they are the same
	settled        bool    // there is too little to remove
	likelySize     float64 // of a sample within Limit; 0 if the graph is large and not sparse
	loss           float64 // the share of any energy that pruning may have taken
}

// The uses of a job's key.
const (
	keyPool = iota
	keyOptimiser
	keyCertificate
	keyMend
	keyCompare
	keySearch
	keyTree
	keyClusters
)

func newJob(goal *Goal, unit edges.Unit) *Job {
	return &Job{Goal: *goal, Limit: goal.askedError(), Key: rng.New(goal.Seed, "fit"), unit: unit, risk: bounds.NewRisk(goal.FailureProbability)}
}

// NewJob prepares a graph for a valid goal.
func NewJob(ctx context.Context, g *wgraph.Graph, goal *Goal) (*Job, error) {
	graphs, unit, err := edges.Conductances(g)
	if err != nil {
		return nil, err
	}
	j := newJob(goal, unit)
	j.Graph, j.input, j.zeros = graphs[0], g, g.NumEdges()-graphs[0].M()
	j.forest = sync.OnceValue(func() int { return forestSize(graphs[0]) })
	if err := j.setBudget(); err != nil {
		return nil, err
	}
	j.Report("scoring", 0, 0)
	if err := j.prune(ctx); err != nil {
		return nil, err
	}
	if err := j.survey(ctx, edges.InMemory(j.Graph)); err != nil {
		return nil, err
	}
	if !j.Unchecked && !j.Raw && !j.settled {
		j.renumber()
	}
	return j, nil
}

// NewJobOnDisk is NewJob for a goal that is an error, and a graph that can only be read in passes. A run
// that would hold more than mostCandidates edges ends with a *sample.TooManyError. The result has no
// edge ids, and no graph if the answer is the input.
func NewJobOnDisk(ctx context.Context, g edges.Source, unit edges.Unit, goal *Goal, mostCandidates int64) (*Job, error) {
	j := newJob(goal, unit)
	j.mostCandidates = mostCandidates
	j.Report("scoring", 0, 0)
	return j, j.survey(ctx, g)
}

func (j *Job) survey(ctx context.Context, g edges.Source) (err error) {
	j.Source = g
	if j.Survey, err = edges.Measure(ctx, g); err == nil && g.Edges() <= max(everydayEdges, sparseGraph*int64(g.Vertices())) {
		j.likelySize, err = j.sizeByDegrees(ctx, ramanujan(j.Limit))
	}
	if err == nil && !j.Raw && !j.Tree && j.Condition == 0 {
		j.settled, err = j.littleToRemove(ctx)
	}
	return err
}

// renumber puts neighbours near each other in memory.
func (j *Job) renumber() {
	par.Both(func() { j.order = coarsen.LocalOrder(j.Graph) }, func() { j.forest() })
	if j.Graph, j.Source = edges.Reordered(j.Graph, j.order); j.order == nil {
		return
	}
	degrees := make([]float64, len(j.order))
	for i, v := range j.order {
		degrees[i] = j.Survey.Degrees[v]
	}
	j.Survey.Degrees = degrees
}

// Do returns what the method makes of the job, unless the answer is plain without it.
func (j *Job) Do(ctx context.Context, method func() (*Result, error)) (*Result, error) {
	if j.settled {
		return j.finish(ctx, j.whole())
	}
	return method()
}

// nearOne covers a few roundings of a ratio near 1.
const nearOne = 0x1p-51

// prune drops the edges that are too faint to matter, where a certificate can allow for them. If weights
// span a wide range they are most of the graph, and the dearest part of a pass.
func (j *Job) prune(ctx context.Context) (err error) {
	if j.Unchecked || j.Raw || j.Search || j.Budget >= j.Graph.M() || j.Limit <= 4*nearOne {
		return nil
	}
	allowed := prunedShare * j.Limit
	if j.Condition > 0 {
		allowed *= 1 - j.Limit
	} else if j.HasBudget() {
		allowed = prunedError
	}
	if j.Graph, j.loss, err = support.Prune(ctx, j.Graph, allowed); j.loss > 0 {
		j.Limit -= j.loss + nearOne
	}
	return err
}

// forestSize returns the edges of a spanning forest.
func forestSize(g *csr.Graph) int {
	_, components := g.Components()
	return g.N() - components
}

func (j *Job) setBudget() error {
	if !j.HasBudget() {
		return nil
	}
	const rounding = 1e-6 // so that 0.29 of 100 edges is 29
	least, m := j.forest(), float64(j.input.NumEdges())
	if j.Budget = max(j.Edges, int(j.Keep*m+rounding)); j.Extra != nil {
		j.Budget = int(min(m, float64(least)+*j.Extra*float64(j.Graph.N())+rounding))
	}
	switch {
	case j.Budget >= least:
		return nil
	case j.Keep > 0:
		want := fmt.Sprintf("at least %g (%d edges), to keep the components connected", math.Ceil(1e6*float64(least)/m)/1e6, least)
		return &wgraph.ArgumentError{Name: "keep", Value: j.Keep, Want: want}
	}
	return &wgraph.ArgumentError{Name: "edges", Value: j.Edges, Want: fmt.Sprintf("at least %d, to keep the components connected", least)}
}
