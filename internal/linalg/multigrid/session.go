package multigrid

import (
	"context"
	"errors"
	"math"
)

// ErrStalled says that the system needs a sturdier solver.
var ErrStalled = errors.New("multigrid stalled")

// The steps in which a run must end. Five digits take multigrid 8 to 20.
const degreeSteps, multigridSteps = 30, 60

// Session is the working memory for a series of solves. It is not safe for concurrent use.
type Session struct {
	*Network
	steps, taken int
	onStep       func()
	deep         bool          // the degrees have stalled
	stalled      bool          // so has multigrid, and the session declines all further work
	iterations   [2]*iteration // for one vector, and for a block
	left         [Width][]float64
}

// NewSession allows so many steps for one solve with one preconditioner. OnStep may be nil. So may
// n, and then every solve stalls at once.
func NewSession(n *Network, steps int, onStep func()) *Session {
	return &Session{Network: n, steps: steps, onStep: onStep, stalled: n == nil}
}

// attempt runs fn with the degrees as the preconditioner if they may do, and then with multigrid.
func (s *Session) attempt(k *kernels, fn func(it *iteration) error) error {
	it := &s.iterations[k.width/Width]
	if *it == nil {
		*it = newIteration(k, s.fine)
	}
	if s.taken = 0; s.expander && !s.deep {
		if err := fn(*it); !errors.Is(err, ErrStalled) {
			return err
		}
		s.deep, s.taken = true, 0
	}
	if (*it).next == nil {
		(*it).deepen(s.hierarchy())
	}
	err := fn(*it)
	s.stalled = errors.Is(err, ErrStalled)
	return err
}

// run iterates from zero, after a first measure, until the squares of the residuals are expected to be
// within the goals, and the check, if any, is content too.
func (s *Session) run(ctx context.Context, it *iteration, goals lanes, check func() lanes) error {
	var done [Width]bool
	var before lanes
	limit := multigridSteps
	if it.next == nil {
		limit = degreeSteps
	}
	it.fresh = true
	for now := it.products[0]; ; before, now = now, it.measure() {
		if limit, s.taken = limit-1, s.taken+1; limit < 0 || s.taken > s.steps {
			return ErrStalled
		} else if ctx.Err() != nil {
			return ctx.Err()
		} else if s.onStep != nil {
			s.onStep()
		}
		it.advance(&done, false)
		all := true
		for k, goal := range goals[:it.width] {
			if !(math.Abs(float64(now[k])) <= math.MaxFloat32) {
				return ErrStalled
			}
			// The step just taken should have gained as much as the one before.
			expected := now[k]
			if now[k] < before[k] {
				expected *= now[k] / before[k]
			}
			all = all && (done[k] || expected <= goal)
			done[k] = done[k] || check == nil && expected <= goal
		}
		if all && check != nil {
			for k, excess := range check() {
				all = all && excess <= 1
				done[k] = done[k] || excess <= 1 && now[k] <= goals[k]
			}
		}
		if all {
			return nil
		}
	}
}

// strain is the forest's, for the residuals. It overwrites the given scratch.
func (s *Session) strain(it *iteration, scratch []float32) lanes {
	copy(scratch, it.r)
	return s.forest.strain(scratch, it.width)
}
