package main

import (
	"github.com/spf13/pflag"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/internal/graph/repeats"
	"github.com/specsparse/specsparse/internal/summary"
	"github.com/specsparse/specsparse/internal/sys/phrase"
	"github.com/specsparse/specsparse/stream"
)

// byteSize is a flag for an amount of memory.
func byteSize(value *int64) pflag.Value {
	return checked[int64]{value, phrase.ParseSize, func(x int64) bool { return x >= 1<<20 }, "a size of at least 1MiB, such as 128MiB, 500MB or 2G"}
}

func addTempDirFlag(flags *pflag.FlagSet, dir *string) {
	flags.StringVar(dir, "temp-dir", "", "the `FOLDER` for temporary files (default: the system's)")
}

// openStream returns an input as a source. After a scan, pass its warnings to warnAbout.
func (a *app) openStream(path string) *stream.FileSource {
	opts := a.readOptions(conductances)
	a.console.begin("reading")
	if path == standardStream {
		return stream.Reader(a.stdin, stdinName, &opts)
	}
	return stream.File(path, &opts)
}

// readingOf says which graph a result stands for, and how verify reads the same.
func (a *app) readingOf(res *stream.Result) *summary.Reading {
	var rule graphio.Merge
	if res.Method == stream.Spill {
		rule = a.in.Merge
	}
	return summary.ReadAs(repeats.Reading(res.Repeats), rule)
}
