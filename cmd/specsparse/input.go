package main

import (
	"cmp"
	"context"
	"errors"
	"io"
	"os"
	"strings"

	"github.com/spf13/pflag"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/internal/graph/mergerule"
	"github.com/specsparse/specsparse/internal/summary"
)

const (
	// standardStream is the file name of standard input and of standard output.
	standardStream = "-"
	stdinName      = "standard input"

	defaultMaxVertices = 200_000_000
)

// meaning says what a command takes the weights of a graph for.
type meaning bool

const conductances, lengths meaning = false, true

// sides says which of a command's matrices are Laplacians.
type sides string

const (
	inputSide  sides = "in"
	outputSide sides = "out"
	bothSides  sides = "both"
)

func (a *app) addInputFlags(flags *pflag.FlagSet) {
	from := oneOf(&a.in.Format, graphio.ReadFormats()...)
	flags.Var(from, "from", "input `FORMAT`, if the content does not tell: "+strings.Join(from.names, ", "))
	flags.StringVar(&a.in.Member, "member", "", "the `NAME` of the file in an archive, the sheet in a workbook or the array in a .npz")
	flags.StringVar(&a.in.Source, "source", "", "the `COLUMN` of an edge's first end, by header or by number from 1")
	flags.StringVar(&a.in.Target, "target", "", "the `COLUMN` of an edge's second end")
	flags.StringVar(&a.in.Weight, "weight", "", "the `COLUMN` or attribute that holds weights; none ignores them")
	flags.Var(oneOf(&a.in.Header, "yes", "no"), "header", "`WHETHER` a table's first row names its columns: yes or no")
	flags.Var(oneOf(&a.in.Comments, "none"), "comments", "with the `RULE` none, a table's lines that start with # or % are rows like any other")
	flags.StringVar(&a.in.Separator, "separator", "", "the `CHARACTER` between a table's columns")
	flags.Var(oneOf(&a.in.Decimal, ".", ","), "decimal", "the decimal `MARK`: . or ,")
	flags.StringVar(&a.in.Encoding, "encoding", "", "the `NAME` of the text's encoding, such as windows-1250")
	flags.Var(oneOf(&a.in.Merge, graphio.MergeSum, graphio.MergeMax, graphio.MergeMin, graphio.MergeMean),
		"merge", "`RULE` for a pair that is named more than once: sum, max, min or mean")
	flags.Var(oneOf(&a.in.Negative, graphio.NegativeDrop, graphio.NegativeAbs),
		"negative", "`RULE` for negative weights: drop or abs (default: refuse them)")
	flags.BoolVar(&a.in.KeepIDs, "keep-ids", false, "make the vertex named i row i of a matrix, counted from 0; gaps become isolated vertices")
	flags.BoolVar(&a.in.Bipartite, "bipartite", false, "a matrix's rows and columns, or an edge list's two ends, are different kinds of vertex")
	a.addLaplacianFlag(flags)
	flags.Var(byteSize(&a.in.MaxUnpacked), "max-unpacked", "let an input unpack to `SIZE` more than its size and its graph account for (default 128MiB)")
	a.addVertexLimit(flags)
}

func (a *app) addLaplacianFlag(flags *pflag.FlagSet) {
	flags.Var(oneOf(&a.laplacian, inputSide, outputSide, bothSides), "laplacian", "matrices are Laplacians; --laplacian=in or =out says so of one `SIDE` only")
	flags.Lookup("laplacian").NoOptDefVal = string(bothSides)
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

// readOptions returns the input flags as the reader takes them.
func (a *app) readOptions(weights meaning) graphio.ReadOptions {
	opts := a.in
	opts.Lengths, opts.Progress = weights == lengths, a.console.update
	opts.Laplacian = a.laplacian == inputSide || a.laplacian == bothSides
	return opts
}

// readGraph reads a graph and reports the reader's warnings, each with the input's name.
func (a *app) readGraph(ctx context.Context, path string, weights meaning) (*graphio.Data, error) {
	return a.readWith(ctx, path, a.readOptions(weights))
}

func (a *app) readWith(ctx context.Context, path string, opts graphio.ReadOptions) (data *graphio.Data, err error) {
	a.console.begin("reading")
	ctx = mergerule.WithAdmission(ctx, func(vertices int) error { return a.checkRoom(path, vertices, 0) })
	if path == standardStream {
		path = stdinName
		data, err = graphio.Read(ctx, a.stdin, path, &opts)
	} else {
		data, err = graphio.ReadFile(ctx, path, &opts)
	}
	if err != nil {
		return nil, a.explainSides(err)
	}
	a.noteInput(path, data.ReadAs, data.Warnings)
	a.out.attributes, a.out.source = data.Attributes, data.Format
	if err := cmp.Or(a.checkRoom(path, data.Graph.NumVertices(), data.Graph.NumEdges()), a.checkCapacities(data.Graph)); err != nil {
		return nil, err
	}
	a.console.begin("working")
	return data, nil
}

// noteInput keeps what was read for the summary, and reports the reader's warnings.
func (a *app) noteInput(path string, read graphio.ReadAs, warnings []string) {
	a.read.ReadAs = summary.InputOf(read)
	a.warnAbout(path, warnings)
}

// warnAbout reports a reader's warnings, each with the input's name.
func (a *app) warnAbout(path string, warnings []string) {
	if path == standardStream {
		path = stdinName
	}
	for _, warning := range warnings {
		a.warn(summary.AboutInput, path+": "+warning)
	}
}

// explainSides adds the way out for an adjacency matrix that --laplacian was not meant for.
func (a *app) explainSides(err error) error {
	if e, ok := errors.AsType[*graphio.ParseError](err); ok && a.laplacian == bothSides && a.out.laplacian && strings.Contains(e.Cause, "Laplacian") {
		e.WayOut = "pass --laplacian=out if only the output is to be a Laplacian; otherwise " + e.WayOut
	}
	return err
}

// canReread reports whether an input is a plain file.
func canReread(path string) bool {
	info, err := os.Stat(path)
	return path != standardStream && err == nil && info.Mode().IsRegular()
}

func (a *app) readPairs(ctx context.Context, path string, names *graphio.Names) ([][2]int, error) {
	return fromInput(a.stdin, path, func(r io.Reader, name string) ([][2]int, error) {
		return graphio.ReadPairsWith(ctx, r, name, names, &a.in)
	})
}

// fromInput hands read a file or standard input, with its name for messages.
func fromInput[T any](stdin io.Reader, path string, read func(r io.Reader, name string) (T, error)) (none T, _ error) {
	if path == standardStream {
		return read(stdin, stdinName)
	}
	f, err := os.Open(path)
	if err != nil {
		return none, err
	}
	defer f.Close()
	return read(f, path)
}
