// Timesolver times laplacian.Solver on a system that bench/suite/solver.py wrote.
//
//	timesolver SYSTEM TOLERANCE POTENTIALS
//
// It prints the seconds for NewSolver and for Solve, and writes the potentials.
package main

import (
	"context"
	"encoding/binary"
	"fmt"
	"os"
	"runtime/debug"
	"strconv"
	"time"

	"github.com/specsparse/specsparse/bench/internal/script"
	"github.com/specsparse/specsparse/laplacian"
	"github.com/specsparse/specsparse/wgraph"
)

func main() {
	if len(os.Args) != 4 {
		script.Fail("usage: timesolver SYSTEM TOLERANCE POTENTIALS")
	}
	ctx, tolerance := context.Background(), script.Must(strconv.ParseFloat(os.Args[2], 64))
	g, currents := readSystem(os.Args[1])
	debug.FreeOSMemory() // so that the solver inherits no pages from the reading

	start := time.Now()
	solver := script.Must(laplacian.NewSolver(ctx, g, &laplacian.SolverOptions{Tolerance: tolerance}))
	built := time.Now()
	potentials := script.Must(solver.Solve(ctx, currents))
	fmt.Println(built.Sub(start).Seconds(), time.Since(built).Seconds())

	bytes := script.Must(binary.Append(nil, binary.NativeEndian, potentials))
	if err := os.WriteFile(os.Args[3], bytes, 0o666); err != nil {
		script.Fail(err)
	}
}

func readSystem(path string) (*wgraph.Graph, []float64) {
	file := script.Must(os.Open(path))
	defer file.Close()
	read := func(into any) {
		if err := binary.Read(file, binary.NativeEndian, into); err != nil {
			script.Fail(fmt.Errorf("%s: %w", path, err))
		}
	}
	var header struct{ Vertices, Arcs int32 }
	read(&header)
	start, heads := make([]int32, header.Vertices+1), make([]int32, header.Arcs)
	weights, currents := make([]float64, header.Arcs), make([]float64, header.Vertices)
	for _, array := range []any{start, heads, weights, currents} {
		read(array)
	}
	edges := make([]wgraph.Edge, 0, len(heads)/2)
	for u := range currents {
		for i := start[u]; i < start[u+1]; i++ {
			if v := int(heads[i]); u < v {
				edges = append(edges, wgraph.Edge{U: u, V: v, Weight: weights[i]})
			}
		}
	}
	return script.Must(wgraph.New(len(currents), edges)), currents
}
