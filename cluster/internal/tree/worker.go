package tree

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"golang.org/x/sync/semaphore"

	"github.com/specsparse/specsparse/internal/sys/memory"
	"github.com/specsparse/specsparse/internal/sys/par"
	"github.com/specsparse/specsparse/internal/sys/phrase"
)

// NodeLog gets a line when a node starts in this process, and one when it ends. Beam hands a node nothing but
// what came with the job, so this is a variable.
var NodeLog = io.Discard

// room is this process's memory, which the nodes that run at once share.
var room = sync.OnceValues(func() (memory.Limit, *semaphore.Weighted) {
	limit := memory.Find()
	return limit, semaphore.NewWeighted(limit.Usable())
})

// need is the bytes without which a node cannot run, and about those that it will take.
type need struct{ least, likely int64 }

func host() string {
	name, _ := os.Hostname() // only for messages
	return name
}

func (at place) String() string {
	if at.Level == 0 {
		return fmt.Sprint("leaf ", at.Index)
	}
	return fmt.Sprintf("node %d of level %d", at.Index, at.Level)
}

// produce stores what work makes. It waits until the other nodes leave room for it, and stops it before the
// system would kill the process.
func (p *plan) produce(ctx context.Context, at place, n need, work func(context.Context) (*part, error)) error {
	limit, free := room()
	if err := limit.Check(n.least); err != nil {
		return explainMemory(at, err)
	}
	share := min(n.likely, limit.Usable())
	if err := free.Acquire(ctx, share); err != nil {
		return err
	}
	defer free.Release(share)
	watched, stop := context.WithCancelCause(ctx)
	var watcher par.Group
	defer watcher.Wait()
	defer stop(nil)
	watcher.Go(func() { stop(memory.Watch(watched)) })

	started := time.Now()
	fmt.Fprintf(NodeLog, "%v: started\n", at)
	out, err := work(watched)
	if err == nil {
		err = p.store(watched, at, out)
	}
	if cause := context.Cause(watched); err != nil && errors.As(cause, new(*memory.Shortage)) {
		err = explainMemory(at, cause)
	}
	if err != nil {
		fmt.Fprintf(NodeLog, "%v: %v\n", at, err)
		return err
	}
	fmt.Fprintf(NodeLog, "%v: kept %s on %s in %.1f s\n", at, phrase.Count(len(out.Edges), "edge", "edges"), phrase.Count(len(out.Names), "vertex", "vertices"), time.Since(started).Seconds())
	return nil
}

func explainMemory(at place, err error) error {
	limit, _ := room()
	flag := "--fan-in"
	if at.Level == 0 {
		flag = "--memory"
	}
	return fmt.Errorf("%v, on %s: %w; %s, or give a lower %s", at, host(), err, limit.Remedy(), flag)
}
