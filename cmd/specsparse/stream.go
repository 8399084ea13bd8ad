package main

import (
	"cmp"
	"context"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/specsparse/specsparse/cmd/specsparse/internal/report"
	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/internal/graph/repeats"
	"github.com/specsparse/specsparse/internal/summary"
	"github.com/specsparse/specsparse/internal/sys/phrase"
	"github.com/specsparse/specsparse/stream"
)

func (a *app) streamCommand() *cobra.Command {
	opts := stream.Options{Method: stream.Spill}
	cmd := &cobra.Command{
		Use:   "stream IN",
		Short: "Sparsify a graph that does not fit in memory",
		Long: `Stream writes a reweighted subgraph of the graph in IN, which may be a pipe, and holds
only the vertices and a sample of the edges. Weights are conductances.

  spill      copies the edges to a temporary file; as small and as sure as spectral
  merge      one pass and no disk; certified, with more edges
  onepass, twopass, multipass
             the cut sparsifiers of Goel, Kapralov and Khanna; they claim an ε only
             with --check certify

Only spill merges repeated pairs by the usual rules. For the others they are parallel
edges, as for verify --merge sum, so a list that has each edge in both directions needs
--both-directions. The two triangles of a symmetric matrix are one edge without it.`,
		Example: `  specsparse stream huge.txt.zst --memory 4GiB -o small.txt
  cat part-*.txt | specsparse stream - --eps 0.3 --temp-dir /scratch -o small.txt
  specsparse stream huge.txt --method merge -o small.txt`,
		Args: files("IN"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := checkSizeFlags(cmd.Flags(), opts.Raw); err != nil {
				return usageError(cmd, err)
			}
			return a.stream(cmd.Context(), args[0], &opts)
		},
	}
	flags := cmd.Flags()
	flags.Var(oneOf(&opts.Method, stream.Spill, stream.Merge, stream.OnePass, stream.TwoPass, stream.MultiPass),
		"method", "`NAME` of the algorithm: spill, merge, onepass, twopass or multipass")
	flags.Var(oneOf(&opts.Check, stream.Certify, stream.None), "check", "`HOW` to check the result: certify (the default of spill and merge), or none")
	addEpsFlag(flags, &opts.Epsilon)
	flags.Var(byteSize(&opts.Memory), "memory", "stay within `SIZE` of memory, such as 128MiB, 500MB or 2G (default 1GiB)")
	addFavorFlag(flags, &opts.FavorClusters)
	addTempDirFlag(flags, &opts.TempDir)
	flags.BoolVar(&opts.BothDirections, "both-directions", false, "the input lists each edge once in each direction: check that, and count only one")
	addRawFlags(flags, &opts.Raw, &opts.Oversample, "run onepass, twopass or multipass as published")
	a.addInputFlags(flags)
	a.addGraphOutputFlags(flags)
	a.addHTMLFlag(flags)
	return cmd
}

func (a *app) stream(ctx context.Context, path string, opts *stream.Options) error {
	if err := cmp.Or(checkInputs(path), a.checkGraphOutput(ctx), a.checkHTML(ctx, path)); err != nil {
		return err
	}
	asked := a.aim(&opts.Epsilon, opts.Raw)
	opts.MergeRule, opts.Seed, opts.Progress = a.in.Merge, a.seed, a.console.update
	defer a.limitMemory(&opts.Memory)()

	src := a.openStream(path)
	res, err := stream.Sparsify(ctx, src, opts)
	if err != nil {
		return a.explainSides(err)
	}
	a.noteInput(path, src.ReadAs(), src.Warnings())
	graph, names, err := src.Arrange(res.Graph)
	if err != nil {
		return err
	}
	sizes := a.compare(graph, graph) // a sparsifier has the components of its input
	sizes.EdgesIn = int(res.EdgesIn)
	h := &sparsifier{graph: graph, method: string(res.Method), bounds: res.Bounds, reading: a.readingOf(res), warnings: res.Warnings}
	return a.deliver(ctx, path, h, sizes, &report.Input{Names: names, Asked: asked, Warnings: h.reading.Caveat()})
}

// byteSize is a flag for an amount of memory.
func byteSize(value *int64) pflag.Value {
	return checked[int64]{value, phrase.ParseSize, func(x int64) bool { return x >= 1<<20 }, "a size of at least 1MiB, such as 128MiB, 500MB or 2G"}
}

func addTempDirFlag(flags *pflag.FlagSet, dir *string) {
	flags.StringVar(dir, "temp-dir", "", "the `FOLDER` for temporary files (default: the system's)")
}

// openStream returns an input as a source. After a scan, call noteInput.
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
