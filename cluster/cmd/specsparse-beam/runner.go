package main

import (
	"context"
	"fmt"
	"os"
	"runtime"
	"strings"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/options/jobopts"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/runners"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/runners/universal/extworker"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/x/beamx"

	"github.com/specsparse/specsparse/cluster/internal/tree"
)

// workersBuild identifies the program that the workers must be.
func workersBuild() (string, error) {
	if *jobopts.WorkerBinary == "" || *runners.Runner == "direct" || jobopts.IsLoopback() {
		return tree.OwnBuild()
	}
	return tree.BuildOf(*jobopts.WorkerBinary)
}

// chooseRunner fills in the flags of Beam that were left out, and says what is amiss with the
// choice. Beam's own default is Prism, which cannot be bound to loopback; direct opens no port.
func chooseRunner(scratch string, leaves int) (warnings []string) {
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
	if (*runner == "flink" || *runner == "FlinkRunner") && *jobopts.Parallelism <= 0 && leaves > 1 {
		warnings = append(warnings, "Flink may run the leaves one at a time: give --parallelism the number of its task slots")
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
