package main

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/summary"
	"github.com/specsparse/specsparse/internal/sys/atomicfile"
	"github.com/specsparse/specsparse/internal/sys/phrase"
	"github.com/specsparse/specsparse/wgraph"
)

type outputFlags struct {
	path           string
	format         graphio.Format
	noFormulaGuard bool
	chosen         bool // the vertices are some that the user has listed
	laplacian      bool // settled by checkGraphOutput

	names *graphio.Names // of what was written

	// Of the input, once it is read whole.
	attributes *graphio.Attributes
	source     graphio.Format
}

func (a *app) addOutputFlag(flags *pflag.FlagSet) {
	a.out.path = standardStream
	flags.VarP(fileName(&a.out.path), "output", "o", "write to `FILE`, compressed if it ends in .gz or .zst; - is standard output")
}

func (a *app) addGraphOutputFlags(flags *pflag.FlagSet) {
	a.addOutputFlag(flags)
	to := oneOf(&a.out.format, graphio.WriteFormats()...)
	flags.Var(to, "to", "output `FORMAT`, if the file's name does not tell: "+strings.Join(to.names, ", "))
	flags.BoolVar(&a.out.noFormulaGuard, "no-formula-guard", false, "in CSV and TSV, leave alone texts that a spreadsheet would run as formulas")
}

// checkOutput finds an output that cannot be written before the work is done, and changes nothing.
func (a *app) checkOutput(ctx context.Context) error {
	if a.out.path != standardStream {
		if err := atomicfile.Check(ctx, a.out.path); err != nil {
			return err
		}
		_, err := a.askToReplace("-o", a.out.path)
		return err
	}
	if a.json {
		return errors.New("--json takes standard output for the summary: name a file for the result with -o")
	}
	return nil
}

// sameFile reports whether two names lead to one file, which need not exist yet.
func sameFile(a, b string) bool {
	first, errA := os.Stat(a)
	second, errB := os.Stat(b)
	if errA == nil && errB == nil {
		return first.Mode().IsRegular() && os.SameFile(first, second)
	}
	a, errA = filepath.Abs(a)
	b, errB = filepath.Abs(b)
	return errA == nil && errB == nil && a == b
}

// checkGraphOutput is checkOutput for a graph, whose file name must also be that of a format. It has the
// input's attributes kept if that format can hold any.
func (a *app) checkGraphOutput(ctx context.Context) (err error) {
	if a.out.format == "" {
		if a.out.format, err = graphio.FormatOfName(a.out.path); err != nil {
			return err
		}
	}
	format := a.out.format
	if a.in.Attributes = graphio.AttributesWarn; slices.Contains([]graphio.Format{graphio.GraphML, graphio.DOT, graphio.CSV, graphio.TSV}, format) {
		a.in.Attributes = graphio.AttributesKeep
	}
	matrix := format == graphio.MatrixMarket || format == graphio.NPZ
	if a.laplacian == outputSide && !matrix {
		return errors.New("--laplacian=out needs a matrix format: name the output .mtx or .npz, or pass --to mtx")
	}
	a.out.laplacian = matrix && (a.laplacian == outputSide || a.laplacian == bothSides)
	if format == graphio.NPZ && a.out.path == standardStream && isTerminal(a.stdout) {
		return errors.New("npz is a binary format: name a file with -o")
	}
	return a.checkOutput(ctx)
}

// checkValueOutput is checkOutput for rows of values. Those of edges can also be a graph's weights,
// in a format that does not round them.
func (a *app) checkValueOutput(ctx context.Context, ofEdges bool) (err error) {
	a.out.format, err = graphio.FormatOfName(a.out.path)
	if err == nil && (a.out.isTable() || ofEdges && a.out.format != graphio.METIS) {
		return a.checkOutput(ctx)
	} else if ofEdges {
		return fmt.Errorf("cannot write scores to %s: name the output .txt, .tsv, .csv, .mtx, .npz, .graphml or .dot", a.out.path)
	}
	return fmt.Errorf("cannot write a list of pairs to %s: name the output .txt, .tsv or .csv", a.out.path)
}

func (o *outputFlags) isTable() bool {
	return o.format == graphio.EdgeList || o.format == graphio.TSV || o.format == graphio.CSV
}

// warnOfShift points out integer names that are not the numbers of their rows in the output. Vertices
// that the user has chosen are plainly not.
func (a *app) warnOfShift(names *graphio.Names) {
	numbered := []graphio.Format{graphio.MatrixMarket, graphio.NPZ, graphio.METIS}
	if a.in.KeepIDs || a.out.chosen || !slices.Contains(numbered, a.out.format) {
		return
	}
	moved, fromOne := -1, true
	for v := range names.Len() {
		name := names.Name(v)
		id, err := strconv.ParseUint(name, 10, 64)
		if err != nil || name[0] == '0' && name != "0" {
			return
		}
		if fromOne = fromOne && id == uint64(v+1); moved < 0 && id != uint64(v) {
			moved = v
		}
	}
	// Counting from 1 is no shift if the output does so, or if the input was rows already.
	wasRows := slices.Contains(append(numbered, graphio.Dense), a.out.source)
	if moved >= 0 && (!fromOne || a.out.format == graphio.NPZ && !wasRows) {
		a.warn(summary.AboutOutput, fmt.Sprintf("the rows are not the ids: vertex %s is in row %d, counted from 0; --keep-ids puts id i in row i", names.Name(moved), moved))
	}
}

// beginWriting shows the stage, unless the bar would run into the result on the same terminal.
func (a *app) beginWriting() (progress func(string, int64, int64)) {
	if a.out.path == standardStream && isTerminal(a.stdout) {
		a.console.begin("")
		return nil
	}
	a.console.begin("writing")
	return a.console.update
}

func (a *app) writeGraph(ctx context.Context, g *wgraph.Graph, names *graphio.Names) (err error) {
	a.out.names = names
	a.warnOfShift(names)
	opts := &graphio.WriteOptions{Format: a.out.format, Attributes: a.out.attributes, Laplacian: a.out.laplacian, NoFormulaGuard: a.out.noFormulaGuard, Progress: a.beginWriting()}
	var warnings []string
	if a.out.path == standardStream {
		warnings, err = graphio.Write(ctx, a.stdout, g, names, opts)
	} else {
		warnings, err = graphio.WriteFile(ctx, a.out.path, g, names, opts)
	}
	a.warn(summary.AboutOutput, warnings...)
	return err
}

const guardedNames = "put an apostrophe before names that a spreadsheet would run as a formula; reading the file here takes it off, and a .txt output has none"

// guardsFormulas reports whether the output is a table that spreadsheets open.
func (a *app) guardsFormulas() bool {
	return a.out.format == graphio.CSV || a.out.format == graphio.TSV
}

// writeValues writes a "u v value" line for each row.
func (a *app) writeValues(ctx context.Context, names *graphio.Names, rows iter.Seq2[[2]int, float64]) error {
	if a.beginWriting(); a.out.path == standardStream {
		return graphio.WriteValues(ctx, a.stdout, names, rows)
	}
	guarded, guards := false, a.guardsFormulas() && names != nil
	err := graphio.WriteValuesFile(ctx, a.out.path, names, func(yield func([2]int, float64) bool) {
		for pair, value := range rows {
			if !yield(pair, value) {
				return
			}
			guarded = guarded || guards && (phrase.StartsLikeFormula(names.Name(pair[0])) || phrase.StartsLikeFormula(names.Name(pair[1])))
		}
	})
	if err == nil && guarded {
		a.warn(summary.AboutOutput, guardedNames)
	}
	return err
}

// writeEdgeValues writes a value for each edge of g: as rows, or else as the weights of a graph.
func (a *app) writeEdgeValues(ctx context.Context, g *wgraph.Graph, names *graphio.Names, values []float64) error {
	if a.out.isTable() {
		return a.writeValues(ctx, names, edgeRows(g, values))
	}
	start, heads, _ := (*csr.Graph)(g).Rows()
	return a.writeGraph(ctx, (*wgraph.Graph)(csr.FromRows(start, heads, values)), names)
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
