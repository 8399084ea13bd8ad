// Package par runs loops on all cores.
//
// The caller cuts work into tasks by the size of the data, never by the number of cores, so that
// results do not depend on the thread count.
package par

import (
	"cmp"
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// Workers returns how many goroutines Do uses for the given number of tasks.
func Workers(tasks int) int {
	if tasks <= 1 {
		return 1 // without the scheduler's lock
	}
	return min(tasks, runtime.GOMAXPROCS(0))
}

// Do calls fn once for each task in [0, tasks) and waits. The worker number, below
// Workers(tasks), is for scratch space only: which worker gets which task varies.
func Do(tasks int, fn func(worker, task int)) {
	workers := Workers(tasks)
	if workers == 1 {
		for task := range tasks {
			fn(0, task)
		}
		return
	}
	var next atomic.Int64
	work := func(worker int) {
		for t := int(next.Add(1)) - 1; t < tasks; t = int(next.Add(1)) - 1 {
			fn(worker, t)
		}
	}
	var wg sync.WaitGroup
	for w := 1; w < workers; w++ {
		wg.Go(func() { work(w) })
	}
	work(0)
	wg.Wait()
}

// Try is Do for tasks that can fail. No task starts after a failure or after ctx ends. The error
// is the context's, or else that of the lowest failed task.
func Try(ctx context.Context, tasks int, fn func(worker, task int) error) error {
	if tasks == 1 && ctx.Err() == nil {
		err := fn(0, 0)
		return cmp.Or(ctx.Err(), err)
	}
	errs := make([]error, tasks)
	var failed atomic.Int64
	failed.Store(int64(tasks))
	Do(tasks, func(worker, task int) {
		if int64(task) > failed.Load() || ctx.Err() != nil {
			return
		}
		if errs[task] = fn(worker, task); errs[task] != nil {
			failed.Store(int64(task))
		}
	})
	return cmp.Or(ctx.Err(), cmp.Or(errs...))
}

// Chunks returns the number of ranges that Ranges cuts n items into.
func Chunks(n, size int) int { return (n + size - 1) / size }

// Ranges calls fn for consecutive ranges of at most size items that cover [0, n). The range that
// starts at lo is number lo/size.
func Ranges(n, size int, fn func(lo, hi int)) {
	Do(Chunks(n, size), func(_, task int) { fn(task*size, min(n, (task+1)*size)) })
}
