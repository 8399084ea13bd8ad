package main

import (
	"cmp"
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/specsparse/specsparse/graphio"
)

func (a *app) convertCommand() *cobra.Command {
	var asLengths bool
	cmd := &cobra.Command{
		Use:   "convert IN",
		Short: "Write a graph in another format",
		Long: `Convert reads a graph by the usual rules and writes it in the format that the
output's name, or --to, asks for. With --kernel neighbors it writes the graph of a table.`,
		Example: `  specsparse convert network.graphml -o network.mtx
  specsparse convert trade.csv --weight tonnes --to dot
  specsparse convert graph.txt --laplacian -o laplacian.npz`,
		Args: files("IN"),
		RunE: func(cmd *cobra.Command, args []string) error {
			return a.convert(cmd.Context(), args[0], meaning(asLengths))
		},
	}
	cmd.Flags().BoolVar(&asLengths, "lengths", false, "the weights are lengths: keep zeros, and the shortest of repeated pairs")
	a.addInputFlags(cmd.Flags())
	a.addKernelFlags(cmd.Flags())
	a.addGraphOutputFlags(cmd.Flags())
	return cmd
}

func (a *app) convert(ctx context.Context, path string, weights meaning) error {
	if kernel := a.kernel.Kernel; kernel != "" && kernel != neighbors {
		return usageError(a.command, fmt.Errorf("--kernel %s has an edge for every pair, which convert does not write: use --kernel neighbors, or spectral", kernel))
	}
	if err := cmp.Or(a.checkKernelFlags(), a.checkGraphOutput(ctx)); err != nil {
		return err
	}
	data, err := a.readToConvert(ctx, path, weights)
	if err != nil {
		return err
	}
	if err := a.writeGraph(ctx, data.Graph, data.Names); err != nil {
		return err
	}
	s := infoOf(data)
	return a.report(s, s.describe())
}

func (a *app) readToConvert(ctx context.Context, path string, weights meaning) (*graphio.Data, error) {
	if a.kernel.Kernel == "" {
		return a.readGraph(ctx, path, weights)
	}
	in, err := a.readInput(ctx, path)
	return &graphio.Data{Graph: in.stored, Names: in.names}, err
}
