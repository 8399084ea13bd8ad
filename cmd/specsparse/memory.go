package main

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/specsparse/specsparse/internal/summary"
	"github.com/specsparse/specsparse/internal/sys/memory"
	"github.com/specsparse/specsparse/internal/sys/phrase"
	"github.com/specsparse/specsparse/stream"
)

// checkRoom refuses a graph on which the command cannot finish. The edges are 0 until they are known.
func (a *app) checkRoom(name string, vertices, edges int) error {
	err := a.memory.Check(leastMemory(a.command, int64(vertices), int64(edges)))
	if err == nil {
		return nil
	}
	size := phrase.Count(vertices, "vertex", "vertices")
	if edges > 0 {
		size += " and " + phrase.Count(edges, "edge", "edges")
	}
	return &tooLarge{fmt.Errorf("%s has %s: %w", name, size, err), vertices > edges}
}

// tooLarge is a shortage on a graph of known size.
type tooLarge struct {
	error
	mostlyVertices bool // so that keeping the edges on disk would not help
}

func (e *tooLarge) Unwrap() error { return e.error }

// limitMemory lowers the --memory of a command that streams to what the process can have. The
// garbage collector keeps to it until the function that it returns is called.
func (a *app) limitMemory(allowed *int64) (restore func()) {
	usable := max(1<<20, a.memory.Usable())
	if *allowed > usable {
		a.warn(summary.AboutInput, fmt.Sprintf("--memory is lowered to %s, to stay within %v", memory.Size(usable), a.memory))
	}
	*allowed = min(usable, cmp.Or(*allowed, stream.DefaultMemory))
	return memory.Confine(*allowed)
}

// explainMemory adds the way out to an error that is for want of memory.
func (a *app) explainMemory(err error, args []string) error {
	if e, ok := errors.AsType[*stream.MemoryError](err); ok && e.Needed > a.memory.Usable() {
		return fmt.Errorf("%w; --memory can be at most %s here, so first %s", err, memory.Size(a.memory.Usable()), a.memory.Remedy())
	}
	short, ok := errors.AsType[*memory.Shortage](err)
	if !ok {
		return err
	}
	wayOut := short.Limit.Remedy()
	if e, ok := errors.AsType[*tooLarge](err); !ok || !e.mostlyVertices {
		// The arguments are parsed anew, as the work may still be running, or have been another process's.
		cmd, flags, _ := new(app).rootCommand().Find(args)
		_ = cmd.ParseFlags(flags) // they were accepted once
		if other := leanerWay(cmd); other != "" {
			wayOut += ", or " + other
		}
	}
	return fmt.Errorf("%w; %s", err, wayOut)
}

// leanerWay says how to do the job of a command in less memory, if there is a way.
func leanerWay(cmd *cobra.Command) string {
	if streams(cmd) {
		return "give a lower --memory"
	}
	return map[string]string{
		"spectral":    "use `specsparse stream`, which keeps the edges on disk",
		"cut":         "use `specsparse stream`, which keeps the edges on disk",
		"certificate": "pass --stream",
		"verify":      "pass --memory, which keeps G on disk for the spectral check",
		"gen":         "ask for a smaller graph",
	}[commandName(cmd)]
}

// streams reports whether a command leaves its graph on disk or in its pipe.
func streams(cmd *cobra.Command) bool {
	return cmd.Name() == "stream" || cmd.Flags().Changed("stream") || cmd.Flags().Changed("memory")
}

// commandName returns the name of a command, or of the one that groups it.
func commandName(cmd *cobra.Command) string {
	_, below, _ := strings.Cut(cmd.CommandPath(), " ")
	name, _, _ := strings.Cut(below, " ")
	return name
}

// A cost is the bytes that a command takes for each vertex and edge, the graph included. It holds if
// the flag, written name or name=value, is given.
type cost struct {
	command, flag string
	vertex, edge  int64
}

// costs are floors, so that no run that fits is refused: somewhat below the lowest peak on
// isolated vertices, a path and a complete graph, over the command's methods. What a run takes beyond
// them is caught when the memory runs out. The first row that applies counts.
//
// BenchmarkCosts prints each cost per vertex beside the peak that it should stay below.
var costs = []cost{
	{"gen", "", 11, 0}, // the generators count the edges themselves
	{"info", "", 11, 4},
	{"convert", "", 11, 4},
	{"spectral", "", 160, 8},
	{"cut", "", 20, 8},
	{"certificate", "", 20, 8},
	{"spanner", "", 12, 8},
	{"distance", "", 44, 16},
	{"solve", "", 100, 4},
	{"reduce", "", 20, 4},
	{"mincut", "", 24, 4},
	{"scores", "kind=resistance", 160, 8},
	{"scores", "kind=robust", 64, 8},
	{"scores", "", 11, 16},
	{"embed", "", 20, 8},
	{"partition", "", 30, 8},
	{"verify", "stretch", 72, 8},
	{"verify", "", 12, 4}, // for G and for H; two equal graphs take no solver
}

// leastMemory returns the bytes without which a command cannot finish on a graph of this size.
func leastMemory(cmd *cobra.Command, vertices, edges int64) int64 {
	for _, c := range costs {
		name, value, _ := strings.Cut(c.flag, "=")
		flag := cmd.Flag(name)
		if c.command == commandName(cmd) && (name == "" || flag != nil && flag.Changed && (value == "" || flag.Value.String() == value)) {
			return c.vertex*vertices + c.edge*edges
		}
	}
	return 0
}
