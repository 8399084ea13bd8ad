package fit

import (
	"context"
	"math"

	"github.com/specsparse/specsparse/internal/fit/neartree"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/linalg/bounds"
	"github.com/specsparse/specsparse/internal/linalg/certify"
)

// Tree chooses a spanning forest and further edges, as many as the budget allows or as few as the
// goal needs.
func (j *Job) Tree(ctx context.Context) (*Result, error) { return j.treeBelow(ctx, j.Graph.M()) }

// treeBelow is Tree for a search that knows a result with so many edges. It gives G if it finds no smaller.
func (j *Job) treeBelow(ctx context.Context, known int) (*Result, error) {
	b := &neartree.Builder{Graph: j.Graph, Source: j.Source, Key: j.Key.Sub(keyTree), Report: j.Report}
	var out *Outcome
	var err error
	if j.request.HasBudget() {
		out, err = j.treeOf(ctx, b, j.Edges, treeSlack)
	} else {
		out, err = j.smallestTree(ctx, b, known)
	}
	if err != nil {
		return nil, err
	}
	return j.finish(ctx, out)
}

// A certified condition number is within this factor of the truth; and within less in a search, where
// slack costs edges, or on a small graph, where it saves little.
const treeSlack, closeSlack = 1.09, 1.02

// treeWork is about what a step of reweighting costs, in the units of planFor.
func (j *Job) treeWork(budget int) float64 { return float64(j.Graph.M()) + 20*float64(budget) }

// smallTree is the work below which no shortcut is worth its loss.
const smallTree = 1e6

// treePlan counts work, never time.
func (j *Job) treePlan(budget int) neartree.Plan {
	affordable := func(work float64, least, most int) int { return min(most, max(least, int(work/j.treeWork(budget)))) }
	var p neartree.Plan
	switch j.Effort {
	case Fast:
		p = neartree.Plan{Head: 0.3, Rounds: affordable(3e6, 3, 8), Blocks: 1, Steps: affordable(2e6, 6, 8)}
	case Best:
		p = neartree.Plan{Rounds: affordable(2e8, 20, 60), Blocks: 4, Sharpness: 5, Steps: affordable(2e8, 40, 300)}
	default:
		p = neartree.Plan{Head: 0.05, Rounds: affordable(2e7, 10, 20), Blocks: 2, Sharpness: 5, Steps: affordable(6e7, 16, 40)}
	}
	p.Compare = j.Effort != Fast
	if j.treeWork(budget) < smallTree {
		p.Head = 0
	}
	switch dropped := 1 - float64(budget)/float64(j.Graph.M()); {
	case j.request.KeepWeights, dropped <= 0.5 && p.Steps < 20: // weights have a few percent to gain, and a short run gains nothing
		p.Steps = 0
	case dropped > 0.75: // the weakest places will move with the weights
		p.Sharpness = 0
	}
	return p
}

// treeOf builds a subgraph of so many edges, and certifies it unless the job is unchecked.
func (j *Job) treeOf(ctx context.Context, b *neartree.Builder, budget int, slack float64) (*Outcome, error) {
	if budget >= j.Graph.M() {
		return j.Whole(), nil
	}
	h, err := b.Build(ctx, budget, j.treePlan(budget))
	if err != nil {
		return nil, err
	}
	out, h := j.rounded(h)
	if j.Unchecked {
		return out, nil
	}
	if j.treeWork(budget) < smallTree {
		slack = min(slack, closeSlack)
	}
	plain, tight := j.isPlain(h)
	opts := certify.Options{Risk: j.Risk, Key: j.Key.Sub(keyRaw), OnStep: edges.Counter("certifying", j.Progress), Slack: math.Sqrt(slack) - 1}
	if tight {
		opts.KnownHigh, opts.Slack = 1, slack-1
	}
	c, err := certify.Compare(ctx, j.Source, h, opts)
	if err != nil {
		return nil, err
	}
	if out.Bounds = new(c.Range); plain {
		out.Bounds.High = min(c.High, 1)
	}
	if !j.request.KeepWeights {
		j.centre(out)
	}
	return out, nil
}

// isPlain reports whether h has G's own weights, so that λ_max is at most 1; and whether a vertex keeps
// all its edges too, so that it is no less.
func (j *Job) isPlain(h *csr.Graph) (plain, tight bool) {
	ids, kept, lost := j.Graph.Locate(h), make([]bool, h.N()), make([]bool, h.N())
	next := 0
	plain = true
	j.Graph.Each(func(id, u, v int32, w float64) {
		if next < len(ids) && ids[next] == int(id) {
			plain, kept[u], kept[v] = plain && h.Weight(int32(next)) == w, true, true
			next++
		} else {
			lost[u], lost[v] = true, true
		}
	})
	for v := range kept {
		tight = tight || plain && kept[v] && !lost[v]
	}
	return plain, tight
}

// mostTrees ends a search for the size.
const mostTrees = 16

// smallestTree looks for the fewest edges whose certificate meets the goal.
func (j *Job) smallestTree(ctx context.Context, b *neartree.Builder, known int) (*Outcome, error) {
	_, components := j.Graph.Components()
	forest := j.Graph.N() - components
	tolerance, refinements := 0.05, 3
	switch j.Effort {
	case Fast:
		tolerance, refinements = 0.12, 2
	case Best:
		tolerance, refinements = 0.02, 6
	}
	// The search is on one more than the extra edges, which is about inverse to the condition number less 1.
	search, best := &bracket{above: float64(known - forest + 1), leap: 16}, j.Whole()
	c := min(1.5*float64(forest)*(1-j.Epsilon)/j.Epsilon, search.above/2)
	if known < j.Graph.M() {
		c = search.above / (1 + 1.01*tolerance)
	}
	for range mostTrees {
		c = min(max(math.Floor(c), search.below+1), search.above-1)
		if c <= search.below || search.above <= search.below*(1+1.1*tolerance) {
			break
		}
		out, err := j.treeOf(ctx, b, forest+int(c)-1, closeSlack)
		if err != nil {
			return nil, err
		}
		excess, met := j.excess(out.Bounds.Lowered(j.loss))
		if !met {
			search.below = c
		} else if search.above, best = c, out; excess > 1-tolerance {
			break
		}
		// Results vary by chance, so that a narrow bracket says little.
		if best.Graph != nil && search.above < 1.3*search.below {
			if refinements--; refinements == 0 {
				break
			}
		}
		c = search.next(c, excess/(1-tolerance/2), 1)
	}
	return best, nil
}

// excess returns how many times further from 1 a condition number is than the goal's, and whether the
// goal is met.
func (j *Job) excess(b bounds.Range) (ratio float64, met bool) {
	if k := j.request.Condition; k > 0 {
		return (b.Condition() - 1) / (k - 1), b.Condition() <= k
	}
	asked, e := j.request.epsilon(), min(1, b.Epsilon())
	return e / (1 - e) / (asked / (1 - asked)), e <= asked
}
