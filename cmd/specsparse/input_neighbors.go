package main

import (
	"context"

	"github.com/spf13/pflag"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/similarity"
)

// neighbors is the one kernel whose graph is stored.
const neighbors similarity.Kernel = "neighbors"

// nearness is the flags of that kernel.
type nearness struct {
	similarity.NeighborOptions
	metric string
}

func (a *app) addNeighborFlags(flags *pflag.FlagSet) {
	a.near.metric = "euclidean"
	flags.Var(count(&a.near.Count), "neighbors", "for the kernel neighbors, join each row to its `K` nearest (default 10)")
	flags.Var(oneOf(&a.near.metric, "euclidean", "cosine"), "metric", "for the kernel neighbors, the `DISTANCE`: euclidean or cosine")
}

func (a *app) joinNeighbors(ctx context.Context, path string, table *graphio.Table) (input, error) {
	opts := a.near.NeighborOptions
	opts.Cosine, opts.Insist, opts.Seed, opts.Progress = a.near.metric == "cosine", a.kernel.Insist, a.seed, a.console.update
	found, err := similarity.Neighbors(ctx, table.Rows, &opts)
	if err != nil {
		return input{}, explainKernel(err, path, table.Names)
	}
	a.warnAbout(path, found.Warnings)
	a.read.SetNeighbors(found.Count, a.near.metric, found.Approximate, found.Recall)
	return storedInput(found.Graph, table.Names), nil
}
