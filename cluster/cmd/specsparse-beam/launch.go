package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/specsparse/specsparse/cluster/internal/tree"
	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/internal/linalg/bounds"
	"github.com/specsparse/specsparse/internal/summary"
	"github.com/specsparse/specsparse/stream"
)

// launch runs the job, and writes the output only once that has succeeded.
func (c *command) launch(ctx context.Context) error {
	started := time.Now()
	if err := c.check(ctx); err != nil {
		return err
	}
	job, err := tree.Plan(ctx, c.inputs, c.Options)
	if err != nil {
		return err
	}
	if output, err := c.existingOutput(); err == nil {
		if err := job.CheckOutput(output); err != nil {
			return err
		}
	}
	var warnings summary.Warnings
	warn := func(kind summary.WarningKind, more []string) {
		for _, warning := range more {
			if warning = summary.InFlags(warning); warnings.Add(kind, warning) {
				fmt.Fprintln(os.Stderr, "warning:", warning)
			}
		}
	}
	warn(summary.AboutInput, job.Warnings)
	levels := job.Estimate(ctx)
	if !c.quiet && !c.json {
		fmt.Fprintln(os.Stderr, strings.Join(levels.Lines(), "\n"))
	}
	warn(summary.AboutResult, levels.Warnings())
	if c.dryRun && c.json {
		return summary.Print(os.Stdout, struct {
			estimate
			summary.Warnings
		}{estimate{levels}, warnings})
	} else if c.dryRun {
		return nil
	}
	warn(summary.AboutInput, chooseRunner(c.scratchFolder(), job.Leaves()))
	if job.Build, err = workersBuild(); err != nil {
		return err
	}
	r, err := job.Run(ctx, c.scratchFolder(), execute)
	if err != nil {
		return err
	}
	warn(summary.AboutResult, r.Warnings)
	lost, err := c.write(ctx, r)
	if err != nil {
		return err
	}
	warn(summary.AboutOutput, lost)
	return c.report(job, levels, r, time.Since(started), warnings)
}

func (c *command) scratchFolder() string {
	if c.scratch != "" {
		return c.scratch
	}
	if c.output == standardOutput || strings.HasPrefix(c.output, "/dev/") {
		return os.TempDir()
	}
	return filepath.Dir(c.output)
}

// existingOutput describes the file that the result will go to, if there is one already.
func (c *command) existingOutput() (os.FileInfo, error) {
	if c.output == standardOutput {
		return os.Stdout.Stat()
	}
	return os.Stat(c.output)
}

func (c *command) write(ctx context.Context, r *tree.Result) (warnings []string, err error) {
	if c.output == standardOutput {
		return graphio.Write(ctx, os.Stdout, r.Graph, r.Names, nil)
	}
	return graphio.WriteFile(ctx, c.output, r.Graph, r.Names, nil)
}

type estimate struct {
	Levels tree.Estimate `json:"levels"`
}

type jobSummary struct {
	estimate
	summary.Comparison
	*summary.Reading
	summary.Closing
}

func (c *command) report(job *tree.Job, levels tree.Estimate, r *tree.Result, took time.Duration, warnings summary.Warnings) error {
	_, components := r.Graph.Components() // a sparsifier has those of its input
	s := jobSummary{estimate: estimate{levels}, Comparison: summary.Comparison{
		Vertices: r.Graph.NumVertices(), EdgesIn: int(r.EdgesIn), EdgesOut: r.Graph.NumEdges(), Components: components,
		Method: new(string(stream.Merge)), Seed: c.Seed,
	}, Reading: summary.ReadAs(r.Reading, "")}
	s.Certify(bounds.Public(*r.Bounds))
	read := summary.Inputs{ReadAs: summary.InputOf(r.ReadAs)}
	sizes := fmt.Sprintf("%s, by method %s, from %s", s.Describe(), *s.Method, job.Describe())
	lines := slices.Concat(read.Lines(), []string{sizes}, summary.DescribeBounds(bounds.Public(*r.Bounds)), s.Caveat())
	if s.Finish(summary.Closing{Inputs: read, Seconds: took.Seconds(), Text: lines, Warnings: warnings}); c.json {
		return summary.Print(os.Stdout, s)
	}
	if !c.quiet {
		fmt.Fprintln(os.Stderr, strings.Join(lines, "\n"))
	}
	return nil
}
