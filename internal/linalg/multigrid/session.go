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

// Currents that cross a heavy edge have little energy for their size, so their rounding ends a run early. If the square of
// a residual stops shrinking below this share of its first, refinement takes over.
const shallowestRun = 1e-6

// Session is the working memory for a series of solves with one preconditioner. It is not safe for concurrent use.
type Session struct {
	*Network
	cycles bool // and otherwise it divides by the degrees
	step   func() bool
	it     *iteration
	norms  []float64 // of the loaded currents

	// Projections need the degrees of the rows, and weights that are not too wide.
	degrees []float32
	tooWide bool
}

// NewSession preconditions by cycles, or by the degrees alone. It calls step before each, and stalls if that says no.
func (n *Network) NewSession(cycles bool, step func() bool) *Session {
	return &Session{Network: n, cycles: cycles, step: step}
}

// use readies the iteration for one vector, or for Width.
func (s *Session) use(width int) *iteration {
	if s.it != nil && s.it.width == width {
		return s.it
	}
	k := single
	if width == Width {
		k = &block.kernels
	}
	if s.it = newIteration(k, s.fine); s.cycles {
		s.it.deepen(s.hierarchy())
	}
	return s.it
}

// run iterates from zero, after a first measure, until the squares of the residuals are expected to be
// within the goals, and the check, if any, is content too.
func (s *Session) run(ctx context.Context, goals lanes, check func() lanes) error {
	var done [Width]bool
	var before lanes
	it, limit := s.it, multigridSteps
	if !s.cycles {
		limit = degreeSteps
	}
	first := it.products[0]
	it.fresh = true
	for now := first; ; before, now = now, it.measure() {
		if limit--; limit < 0 || !s.step() {
			return ErrStalled
		} else if ctx.Err() != nil {
			return ctx.Err()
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
			if check == nil && now[k] > before[k]/2 && now[k] < shallowestRun*first[k] {
				done[k] = true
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
func (s *Session) strain(scratch []float32) lanes {
	copy(scratch, s.it.r)
	return s.forest.strain(scratch, s.it.width)
}
