package fit

import (
	"math"
)

// less returns an error that is lower by a share. Near 1, where the condition number says more, it lowers
// that by twice the share instead.
func less(e, share float64) float64 { return e * (1 - share*(1-e*e)) }

// odds is half of the condition number less 1. It falls about as a power of the size.
func odds(e float64) float64 { return e / max(0, 1-e) }

// aim is the middle of the errors that end a search.
func (p plan) aim() float64 { return less(p.goal, p.tolerance/2) }

// sizeSearch is what the trials so far say about the smallest sample that meets the goal.
type sizeSearch struct {
	*bracket
	plan      plan
	best      *trial  // the smallest that met it, other than the whole graph
	c, error  float64 // of the last trial
	atForest  bool    // the best is no more than a spanning forest
	count     int     // of trials
	sincePass int     // trials since the first that met it
}

func newSizeSearch(p plan) *sizeSearch { return &sizeSearch{bracket: newBracket(), plan: p} }

func (s *sizeSearch) hasBudget() bool { return math.IsInf(s.plan.limit, 1) }

func (s *sizeSearch) record(t *trial) {
	s.c, s.error, s.count = t.c, t.error, s.count+1
	if size := t.size; t.error > s.plan.goal && !s.hasBudget() {
		s.below = t.c
	} else if s.above = t.c; t.Subgraph != nil && (s.best == nil || size < s.best.size) {
		h := t.Graph()
		s.best, s.atForest = t, size < h.N() && size == forestSize(h)
	}
	if s.best != nil {
		s.sincePass++
	}
}

// finished reports whether another size is not worth trying.
func (s *sizeSearch) finished() bool {
	within := func(tolerances float64) bool {
		return s.best != nil && s.best.error >= less(s.plan.goal, tolerances*s.plan.tolerance)
	}
	var (
		onTarget      = within(1)
		nearEnough    = within(nearTolerances) && s.sincePass >= s.plan.trials
		outOfTrials   = s.sincePass >= 2*s.plan.trials
		bracketClosed = s.above < s.below*(1+s.plan.tolerance)
		nothingToDrop = s.atForest || s.above < leastConstant
	)
	return s.hasBudget() || onTarget || nearEnough || outOfTrials || bracketClosed || nothingToDrop
}

// overrule goes on above the best size, whose check found this error or gave up, and settles for the next
// that passes.
func (s *sizeSearch) overrule(checked float64) {
	if s.c, s.error = s.best.c, s.best.error; checked <= 1 {
		s.error = max(s.error, checked*s.plan.goal/s.plan.limit)
	}
	s.error = max(s.error, s.plan.goal)
	s.best, s.atForest, s.bracket, s.sincePass = nil, false, newBracket(), 2*s.plan.trials-1
	s.below = s.c
}

func (s *sizeSearch) nextConstant() float64 {
	aim := s.plan.aim()
	c := s.next(s.c, odds(s.error)/odds(aim), min(1, errorExponent/(1-aim))/max(leastDropped, 1-s.plan.kept))
	if math.IsInf(s.above, 1) {
		return max(c, s.below*(1+leastGrowth*float64(s.count*s.count)))
	}
	return c
}
