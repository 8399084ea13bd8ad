package fit

import (
	"context"
	"math"

	"github.com/specsparse/specsparse/internal/fit/neartree"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/sample"
	"github.com/specsparse/specsparse/internal/linalg/pencil"
)

// NearTree chooses a spanning forest and further edges, as many as the budget allows or as few as the
// goal needs.
func (j *Job) NearTree(ctx context.Context) (*Result, error) { return j.treeBelow(ctx, j.Graph.M()) }

// BeyondTree reports whether the goal needs so many edges that adding them in rounds is clearly worse than drawing them.
func (j *Job) BeyondTree(ctx context.Context) (beyond bool, err error) {
	size := float64(j.Budget)
	if !j.HasBudget() {
		size, err = j.sizeByDegrees(ctx, ramanujan(j.Limit))
	}
	return !j.KeepWeights && size > j.crossover()[1]*float64(j.forest()), err
}

// OnForest is Fit for samples that all have a forest of low stretch in them.
func (j *Job) OnForest(ctx context.Context, method Method) (*Result, error) {
	builder := j.treeBuilder()
	forest, err := builder.Forest(ctx)
	if err != nil {
		return nil, err
	}
	certain := forest.AppendEdges(nil)
	j.Filter = func(_ context.Context, s *sample.Sample, _ float64) (*sample.Sample, error) {
		return s.With(certain), nil
	}
	return j.Fit(ctx, method)
}

func (j *Job) treeBuilder() neartree.Builder {
	return neartree.Builder{Graph: j.Graph, Source: j.Source, Key: j.Key.Sub(keyTree), Report: j.Report}
}

// treeBelow is NearTree for a search that knows a result with so many edges. It gives G if it finds no smaller.
func (j *Job) treeBelow(ctx context.Context, known int) (*Result, error) {
	t := &nearTree{job: j, forest: j.forest(), known: known, builder: j.treeBuilder()}
	if known < j.Graph.M() && !j.HasBudget() {
		return j.fit(ctx, t, int64(known))
	}
	return j.fit(ctx, t, math.MaxInt64)
}

// nearTree is the method whose constant is the edges a vertex beyond a spanning forest.
type nearTree struct {
	job           *Job
	builder       neartree.Builder
	forest, known int
}

func (t *nearTree) plan(size int) plan {
	p, _ := t.job.treePlan(size)
	return p
}

func (t *nearTree) start(_ context.Context, aim float64) (float64, error) {
	extra := float64(t.known - t.forest)
	if t.known < t.job.Graph.M() {
		extra *= clearlyFewer
	} else {
		extra = min(extra/2, treeExtra*float64(t.forest)/odds(aim))
	}
	return max(1, extra) / float64(t.job.Graph.N()), nil
}

func (t *nearTree) draw(ctx context.Context, c float64) (s *sample.Sample, err error) {
	h := t.job.Graph
	size := int(min(float64(h.M()), float64(t.forest)+math.Round(c*float64(h.N()))))
	if t.job.HasBudget() && c <= float64(t.job.Budget)/float64(h.N()) { // more is for thinning to start from
		size = t.job.Budget
	}
	if size < h.M() {
		_, growth := t.job.treePlan(size)
		if h, err = t.builder.Build(ctx, size, growth); err != nil {
			return nil, err
		}
	}
	s = &sample.Sample{Edges: make([]csr.Edge, 0, size), Chance: make([]float64, 0, size)}
	h.Each(func(_, u, v int32, w float64) { s.Add(csr.Edge{U: u, V: v, W: w}, 1) })
	return s, nil
}

// weigh gives G's own weights.
func (*nearTree) weigh(s *sample.Sample) []float64 {
	weights := make([]float64, len(s.Edges))
	for i, e := range s.Edges {
		weights[i] = e.W
	}
	return weights
}

func (*nearTree) rescore(context.Context, *pencil.Pencil) (bool, error) { return false, nil }
