package par

import (
	"context"
	"fmt"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestDoRunsEachTaskOnce(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	for _, tasks := range []int{0, 1, 3, 1000} {
		byWorker := Scratch[[]int](tasks)
		DoWith(byWorker, tasks, func(own *[]int, task int) { *own = append(*own, task) })
		all := slices.Concat(byWorker...)
		slices.Sort(all)
		require.Len(t, all, tasks)
		for i, task := range all {
			require.Equal(t, i, task)
		}
	}
}

func TestScratchOutlivesAChangeOfThreads(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	counts := Scratch[int](1000)
	runtime.GOMAXPROCS(7)
	DoWith(counts, 1000, func(count *int, _ int) {
		before := *count
		runtime.Gosched()
		*count = before + 1
	})
	assert.Equal(t, 1000, counts[0]+counts[1])
}

func TestAnEndedTaskEndsTheCaller(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	for want, end := range map[any]func(){assert.AnError: func() { panic(assert.AnError) }, nil: runtime.Goexit} {
		for culprit := range 4 { // the first is the caller
			var started sync.WaitGroup
			var running atomic.Int64
			started.Add(4)
			ending, recovered := make(chan struct{}), make(chan any)
			go func() {
				defer func() {
					assert.Zero(t, running.Load())
					recovered <- recover()
				}()
				DoWith([]int{0, 1, 2, 3}, 4, func(worker *int, _ int) {
					running.Add(1)
					defer running.Add(-1)
					started.Done()
					if started.Wait(); *worker == culprit {
						defer close(ending)
						end()
					}
					<-ending
					for range 100 {
						runtime.Gosched()
					}
				})
				t.Error("DoWith returned")
			}()
			assert.Equal(t, want, <-recovered)
		}
	}
}

func TestTryReportsTheLowestFailure(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	for range 200 {
		err := Try(t.Context(), 100, func(task int) error {
			runtime.Gosched()
			if task >= 37 {
				return fmt.Errorf("task %d", task)
			}
			return nil
		})
		require.EqualError(t, err, "task 37")
	}
}

func TestTryStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	err := Try(ctx, 10, func(task int) error {
		t.Errorf("task %d started", task)
		return nil
	})
	assert.ErrorIs(t, err, context.Canceled)
}

func TestTryWithOneTask(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	assert.Equal(t, assert.AnError, Try(ctx, 1, func(_ int) error { return assert.AnError }))
	calls := 0
	for range 2 {
		assert.Equal(t, context.Canceled, Try(ctx, 1, func(_ int) error {
			calls++
			cancel()
			return assert.AnError
		}))
	}
	assert.Equal(t, 1, calls)
}

func ExampleRanges() {
	// One partial sum to a range, so that no result depends on the number of cores.
	const n, size = 10, 4
	sums := make([]int, Chunks(n, size))
	Ranges(n, size, func(lo, hi int) {
		for i := lo; i < hi; i++ {
			sums[lo/size] += i
		}
	})
	fmt.Println(sums)
	// Output: [6 22 17]
}
