package par

import (
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

// An iteration is thousands of short loops, and waking a core can take as long as one of them. So a helper stays
// awake for a moment after its loop, and the next loop, of any caller, takes it over. No result depends on that.

// patience is how long a helper waits for another loop, and a caller for its helpers, before giving up the core.
// It spans the serial steps between the loops of an iteration.
const patience = 250 * time.Microsecond

var (
	awake  atomic.Int64             // helpers that wait, less those that a loop has taken
	offers = make(chan *loop, 1<<8) // one for each that was taken
)

// loop is the tasks of one call.
type loop struct {
	fn     func(worker, task int)
	shares []share
	joined atomic.Int64
	// Helpers hold this for reading while they work. The caller takes it for good at the end, so it never waits for
	// one that a busy machine has not let start.
	open sync.RWMutex
	failure
}

// share is the consecutive tasks that one worker begins with, before it helps with the others. From loop to loop a core
// thus meets the same part of each array, and finds it in its own caches.
type share struct {
	next atomic.Int64
	end  int64
	_    [112]byte // keeps the workers' cache lines apart
}

// spread shares the tasks among workers, of which the caller is the first.
func spread(workers, tasks int, fn func(worker, task int)) {
	l := &loop{fn: fn, shares: make([]share, workers)}
	for i := range l.shares {
		l.shares[i].next.Store(int64(i) * int64(tasks) / int64(workers))
		l.shares[i].end = int64(i+1) * int64(tasks) / int64(workers)
	}
	for range workers - 1 {
		if takeAwake() {
			offers <- l
		} else {
			go help(l)
		}
	}
	func() {
		defer l.close() // for the caller's own panic too, which then goes on with its stack
		l.work(0)
	}()
	l.repeat()
}

func (l *loop) work(worker int) {
	defer func() { // however this worker ends, no task is left to start
		for i := range l.shares {
			l.shares[i].next.Store(l.shares[i].end)
		}
	}()
	for i := range l.shares {
		s := &l.shares[(worker+i)%len(l.shares)]
		for t := s.next.Add(1) - 1; t < s.end; t = s.next.Add(1) - 1 {
			l.fn(worker, int(t))
		}
	}
}

func (l *loop) close() {
	if !soon(l.open.TryLock) {
		l.open.Lock()
	}
}

func (l *loop) join() {
	if l.open.TryRLock() {
		defer l.open.RUnlock()
		l.catch(func() { l.work(int(l.joined.Add(1))) })
	}
}

// help works on a loop, and then on those that follow soon.
func help(l *loop) {
	offered := func() bool {
		select {
		case l = <-offers:
			return true
		default:
			return false
		}
	}
	for {
		l.join()
		l = nil // and with it the caller's memory
		if awake.Add(1); soon(offered) {
			continue
		} else if takeAwake() {
			return
		}
		l = <-offers // a loop has taken this helper just now
	}
}

func takeAwake() bool {
	for count := awake.Load(); count > 0; count = awake.Load() {
		if awake.CompareAndSwap(count, count-1) {
			return true
		}
	}
	return false
}

// soon reports whether done does so within patience. Other goroutines may run meanwhile.
func soon(done func() bool) bool {
	const looksPerYield = 1 << 12 // some microseconds
	for start := time.Now(); time.Since(start) < patience; runtime.Gosched() {
		for range looksPerYield {
			if done() {
				return true
			}
		}
	}
	return false
}
