package textio

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// maxPipelineWorkers bounds the buffers in flight. More workers than this wait on the serial steps.
const maxPipelineWorkers = 32

// Pipeline passes pieces of a stream through three steps: take, one at a time, until it reports
// false; work, in parallel; and finish, one at a time and in the order taken. A piece's state is
// reused for a later piece. The first error ends it.
func Pipeline[State any](ctx context.Context, take func(*State) bool, work func(*State), finish func(*State) error) error {
	var (
		taking  sync.Mutex
		last    = make(chan struct{}) // closed when the last piece taken is finished
		stopped atomic.Bool
		err     error // belongs to whoever has the turn to finish
		wg      sync.WaitGroup
	)
	close(last)
	// One worker more than cores keeps them busy while another waits for its turn.
	for range min(runtime.GOMAXPROCS(0)+1, maxPipelineWorkers) {
		wg.Go(func() {
			for state := new(State); ; {
				taking.Lock()
				if stopped.Load() || !take(state) {
					stopped.Store(true)
					taking.Unlock()
					return
				}
				turn, done := last, make(chan struct{})
				last = done
				taking.Unlock()

				work(state)
				<-turn
				if err == nil {
					err = ctx.Err()
				}
				if err == nil {
					err = finish(state)
				}
				if err != nil {
					stopped.Store(true)
				}
				close(done)
			}
		})
	}
	wg.Wait()
	return err
}
