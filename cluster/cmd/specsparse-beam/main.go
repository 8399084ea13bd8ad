// Specsparse-beam sparsifies a graph that is too large for one machine, as an Apache Beam job.
//
// Usage:
//
//	specsparse-beam FILE... [FLAGS]
//
// Unless Beam's flags name a runner, the job runs in this process and opens no port. The exit
// status is 0 on success, and 2 for bad usage, bad input or a failed job.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"log/slog"
	"os"
	"os/signal"
	"syscall"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/log"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/runners/universal/extworker"

	"github.com/specsparse/specsparse/cluster/internal/tree"
	"github.com/specsparse/specsparse/internal/summary"
	"github.com/specsparse/specsparse/internal/sys/memory"
)

const statusFailed = 2

func main() {
	if status, supervised, err := memory.Supervise(); supervised && err != nil {
		fail(err)
	} else if supervised {
		os.Exit(status)
	}
	memory.Pace()
	memory.Confine(memory.Target())
	signal.Ignore(syscall.SIGPIPE) // so that a closed pipe is a failed write like any other
	if err := run(); err != nil && !errors.Is(err, flag.ErrHelp) {
		fail(err)
	}
}

func run() error {
	c, err := parse(os.Args[1:])
	if err != nil {
		return err
	}
	log.LogKind, log.LogLevel = "text", "info"
	beam.Init() // in a runner's container this is the worker, and does not return
	log.SetLogger(&logger{})
	if !c.verbose { // what fails a job still comes back as an error
		slog.SetDefault(slog.New(slog.DiscardHandler))
	}
	if c.verbose || c.workerPort != 0 && !c.quiet {
		tree.NodeLog = os.Stderr
	}

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	if c.workerPort != 0 {
		return serveWorkers(ctx, c.workerPort)
	}
	if err = c.launch(ctx); err != nil && ctx.Err() != nil {
		return errors.New("interrupted; a job on a separate runner goes on until it is cancelled there")
	}
	return err
}

// serveWorkers is the worker pool of Beam's EXTERNAL environment, until ctx ends.
func serveWorkers(ctx context.Context, port int) error {
	build, err := tree.OwnBuild()
	if err != nil {
		return err
	}
	pool, err := extworker.StartLoopback(ctx, port)
	if err != nil {
		return fmt.Errorf("%w: give --serve-workers another port", err)
	}
	fmt.Fprintln(os.Stderr, "serving workers at", pool.EnvironmentConfig(ctx), "for the build", build)
	<-ctx.Done()
	return nil
}

// logger ends the command in its own way where Beam would, as for an unknown runner.
type logger struct{ log.Structural }

func (l *logger) Log(ctx context.Context, severity log.Severity, depth int, message string) {
	if severity == log.SevFatal {
		fail(message)
	}
	l.Structural.Log(ctx, severity, depth+1, message)
}

func fail(cause any) {
	fmt.Fprintln(os.Stderr, "specsparse-beam:", summary.InFlags(fmt.Sprint(cause)))
	os.Exit(statusFailed)
}
