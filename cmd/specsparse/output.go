package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"os"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/spf13/pflag"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/internal/atomicfile"
	"github.com/specsparse/specsparse/wgraph"
)

type outputFlags struct {
	path   string
	format graphio.Format
}

func (a *app) addOutputFlag(flags *pflag.FlagSet) {
	a.out.path = standardStream
	flags.VarP(fileName(&a.out.path), "output", "o", "write to `FILE`, compressed if it ends in .gz; - is standard output")
}

func (a *app) addGraphOutputFlags(flags *pflag.FlagSet) {
	a.addOutputFlag(flags)
	flags.Var(formatFlag(&a.out.format), "to", "output `FORMAT`: edgelist, tsv, csv or mtx (default: by the file's name)")
}

// checkOutput finds an output that cannot be written before the work is done, and changes nothing.
func (a *app) checkOutput(ctx context.Context) error {
	if a.out.path == standardStream {
		if a.json {
			return errors.New("--json takes standard output for the summary: name a file for the result with -o")
		}
		return nil
	}
	if info, err := os.Stat(a.out.path); err == nil && info.IsDir() {
		return fmt.Errorf("%s is a folder: name a file with -o", a.out.path)
	} else if err == nil && !info.Mode().IsRegular() {
		return nil // opening and closing a named pipe would end its reader
	}
	abandon := errors.New("only a trial")
	if err := atomicfile.Write(ctx, a.out.path, func(io.Writer) error { return abandon }); !errors.Is(err, abandon) {
		return err
	}
	return nil
}

// checkGraphOutput is checkOutput for a graph, whose file name must also be that of a format.
func (a *app) checkGraphOutput(ctx context.Context) error {
	if err := a.checkOutput(ctx); err != nil || a.out.path == standardStream {
		return err
	}
	// With an ended context, WriteFile judges its arguments and writes nothing.
	ended, cancel := context.WithCancel(ctx)
	cancel()
	_, err := graphio.WriteFile(ended, a.out.path, new(wgraph.Graph), nil, &graphio.WriteOptions{Format: a.out.format})
	if errors.Is(err, context.Canceled) {
		return nil
	}
	return err
}

func (a *app) writeGraph(ctx context.Context, g *wgraph.Graph, names *graphio.Names) (err error) {
	opts := &graphio.WriteOptions{Format: a.out.format}
	var warnings []string
	if a.out.path == standardStream {
		warnings, err = graphio.Write(ctx, a.stdout, g, names, opts)
	} else {
		warnings, err = graphio.WriteFile(ctx, a.out.path, g, names, opts)
	}
	a.warn(warnings...)
	return err
}

// writeValues writes a "u v value" line for each row.
func (a *app) writeValues(ctx context.Context, names *graphio.Names, rows iter.Seq2[[2]int, float64]) error {
	if a.out.path == standardStream {
		return graphio.WriteValues(ctx, a.stdout, names, rows)
	}
	return atomicfile.Write(ctx, a.out.path, func(w io.Writer) error {
		if !strings.HasSuffix(strings.ToLower(a.out.path), ".gz") {
			return graphio.WriteValues(ctx, w, names, rows)
		}
		z := gzip.NewWriter(w)
		if err := graphio.WriteValues(ctx, z, names, rows); err != nil {
			return err
		}
		return z.Close()
	})
}

// pairRows yields each pair with the value at its index.
func pairRows(pairs [][2]int, values []float64) iter.Seq2[[2]int, float64] {
	return func(yield func([2]int, float64) bool) {
		for i, pair := range pairs {
			if !yield(pair, values[i]) {
				return
			}
		}
	}
}

// edgeRows yields the ends of each edge with the value at its id.
func edgeRows(g *wgraph.Graph, values []float64) iter.Seq2[[2]int, float64] {
	return func(yield func([2]int, float64) bool) {
		for id, e := range g.Edges() {
			if !yield([2]int{e.U, e.V}, values[id]) {
				return
			}
		}
	}
}
