package fit

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/specsparse/specsparse/internal/fit/cutsearch"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/linalg/bounds"
	"github.com/specsparse/specsparse/internal/linalg/support"
	"github.com/specsparse/specsparse/internal/sys/phrase"
	"github.com/specsparse/specsparse/wgraph"
)

// Result is a sparsifier in the caller's terms.
type Result struct {
	Graph    *wgraph.Graph
	EdgeIDs  []int
	Bounds   *bounds.Public
	WorstCut *cutsearch.Report
	Warnings []string
}

// finish allows for what pruning took, and turns to the caller's terms.
func (j *Job) finish(ctx context.Context, out *outcome) (*Result, error) {
	if out.graph == nil && out.bounds != nil && !j.HasBudget() && j.Graph != nil {
		// No sample was certified, but pruning needs no certificate and can have all of ε.
		h, loss, err := support.Prune(ctx, j.Graph, j.Limit-nearOne)
		if err != nil {
			return nil, err
		} else if loss > 0 {
			out = &outcome{graph: h, bounds: new(bounds.Exact.Lowered(loss))}
		}
	}
	if out.bounds != nil {
		*out.bounds = out.bounds.Lowered(j.loss)
	}
	if out.graph == nil && j.loss > 0 {
		out.graph = j.Graph
	}
	return j.result(out), nil
}

func (j *Job) result(out *outcome) *Result {
	r, input := &Result{Bounds: out.bounds.Public()}, (*csr.Graph)(j.input)
	j.chargeRisk(r)
	if out.cuts != nil {
		r.WorstCut = new(out.cuts.Report(input.N(), j.unit))
		for i := 0; j.order != nil && i < len(r.WorstCut.Vertices); i++ {
			r.WorstCut.Vertices[i] = int(j.order[r.WorstCut.Vertices[i]])
		}
		slices.Sort(r.WorstCut.Vertices)
	}
	if out.graph != nil {
		r.Graph = j.asInput(out.graph)
	} else if r.Graph, r.Warnings = j.input, []string{j.whyWhole()}; j.zeros > 0 {
		r.Graph = j.asInput(j.Graph)
	}
	if input != nil {
		r.EdgeIDs = input.Locate((*csr.Graph)(r.Graph))
	}
	r.Warnings = append(r.Warnings, edges.WarnOfZeros(j.zeros)...)
	return r
}

// chargeRisk counts the proofs that were tried after a result's own, as any of them might have been chosen.
func (j *Job) chargeRisk(r *Result) {
	if r.Bounds != nil && r.Bounds.FailureProbability > 0 {
		r.Bounds.FailureProbability = j.risk.Spent()
	}
}

// asInput returns h in the unit and the numbering of the input.
func (j *Job) asInput(h *csr.Graph) *wgraph.Graph {
	if j.unit != 0 {
		h = h.MapWeights(j.unit.Out)
	}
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
	case j.Raw:
		return WhyWholeRaw
	case j.HasBudget():
		return "the budget allows every edge, so the result is the input graph"
	case j.Condition > 0:
		return fmt.Sprintf("no smaller graph was found with a condition number of at most %g, so the result is the input graph", j.Condition)
	case j.Tree || !j.thrifty():
		return WhyWhole(j.askedError(), j.Unchecked)
	}
	return fmt.Sprintf(`the result is the input graph: with %.2f edges a vertex, a sample within ε = %g can hardly spare %g%% of them, and a longer search was skipped for its cost; `+
		`spectral.Options{Effort: "best"} makes it, or try a larger ε or a budget of edges`, float64(j.Source.Edges())/float64(j.Source.Vertices()), j.askedError(), 100*leastRemoved)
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

// WhyWeak is the warning for bounds that say little or nothing.
func WhyWeak(b bounds.Range) string {
	if factor := b.Condition(); factor < math.Inf(1) {
		return fmt.Sprintf("the certified ε says little, as one cut may be kept %s times as well as another", phrase.Above(math.Ceil(factor)))
	}
	return "the certified ε says nothing, as a cut may have lost all its weight or gained any amount"
}
