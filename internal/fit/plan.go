package fit

import (
	"github.com/specsparse/specsparse/internal/fit/neartree"
	"github.com/specsparse/specsparse/internal/fit/optimise"
	"github.com/specsparse/specsparse/internal/linalg/certify"
)

// plan is how an effort is spent on one graph. It counts work, never time, so that the result is the same on
// every run. Its shares are of the error, in the sense of less. Accuracy is also the slack between the
// goal and the limit: the less there is, the longer the certificate.
type plan struct {
	optimise.Plan
	basis      optimise.Basis
	trials     int             // samples to try once one has passed; twice as many while it is far too good
	tolerance  float64         // stop at an error within this share below the goal
	room       float64         // the most that a claim exceeds the error measured
	kept       float64         // the share of the edges that a random sample has; 0 for any other subgraph
	comparison certify.Options // for a check that cannot use the optimiser's factor

	limit float64 // for the checked error; +Inf under a budget
	goal  float64 // for the estimated error; 0 under a budget
	seen  float64 // about the share of the spectral error that the checker sees
}

// work is a number of steps that fits an amount of work, within limits.
type work struct {
	total       float64
	least, most int
}

func (w work) steps(costOfOne float64) int {
	return int(min(float64(w.most), max(float64(w.least), w.total/costOfOne)))
}

// sampleTuning is a row of the table of plans for random samples.
type sampleTuning struct {
	improve                work
	measureSteps, trials   int
	tolerance, slack, room float64
}

func (j *Job) samplePlan(size int) plan {
	if j.Unchecked {
		return plan{}
	}
	m := j.Source.Edges()
	cost, t := float64(m)+sampleEdgeCost*float64(size), largeSample
	switch dense := m > denseGraph*int64(size); {
	case j.Effort == Best:
		t = bestSample
	case j.Effort == Fast && cost <= smallCost:
		t = fastSmallSample
	case j.Effort == Fast:
		t = fastSample
	case j.hasHubs() && len(j.Survey.Degrees) >= manyVertices && !dense:
		t = sampleWithHubs
	case cost <= smallCost:
		t = smallSample
	case dense:
		t = sampleOfDenseGraph
	case len(j.Survey.Degrees) >= hugeVertices:
		t = hugeSample
	}
	p := plan{
		Plan:   optimise.Plan{Steps: t.improve.steps(cost), MeasureSteps: t.measureSteps, Accuracy: t.slack},
		trials: t.trials, tolerance: t.tolerance, room: t.room, kept: float64(size) / float64(m), comparison: certify.Options{Goal: j.Limit},
	}
	p.Brisk = p.Steps < briskSteps && j.favored == nil // it would undo some of the favour
	if j.HasBudget() {                                 // any slack shows in the error reported
		p.MeasureSteps, p.Accuracy, p.room = optimise.SettlingSteps, p.Accuracy/2, min(p.room, budgetRoom)
	}
	return p
}

// treeTuning is a row of the table of plans for subgraphs near a forest.
type treeTuning struct {
	rounds, improve   work
	head              float64
	blocks, sharpness int
	trials            int
	tolerance         float64
}

func (j *Job) treePlan(size int) (plan, neartree.Plan) {
	cost, t := float64(j.Graph.M())+treeEdgeCost*float64(size), defaultTree
	switch {
	case j.Effort == Fast || !j.Tree && j.wantsQuickTree():
		t = fastTree
	case j.Effort == Best:
		t = bestTree
	}
	p := plan{
		Plan:  optimise.Plan{Steps: t.improve.steps(cost), MeasureSteps: optimise.SettlingSteps, Accuracy: treeAccuracy},
		basis: optimise.Apart, trials: t.trials, tolerance: t.tolerance, comparison: certify.Options{Slack: treeSlack * j.Limit},
	}
	growth := neartree.Plan{Rounds: t.rounds.steps(cost), Blocks: t.blocks, Sharpness: t.sharpness}
	if cost > smallCost {
		growth.Head = t.head
	}
	switch kept := float64(size) / float64(j.Graph.M()); {
	case j.KeepWeights, kept >= mostlyKept && p.Steps < shortRun:
		p.Steps = 0
	case kept < mostlyDropped:
		growth.Sharpness = 0
	}
	if growth.Reweighted = p.Steps > 0; j.HasBudget() {
		p.MeasureSteps, p.comparison.Slack = min(2*p.Steps, treeMeasureSteps), treeSlack
		if cost > smallCost {
			p.comparison.Slack = largeTreeSlack
		}
	}
	return p, growth
}

// hasHubs reports whether the degrees vary as those of a social network do. Weights alone must not make it so.
func (j *Job) hasHubs() bool {
	var sum, squares, count float64
	for _, d := range j.Survey.Degrees {
		if d /= j.Survey.MinWeight; d > 0 {
			sum, squares, count = sum+d, squares+d*d, count+1
		}
	}
	return squares*count > hubRatio*sum*sum && sum/2 <= evenWeights*float64(j.Source.Edges())
}
