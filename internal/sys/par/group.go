package par

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// Group is a sync.WaitGroup whose goroutines cannot end the program: they run callbacks and readers
// that belong to the caller, who must be able to recover from their panics.
type Group struct {
	running sync.WaitGroup
	failure
}

// Go calls fn on a new goroutine.
func (g *Group) Go(fn func()) { g.running.Go(func() { g.catch(fn) }) }

// Wait waits for all the goroutines. If one panicked, it then panics with the same value, and
// otherwise, if one called runtime.Goexit, so does Wait.
func (g *Group) Wait() {
	g.running.Wait()
	g.repeat()
}

// failure carries a panic or a runtime.Goexit from one goroutine to another.
type failure struct {
	panicked atomic.Pointer[any] // the first value
	exited   atomic.Bool
}

func (f *failure) catch(fn func()) {
	returned := false
	defer func() {
		if value := recover(); value != nil {
			f.panicked.CompareAndSwap(nil, new(value))
		} else if !returned {
			f.exited.Store(true)
		}
	}()
	fn()
	returned = true
}

func (f *failure) repeat() {
	if value := f.panicked.Load(); value != nil {
		panic(*value)
	}
	if f.exited.Load() {
		runtime.Goexit()
	}
}
