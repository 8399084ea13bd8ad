package textio

import (
	"cmp"
	"context"
	"errors"
	"sync"
	"sync/atomic"

	"github.com/specsparse/specsparse/internal/sys/par"
)

// maxPipelineWorkers bounds the buffers in flight. More workers than this wait on the serial steps.
const maxPipelineWorkers = 32

// errAbandoned marks a piece whose step did not return. The caller gets the panic instead.
var errAbandoned = errors.New("abandoned")

// Pipeline passes pieces of a stream through three steps: take, one at a time, until it reports
// false; work, in parallel; and finish, one at a time and in the order taken. A piece's state is
// reused for a later piece. The first error ends it, and so does a panic, which reaches the caller.
func Pipeline[State any](ctx context.Context, take func(*State) bool, work func(*State), finish func(*State) error) error {
	var (
		taking  sync.Mutex
		last    = make(chan struct{}) // closed when the last piece taken is finished
		stopped atomic.Bool
		err     error // belongs to whoever has the turn to finish
		workers par.Group
	)
	close(last)
	// next takes a piece, and returns when its turn to finish comes and how to pass that on.
	next := func(state *State) (turn, done chan struct{}) {
		taking.Lock()
		defer taking.Unlock()
		defer func() {
			if done == nil {
				stopped.Store(true)
			}
		}()
		if stopped.Load() || !take(state) {
			return nil, nil
		}
		turn, last = last, make(chan struct{})
		return turn, last
	}
	// complete passes the turn on even if a step panics, and then no later piece is finished.
	complete := func(state *State, turn, done chan struct{}) {
		outcome := errAbandoned
		defer func() {
			<-turn
			if err = cmp.Or(err, outcome); err != nil {
				stopped.Store(true)
			}
			close(done)
		}()
		work(state)
		<-turn
		if err == nil && ctx.Err() == nil {
			outcome = finish(state)
		} else {
			outcome = ctx.Err()
		}
	}
	// One worker more than cores keeps them busy while another waits for its turn.
	for range par.Workers(maxPipelineWorkers-1) + 1 {
		workers.Go(func() {
			state := new(State)
			for turn, done := next(state); done != nil; turn, done = next(state) {
				complete(state, turn, done)
			}
		})
	}
	workers.Wait()
	return err
}
