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
	"runtime"
	"strings"
	"syscall"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/log"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/options/jobopts"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/runners"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/runners/universal/extworker"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/x/beamx"

	"github.com/specsparse/specsparse/internal/summary"
)

const statusFailed = 2

func main() {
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
	pool, err := extworker.StartLoopback(ctx, port)
	if err != nil {
		return fmt.Errorf("%w: give --serve-workers another port", err)
	}
	fmt.Fprintln(os.Stderr, "serving workers at", pool.EnvironmentConfig(ctx))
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

// chooseRunner fills in the flags of Beam that were left out, and says what is amiss with the
// choice. Beam's own default is Prism, which cannot be bound to loopback; direct opens no port.
func chooseRunner(scratch string) (warnings []string) {
	runner, environment := runners.Runner, jobopts.EnvironmentType
	embedded := *jobopts.Endpoint == ""
	if embedded && *runner == "" && *environment == "" {
		*runner = "direct"
	}
	if embedded && (*runner == "" || *runner == "prism" || *runner == "PrismRunner") {
		warnings = append(warnings, "Prism listens on every network interface without authentication: leave out --runner and --environment_type to open no port")
		if *environment == "" {
			*environment = "LOOPBACK"
		}
	}
	docker := strings.EqualFold(*environment, "docker") || *environment == "" && !embedded
	if docker && !strings.Contains(scratch, "://") {
		warnings = append(warnings, "workers in Docker do not see this machine's files: run specsparse-beam --serve-workers PORT on each "+
			"worker machine, and pass --environment_type=EXTERNAL --environment_config=localhost:PORT")
	}
	return warnings
}

// execute runs a pipeline on the runner that the flags name. When ctx ends, it does not wait for Beam.
func execute(ctx context.Context, p *beam.Pipeline) error {
	// LOOPBACK is a pool in this process and an empty worker binary, which Beam would leave behind
	// as a temporary file.
	if jobopts.IsLoopback() {
		pool, err := extworker.StartLoopback(ctx, 0)
		if err != nil {
			return err
		}
		defer pool.Stop(ctx)
		*jobopts.EnvironmentType, *jobopts.EnvironmentConfig, *jobopts.WorkerBinary = "EXTERNAL", pool.EnvironmentConfig(ctx), os.DevNull
	}
	// Left to itself, Beam compiles a worker from the source, which an installed command does not have.
	fits := runtime.GOOS == "linux" && runtime.GOARCH == "amd64" || strings.EqualFold(*jobopts.EnvironmentType, "external")
	if self, err := os.Executable(); err == nil && fits && *jobopts.WorkerBinary == "" {
		*jobopts.WorkerBinary = self
	}
	done := make(chan error, 1)
	go func() {
		defer func() {
			if cause := recover(); cause != nil { // Beam panics at some bad flags
				done <- fmt.Errorf("%v", cause)
			}
		}()
		done <- beamx.Run(ctx, p)
	}()
	select {
	case err := <-done:
		return err
	case <-ctx.Done():
		return ctx.Err()
	}
}
