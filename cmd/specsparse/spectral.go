package main

import (
	"cmp"
	"context"

	"github.com/spf13/cobra"

	"github.com/specsparse/specsparse/spectral"
	"github.com/specsparse/specsparse/wgraph"
)

type sparsifierSummary struct {
	comparison
	closing
}

func (a *app) spectralCommand() *cobra.Command {
	var size sizing
	opts := spectral.Options{Method: spectral.Robust, Check: spectral.Certify}
	cmd := &cobra.Command{
		Use:   "spectral IN",
		Short: "Find a small graph with nearly the same Laplacian",
		Long: `Spectral writes a reweighted subgraph H of the graph G in IN, and certifies an ε for
which (1−ε)·L_G ⪯ L_H ⪯ (1+ε)·L_G. Every cut then keeps its weight within 1 ± ε.
Weights are conductances.

Set the size with one of --eps, --edges and --keep.`,
		Example: `  specsparse spectral graph.txt --eps 0.3 -o small.txt
  specsparse spectral graph.mtx --keep 0.05 -o small.mtx --json`,
		Args: files("IN"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := size.check(cmd.Flags()); err != nil {
				return usageError(cmd, err)
			}
			opts.Epsilon, opts.Edges, opts.Keep = size.eps, size.edges, size.keep
			opts.Raw, opts.Oversample, opts.Seed = size.raw, size.oversample, a.seed
			return a.spectral(cmd.Context(), args[0], &opts)
		},
	}
	flags := cmd.Flags()
	flags.Var(oneOf(&opts.Method, spectral.Robust, spectral.Spanner), "method", "`NAME` of the algorithm: robust or spanner")
	flags.Var(oneOf(&opts.Check, spectral.Certify, spectral.None), "check", "`HOW` to check the result: certify, or none to claim no ε")
	size.addFlags(flags)
	a.addInputFlags(flags)
	a.addGraphOutputFlags(flags)
	return cmd
}

func (a *app) spectral(ctx context.Context, path string, opts *spectral.Options) error {
	_, badOptions := spectral.Sparsify(ctx, new(wgraph.Graph), opts)
	if err := cmp.Or(badOptions, a.checkGraphOutput(ctx)); err != nil {
		return err
	}
	data, err := a.readGraph(ctx, path, conductances)
	if err != nil {
		return err
	}
	res, err := spectral.Sparsify(ctx, data.Graph, opts)
	if err != nil {
		return err
	}
	a.warn(res.Warnings...)
	if err := a.writeGraph(ctx, res.Graph, data.Names); err != nil {
		return err
	}

	s := &sparsifierSummary{comparison: a.compare(data.Graph, res.Graph)}
	s.Method = new(string(res.Method))
	if res.Bounds == nil {
		return a.report(s, s.describe(), "not checked: no ε is claimed")
	}
	s.certify(*res.Bounds)
	return a.report(s, s.describe(), describeBounds(*res.Bounds))
}
