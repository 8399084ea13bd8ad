// Timesolver times laplacian.Solver on a system that bench/suite/solver.py wrote.
//
//	timesolver SYSTEM TOLERANCE POTENTIALS
//
// It prints the seconds for NewSolver and for Solve, and writes the potentials.
package main

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"os"
	"runtime/debug"
	"strconv"
	"time"

	"github.com/specsparse/specsparse/laplacian"
	"github.com/specsparse/specsparse/wgraph"
)

func main() {
	if err := run(context.Background(), os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(2)
	}
}

func run(ctx context.Context, args []string) error {
	if len(args) != 3 {
		return errors.New("usage: timesolver SYSTEM TOLERANCE POTENTIALS")
	}
	tolerance, err := strconv.ParseFloat(args[1], 64)
	if err != nil {
		return err
	}
	g, currents, err := readSystem(args[0])
	if err != nil {
		return err
	}
	debug.FreeOSMemory() // so that the solver inherits no pages from the reading

	start := time.Now()
	solver, err := laplacian.NewSolver(ctx, g, &laplacian.SolverOptions{Tolerance: tolerance})
	if err != nil {
		return err
	}
	built := time.Now()
	potentials, err := solver.Solve(ctx, currents)
	if err != nil {
		return err
	}
	fmt.Println(built.Sub(start).Seconds(), time.Since(built).Seconds())

	bytes, err := binary.Append(nil, binary.NativeEndian, potentials)
	if err != nil {
		return err
	}
	return os.WriteFile(args[2], bytes, 0o666)
}

func readSystem(path string) (*wgraph.Graph, []float64, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, nil, err
	}
	defer file.Close()
	read := func(into any) { err = errors.Join(err, binary.Read(file, binary.NativeEndian, into)) }
	var header struct{ Vertices, Arcs int32 }
	read(&header)
	start, heads := make([]int32, header.Vertices+1), make([]int32, header.Arcs)
	weights, currents := make([]float64, header.Arcs), make([]float64, header.Vertices)
	for _, array := range []any{start, heads, weights, currents} {
		read(array)
	}
	if err != nil {
		return nil, nil, fmt.Errorf("%s: %w", path, err)
	}
	edges := make([]wgraph.Edge, 0, len(heads)/2)
	for u := range currents {
		for i := start[u]; i < start[u+1]; i++ {
			if v := int(heads[i]); u < v {
				edges = append(edges, wgraph.Edge{U: u, V: v, Weight: weights[i]})
			}
		}
	}
	g, err := wgraph.New(len(currents), edges)
	return g, currents, err
}
