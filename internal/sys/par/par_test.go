package par

import (
	"context"
	"fmt"
	"runtime"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestDoRunsEachTaskOnce(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	for _, tasks := range []int{0, 1, 3, 1000} {
		byWorker := make([][]int, Workers(tasks))
		Do(tasks, func(worker, task int) { byWorker[worker] = append(byWorker[worker], task) })
		all := slices.Concat(byWorker...)
		slices.Sort(all)
		require.Len(t, all, tasks)
		for i, task := range all {
			require.Equal(t, i, task)
		}
	}
}

func TestTryReportsTheLowestFailure(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	for range 200 {
		err := Try(t.Context(), 100, func(_, task int) error {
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
	err := Try(ctx, 10, func(_, task int) error {
		t.Errorf("task %d started", task)
		return nil
	})
	assert.ErrorIs(t, err, context.Canceled)
}

func TestTryWithOneTask(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	assert.Equal(t, assert.AnError, Try(ctx, 1, func(_, _ int) error { return assert.AnError }))
	calls := 0
	for range 2 {
		assert.Equal(t, context.Canceled, Try(ctx, 1, func(_, _ int) error {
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
