package par

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// Group is a sync.WaitGroup whose goroutines cannot end the program: they run callbacks and readers
// that belong to the caller, who must be able to recover from their panics.
type Group struct {
	running  sync.WaitGroup
	panicked atomic.Pointer[any] // the first value
	exited   atomic.Bool
}

// Go calls fn on a new goroutine.
func (g *Group) Go(fn func()) {
	g.running.Go(func() {
		returned := false
		defer func() {
			if value := recover(); value != nil {
				g.panicked.CompareAndSwap(nil, new(value))
			} else if !returned {
				g.exited.Store(true)
			}
		}()
		fn()
		returned = true
	})
}

// Wait waits for all the goroutines. If one panicked, it then panics with the same value, and
// otherwise, if one called runtime.Goexit, so does Wait.
func (g *Group) Wait() {
	g.running.Wait()
	if value := g.panicked.Load(); value != nil {
		panic(*value)
	}
	if g.exited.Load() {
		runtime.Goexit()
	}
}
