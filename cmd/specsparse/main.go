// Specsparse turns a dense graph into a small reweighted subgraph that behaves the same, and says
// how close the two are.
//
// Usage:
//
//	specsparse COMMAND [ARGUMENTS] [FLAGS]
//
// Run "specsparse help" for the commands. The exit status is 0 on success, 1 if verify finds that a
// bound does not hold, and 2 for bad usage, bad input, too little memory or a failure to read or write.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/specsparse/specsparse/internal/sys/atomicfile"
	"github.com/specsparse/specsparse/internal/sys/memory"
)

const (
	statusDone     = 0
	statusRejected = 1
	statusFailed   = 2
)

// cleanupTime is how long an interrupted command has to remove its temporary files. One that is
// blocked on a pipe never notices its context, so the wait must end.
const cleanupTime = 300 * time.Millisecond

var (
	// errRejected ends a verify that has reported a bound that does not hold.
	errRejected    = errors.New("the bound does not hold")
	errInterrupted = errors.New("interrupted")
)

func main() {
	status, supervised, err := memory.Supervise()
	signal.Ignore(syscall.SIGPIPE) // so that a closed pipe is a failed write like any other
	scratch := os.Getenv(pythonVariable)
	switch {
	case !supervised:
		memory.Pace()
		ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
		defer stop()
		if scratch != "" {
			go outlivePython(scratch, stop)
		}
		err = execute(ctx, &app{stdin: os.Stdin, stdout: os.Stdout, console: console{out: os.Stderr}, python: scratch != ""}, os.Args[1:])
		if scratch != "" {
			orphaned.Lock() // waits for outlivePython, if that is at work
		}
	case err == nil:
		os.Exit(status)
	default:
		if isTerminal(os.Stderr) {
			fmt.Fprint(os.Stderr, "\r\x1b[K") // the child's progress bar
		}
		err = new(app).explainMemory(err, os.Args[1:])
	}
	switch {
	case err == nil:
		os.Exit(statusDone)
	case errors.Is(err, errRejected):
		os.Exit(statusRejected)
	case errors.Is(err, syscall.EPIPE): // the reader has seen enough, and needs no message
		os.Exit(statusFailed)
	}
	reportFailure(err, os.Args[1:], scratch != "")
	os.Exit(statusFailed)
}

// execute runs one command line, until it is done or soon after ctx ends or the memory runs out.
// The files that it writes appear only if it succeeds, or reaches a verdict.
func execute(ctx context.Context, a *app, args []string) (err error) {
	ctx, a.outputs = atomicfile.Begin(ctx)
	defer func() { a.outputs.End(err == nil || errors.Is(err, errRejected)) }()
	a.memory = memory.Find()
	defer memory.Confine(memory.Target())()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	exhausted := make(chan error, 1)
	go func() {
		if err := memory.Watch(ctx); err != nil {
			exhausted <- err
		}
	}()

	root := a.rootCommand()
	root.SetArgs(args)
	a.finished = make(chan struct{})
	defer a.console.begin("")
	defer close(a.finished)
	done := make(chan error, 1)
	go func() { done <- dispatch(ctx, root) }()

	select {
	case err = <-done:
	case err = <-exhausted: // the work is not waited for, as it would go on growing
	case <-ctx.Done():
		select {
		case err = <-done:
		case <-time.After(cleanupTime):
			err = ctx.Err()
		}
	}
	if errors.Is(err, context.Canceled) {
		return errInterrupted
	}
	return a.explainMemory(err, args)
}
