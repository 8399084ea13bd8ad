package main

import (
	"strings"

	"github.com/spf13/cobra"
)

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
// TestCostsAreFloors fails if a cost per vertex has become too high, and with -v it prints the peaks.
var costs = []cost{
	{"gen", "", 11, 0}, // the generators count the edges themselves
	{"info", "", 11, 4},
	{"convert", "", 11, 4},
	{"spectral", "", 160, 8},
	{"cut", "", 20, 8},
	{"certificate", "", 20, 8},
	{"spanner", "", 12, 8},
	{"distance", "", 44, 16},
	{"scores", "kind=resistance", 160, 8},
	{"scores", "kind=robust", 64, 8},
	{"scores", "", 11, 16},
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
