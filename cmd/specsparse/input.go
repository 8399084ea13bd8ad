package main

import (
	"context"
	"errors"
	"io"
	"os"

	"github.com/spf13/pflag"

	"github.com/specsparse/specsparse/graphio"
)

const (
	// standardStream is the file name of standard input and of standard output.
	standardStream = "-"
	stdinName      = "standard input"

	defaultMaxVertices = 200_000_000
)

// meaning says what a command takes the weights of a graph for.
type meaning int

const (
	conductances meaning = iota
	lengths
)

func formatFlag(value *graphio.Format) pflag.Value {
	return oneOf(value, graphio.EdgeList, graphio.TSV, graphio.CSV, graphio.MatrixMarket)
}

func (a *app) addInputFlags(flags *pflag.FlagSet) {
	flags.Var(formatFlag(&a.in.Format), "from", "input `FORMAT`: edgelist, tsv, csv or mtx (default: told from the content)")
	flags.Var(oneOf(&a.in.Merge, graphio.MergeSum, graphio.MergeMax, graphio.MergeMin, graphio.MergeMean),
		"merge", "`RULE` for a pair that is named more than once: sum, max, min or mean")
	flags.Var(oneOf(&a.in.Negative, graphio.NegativeDrop, graphio.NegativeAbs),
		"negative", "`RULE` for negative weights: drop or abs (default: refuse them)")
	flags.BoolVar(&a.in.Laplacian, "laplacian", false, "read the input as a Laplacian matrix")
	a.addVertexLimit(flags)
}

func (a *app) addVertexLimit(flags *pflag.FlagSet) {
	a.in.MaxVertices = defaultMaxVertices
	flags.Var(count(&a.in.MaxVertices), "max-vertices", "refuse a graph of more than `N` vertices")
}

// checkInputs finds a missing file before the others are read.
func checkInputs(paths ...string) error {
	piped := 0
	for _, path := range paths {
		if path == standardStream {
			piped++
		} else if _, err := os.Stat(path); err != nil {
			return err
		}
	}
	if piped > 1 {
		return errors.New("only one input can be standard input: give a file name for the other")
	}
	return nil
}

// readGraph reads a graph and reports the reader's warnings, each with the input's name.
func (a *app) readGraph(ctx context.Context, path string, weights meaning) (data *graphio.Data, err error) {
	opts := a.in
	opts.Lengths = weights == lengths
	if path == standardStream {
		path = stdinName
		data, err = graphio.Read(ctx, a.stdin, path, &opts)
	} else {
		data, err = graphio.ReadFile(ctx, path, &opts)
	}
	if err != nil {
		return nil, err
	}
	for _, warning := range data.Warnings {
		a.warn(path + ": " + warning)
	}
	return data, nil
}

func (a *app) readPairs(ctx context.Context, path string, names *graphio.Names) ([][2]int, error) {
	var r io.Reader = a.stdin
	name := stdinName
	if path != standardStream {
		f, err := os.Open(path)
		if err != nil {
			return nil, err
		}
		defer f.Close()
		r, name = f, path
	}
	return graphio.ReadPairs(ctx, r, name, names)
}
