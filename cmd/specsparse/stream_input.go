package main

import (
	"errors"
	"math"
	"runtime/debug"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/specsparse/specsparse/stream"
)

// byteSize is a flag for an amount of memory.
func byteSize(value *int64) pflag.Value {
	return checked[int64]{value, parseSize, func(x int64) bool { return x >= 1<<20 }, "a size of at least 1MiB, such as 128MiB, 500MB or 2G"}
}

// parseSize takes kB, MB, GB and TB for powers of 1000, and KiB, K and the like for powers of 1024.
func parseSize(text string) (int64, error) {
	text = strings.ToLower(text)
	digits := strings.TrimRight(text, "kmgtib")
	size, err := strconv.ParseFloat(strings.TrimSpace(digits), 64)
	if unit := text[len(digits):]; unit != "" && unit != "b" {
		base := map[string]float64{"": 1024, "i": 1024, "ib": 1024, "b": 1000}[unit[1:]]
		power := strings.IndexByte("kmgt", unit[0]) + 1
		if base == 0 || power == 0 {
			return 0, errors.New("unknown unit")
		}
		size *= math.Pow(base, float64(power))
	}
	if !(size >= 0 && size < 1<<62) {
		return 0, strconv.ErrRange
	}
	return int64(size), err
}

// limitMemory makes the garbage collector keep the process within size, until the function that it
// returns is called.
func limitMemory(size int64) (restore func()) {
	before := debug.SetMemoryLimit(min(size, debug.SetMemoryLimit(-1)))
	return func() { debug.SetMemoryLimit(before) }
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
