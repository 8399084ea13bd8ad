package main

import (
	"context"
	"errors"
	"io"
	"path/filepath"
	"slices"

	"github.com/spf13/pflag"

	"github.com/specsparse/specsparse/cmd/specsparse/internal/report"
	"github.com/specsparse/specsparse/internal/sys/atomicfile"
	"github.com/specsparse/specsparse/laplacian"
)

func (a *app) addHTMLFlag(flags *pflag.FlagSet) {
	flags.Var(fileName(&a.html), "html", "also write a report to `FILE`, as one self-contained web page")
}

// checkHTML finds a report that cannot be written, or that would replace another file of this
// run, before the work is done.
func (a *app) checkHTML(ctx context.Context, inputs ...string) error {
	if a.html == "" {
		return nil
	}
	if a.html == standardStream {
		return errors.New("--html takes the name of a file")
	}
	taken := func(path string) error {
		return errors.New("--html names " + path + ", which holds a graph: give the report a file of its own")
	}
	if sameFile(a.out.path, a.html) {
		return taken(a.out.path)
	}
	if err := atomicfile.Check(ctx, a.html); err != nil {
		return err
	}
	if agreed, err := a.askToReplace("--html", a.html); agreed || err != nil {
		return err
	}
	for _, path := range inputs {
		if sameFile(path, a.html) {
			return taken(path)
		}
	}
	return nil
}

// writeHTML writes the report, if one was asked for.
func (a *app) writeHTML(ctx context.Context, pathG, pathH string, in *report.Input) error {
	if a.html == "" {
		return nil
	}
	if in.Title = titleOf(pathG); pathH != standardStream {
		in.FileH = filepath.Base(pathH)
	}
	if in.FileH == in.Title {
		in.Title, in.FileH = pathG, pathH
	}
	in.Warnings, in.Seed = slices.Concat(in.Warnings, a.warnings.Texts, a.read.Steps()), a.seed
	a.console.begin("drawing the report")
	return atomicfile.Write(ctx, a.html, func(w io.Writer) error { return report.Write(ctx, w, in) })
}

func titleOf(path string) string {
	if path == standardStream {
		return stdinName
	}
	return filepath.Base(path)
}

func cutForReport(c *laplacian.Cut) *report.Cut {
	if c == nil {
		return nil
	}
	return &report.Cut{Error: c.Error, Exact: c.Exact, Vertices: c.Vertices}
}
