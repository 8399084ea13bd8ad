package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/specsparse/specsparse/cmd/specsparse/internal/report"
	"github.com/specsparse/specsparse/cut"
)

func (a *app) cutCommand() *cobra.Command {
	opts := cut.Options{Method: cut.Auto, Check: cut.Certify}
	cmd := &cobra.Command{
		Use:   "cut IN",
		Short: "Find a small graph with nearly the same cuts",
		Long: `Cut writes a reweighted subgraph of the graph in IN, in which every cut keeps its
weight within 1 ± ε. Weights are capacities. Set the size with one of --eps, --edges
and --keep.

The check says what is known about the result:
  certify  ε is proved for every cut
  search   fewer edges; a search found no cut worse than ε, which is evidence, not proof
  none     the fastest; nothing is measured and no ε is claimed

The method ni needs an unweighted graph. The summary says which method auto chose.`,
		Example: `  specsparse cut graph.txt --eps 0.3 -o small.txt
  specsparse cut graph.txt --check search -o smaller.txt
  specsparse cut huge.txt --method ni --check none -o small.txt`,
		Args: files("IN"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := checkSizeFlags(cmd.Flags(), opts.Raw); err != nil {
				return usageError(cmd, err)
			}
			return a.cut(cmd.Context(), args[0], &opts)
		},
	}
	flags := cmd.Flags()
	flags.Var(oneOf(&opts.Method, cut.Auto, cut.NI, cut.MSF, cut.Packing, cut.Strength, cut.Uniform, cut.Refine), "method",
		"`NAME` of the algorithm: auto, ni, msf, packing, strength, uniform or refine")
	flags.Var(oneOf(&opts.Check, cut.Certify, cut.Search, cut.None), "check", "`HOW` to check the result: certify, search or none")
	addEpsFlag(flags, &opts.Epsilon)
	addBudgetFlags(flags, &opts.Edges, &opts.Keep, &opts.Effort)
	addRawFlags(flags, &opts.Raw, &opts.Oversample, rawUsage)
	a.addInputFlags(flags)
	a.addGraphOutputFlags(flags)
	a.addHTMLFlag(flags)
	return cmd
}

func (a *app) cut(ctx context.Context, path string, opts *cut.Options) error {
	in, err := a.readToSparsify(ctx, path, opts)
	if err != nil {
		return err
	}
	asked := a.aim(&opts.Epsilon, opts.Raw)
	opts.Seed, opts.Progress = a.seed, a.console.update
	res, err := cut.Sparsify(ctx, in.stored, opts)
	if err != nil {
		return err
	}
	h := &sparsifier{graph: res.Graph, method: string(res.Method), bounds: res.Bounds, cut: res.WorstCut, warnings: res.Warnings}
	return a.deliver(ctx, path, h, a.sizesOf(in, h.graph), &report.Input{G: in.stored, Names: in.names, Asked: asked})
}
