package main

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/specsparse/specsparse/cmd/specsparse/internal/report"
	"github.com/specsparse/specsparse/internal/graph/estimate"
	"github.com/specsparse/specsparse/spectral"
)

func (a *app) spectralCommand() *cobra.Command {
	routine := defaultSpanner
	opts := spectral.Options{Check: spectral.Certify}
	cmd := &cobra.Command{
		Use:   "spectral IN",
		Short: "Find a small graph with nearly the same Laplacian",
		Long: `Spectral writes a reweighted subgraph H of the graph G in IN, and certifies an ε for
which (1−ε)·L_G ⪯ L_H ⪯ (1+ε)·L_G. Every cut then keeps its weight within 1 ± ε.
Weights are conductances. With --kernel, IN has a row of numbers for each vertex,
and G joins every two rows by how alike they are.

Set the size with one of --eps, --edges, --keep, --extra and --condition. Just above a
spanning tree ε is near 1, and the summary leads with the condition number instead:
the most times as well that one cut, or eigenvalue, is kept as another.`,
		Example: `  specsparse spectral graph.txt --eps 0.3 -o small.txt
  specsparse spectral graph.mtx --keep 0.05 -o small.mtx --json
  specsparse spectral points.csv --kernel gaussian --sigma 2 -o small.txt
  specsparse spectral friends.txt --favor clusters -o small.txt
  specsparse spectral mesh.graph --extra 0.1 -o backbone.mtx
  specsparse spectral network.graphml -o small.graphml --html report.html`,
		Args: files("IN"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := cmp.Or(checkSizeFlags(cmd.Flags(), opts.Raw), checkMethodFlags(cmd.Flags(), &opts)); err != nil {
				return usageError(cmd, err)
			}
			if routine != defaultSpanner { // left unset, the default runs on all cores
				opts.Spanner = spannerMethods()[routine]
			}
			return a.spectral(cmd.Context(), args[0], &opts)
		},
	}
	flags := cmd.Flags()
	flags.Var(oneOf(&opts.Method, spectral.Robust, spectral.Spanner, spectral.Resistance, spectral.Tree), "method",
		"`NAME` of the algorithm: robust, spanner, resistance or tree (default: robust, or tree where that suits the graph and the size)")
	flags.BoolVar(&opts.KeepWeights, "keep-weights", false, "write a plain subgraph with the input's weights, by the method tree")
	flags.Var(oneOf(&opts.Check, spectral.Certify, spectral.None), "check", "`HOW` to check the result: certify, or none to claim no ε")
	flags.Var(stretchFlag(&opts.Kappa), "kappa", "for robust and spanner, the hop parameter `K`, at least 1 (default: inf for robust, unless raw or unchecked; else log₂ n)")
	flags.Var(between(&opts.Repetitions, 1, estimate.MostRepetitions), "repetitions", "for robust and spanner, take `N` samples at each rate (default 7; more for spanner below --eps 0.5)")
	flags.Var(oneOf(&routine, slices.Sorted(maps.Keys(spannerMethods()))...), "spanner", "for spanner, the `NAME` of the routine: baswana-sen, greedy or random-greedy")
	addEpsFlag(flags, &opts.Epsilon)
	addBudgetFlags(flags, &opts.Edges, &opts.Keep, &opts.Effort)
	addRawFlags(flags, &opts.Raw, &opts.Oversample, rawUsage)
	addTreeFlags(flags, &opts)
	addFavorFlag(flags, &opts.FavorClusters)
	a.addInputFlags(flags)
	a.addKernelFlags(flags)
	a.addGraphOutputFlags(flags)
	a.addHTMLFlag(flags)
	return cmd
}

// checkMethodFlags returns an error if a flag was given that the method cannot take.
func checkMethodFlags(flags *pflag.FlagSet, opts *spectral.Options) error {
	method := cmp.Or(opts.Method, spectral.Robust)
	if opts.KeepWeights {
		if method = cmp.Or(opts.Method, spectral.Tree); method != spectral.Tree {
			return fmt.Errorf("--keep-weights is for --method tree, not %s", method)
		}
	}
	if flags.Changed("spanner") && method != spectral.Spanner {
		return fmt.Errorf("--spanner is for --method spanner, not %s", method)
	}
	for _, name := range []string{"kappa", "repetitions"} {
		if flags.Changed(name) && method != spectral.Robust && method != spectral.Spanner {
			return fmt.Errorf("--%s is for --method robust or spanner, not %s", name, method)
		}
	}
	return nil
}

func (a *app) spectral(ctx context.Context, path string, opts *spectral.Options) error {
	in, err := a.readToSparsify(ctx, path, opts)
	if err != nil {
		return err
	}
	asked := a.aim(&opts.Epsilon, opts.Raw)
	opts.Seed, opts.Progress = a.seed, a.console.update
	res, err := in.Sparsify(ctx, opts)
	if err != nil {
		return err
	}
	h := &sparsifier{graph: res.Graph, method: string(res.Method), bounds: res.Bounds, warnings: res.Warnings}
	return a.deliver(ctx, path, h, a.sizesOf(in, h.graph), &report.Input{G: in.stored, Names: in.names, Asked: asked})
}
