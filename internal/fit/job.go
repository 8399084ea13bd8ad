package fit

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/specsparse/specsparse/internal/fit/cutsearch"
	"github.com/specsparse/specsparse/internal/graph/coarsen"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/graph/sample"
	"github.com/specsparse/specsparse/internal/linalg/bounds"
	"github.com/specsparse/specsparse/internal/linalg/support"
	"github.com/specsparse/specsparse/internal/sys/phrase"
	"github.com/specsparse/specsparse/internal/sys/rng"
	"github.com/specsparse/specsparse/wgraph"
)

// Job is a Problem whose graph is in memory.
type Job struct {
	Problem
	// Graph is the source: the caller's graph without its edges of weight zero, in a safe unit,
	// and perhaps pruned of faint edges and renumbered for speed.
	Graph *csr.Graph

	input   *wgraph.Graph
	zeros   int     // the edges of input that weigh nothing
	order   []int32 // the input's vertex for each of Graph's; nil if they are the same
	request *Request
	settled bool    // there is too little to remove
	loss    float64 // the share of any energy that pruning may have taken
}

// Result is a sparsifier in the caller's terms.
type Result struct {
	Graph    *wgraph.Graph
	EdgeIDs  []int
	Bounds   *bounds.Public
	WorstCut *cutsearch.Report
	Warnings []string
}

// NewJob checks a request. Epsilon is set in the job even when a budget sizes it, for methods whose
// scores depend on it.
func NewJob(ctx context.Context, g *wgraph.Graph, r *Request) (*Job, error) {
	if err := r.Validate(); err != nil {
		return nil, err
	}
	graphs, unit, err := edges.Conductances(g)
	if err != nil {
		return nil, err
	}
	j := &Job{Graph: graphs[0], input: g, zeros: g.NumEdges() - graphs[0].M(), request: r, Problem: r.Problem(unit)}
	if r.HasBudget() {
		if err := j.setBudget(r); err != nil {
			return nil, err
		}
	}
	j.Report("scoring", 0, 0)
	if !r.Unchecked && !r.Raw && !r.Search {
		if err := j.prune(ctx); err != nil {
			return nil, err
		}
	}
	if j.Source = edges.InMemory(j.Graph); r.Search {
		j.Searcher = cutsearch.New(j.Graph)
	}
	if j.Survey, err = edges.Measure(ctx, j.Source); err != nil || r.Unchecked || r.Raw {
		return j, err
	}
	if !r.Tree && r.Condition == 0 {
		if j.settled, err = j.LittleToRemove(ctx); j.settled || err != nil {
			return j, err
		}
	}
	j.order = coarsen.LocalOrder(j.Graph)
	j.Graph, j.Source = edges.Reordered(j.Graph, j.order)
	if j.order != nil {
		degrees := make([]float64, len(j.order))
		for i, v := range j.order {
			degrees[i] = j.Survey.Degrees[v]
		}
		if j.Survey.Degrees = degrees; r.Search {
			j.Searcher = cutsearch.New(j.Graph)
		}
	}
	return j, nil
}

// Do returns what the method makes of the job, unless the answer is plain without it.
func (j *Job) Do(ctx context.Context, method func() (*Result, error)) (*Result, error) {
	if j.settled {
		return j.finish(ctx, j.Whole())
	}
	return method()
}

// Pruning takes this share of the error asked for, or this error under a budget.
const (
	prunedShare = 1e-4
	prunedError = 1e-12
)

// nearOne covers a few roundings of a ratio near 1.
const nearOne = 0x1p-51

// prune drops the edges that are too faint to matter. Where weights span a wide range they are most
// of the graph, and the dearest part of a pass.
func (j *Job) prune(ctx context.Context) (err error) {
	budget := prunedShare * j.Epsilon
	if j.request.Condition > 0 {
		budget *= 1 - j.Epsilon
	} else if j.Edges > 0 {
		budget = prunedError
	}
	if j.Edges < j.Graph.M() && j.Epsilon > 4*nearOne {
		j.Graph, j.loss, err = support.Prune(ctx, j.Graph, budget)
	}
	if j.loss > 0 {
		j.Epsilon -= j.loss + nearOne
	}
	return err
}

func (j *Job) setBudget(r *Request) error {
	_, components := j.Graph.Components()
	least, m := j.Graph.N()-components, float64(j.input.NumEdges())
	want := fmt.Sprintf("at least %d, to keep the components connected", least)
	if r.Extra != nil {
		j.Edges = int(min(m, float64(least)+*r.Extra*float64(j.Graph.N())+1e-6))
	} else if r.Keep == 0 && r.Edges < least {
		return &wgraph.ArgumentError{Name: "edges", Value: r.Edges, Want: want}
	}
	if r.Keep > 0 {
		if j.Edges = int(r.Keep*m + 1e-6); j.Edges < least {
			want = fmt.Sprintf("at least %g (%d edges), to keep the components connected", math.Ceil(1e6*float64(least)/m)/1e6, least)
			return &wgraph.ArgumentError{Name: "keep", Value: r.Keep, Want: want}
		}
	}
	return nil
}

// Fit sizes the sampler's sample as the request asks.
func (j *Job) Fit(ctx context.Context, sampler Sampler) (*Result, error) {
	out, err := Run(ctx, &j.Problem, sampler)
	if err != nil {
		return nil, err
	}
	r, err := j.finish(ctx, out)
	if err == nil && j.Edges > 0 && r.Bounds != nil && r.Bounds.Epsilon > weakBound {
		r.Warnings = append(r.Warnings, WhyWeak(*out.Bounds)+": allow more edges, ask for an ε, or use the spectral method tree")
	}
	return r, err
}

func (j *Job) finish(ctx context.Context, out *Outcome) (*Result, error) {
	if out.Graph == nil && j.Edges == 0 && out.Bounds != nil {
		// No sample was certified, but pruning needs no certificate and can have all of ε.
		h, loss, err := support.Prune(ctx, j.Graph, j.Epsilon-nearOne)
		if err != nil {
			return nil, err
		}
		if loss > 0 || j.loss > 0 {
			out = &Outcome{Graph: h.MapWeights(j.Unit.Out), Bounds: new(bounds.Exact.Lowered(loss))}
		}
	} else if out.Graph == nil && j.loss > 0 {
		out.Graph = j.Graph.MapWeights(j.Unit.Out)
	}
	if out.Bounds != nil {
		*out.Bounds = out.Bounds.Lowered(j.loss)
	}
	return j.result(out), nil
}

// weakBound is the error above which a result is hardly an approximation.
const weakBound = 0.9

// WhyWeak is the warning for bounds that say little or nothing.
func WhyWeak(b bounds.Range) string {
	if factor := b.Condition(); factor < math.Inf(1) {
		return fmt.Sprintf("the certified ε says little, as one cut may be kept %s times as well as another", phrase.Above(math.Ceil(factor)))
	}
	return "the certified ε says nothing, as a cut may have lost all its weight or gained any amount"
}

// RawConstant returns a paper's oversampling constant published/ε², or what the caller put in its place.
func (j *Job) RawConstant(published float64) float64 {
	return cmp.Or(j.request.Oversample, published/(j.Epsilon*j.Epsilon))
}

// Independent is the raw run that keeps each edge with probability c·w·estimate.
func (j *Job) Independent(ctx context.Context, estimates []float64, c float64) (*Result, error) {
	return j.Raw(ctx, sample.Independent(j.Graph, estimates, c, rng.New(j.request.Seed, "raw")))
}

// Raw returns the sample as it is, with its error unless the job is unchecked.
func (j *Job) Raw(ctx context.Context, h *csr.Graph) (*Result, error) {
	if h.Equal(j.Graph) {
		return j.result(j.Whole()), nil
	}
	out, err := j.Measured(ctx, h)
	if err != nil {
		return nil, err
	}
	r := j.result(out)
	if r.Bounds != nil && r.Bounds.Epsilon > j.Epsilon {
		r.Warnings = append(r.Warnings, fmt.Sprintf("the raw sample is certified only to ε = %s, not %g; raise the oversampling constant", phrase.Above(r.Bounds.Epsilon), j.Epsilon))
	}
	if r.WorstCut != nil && r.WorstCut.Error > j.Epsilon {
		r.Warnings = append(r.Warnings, fmt.Sprintf("the raw sample has a cut with an error of at least %s, above %g; raise the oversampling constant", phrase.Below(r.WorstCut.Error), j.Epsilon))
	}
	return r, nil
}

func (j *Job) result(out *Outcome) *Result {
	r, input := &Result{Bounds: out.Bounds.Public()}, (*csr.Graph)(j.input)
	if out.Cuts != nil {
		r.WorstCut = new(out.Cuts.Report(input.N(), j.Unit))
		for i := 0; j.order != nil && i < len(r.WorstCut.Vertices); i++ {
			r.WorstCut.Vertices[i] = int(j.order[r.WorstCut.Vertices[i]])
		}
		slices.Sort(r.WorstCut.Vertices)
	}
	if out.Graph != nil {
		r.Graph = j.inInputOrder(out.Graph)
	} else if r.Graph, r.Warnings = j.input, []string{j.whyWhole()}; j.Graph.M() < input.M() {
		r.Graph = j.inInputOrder(j.Graph.MapWeights(j.Unit.Out))
	}
	r.EdgeIDs, r.Warnings = input.Locate((*csr.Graph)(r.Graph)), append(r.Warnings, edges.WarnOfZeros(j.zeros)...)
	return r
}

func (j *Job) inInputOrder(h *csr.Graph) *wgraph.Graph {
	if j.order == nil {
		return (*wgraph.Graph)(h)
	}
	back := make([]int32, len(j.order))
	for i, v := range j.order {
		back[v] = int32(i)
	}
	return (*wgraph.Graph)(h.Renumber(back))
}

func (j *Job) whyWhole() string {
	switch {
	case j.request.Raw:
		return WhyWholeRaw
	case j.request.HasBudget():
		return "the budget allows every edge, so the result is the input graph"
	case j.request.Condition > 0:
		return fmt.Sprintf("no smaller graph was found with a condition number of at most %g, so the result is the input graph", j.request.Condition)
	case j.request.Tree:
		return WhyWhole(j.request.epsilon(), false)
	}
	return j.WhyWhole(j.request.epsilon())
}

// WhyWholeRaw is the warning for a raw run that ended with the whole graph.
const WhyWholeRaw = "the oversampling constant keeps every edge, so the result is the input graph; set a smaller one"

// WhyWhole is the warning for a run that aimed at an error and ended with the whole graph.
func WhyWhole(epsilon float64, unchecked bool) string {
	if unchecked {
		return "the default oversampling constant keeps every edge, so the result is the input graph"
	}
	return fmt.Sprintf("no smaller graph was found within ε = %g, so the result is the input graph", epsilon)
}
