// Specsparse turns a dense graph into a small reweighted subgraph that behaves the same, and says
// how close the two are.
//
// Usage:
//
//	specsparse COMMAND [ARGUMENTS] [FLAGS]
//
// Run "specsparse help" for the commands. The exit status is 0 on success, 1 if verify finds that a
// bound does not hold, and 2 for bad usage, bad input or a failure to read or write.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"
	"time"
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
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	signal.Ignore(syscall.SIGPIPE) // so that a closed pipe is a failed write like any other
	err := execute(ctx, &app{stdin: os.Stdin, stdout: os.Stdout, console: console{out: os.Stderr}}, os.Args[1:])
	stop()
	switch {
	case err == nil:
		os.Exit(statusDone)
	case errors.Is(err, errRejected):
		os.Exit(statusRejected)
	case errors.Is(err, syscall.EPIPE): // the reader has seen enough, and needs no message
		os.Exit(statusFailed)
	}
	fmt.Fprintln(os.Stderr, "specsparse:", err)
	os.Exit(statusFailed)
}

// execute runs one command line, until it is done or soon after ctx ends.
func execute(ctx context.Context, a *app, args []string) error {
	root := a.rootCommand()
	root.SetArgs(args)
	a.finished = make(chan struct{})
	defer a.console.begin("")
	defer close(a.finished)
	done := make(chan error, 1)
	go func() { done <- root.ExecuteContext(ctx) }()

	var err error
	select {
	case err = <-done:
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
	return err
}
