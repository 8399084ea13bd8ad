package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/pflag"

	"github.com/specsparse/specsparse/cmd/specsparse/internal/report"
	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/original"
	"github.com/specsparse/specsparse/internal/summary"
	"github.com/specsparse/specsparse/internal/sys/phrase"
	"github.com/specsparse/specsparse/similarity"
	"github.com/specsparse/specsparse/wgraph"
)

// An input is a graph that a file holds, or that the rows of a table imply.
type input struct {
	original.Graph
	stored *wgraph.Graph // nil if it is implied
	names  *graphio.Names
	ground []float64      // of each vertex, if the command keeps it and the file has any
	points *graphio.Table // the rows, if a page can draw them as they lie
}

func storedInput(g *wgraph.Graph, names *graphio.Names) input {
	return input{Graph: original.Stored(g), stored: g, names: names}
}

func (a *app) addKernelFlags(flags *pflag.FlagSet) {
	flags.Var(oneOf(&a.kernel.Kernel, neighbors, similarity.Gaussian, similarity.Cosine, similarity.Correlation, similarity.Shared),
		"kernel", "the input has a row for each vertex, and this `KERNEL` weighs the pairs: neighbors, gaussian, cosine, correlation or shared")
	a.addNeighborFlags(flags)
	flags.Var(positive(&a.kernel.Sigma), "sigma", "the width `S` of the kernel gaussian (default: the typical distance to a tenth neighbour)")
	flags.Var(positive(&a.kernel.Power), "power", "raise the weights of the other kernels to the power `P`")
	a.addTableFlags(flags)
	flags.BoolVar(&a.kernel.Insist, "insist", false, "with --kernel, go on even if that would take days; keep neighbours exact")
}

// checkKernelFlags refuses the flags that need --kernel, or that cannot go with it.
func (a *app) checkKernelFlags() error {
	flags, kernel := a.command.Flags(), a.kernel.Kernel
	refuse := func(why string, names ...string) error {
		if i := slices.IndexFunc(names, flags.Changed); i >= 0 {
			return usageError(a.command, fmt.Errorf("--%s %s", names[i], why))
		}
		return nil
	}
	switch {
	case flags.Lookup("kernel") == nil:
		return nil
	case kernel == "":
		return refuse("needs --kernel, which says that the input has a row for each vertex", append(tableFlags, "neighbors", "metric", "sigma", "power", "insist")...)
	case a.laplacian == inputSide:
		return refuse("=in cannot go with --kernel, whose input is no matrix of a graph", "laplacian")
	case kernel == neighbors:
		return cmp.Or(
			refuse("is not for --kernel neighbors, which scales itself to each row's surroundings", "sigma", "power"),
			refuse("cannot go with --kernel: write the graph with convert first", "stretch", "memory", "lengths", "keep-ids"),
		)
	case flags.Changed("neighbors") || flags.Changed("metric"):
		return refuse("is for --kernel neighbors, not "+string(kernel), "neighbors", "metric")
	case kernel == similarity.Gaussian && flags.Changed("power"):
		return refuse("is not for --kernel gaussian, where a smaller --sigma does the same", "power")
	case kernel != similarity.Gaussian && flags.Changed("sigma"):
		return refuse("is for --kernel gaussian, not "+string(kernel), "sigma")
	}
	return cmp.Or(
		refuse("cannot go with --kernel, as it needs a graph that is stored", "raw", "keep-weights", "cuts", "stretch", "memory"),
		refuse("cannot go with --kernel, whose vertices are the rows in their order", "keep-ids"),
	)
}

// readInput reads a graph whose weights are strengths or, with --kernel, the table that implies one.
func (a *app) readInput(ctx context.Context, path string) (in input, err error) {
	if a.kernel.Kernel == "" {
		data, err := a.readGraph(ctx, path, conductances)
		if err != nil {
			return in, err
		}
		in = storedInput(data.Graph, data.Names)
		in.ground = data.Ground
		return in, nil
	}
	a.console.begin("reading")
	reading, weighing := a.readOptions(conductances), a.kernel
	reading.Bipartite = reading.Bipartite || weighing.Kernel == similarity.Shared
	weighing.Negative, weighing.Progress = reading.Negative, a.console.update
	table, err := a.readTable(ctx, path, reading)
	if err != nil {
		return in, err
	} else if path == standardStream {
		path = stdinName
	}
	rows, columns := table.Rows.Dims()
	if err := a.checkRoom(path, rows, 0); err != nil {
		return in, err
	}
	a.read.Implied = summary.ImpliedBy(string(weighing.Kernel), columns, table.NameColumn)
	if weighing.Kernel == neighbors {
		in, err = a.joinNeighbors(ctx, path, table)
	} else {
		in, err = a.weighPairs(ctx, path, table, &weighing)
	}
	if a.html != "" && report.CanPlot(columns) {
		in.points = table
	}
	return in, err
}

func (a *app) weighPairs(ctx context.Context, path string, table *graphio.Table, opts *similarity.Options) (input, error) {
	g, err := similarity.New(ctx, table.Rows, opts)
	if err != nil {
		return input{}, explainKernel(err, path, table.Names)
	}
	a.warnAbout(path, g.Warnings())
	a.read.SetSigma(g.Sigma(), opts.Sigma == 0)
	return input{Graph: original.Implied(g), names: table.Names}, nil
}

// readBoth reads the G and the H of a comparison of spectra, on the same vertices.
func (a *app) readBoth(ctx context.Context, paths []string) (g input, h *wgraph.Graph, err error) {
	if a.kernel.Kernel == "" {
		return a.readAligned(ctx, paths, conductances)
	}
	if g, err = a.readInput(ctx, paths[0]); err != nil {
		return g, nil, err
	}
	a.in = graphio.ReadOptions{MaxVertices: a.in.MaxVertices, MaxUnpacked: a.in.MaxUnpacked} // the other flags describe the table
	data, err := a.readSecond(ctx, paths, "", conductances)
	if err != nil {
		return g, nil, err
	}
	n := g.NumVertices()
	_, h, g.names, err = graphio.Align(&graphio.Data{Graph: (*wgraph.Graph)(csr.FromEdges(n, nil)), Names: g.names}, data)
	if err == nil && g.names.Len() > n {
		err = fmt.Errorf("%s has a vertex %q, and %s no such row: vertices are matched by name, and --names picks the column of names", paths[1], g.names.Name(n), paths[0])
	}
	return g, h, err
}

// explainKernel puts an error in terms of the file's names and the command's flags.
func explainKernel(err error, path string, names *graphio.Names) error {
	if e, ok := errors.AsType[*similarity.WeightError](err); ok {
		wayOut := "scale the table down, or lower --power"
		if e.Weight < 0 {
			wayOut = "pass --negative drop to leave such pairs out, or --negative abs to count them by their size"
		}
		return fmt.Errorf("%s: the rows %q and %q have the weight %.4g: %s", path, names.Name(e.U), names.Name(e.V), e.Weight, wayOut)
	}
	if e, ok := errors.AsType[*similarity.TooLongError](err); ok {
		return fmt.Errorf("%s: the pairs of %s rows would take about %s days here: take a sample of the rows, or pass --insist",
			path, phrase.Grouped(e.Rows), phrase.Grouped(int(e.Days+0.5)))
	}
	return fmt.Errorf("%s: %w", path, err)
}
