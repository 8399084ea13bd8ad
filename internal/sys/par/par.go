// Package par runs loops on all cores, and starts every goroutine of the library.
//
// The caller cuts work into tasks by the size of the data, never by the number of cores, so that
// results do not depend on the thread count. That count may change at any time, so a task is never
// told which worker runs it: it is handed its scratch space instead. Tasks start in no particular order.
//
// If a task panics or calls runtime.Goexit, no more tasks start, and the caller does the same once the
// others have returned. A lock that tasks share must therefore be released by defer.
package par

import (
	"cmp"
	"context"
	"runtime"
	"sync/atomic"
)

// Workers returns how many of the given tasks can run at once, for now, and at least 1.
func Workers(tasks int) int {
	if tasks <= 1 {
		return 1 // without the scheduler's lock
	}
	return min(tasks, runtime.GOMAXPROCS(0))
}

// Scratch returns zeroed space for DoWith and TryWith, enough to keep the cores busy with that many tasks.
func Scratch[S any](tasks int) []S { return make([]S, Workers(tasks)) }

// Do calls fn once for each task in [0, tasks) and waits.
func Do(tasks int, fn func(task int)) {
	workers := Workers(tasks)
	if workers == 1 {
		for task := range tasks {
			fn(task)
		}
		return
	}
	spread(workers, tasks, func(_, task int) { fn(task) })
}

// Both calls two functions, at the same time if it can.
func Both(first, second func()) { Do(2, func(task int) { [...]func(){first, second}[task]() }) }

// DoWith is Do for tasks that need scratch space. Each has an element of scratch to itself while it
// runs, and which one varies. Any length but zero will do, as it limits the number of workers.
func DoWith[S any](scratch []S, tasks int, fn func(s *S, task int)) {
	workers := Workers(min(tasks, len(scratch)))
	if workers == 1 {
		for task := range tasks {
			fn(&scratch[0], task)
		}
		return
	}
	spread(workers, tasks, func(worker, task int) { fn(&scratch[worker], task) })
}

// Try is Do for tasks that can fail. No higher task starts after a failure, and none after ctx ends. The error
// is the context's, or else that of the lowest failed task.
func Try(ctx context.Context, tasks int, fn func(task int) error) error {
	return TryWith(ctx, make([]struct{}, tasks), tasks, func(_ *struct{}, task int) error { return fn(task) })
}

// TryWith is Try with scratch space, as in DoWith.
func TryWith[S any](ctx context.Context, scratch []S, tasks int, fn func(s *S, task int) error) error {
	if tasks == 1 && ctx.Err() == nil {
		err := fn(&scratch[0], 0)
		return cmp.Or(ctx.Err(), err)
	}
	errs := make([]error, tasks)
	var failed atomic.Int64
	failed.Store(int64(tasks))
	DoWith(scratch, tasks, func(s *S, task int) {
		if int64(task) > failed.Load() || ctx.Err() != nil {
			return
		}
		if errs[task] = fn(s, task); errs[task] != nil {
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
	Do(Chunks(n, size), func(task int) { fn(task*size, min(n, (task+1)*size)) })
}
